"""The frames of pandas and polars as columns of cells. Nothing here knows what a log is."""

import re
import sys
from typing import Any, NamedTuple, get_args

from ._values import Cell, cell, is_a, word

# What pandas calls a column whose name is empty in the file.
_UNNAMED = re.compile(r"Unnamed: \d+(_level_\d+)?")


class Table(NamedTuple):
    """A frame, as the reader takes it."""

    name: str
    columns: list[tuple[str, list[Cell]]]
    # Whether the columns' names are only the numbers that the library gives by default.
    is_numbered: bool
    # The number that each row goes by, unless that is its position.
    labels: list[int]


def is_frame(value: object) -> bool:
    """Whether `table` takes `value`."""
    return is_a(value, "pandas", "DataFrame", "Series") or is_a(
        value, "polars", "DataFrame", "LazyFrame", "Series"
    )


def table(name: str, frame: Any) -> Table:
    """The cells of a frame, or of a series as a frame with one column."""
    if is_a(frame, "polars", "LazyFrame"):
        frame = frame.collect()
    elif is_a(frame, "pandas", "Series") or is_a(frame, "polars", "Series"):
        frame = frame.to_frame()
    return (
        _of_pandas(name, frame) if is_a(frame, "pandas", "DataFrame") else _of_polars(name, frame)
    )


def _cells(values: list[Any]) -> list[Cell]:
    ready = get_args(Cell)
    if set(map(type, values)) <= set(ready):
        return values
    return [value if type(value) in ready else cell(value) for value in values]


def _of_polars(name: str, frame: Any) -> Table:
    columns = [(series.name, _polars_cells(series)) for series in frame.get_columns()]
    defaults = ([f"column_{first + index}" for index in range(frame.width)] for first in (0, 1))
    return Table(name, columns, frame.columns in defaults, [])


def _polars_cells(series: Any) -> list[Cell]:
    polars, dtype = sys.modules["polars"], series.dtype
    if dtype.is_float() and dtype != polars.Float64:
        series = series.cast(polars.String).cast(polars.Float64)
    elif dtype == polars.Datetime and dtype.time_zone:
        series = series.dt.convert_time_zone("UTC").cast(polars.String)
    elif dtype.is_integer() or dtype in (polars.Date, polars.Datetime):
        series = series.cast(polars.String)
    return _cells(series.to_list())


def _of_pandas(name: str, frame: Any) -> Table:
    pandas, index = sys.modules["pandas"], frame.index
    # The reader does not look at a column that has no name, so each level gets one.
    told = [
        (f"level_{number}" if level.name is None else level.name, pandas.Series(level))
        for number, level in enumerate(map(index.get_level_values, range(index.nlevels)))
        if _tells(level, frame)
    ]
    named = [*told, *frame.items()]
    columns = [(_heading(label), _pandas_cells(series)) for label, series in named]
    headings = [heading for heading, _ in columns]
    is_numbered = headings == [str(number) for number in range(len(columns))]
    is_counted = index.equals(pandas.RangeIndex(len(frame)))
    has_labels = not is_counted and index.dtype.kind == "i" and not index.hasnans
    return Table(name, columns, is_numbered, index.tolist() if has_labels else [])


def _tells(level: Any, frame: Any) -> bool:
    """Whether a level of the index says something that the columns do not."""
    if level.name is not None:
        namesakes = (series for label, series in frame.items() if label == level.name)
        return not any(level.equals(sys.modules["pandas"].Index(series)) for series in namesakes)
    if level.dtype.kind not in "iu":
        return len(level) > 0
    # Numbers that stand on several rows in turn, as after `explode`, do more than count the rows.
    return bool((level[1:] == level[:-1]).any())


def _heading(label: object) -> str:
    parts = [word(part) for part in (label if isinstance(label, tuple) else [label])]
    return " ".join(part for part in parts if part and not _UNNAMED.fullmatch(part))


def _pandas_cells(series: Any) -> list[Cell]:
    pandas, numpy, dtype = sys.modules["pandas"], sys.modules["numpy"], series.dtype
    if isinstance(dtype, pandas.CategoricalDtype):
        # The code of a missing value is -1.
        categories = [*_pandas_cells(pandas.Series(dtype.categories)), None]
        return [categories[code] for code in series.cat.codes.tolist()]
    if isinstance(dtype, pandas.SparseDtype):
        return _pandas_cells(series.sparse.to_dense())
    if dtype.kind == "f" and dtype.itemsize < 8:
        narrow = series.to_numpy(dtype=f"f{dtype.itemsize}", na_value=numpy.nan)
        return _cells(narrow.astype(str).astype(float).tolist())
    # These three ways give what the last line would, several times as fast.
    kind = dtype.kind if isinstance(dtype, numpy.dtype) else None
    if kind in ("i", "u", "b"):
        return list(map(str, series.tolist()))
    if kind == "m":
        return _cells(series.to_numpy().astype("timedelta64[us]").tolist())
    is_zoned = isinstance(dtype, pandas.DatetimeTZDtype)
    if is_zoned or kind == "M":
        moments = (series.dt.tz_convert(None) if is_zoned else series).to_numpy()
        zone = "UTC" if is_zoned else "naive"
        texts = numpy.datetime_as_string(moments, unit="auto", timezone=zone).tolist()
        return [None if text == "NaT" else text for text in texts]
    return _cells(series.astype(object).tolist())
