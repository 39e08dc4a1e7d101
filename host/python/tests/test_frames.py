"""A frame gives the answer of the file that holds the same table."""

import datetime
import io
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest
from support import CONFIG, EXAMPLES, native_json, of_file, saved, substance, write

import wearout

PLAIN = "unit,age,event\n101,910.1,failure\n101,1480.125,failure\n102,800,end\n101,1900,end\n"
DATED = (
    "unit,date,event\nA,2023-01-02,install\nA,2023-02-01 06:30,failure\nA,2023-07-04 12:00,end\n"
)
HOURS = [910.5, 1480.0, 1900.25]
ONE_UNIT = {"unit": ["A"] * 3, "event": ["failure", "failure", "end"]}


def advised(frame, config=CONFIG, **options):
    return substance(wearout.advise(config, frame, **options))


def refused(frame, config=CONFIG):
    with pytest.raises(ValueError) as error:
        wearout.advise(config, frame)
    return str(error.value)


def read(library, text, **how):
    return library.read_csv(io.StringIO(text), **how)


def with_log(**mapping):
    return CONFIG | {"log": mapping}


@pytest.mark.parametrize("name", ["pumps", "seals", "air-conditioner", "extended-warranty"])
def test_each_example(library, name):
    config, log = EXAMPLES / f"{name}.toml", EXAMPLES / f"{name}.csv"
    frame = library.read_csv(log, **{"comment" if library is pd else "comment_prefix": "#"})
    assert advised({log.name: frame}, config) == substance(native_json("advise", "-c", config, log))


def test_an_export_and_its_register_follow_their_sections():
    orders, assets = EXAMPLES / "guide/work-orders.csv", EXAMPLES / "guide/assets.csv"
    sections = {
        "work-*": {
            "columns": {"event": "Order type"},
            "events": {"BRK": "failure", "*": "running"},
        },
        "assets.csv": {"kind": "units"},
    }
    config = saved(with_log(files=sections, decimal=",", date_order="dmy"))
    expected = substance(native_json("advise", "-c", config, orders, assets))
    frames = {
        "work-orders": pd.read_csv(orders, sep=";", header=1, parse_dates=[2], dayfirst=True),
        "assets.csv": pl.scan_csv(assets, separator=";", try_parse_dates=True),
    }
    assert advised(frames, config) == expected
    assert advised([{"work-orders": frames["work-orders"]}, assets], config) == expected
    assert advised([orders, {"assets.csv": frames["assets.csv"]}], config) == expected


def test_frames_have_names_and_each_counts_once(library):
    one, other = (read(library, f"age\n{age}\n1500\n1600\n") for age in (700, 800))
    assert [unit.unit for unit in wearout.advise(CONFIG, one).units] == ["frame"]
    assert [log.file for log in wearout.advise(CONFIG, [one, other]).logs] == ["frame 1", "frame 2"]
    assert "frame 2: has the same rows as frame 1" in refused([one, one])
    assert "a: is the name of two logs" in refused([{"a": one}, {"a": other}])
    assert advised(one["age"]) == advised(one)


@pytest.mark.parametrize(
    "types",
    [
        {},
        {"unit": float, "age": "float32", "event": "category"},
        {"unit": "Int64", "age": "Float32", "event": "string"},
        {"unit": "category", "age": "category", "event": object},
        {"unit": "Sparse[int]", "age": "Sparse[float32]"},
        {"unit": "uint8[pyarrow]", "age": "float[pyarrow]", "event": "string[pyarrow]"},
        {"unit": object, "age": str},
    ],
    ids=str,
)
def test_the_types_of_pandas(types):
    assert advised(read(pd, PLAIN).astype(types)) == of_file(PLAIN)


@pytest.mark.parametrize(
    "types",
    [
        {"unit": pl.Float64, "age": pl.Float32, "event": pl.Categorical},
        {"unit": pl.UInt8, "age": pl.Decimal(10, 3), "event": pl.Enum(["end", "failure"])},
        {"unit": pl.Decimal(10, 2), "event": pl.Binary},
    ],
    ids=str,
)
def test_the_types_of_polars(types):
    assert advised(read(pl, PLAIN).cast(types)) == of_file(PLAIN)


def test_a_column_of_mixed_objects():
    frame = read(pd, PLAIN).astype(object)
    frame["unit"] = np.array([101, "101", np.float32(102), Decimal("101.0")], object)
    frame["age"] = np.array([np.float32(910.1), Decimal("1480.125"), "800", np.int16(1900)], object)
    assert advised(frame) == of_file(PLAIN)


def test_names_keep_their_digits_and_characters(library):
    def names(units):
        frame = library.DataFrame({"unit": units, "age": [900, 800]})
        return [unit.unit for unit in wearout.advise(CONFIG, frame).units]

    assert names([10.125, 10.5]) == ["10.125", "10.5"]
    assert names([2**60, 2**60 + 1]) == [str(2**60), str(2**60 + 1)]
    assert names(["Süd, 1;2", "펌프\t1\n2"]) == ["Süd, 1;2", "펌프\t1 2"]


def test_names_with_undecoded_bytes_stay_apart():
    frame = pd.DataFrame({"unit": pd.Series(["P\udce4", "P\udcf6"], dtype=object), "age": [9, 8]})
    assert len(wearout.advise(CONFIG, frame).units) == 2


def test_booleans(library):
    text = "unit,age,censored\nA,910,false\nA,1480,false\nA,1900,true\n"
    frame = read(library, text)
    assert "bool" in str(frame["censored"].dtype).lower()
    assert advised(frame) == of_file(text)


@pytest.mark.parametrize("decimal", [None, ".", ","])
def test_a_number_has_one_reading_under_any_decimal_mark(library, decimal):
    frame = library.DataFrame({"unit": ["A", "B", "C"], "age": [1.125, 900.0, 1e-7]})
    units = wearout.advise(with_log(decimal=decimal), frame).units
    assert [unit.age for unit in units] == [1.125, 900, 1e-7]


def test_a_fraction_is_no_count(library):
    frame = library.DataFrame({"age": [900], "count": [1.125]})
    assert "is not a whole number" in refused(frame, with_log(columns={"count": "count"}))


def test_text_raises_the_doubts_of_a_file(library):
    ages = library.DataFrame({"unit": ["A", "B"], "age": ["1,480", "900"]})
    assert refused(ages).startswith('frame, row 0: the age "1,480" could have a decimal mark')
    assert wearout.advise(with_log(decimal=","), ages).units[0].age == 1.48
    dates = library.DataFrame({"date": ["01/02/2023", "03/04/2023"], "event": ["install", "end"]})
    assert "day and month cannot be told apart" in refused(dates)


def dated_frames():
    frame = read(pd, DATED)
    dates = pd.to_datetime(frame["date"], format="ISO8601")
    zoned = dates.dt.tz_localize("UTC").dt.tz_convert("America/New_York")
    columns = [dates.dt.as_unit(unit) for unit in ("s", "ms", "us", "ns")]
    columns += [zoned, zoned.astype(object), zoned.astype("category"), dates.astype(object)]
    columns += [dates.astype("timestamp[us][pyarrow]"), dates.dt.to_period("min")]
    columns += [pd.Series(list(dates.to_numpy()), dtype=object)]
    yield from (frame.assign(date=column) for column in columns)
    yield frame.assign(date=zoned).set_index("date")
    frame = pl.from_pandas(frame.assign(date=dates))
    yield from (frame.cast({"date": pl.Datetime(unit)}) for unit in ("ms", "us", "ns"))
    zoned = pl.col("date").dt.replace_time_zone("UTC").dt.convert_time_zone("Asia/Kolkata")
    yield frame.with_columns(zoned)
    yield frame.with_columns(pl.col("date").dt.date(), time=pl.col("date").dt.time())
    frame = frame.to_pandas()
    yield frame.assign(date=dates.dt.date, time=dates - dates.dt.normalize())


@pytest.mark.parametrize("frame", list(dated_frames()))
def test_a_date_has_one_reading_under_any_date_order(frame):
    expected = of_file(DATED)
    for order in [None, "dmy", "mdy", "ymd"]:
        assert advised(frame, with_log(date_order=order)) == expected


def durations():
    lengths = [datetime.timedelta(hours=hours) for hours in HOURS]
    for unit in ("s", "ns"):
        yield pd.DataFrame(ONE_UNIT | {"age": pd.to_timedelta(lengths).as_unit(unit)})
    objects = pd.Series([np.timedelta64(length, "ns") for length in lengths], dtype=object)
    yield pd.DataFrame(ONE_UNIT | {"time": objects})
    yield pl.DataFrame(ONE_UNIT | {"age": lengths})


@pytest.mark.parametrize("frame", list(durations()))
def test_a_length_of_time_is_converted_to_the_time_unit_or_refused(frame):
    for unit, hours in [("hours", 1), ("days", 24), ("1000 hours", 1000), ("years", 8766)]:
        advice = wearout.advise(CONFIG | {"time_unit": unit}, frame)
        assert advice.units[0].age == pytest.approx(HOURS[-1] / hours, rel=1e-15)
    for unit in [None, "miles", "shifts"]:
        assert "holds lengths of time, so" in refused(frame, CONFIG | {"time_unit": unit})


def test_a_length_of_time_is_no_date_and_may_stand_unused(library):
    lengths = [datetime.timedelta(hours=45000 + hours) for hours in HOURS]
    frame = library.DataFrame(ONE_UNIT | {"date": lengths})
    assert "but it is read as date" in refused(frame, with_log(installed=2020))
    frame = library.DataFrame(ONE_UNIT | {"age": HOURS, "downtime": lengths})
    assert wearout.advise(CONFIG | {"time_unit": "miles"}, frame).units[0].age == HOURS[-1]


def test_hours_of_labour_are_no_time_of_day():
    frame = read(pd, DATED).assign(hours=pd.to_timedelta([5, 3, 1], unit="h"))
    assert "does not rise with the dates" in refused(frame)


@pytest.mark.parametrize("missing", [None, np.nan, pd.NA, pd.NaT, np.datetime64("NaT", "s")])
def test_a_missing_value_is_an_empty_cell(missing):
    text = "unit,age,event,count\nA,910,failure,2\n,,,\nA,1900,end,\n"
    rows = [["A", 910, "failure", 2], [missing] * 4, ["A", 1900, "end", missing]]
    frame = pd.DataFrame(rows, columns=["unit", "age", "event", "count"], dtype=object)
    assert advised(frame) == of_file(text)
    frame.iloc[2, 1] = missing
    assert refused(frame) == "frame, row 2: the age is missing; fill it in, or take the row out"


def test_missing_values_in_typed_columns():
    text = (
        "unit,date,event,count,installed\n7,2023-03-01,failure,2,2023-01-01\n,,,,\n"
        "7,2023-04-01,end,,\n"
    )
    frame = read(pd, text, parse_dates=["date", "installed"])
    narrow = frame.astype({"event": "category", "count": "Float32", "unit": "float32"})
    arrow = frame.convert_dtypes(dtype_backend="pyarrow")
    frames = [frame, frame.convert_dtypes(), narrow, arrow, read(pl, text, try_parse_dates=True)]
    frames.append(pl.from_pandas(frame, nan_to_null=False))
    assert [advised(frame) for frame in frames] == [of_file(text)] * len(frames)


def test_an_index_is_a_column_if_it_says_something():
    frame, expected = read(pd, PLAIN), of_file(PLAIN)
    assert advised(frame.set_index("unit")) == expected
    assert advised(frame.set_index("unit", drop=False)) == expected
    assert advised(frame.set_index(["unit", "age"])) == expected
    assert advised(frame.set_index("unit", append=True)) == expected
    joined = pd.concat([frame[:2], frame[2:].reset_index(drop=True)])
    assert [column.number for column in wearout.advise(CONFIG, joined).logs[0].columns] == [1, 2, 3]


@pytest.mark.parametrize("names", [["A", "B"], [101, 102]])
def test_an_index_without_a_name_is_not_lost(names):
    frame = pd.DataFrame({"age": [[910, 1480], [700, 1200]]}, index=names).explode("age")
    assert advised(frame) == of_file(
        "unit,age\n{0},910\n{0},1480\n{1},700\n{1},1200".format(*names)
    )


def test_columns_that_are_only_numbered_have_no_header(library):
    text = "A,910,failure\nA,1480,failure\nA,1900,end\n"
    frame = read(library, text, **({"header": None} if library is pd else {"has_header": False}))
    assert advised(frame) == of_file(text)
    assert advised(pd.Series(HOURS)) == of_file("910.5\n1480\n1900.25\n")


def test_numbers_as_names_are_never_taken_for_a_row():
    config = with_log(kind="column-per-unit")
    for names in ([101, 102], [0, 1]):
        frame = pd.DataFrame([[910, 700], [1480, None]], columns=names)
        assert advised(frame, config) == of_file("{},{}\n910,700\n1480,\n".format(*names), config)
    assert "look like a row" in refused(pd.DataFrame({101: [910, 1480]}))


def test_names_in_two_levels_and_twice():
    frame = read(pd, PLAIN)
    frame.columns = pd.MultiIndex.from_tuples([("unit", ""), ("age", "(hours)"), ("event", "")])
    assert advised(frame) == of_file(PLAIN)
    frame = pd.DataFrame([["A", 900, 950]], columns=["unit", "age", "age"])
    assert "the age could be in any of the columns 2, 3" in refused(frame)
    assert wearout.advise(with_log(columns={"age": 3}), frame).units[0].age == 950


def test_an_empty_frame(library):
    text = "unit,age,event\n"
    assert advised(read(library, text)) == of_file(text)
    assert refused(library.DataFrame()).startswith("frame: is empty")


def test_a_message_names_the_row_by_its_position_and_its_index():
    frame = pd.DataFrame(ONE_UNIT | {"age": [910, -5, 1900], "notes": ["two\nlines", "", ""]})
    assert refused(frame) == 'frame, row 1: the age "-5" is negative; correct it'
    assert refused({"north": pl.from_pandas(frame)}).startswith("north, row 1: ")
    assert refused(frame[1:]).startswith("frame, row 0 (index 1): ")
    assert '"inf"' in refused(frame.assign(age=[910, np.inf, 1900]))
    marks = refused(frame.assign(age=["9,5", 10.5, 11]))
    assert marks.startswith("frame, row 1: ") and "than the one on row 0" in marks
    advice = wearout.advise(CONFIG, frame.assign(age=[0, 910, 1900]))
    assert "1 failure at age 0 (row 0)" in str(advice)


def test_a_large_frame_is_read_to_its_end(library):
    rows = "".join(f"U{row // 4},{row % 4 * 500 + row % 97 + 1}.25,F\n" for row in range(80_000))
    text = f"unit,age,event\n{rows}"
    assert advised(read(library, text)) == of_file(text)
    assert refused(read(library, text + "U,-1,F\n")).startswith("frame, row 80000: ")


def test_a_frame_is_left_as_it_was():
    frame = read(pd, PLAIN).astype({"age": object}).set_index("unit")
    before = frame.copy(deep=True)
    wearout.advise(CONFIG, [frame, write("more.csv", "unit,age\nZ,5\n")])
    pd.testing.assert_frame_equal(frame, before)
