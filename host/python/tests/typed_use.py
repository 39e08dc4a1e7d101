"""Calls that mypy must accept or, where it ignores an error, refuse. Nothing runs them."""

import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl

import wearout


def accepted(orders: pd.DataFrame, assets: pl.LazyFrame) -> float:
    config = {"costs": {"replacement": 9000, "repair": 1200}}
    advice = wearout.advise(config, orders, horizon=np.float32(5), as_of=datetime.date.today())
    wearout.advise("pumps.toml", [Path("north.csv"), "south.csv"], evidence=["pump.dump"])
    wearout.advise(log={"orders": orders, "assets": assets})
    page: str = wearout.report(config, ["orders.csv", {"assets": assets.collect()}], output="r")
    savings = wearout.simulate(config, rate_factor=[1, 2.5], machines=np.int64(100))
    pd.DataFrame(advice.units)
    pl.DataFrame(advice.units)
    ages = [unit.age for group in advice.groups for unit in group.units]
    return advice.cost_rate + sum(ages) + len(page) + savings.scenarios[0].strategies[0].cost.mean


def refused(advice: wearout.Advice) -> None:
    wearout.advise(log=3)  # type: ignore[arg-type]
    wearout.advise(horizon="soon")  # type: ignore[arg-type]
    print(advice.cost)  # type: ignore[attr-defined]
    print(advice.replace_at_age + 1)  # type: ignore[operator]
