"""Paths, dicts and keywords give what the command gives."""

import datetime
import inspect
import re
import shutil
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import CONFIG, EXAMPLES, PUMPS, native_json, printed, refusal, saved, write

import wearout

DATED = "unit,date,event\nA,2023-01-01,install\nA,2023-03-01,failure\nA,2023-04-01,end\n"


@pytest.mark.parametrize("name", ["pumps", "seals", "air-conditioner", "extended-warranty"])
def test_each_example_has_the_commands_json_and_text(name):
    config, log = EXAMPLES / f"{name}.toml", EXAMPLES / f"{name}.csv"
    advice = wearout.advise(config, str(log))
    assert advice.to_dict() == native_json("advise", "-c", config, log)
    assert f"{advice}\n" == printed("advise", "-c", config, log)


@pytest.mark.parametrize("command", ["advise", "report", "simulate"])
def test_each_option_of_the_command_is_a_keyword(command):
    options = re.findall(r"^ +(?:-\w, )?--([\w-]+)", printed(command, "-h"), re.MULTILINE)
    # A result is both the text and the JSON.
    options = {option.replace("-", "_") for option in options} - {"help", "json"}
    assert set(inspect.signature(getattr(wearout, command)).parameters) - {"log"} == options


def test_the_options_of_advise_and_report_reach_the_command():
    config, log = EXAMPLES / "extended-warranty.toml", EXAMPLES / "extended-warranty.csv"
    options = {"horizon": np.float32(0.1), "compare_age": 3, "compare_extensions": np.int8(0)}
    typed = ["-c", config, log, "--horizon=0.1", "--compare-age=3", "--compare-extensions=0"]
    assert wearout.advise(config, log, **options) == native_json("advise", *typed)
    assert wearout.report(config, log, **options) == printed("report", *typed, "-o-")

    config = saved(CONFIG | {"maintenance": {"cost": 300, "restoration": 0.5, "max_periods": 4}})
    log, dump = write("dated.csv", DATED), EXAMPLES / "pump.dump"
    options = {"as_of": "2023-05-01", "evidence": dump, "compare_age": 900, "compare_periods": 2.0}
    typed = ["-c", config, log, "--as-of=2023-05-01", "--evidence", dump]
    typed += ["--compare-age=900", "--compare-periods=2"]
    assert wearout.advise(config, log, **options) == native_json("advise", *typed)
    assert wearout.report(config, log, **options) == printed("report", *typed, "-o-")


def test_the_options_of_simulate_reach_the_command():
    truth = CONFIG | {"prior": CONFIG["prior"] | {"expected_failures": 5}}
    common = ["-c", PUMPS[0], "--machines=100", "--lives=2"]
    seed = 2**64 - 1
    savings = wearout.simulate(
        CONFIG, truth=truth, rate_factor=np.array([0.5, 2]), machines=100, lives=2, seed=seed
    )
    typed = [*common, "--truth", saved(truth), "--rate-factor=0.5,2", f"--seed={seed}"]
    assert savings.to_dict() == native_json("simulate", *typed)
    assert f"{savings}\n" == printed("simulate", *typed)
    fleets = wearout.simulate(PUMPS[0], units=2, variation=0, machines=100, lives=2)
    assert fleets.to_dict() == native_json("simulate", *common, "--units=2", "--variation=0")


@pytest.mark.parametrize(
    "day",
    [
        datetime.date(2023, 5, 1),
        datetime.datetime(2023, 5, 1),
        np.datetime64("2023-05-01", "ns"),
        pd.Timestamp("2023-05-01 02:00", tz="Europe/Berlin"),
    ],
)
def test_as_of_takes_any_date(day):
    advice = wearout.advise(CONFIG, write("dated.csv", DATED), as_of=day)
    assert advice.units[0].age == (31 + 28 + 31 + 30) * 24


def test_a_dict_may_hold_any_kind_of_scalar_and_list():
    log = write(
        "orders.csv",
        'Tag,When,Code,"Kind ""A"""\nA,2020-06-01,1,x\nA,2021-03-01,1,y\nA,2021-04-01,1,z\n'
        "A,2021-05-01,2,x\n",
    )
    config = {
        "log": {
            "columns": {"unit": "Tag", "date": np.int64(2), "event": "Code", "count": np.False_},
            "events": {1: "failure", 2.0: np.str_("end")},
            "keep": {'Kind "A"': ("x", "y")},
            "records_begin": datetime.date(2021, 1, 1),
            "installed": np.datetime64("2020-01-01"),
        },
        "time_unit": "hours",
        "max_age": None,
        "prior": CONFIG["prior"] | {"strength": np.float32(0.1), "cells": np.uint8(20)},
        "costs": {"replacement": Decimal("9000.5"), "repair": np.array(1200.0)},
        "warranty": None,
    }
    text = """
        time_unit = "hours"
        costs = { replacement = 9000.5, repair = 1200 }
        [prior]
        kind = "gamma-beta"
        reference_age = 2000
        expected_failures = 3
        strength = 0.1
        cells = 20
        [log]
        columns = { unit = "Tag", date = 2, event = "Code", count = false }
        events = { 1 = "failure", 2 = "end" }
        keep = { 'Kind "A"' = ["x", "y"] }
        records_begin = 2021-01-01
        installed = 2020-01-01
    """
    advice = wearout.advise(config, log)
    assert advice == native_json("advise", "-c", write("config.toml", text), log)
    assert advice.failures == 1


def test_without_a_configuration_it_is_that_of_the_folder():
    with pytest.raises(ValueError) as error:
        wearout.advise()
    assert str(error.value) == refusal("advise")
    shutil.copy(PUMPS[0], "wearout.toml")
    assert wearout.advise() == native_json("advise")
    assert wearout.advise(log=PUMPS[1]) == native_json("advise", PUMPS[1])


def test_logs_may_be_any_collection_of_paths_with_any_names(monkeypatch):
    names = [write("--json", "unit,age\nA,900\n"), write("b é.csv", "unit,age\nB,700\n")]
    expected = wearout.advise(CONFIG, names)
    assert [log.file for log in expected.logs] == names
    assert wearout.advise(CONFIG, map(Path, names)) == expected
    monkeypatch.setenv("HOME", str(Path.cwd()))
    assert wearout.advise(CONFIG, "~/b é.csv").failures == 1


@pytest.mark.parametrize(
    ("options", "typed"),
    [
        ({"log": "absent.csv"}, ["absent.csv"]),
        ({"log": "bad.csv"}, ["bad.csv"]),
        ({"log": ["bad.csv", "./bad.csv"]}, ["bad.csv", "./bad.csv"]),
        ({"horizon": -1}, ["--horizon=-1"]),
        ({"horizon": float("nan")}, ["--horizon=nan"]),
        ({"horizon": True}, ["--horizon=True"]),
        ({"horizon": datetime.timedelta(days=2)}, ["--horizon=2 days, 0:00:00"]),
        ({"horizon": np.timedelta64(10**9, "ns")}, ["--horizon=0:00:01"]),
        ({"compare_periods": 2}, ["--compare-periods=2"]),
        ({"compare_age": 9, "compare_periods": 1.5}, ["--compare-age=9", "--compare-periods=1.5"]),
        ({"as_of": "2024-01-01"}, ["--as-of=2024-01-01"]),
        ({"log": "dated.csv", "as_of": pd.NaT}, ["dated.csv", "--as-of="]),
        ({"evidence": ["bad.csv"]}, ["--evidence=bad.csv"]),
    ],
)
def test_bad_input_has_the_commands_message(options, typed):
    write("bad.csv", "unit,age,event\nA,9,failure\nA,soon,failure\n")
    write("dated.csv", DATED)
    with pytest.raises(ValueError) as error:
        wearout.advise(PUMPS[0], **options)
    assert str(error.value) == refusal("advise", "-c", PUMPS[0], *typed)


@pytest.mark.parametrize(
    ("change", "place"),
    [
        ({"costs": {"replacement": 9000, "repair": -1}}, '["costs"]["repair"]'),
        ({"costs": {"replacement": 9000, "repiar": 1}}, '["costs"]["repiar"]'),
        ({"costs": {"replacement": 9000}}, ""),
        ({"warranty": {}}, '["warranty"]'),
        ({"log": {"decimal": ";"}}, '["log"]["decimal"]'),
        ({"fleet": {"variation": 3}}, '["fleet"]["variation"]'),
    ],
)
def test_a_fault_in_a_dict_is_named_by_its_keys(change, place):
    with pytest.raises(ValueError) as error:
        wearout.advise(CONFIG | change)
    problem = refusal("advise", "-c", saved(CONFIG | change)).split(": ", 1)[1]
    assert str(error.value) == f"config{place}: {problem}"


@pytest.mark.parametrize(
    "value", [datetime.timedelta(1), np.timedelta64(5, "ns"), pd.NA, np.nan, [None], object()]
)
def test_a_value_that_is_no_setting_is_refused(value):
    with pytest.raises(ValueError, match=r'^config\["max_age"\]: '):
        wearout.advise(CONFIG | {"max_age": value})


def test_an_argument_of_the_wrong_kind_is_refused():
    with pytest.raises(TypeError, match="config must be a path or a dict, not DataFrame"):
        wearout.advise(pd.DataFrame({"age": [1]}))
    with pytest.raises(TypeError, match="put columns in a DataFrame"):
        wearout.advise(CONFIG, {"age": [1]})
    with PUMPS[1].open() as file, pytest.raises(TypeError, match="not TextIOWrapper"):
        wearout.advise(CONFIG, file)
    with pytest.raises(ValueError, match="log is empty"):
        wearout.advise(CONFIG, Path().glob("*.csv"))


def test_a_report_is_written_only_where_it_is_asked_for(capfd):
    page = wearout.report(*PUMPS)
    assert not list(Path().iterdir())
    assert wearout.report(*PUMPS, output="r.html") == page == Path("r.html").read_text("utf-8")
    with pytest.raises(ValueError, match="another kind of file"):
        wearout.report(*PUMPS, output=write("log.csv", "age\n9\n"))
    assert Path("log.csv").read_text() == "age\n9\n"
    assert capfd.readouterr() == ("", "")
    with pytest.raises(OSError, match="cannot be written"):
        wearout.report(*PUMPS, output="/dev/full")


def test_a_dotted_key_does_not_silently_lose_to_its_section():
    with pytest.raises(ValueError, match=r"costs\.repair is given twice"):
        wearout.advise(CONFIG | {"costs.repair": 5})
    own = {"groups": {name: {"costs": {"repair": 5}} for name in "XY"}}
    assert wearout.advise(CONFIG | own).cost_rate == wearout.advise(CONFIG).cost_rate
