"""When to service or replace a fleet's machines, from their failure logs.

    advice = wearout.advise("pumps.toml", "pumps.csv")
    advice.replace_at_age
    pandas.DataFrame(advice.units)

Each function does what the `wearout` command of that name does, and takes its options as
keywords. An option that is None has the command's default. Bad input raises ValueError.
"""

import datetime
import json
import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, Protocol, SupportsFloat, SupportsIndex

from . import _call, results
from ._native import __version__
from ._record import typed as _typed
from .results import Advice, Report, Savings

__all__ = [
    "Advice",
    "AdviceWarning",
    "Report",
    "Savings",
    "__version__",
    "advise",
    "report",
    "results",
    "simulate",
]


class _Frame(Protocol):
    """A frame or a series of pandas or polars, described without importing either."""

    def head(self, n: int = ...) -> Any: ...


_Path = str | os.PathLike[str]
_Config = _Path | Mapping[str, Any]
_Log = _Path | _Frame | Mapping[str, _Frame]
_Numbers = SupportsFloat | Iterable[SupportsFloat]


class AdviceWarning(UserWarning):
    """A reason to doubt the advice. It is also in the result's `warnings`, or in its group's."""


def advise(
    config: _Config | None = None,
    log: _Log | Iterable[_Log] | None = None,
    *,
    as_of: str | datetime.date | None = None,
    evidence: _Path | Iterable[_Path] | None = None,
    horizon: SupportsFloat | None = None,
    compare_age: SupportsFloat | None = None,
    compare_periods: SupportsIndex | None = None,
    compare_extensions: SupportsIndex | None = None,
) -> Advice:
    """Says when to maintain or replace each unit, and whether to extend the warranty.

    Args:
        config: The path of a TOML file, or a dict with the same keys. By default it is
            `wearout.toml` in the current folder.
        log: A path, a frame of pandas or polars, a dict that gives frames their names, or a list
            of those. Without one, the prior answers.
        as_of: Take the units of a dated log to have run without a failure until this date, or
            "today".
        evidence: Learn from these dumps of controllers, or evidence files, too.
        horizon: Add each unit's expected failures, and chance of one, over this much more time.
        compare_age: Compare the advice with replacing at this age.
        compare_periods: The periods in that schedule: one more than its maintenances.
        compare_extensions: The warranty extensions in that schedule.

    Raises:
        ValueError: If the input needs correcting. It has the command's message.

    Warns:
        AdviceWarning: For each warning in the command's text.
    """
    text, answer, caveats, asked = _call.call(
        "advise",
        config,
        log,
        as_of=as_of,
        evidence=evidence,
        horizon=horizon,
        compare_age=compare_age,
        compare_periods=compare_periods,
        compare_extensions=compare_extensions,
    )
    for caveat in caveats:
        warnings.warn(caveat, AdviceWarning, stacklevel=2)
    advice = _typed(Advice, json.loads(answer))
    advice._text, advice._asked = text, asked
    return advice


def report(
    config: _Config | None = None,
    log: _Log | Iterable[_Log] | None = None,
    *,
    output: _Path | None = None,
    as_of: str | datetime.date | None = None,
    evidence: _Path | Iterable[_Path] | None = None,
    horizon: SupportsFloat | None = None,
    compare_age: SupportsFloat | None = None,
    compare_periods: SupportsIndex | None = None,
    compare_extensions: SupportsIndex | None = None,
) -> Report:
    """Gives the advice, with its warnings and charts of why and how sure, as one HTML page.

    Args:
        output: Also write the page to this file, unless that holds something other than a page.

    The other arguments are those of `advise`.

    Raises:
        ValueError: If the input needs correcting. It has the command's message.
        OSError: If the file cannot be written, as on a full disk.
    """
    page, *_ = _call.call(
        "report",
        config,
        log,
        output=output,
        as_of=as_of,
        evidence=evidence,
        horizon=horizon,
        compare_age=compare_age,
        compare_periods=compare_periods,
        compare_extensions=compare_extensions,
    )
    return Report(page)


def simulate(
    config: _Config | None = None,
    *,
    truth: _Config | None = None,
    rate_factor: _Numbers | None = None,
    machines: SupportsIndex | None = None,
    lives: SupportsIndex | None = None,
    units: SupportsIndex | None = None,
    variation: _Numbers | None = None,
    seed: SupportsIndex | None = None,
) -> Savings:
    """Measures what the advice saves, on simulated machines.

    Args:
        config: As for `advise`.
        truth: Draw the machines from this configuration's prior instead.
        rate_factor: Make the machines fail this many times as often as drawn, with a scenario
            for each factor.
        machines: How many machines to draw, from 100 to 1000000.
        lives: How many units each machine goes through, up to 100.
        units: Draw a fleet of this many units in place of each machine, and compare treating
            them as alike, each alone, and as differing.
        variation: The true variation of a fleet's rates, with a scenario for each.
        seed: The same seed gives the same result.

    Raises:
        ValueError: If the input needs correcting. It has the command's message.
    """
    text, result, *_ = _call.call(
        "simulate",
        config,
        truth=truth,
        rate_factor=rate_factor,
        machines=machines,
        lives=lives,
        units=units,
        variation=variation,
        seed=seed,
    )
    savings = _typed(Savings, json.loads(result))
    savings._text = text
    return savings
