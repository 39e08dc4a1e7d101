"""What the tests share. Their expected values come from the native command."""

import json
import os
import subprocess
from pathlib import Path

EXAMPLES = Path(__file__).parents[2] / "examples"
# `check` names the command that cargo has built.
NATIVE = os.environ["WEAROUT_NATIVE"]

PUMPS = (EXAMPLES / "pumps.toml", EXAMPLES / "pumps.csv")
CONFIG = {
    "time_unit": "hours",
    "prior": {"kind": "gamma-beta", "reference_age": 2000, "expected_failures": 3, "strength": 1},
    "costs": {"replacement": 9000, "repair": 1200},
}


def native(*arguments):
    return subprocess.run(
        [NATIVE, *map(str, arguments)], capture_output=True, text=True, check=False
    )


def printed(*arguments):
    run = native(*arguments)
    assert run.returncode == 0, run.stderr
    return run.stdout


def native_json(*arguments):
    return json.loads(printed(*arguments, "--json"))


def refusal(*arguments):
    """The command's message, without the hints at --help."""
    run = native(*arguments)
    assert run.returncode == 2
    return run.stderr.removeprefix("error: ").split("\n\n")[0].strip()


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return name


def saved(config, name="config.toml"):
    """The name of a file that holds a dict of plain values."""

    def toml(value):
        if isinstance(value, dict):
            pairs = (f"{json.dumps(key)} = {toml(inner)}" for key, inner in value.items())
            return "{" + ", ".join(pairs) + "}"
        return json.dumps(value)

    return write(name, "".join(f"{key} = {toml(value)}\n" for key, value in config.items()))


def substance(answer):
    """An answer without what depends on where its log was kept."""
    return {
        **answer,
        "logs": [(log["rows"], log["units"], log["failures"]) for log in answer["logs"]],
        "warnings": [warning["code"] for warning in answer["warnings"]],
        "groups": [substance(group) for group in answer.get("groups", [])],
    }


def of_file(text, config=CONFIG, *options):
    """The substance of the command's answer for a file that holds `text`."""
    return substance(native_json("advise", "-c", saved(config), *options, write("frame", text)))
