"""Sets wearout's plans for known parameters beside those of ReLife and `reliability`.

    pip install relife==3.0.0 reliability==0.9.0
    cargo build
    python3 host/benchmark/peers.py target/debug/wearout

It prints the table of docs/validation.md, and fails if a peer disagrees.
"""

import importlib
import json
import math
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

# For the age and the cost rate. ReLife integrates numerically, which puts its age 2e-4 off the
# closed form at shape 1.5. `reliability` takes the best of 10,000 evenly spaced ages.
TOLERANCES = {"ReLife": (3e-4, 1e-5), "reliability": (2e-3, 1e-5)}


@dataclass(frozen=True)
class Case:
    """A unit with known parameters. `failure` is what a failure adds, or what a repair costs."""

    on_failure: str
    scale: float
    shape: float
    replacement: float
    failure: float
    rate: float = 0.0


Plan = tuple[float, float]

CASES = [
    Case("replace", 1000, 2.5, 100, 400),
    Case("replace", 1000, 1.5, 100, 900),
    Case("replace", 1000, 6, 100, 50),
    Case("replace", 40, 2.57, 90, 1126),
    Case("replace", 40, 2.57, 90, 1126, 0.04),
    Case("replace", 80, 3.7, 3, 8, 0.04),
    Case("replace", 12, 2, 100, 900, 0.25),
    Case("repair", 10, 2.5, 900, 100),
    Case("repair", 10, 2.5, 900, 100, 0.04),
    Case("repair", 10, 4, 900, 300, 0.15),
]


def wearout(program: str, case: Case) -> Plan:
    """The best age and its cost rate."""
    config = f"""
        on_failure = "{case.on_failure}"
        prior = {{ kind = "known", scale = {case.scale}, shape = {case.shape} }}
        costs = {{ replacement = {case.replacement}, repair = 0, failure = {case.failure} }}
        discount = {{ rate = {case.rate} }}
    """
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "wearout.toml")
        path.write_text(config)
        command = [program, "advise", "--config", str(path), "--json"]
        answer = json.loads(
            subprocess.run(command, check=True, capture_output=True).stdout
        )
    return answer["replace_at_age"], answer["cost_rate"]


def relife(case: Case) -> Plan:
    """ReLife takes a continuous rate of interest, and the whole cost of a failed part."""
    policies = importlib.import_module("relife.policies")
    life = importlib.import_module("relife.lifetime_models").Weibull(
        case.shape, 1 / case.scale
    )
    terms = {"cp": float(case.replacement), "discounting_rate": math.log1p(case.rate)}
    if case.on_failure == "replace":
        policy = policies.AgeReplacementPolicy(life)
        terms["cf"] = float(case.replacement + case.failure)
    else:
        process = importlib.import_module("relife.stochastic_processes")
        policy = policies.NonHomogeneousPoissonAgeReplacementPolicy(
            process.NonHomogeneousPoissonProcess(life)
        )
        terms["cr"] = float(case.failure)
    age = policy.compute_optimal_ar(**terms)
    cost = policy.asymptotic_expected_equivalent_annual_cost(ar=age, **terms)
    numpy = importlib.import_module("numpy")
    return numpy.asarray(age).item(), numpy.asarray(cost).item()


def reliability(case: Case) -> Plan | None:
    """It has no discount. For a repaired unit, its larger cost is that of the replacement."""
    if case.rate > 0:
        return None
    is_part = case.on_failure == "replace"
    found = importlib.import_module(
        "reliability.Repairable_systems"
    ).optimal_replacement_time(
        cost_PM=case.replacement if is_part else case.failure,
        cost_CM=case.replacement + case.failure if is_part else case.replacement,
        weibull_alpha=case.scale,
        weibull_beta=case.shape,
        q=0 if is_part else 1,
        show_time_plot=False,
        show_ratio_plot=False,
        print_results=False,
    )
    return float(found.ORT), float(found.min_cost)


def cell(plan: Plan | None) -> str:
    return f"{plan[0]:.6g}, {plan[1]:.8g}" if plan else "has no discount"


def main() -> int:
    disagreements = 0
    for case in CASES:
        ours = wearout(sys.argv[1], case)
        peers = {"ReLife": relife(case), "reliability": reliability(case)}
        given = [case.scale, case.shape, case.replacement, case.failure, case.rate]
        row = [
            case.on_failure,
            *map(str, given),
            cell(ours),
            *map(cell, peers.values()),
        ]
        print(f"| {' | '.join(row)} |")
        for name, theirs in peers.items():
            for own, other, tolerance in zip(ours, theirs or (), TOLERANCES[name]):
                if not math.isclose(own, other, rel_tol=tolerance):
                    print(
                        f"{name} has {other} where wearout has {own}", file=sys.stderr
                    )
                    disagreements += 1
    return 1 if disagreements else 0


if __name__ == "__main__":
    sys.exit(main())
