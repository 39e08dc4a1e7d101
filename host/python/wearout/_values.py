"""Single values of Python, NumPy and pandas, in the few forms that the reader takes."""

import datetime
import decimal
import enum
import numbers
import sys
from collections.abc import Iterable, Mapping
from typing import Any, TypeGuard

# An integer and a date are text, since they have only one spelling. A float is not, because the
# decimal mark may be a comma. None and NaN are missing.
Cell = str | float | datetime.timedelta | None


def is_a(value: object, library: str, *kinds: str) -> bool:
    """Whether `value` is of one of a library's classes. It does not import the library."""
    module = sys.modules.get(library)
    return any(isinstance(value, getattr(module, kind, ())) for kind in kinds)


def is_list(value: object) -> TypeGuard[Iterable[Any]]:
    """Whether `value` holds several values, as a tuple, a set or an array does."""
    is_other = isinstance(value, str | bytes | Mapping | enum.Enum)
    return isinstance(value, Iterable) and not is_other and getattr(value, "ndim", 1) != 0


def plain(value: Any) -> Any:
    """`value` as one of Python's own types, if it is a scalar of a library. NA and NaT are None."""
    if isinstance(value, enum.Enum):
        return plain(value.value)
    if is_a(value, "numpy", "ndarray") and value.ndim == 0:
        return plain(value[()])
    if is_a(value, "numpy", "generic"):
        return _of_numpy(value)
    pandas = sys.modules.get("pandas")
    if pandas and (value is pandas.NA or value is pandas.NaT):
        return None
    if isinstance(value, decimal.Decimal):
        is_whole = value.is_finite() and value == value.to_integral_value()
        return int(value) if is_whole else float(value)
    if isinstance(value, numbers.Real) and not isinstance(value, int):
        return float(value)
    return value


def _of_numpy(value: Any) -> Any:
    numpy, kind = sys.modules["numpy"], value.dtype.kind
    if kind in "mM" and numpy.isnat(value):
        return None
    if kind == "M":
        return str(numpy.datetime_as_string(value, unit="auto"))
    if kind == "m":
        # These have no fixed length. As text, such as "3 months", they keep their unit.
        if numpy.datetime_data(value.dtype)[0] in ("Y", "M", "generic"):
            return str(value)
        return datetime.timedelta(seconds=float(value / numpy.timedelta64(1, "s")))
    # A float32 stands for its shortest digits: 0.1, and not 0.10000000149011612.
    return float(str(value)) if kind == "f" else value.item()


def cell(value: Any) -> Cell:
    """`value` as a cell of a log."""
    if type(value) is int:
        return str(value)
    value = plain(value)
    if value is None or isinstance(value, str | float | datetime.timedelta):
        return value
    if isinstance(value, datetime.datetime) and value.utcoffset() is not None:
        # An old offset can have seconds, which ISO 8601 does not allow.
        value = value.astimezone(datetime.timezone.utc)
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return str(value)


def word(value: object) -> str:
    """`value` as it would be typed. A whole number has no fraction, and nothing is empty."""
    spelt = cell(value)
    if isinstance(spelt, float):
        return repr(spelt).removesuffix(".0")
    return "" if spelt is None else str(spelt)
