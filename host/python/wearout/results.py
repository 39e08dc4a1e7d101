"""What `advise`, `simulate` and `report` give, and the objects in it.

Each class but `Report` is an object of the command's JSON, and declares its keys. Later versions
may add keys. Ages are in the configuration's `time_unit`.
"""

import html
from typing import Any

from ._native import Asked
from ._record import Record


class Interval(Record):
    """A range. An age is None where it means to keep running."""

    low: float | None
    high: float | None


class Fit(Record):
    """The maximum-likelihood fit."""

    shape: float
    scale: float
    shape_standard_error: float | None


class Trend(Record):
    """Laplace's test for a trend."""

    statistic: float
    p_value: float


class Uniformity(Record):
    """One test of the power law."""

    statistic: float
    p_value: float
    distance: float
    failures: int


class PowerLaw(Record):
    """Whether the failures follow a power of age."""

    within_lives: Uniformity | None
    across_fleet: Uniformity | None


class MinimalRepair(Record):
    """Whether a repair leaves a unit as it was."""

    statistic: float
    p_value: float
    restoration: float
    shape: float
    failures: int


class Outlier(Record):
    """A unit whose number of failures stands out."""

    unit: str
    failures: int
    expected_failures: float


class OneRate(Record):
    """Whether all units fail at one rate."""

    p_value: float
    variation: float
    outlier: Outlier | None


class Agreement(Record):
    """What the prior expected, beside what the log shows."""

    expected: float
    observed: float
    p_value: float


class CumulativeStep(Record):
    """A point of the mean cumulative function."""

    age: float
    failures: float
    standard_error: float
    at_risk: int


class SurvivalStep(Record):
    """A point of the Kaplan-Meier estimate."""

    age: float
    survival: float
    standard_error: float
    at_risk: int


class KaplanMeier(Record):
    """The share of parts that survive, among those that reach `from_age`."""

    from_age: float
    steps: list[SurvivalStep]


class WeibullFit(Record):
    """Whether a part's lives follow a Weibull distribution."""

    statistic: float
    bands: int
    p_value: float
    departure: float


class Lives(Record):
    """How long a part lasts."""

    b10_life: float | None
    b10_life_interval: Interval | None
    median_life: float | None
    replaced_unfailed: int
    kaplan_meier: KaplanMeier
    weibull_fit: WeibullFit | None


class Trust(Record):
    """Intervals, the maximum-likelihood fit and the checks. What cannot be computed is None."""

    credible_level: float
    shape_interval: Interval | None
    replace_at_age_interval: Interval | None
    near_best_ages: Interval | None
    variation_interval: Interval | None
    maximum_likelihood: Fit | None
    fleet_maximum_likelihood: Fit | None
    laplace_trend: Trend | None
    power_law: PowerLaw | None
    minimal_repair: MinimalRepair | None
    one_rate: OneRate | None
    prior_rate: Agreement | None
    prior_shape: Agreement | None
    mean_cumulative: list[CumulativeStep]
    lives: Lives | None


class Caveat(Record):
    """A warning. Its code stays the same in later versions, and its message may change."""

    code: str
    message: str


class Column(Record):
    """How a column of a log was used. The first has the number 1."""

    number: int
    name: str | None
    role: str | None


class Word(Record):
    """What a word in the event column was taken to mean."""

    word: str
    meaning: str
    rows: int


class LeftOut(Record):
    """The rows that were left out for one reason."""

    reason: str
    count: int
    first_line: int


class Reading(Record):
    """How a file or a frame was understood."""

    file: str
    sheet: str | None
    encoding: str | None
    encoding_guessed: bool
    delimiter: str | None
    header_line: int | None
    kind: str
    columns: list[Column]
    decimal: str | None
    date_order: str | None
    events: list[Word]
    rows: int
    units: int
    failures: int
    left_out: list[LeftOut]


class Uncounted(Record):
    """The failures that each key of `[failures]` has left out."""

    run_in: int
    hold_off: int


class Comparison(Record):
    """What the schedule of `compare_age` costs."""

    replace_at_age: float
    periods: int
    extensions: int
    cost_rate: float
    extra_cost_share: float
    downtime_rate: float | None
    value: float | None


class WorstUnit(Record):
    """One of the units that fail most often, under `[fleet]`."""

    unit: str
    failures: int
    average_failures: float
    relative_rate: float
    relative_rate_interval: Interval
    replace_at_age: float | None


class _Plan(Record):
    """The keys of a plan that the configuration decides on."""

    replace_at_age: float | None
    extensions: int | None
    periods: int | None
    period_length: float | None
    downtime_rate: float | None
    value: float | None
    run_to_failure_cost_rate: float | None
    saving: float | None
    failure_before_replacement: float | None


class Unit(_Plan):
    """What a running unit needs next. It has a rate and a plan of its own only under `[fleet]`."""

    unit: str
    age: float
    action: str
    due_age: float | None
    time_left: float | None
    due_date: str | None
    expected_failures: float | None
    failure_probability: float | None
    relative_rate: float | None
    status: str | None
    cost_rate: float | None
    max_age: float | None


class _Answer(_Plan):
    """The keys of the answer for a whole log, and of that for a group."""

    status: str
    cost_rate: float
    max_age: float
    time_unit: str | None
    extension_price: float | None
    extension_break_even: float | None
    extension_pays: bool | None
    failures: int
    uncounted_failures: Uncounted | None
    shape_mean: float
    wear_out_probability: float
    variation: float | None
    worst_units: list[WorstUnit]
    comparison: Comparison | None
    horizon: float | None
    warnings: list[Caveat]
    trust: Trust
    logs: list[Reading]
    units: list[Unit]


class Group(_Answer):
    """The answer for the units of one group."""

    group: str


class _Printed(Record):
    """A whole result, which prints as the command's text."""

    _text: str

    def __repr__(self) -> str:
        return self._text.rstrip("\n")


class Advice(_Printed, _Answer):
    """The result of `advise`. It prints as the command's text, and a notebook shows its report.

    If it has groups, its own plan and units take all groups to be alike.
    """

    groups: list[Group]

    _asked: Asked | None = None
    _page: str | None = None

    def _repr_html_(self) -> str | None:
        # The page takes longer than the advice, so it is made only when it is looked at.
        if self._asked is not None:
            self._page, self._asked = self._asked.report(), None
        return None if self._page is None else _framed(self._page)

    def __getstate__(self) -> dict[str, Any]:
        return {"_text": self._text, "_page": self._page}


class Excess(Record):
    """How much more a strategy spends than a planner who knows the truth. 0.25 is a quarter."""

    mean: float
    mean_standard_error: float
    median: float
    p95: float
    p95_standard_error: float
    pooled: float
    pooled_standard_error: float
    gap: float
    gap_standard_error: float
    wins: float


class Outcome(Record):
    """How one strategy fared."""

    strategy: str
    cost: Excess
    downtime: Excess | None
    unanswered: int


class Scenario(Record):
    """All strategies at one rate factor and, for fleets, one true variation."""

    rate_factor: float
    variation: float | None
    strategies: list[Outcome]


class Savings(_Printed):
    """The result of `simulate`. It has `fleets` and `units` in place of `machines` for fleets."""

    machines: int | None
    fleets: int | None
    units: int | None
    lives: int
    seed: int
    max_age: float
    scenarios: list[Scenario]


class Report(str):
    """The result of `report`: a string with a whole HTML page, which a notebook shows."""

    def __repr__(self) -> str:
        return f"<wearout report: an HTML page of {len(self)} characters>"

    def _repr_html_(self) -> str:
        return _framed(self)


def _framed(page: str) -> str:
    """`page` in a frame, so that its styles stay its own. It grows to fit where scripts may run."""
    fit = "this.style.height = this.contentDocument.documentElement.scrollHeight + 32 + 'px'"
    return (
        f'<iframe title="wearout report" sandbox="allow-same-origin" onload="{fit}" '
        f'style="width: 100%; min-height: 40rem; border: 0" srcdoc="{html.escape(page)}"></iframe>'
    )
