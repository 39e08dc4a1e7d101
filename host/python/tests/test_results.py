"""What a result offers, and that its declared types are those of the command's JSON."""

import copy
import html
import json
import pickle
import re
import types
import typing
import warnings
from pathlib import Path

import polars
import pytest
from support import CONFIG, EXAMPLES, PUMPS, native_json, printed, saved, write

import wearout
from wearout import results

GROUPED = CONFIG | {"log": {"columns": {"group": "model"}}}
GROUPS = "unit,age,event,model\nA,900,failure,X\nA,1500,end,X\nB,0,failure,Y\nB,40,end,Y\n"


def fleet_log():
    """A dated log of twelve units, of which the first fails far more often."""
    rows = ["unit,date,event,installed", "U1,2020-01-01,failure,2020-01-01"]
    for unit in range(12):
        for step in range(1, 41 if unit == 0 else 6):
            day = 1 + (step * step * 7 + unit * 13) % 84
            rows.append(f"U{unit},2020-{2 + day // 28:02}-{1 + day % 28:02},failure,2020-01-01")
        rows.append(f"U{unit},2020-06-01,end,2020-01-01")
    return write("fleet.csv", "\n".join(rows))


def part_log():
    lives = (f"S{n},{400 + n * 37 % 900},failure\nS{n},90,end\n" for n in range(60))
    return write("parts.csv", "unit,age,event\n" + "".join(lives))


def every_kind_of_result():
    downtime = {"downtime": {"replacement": 20, "repair": 8, "weight": 0.5}}
    whole = CONFIG | {
        "maintenance": {"cost": 300, "restoration": 0.5, "max_periods": 2},
        "warranty": {
            "kind": "minimal-repair",
            "length": 500,
            "extension": {"length": 300, "price": 400, "count": 1},
        },
        "failures": {"run_in": 1},
        "downtime": downtime["downtime"] | {"maintenance": 2},
    }
    fleet = {"fleet": {"variation": "learn"}}
    part = {"on_failure": "replace", "costs": {"replacement": 100, "failure": 450}}
    yield wearout.advise(CONFIG)
    yield wearout.advise(GROUPED, write("groups.csv", GROUPS))
    yield wearout.advise(CONFIG | {"log": {"date_order": "ymd"}}, fleet_log())
    yield wearout.advise(whole | fleet, fleet_log(), horizon=100, compare_age=3000)
    yield wearout.advise(CONFIG | fleet | part, part_log())
    yield wearout.advise(EXAMPLES / "seals.toml", part_log())
    yield wearout.simulate(CONFIG | downtime, machines=100, lives=1, rate_factor=1)
    yield wearout.simulate(CONFIG, machines=100, lives=1, units=2, variation=0)


def declared(kind):
    return {key: hint for key, hint in typing.get_type_hints(kind).items() if key[0] != "_"}


def check(value, hint, seen):
    if isinstance(hint, types.UnionType):
        return value is None or check(value, typing.get_args(hint)[0], seen)
    if typing.get_origin(hint) is list:
        return type(value) is list and all(check(v, *typing.get_args(hint), seen) for v in value)
    if type(value) is hint and isinstance(value, dict):
        assert set(value) <= set(declared(hint)), hint
        for key, inner in declared(hint).items():
            assert check(getattr(value, key), inner, seen), (hint, key)
        seen.update((base, key) for base in hint.__mro__ for key in value)
    return type(value) is hint


def test_the_declared_keys_and_types_are_those_of_the_json():
    seen = set()
    for result in every_kind_of_result():
        assert check(result, type(result), seen)
    kinds = [kind for kind in vars(results).values() if isinstance(kind, type)]
    keys = {(kind, key) for kind in kinds for key in kind.__annotations__ if key[0] != "_"}
    assert keys - seen == set()


def test_keys_are_attributes():
    advice, expected = wearout.advise(*PUMPS), native_json("advise", "-c", *PUMPS)
    assert advice.replace_at_age == advice["replace_at_age"] == expected["replace_at_age"]
    assert advice.trust.shape_interval.low == expected["trust"]["shape_interval"]["low"]
    assert advice.extension_pays is None and advice.groups == []
    assert {"cost_rate", "extension_pays", "to_dict"} <= set(dir(advice))
    with pytest.raises(AttributeError, match="'Advice' object has no attribute 'cost'"):
        _ = advice.cost
    with pytest.raises(AttributeError, match="'age' cannot be set"):
        advice.units[0].age = 0
    assert repr(advice.units[0]).startswith("Unit(unit='P1', age=1650.0, action='replace', ")
    assert "mean_cumulative=[... 13 items]" in repr(advice.trust)


def test_to_dict_is_a_plain_copy():
    advice = wearout.advise(*PUMPS)
    plain = advice.to_dict()
    assert repr(plain) == repr(native_json("advise", "-c", *PUMPS))
    plain["units"][0]["age"] = 0
    assert advice.units[0].age == json.loads(json.dumps(advice))["units"][0]["age"] == 1650


def test_units_make_a_frame(library):
    advice = wearout.advise(*PUMPS, horizon=500)
    units = native_json("advise", "-c", *PUMPS, "--horizon=500")["units"]
    frame = library.DataFrame(advice.units)
    assert list(frame.columns) == list(units[0])
    assert all(list(frame[key]) == [unit[key] for unit in units] for key in units[0])


def test_polars_takes_units_whose_first_hundred_have_nothing_due():
    rows = [f"G{n},1000,end" for n in range(100)]
    rows += [f"B,{age},failure" for age in range(500, 1000, 20)] + ["B,1000,end"]
    config = CONFIG | {
        "prior": {"kind": "known", "scale": 2000, "shape": 2},
        "max_age": 4000,
        "fleet": {"variation": 1},
    }
    units = wearout.advise(config, write("log.csv", "\n".join(["unit,age,event", *rows]))).units
    frame = polars.DataFrame(units, infer_schema_length=None)
    assert frame["due_age"].is_null().to_list() == [True] * 100 + [False]
    assert frame.to_dicts() == units


def test_a_notebook_shows_the_report_of_what_was_read_in_a_frame():
    log = write("log.csv", "unit,age\n</iframe><script>,900\n")
    expected = printed("report", "-c", PUMPS[0], log, "--horizon=5", "-o-")
    results = [call(PUMPS[0], log, horizon=5) for call in (wearout.advise, wearout.report)]
    Path(log).unlink()
    for result in results:
        frame = re.fullmatch(r'<iframe [^<>]* srcdoc="([^"<>]*)"></iframe>', result._repr_html_())
        assert html.unescape(frame[1]) == expected


def test_a_result_can_be_copied_and_pickled():
    advice = wearout.advise(*PUMPS)
    for twin in (pickle.loads(pickle.dumps(advice)), copy.deepcopy(advice)):
        assert twin == advice and str(twin) == str(advice)
        assert twin.units[0].unit == "P1" and twin._repr_html_() is None
    shown = advice._repr_html_()
    assert pickle.loads(pickle.dumps(advice))._repr_html_() == shown


@pytest.mark.parametrize("config", [CONFIG, GROUPED])
def test_each_warning_of_the_text_is_raised_at_the_callers_line(config):
    log = write("groups.csv", GROUPS)
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        wearout.advise(config, log)
    codes = re.findall(r"\[(?!log)([a-z-]+)\]", printed("advise", "-c", saved(config), log))
    assert "dead-on-arrival" in codes
    assert [str(one.message).rsplit("[", 1)[1][:-1] for one in raised] == codes
    assert {(one.category, one.filename) for one in raised} == {(wearout.AdviceWarning, __file__)}
