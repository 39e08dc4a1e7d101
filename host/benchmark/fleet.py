"""Times `wearout advise` on a large fleet, beside SurPyval's fit of the same data.

    pip install pandas surpyval==0.30
    cargo build --release
    python3 host/benchmark/fleet.py target/release/wearout

wearout is timed as a whole process, from CSV to JSON. SurPyval is timed twice: with its arrays in
memory, and as a user would run it, after pandas has read the CSV. Python's start and its imports
are not timed.
"""

import importlib
import json
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

CONFIG = """
prior = { kind = "gamma-beta", reference_age = 2000, expected_failures = 3, strength = 1 }
costs = { replacement = 9000, repair = 1200 }
"""
SHAPE = 2.2
ROWS_PER_UNIT = 10
RUNS = 5


def rows(units: int) -> Iterator[tuple[int, float, bool]]:
    """Each unit's number, age, and whether it failed there or was last seen running."""
    dice = random.Random(1)
    for unit in range(units):
        end = dice.uniform(2500, 3500)
        shares = sorted(dice.random() for _ in range(ROWS_PER_UNIT - 1))
        yield from (
            (unit, round(end * share ** (1 / SHAPE), 3), True) for share in shares
        )
        yield unit, round(end + 0.001, 3), False


def write_log(path: Path, units: int) -> None:
    with path.open("w") as log:
        log.write("unit,age,event\n")
        log.writelines(
            f"U{unit},{age},{'failure' if failed else 'end'}\n"
            for unit, age, failed in rows(units)
        )


def shuffle_log(source: Path, target: Path) -> None:
    header, *lines = source.read_text().splitlines(keepends=True)
    random.Random(2).shuffle(lines)
    target.write_text(header + "".join(lines))


def advise(program: str, folder: Path, log: str) -> tuple[float, float]:
    """One run's seconds and peak MiB. The answer is left in the folder."""
    command = [
        program,
        "advise",
        "--json",
        "--config",
        str(folder / "config.toml"),
        str(folder / log),
    ]
    with (folder / "answer.json").open("w") as answer:
        start = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=answer).pid, 0)
        seconds = time.perf_counter() - start
    if status != 0:
        sys.exit(f"{program} failed")
    return seconds, usage.ru_maxrss / 1024


def fit(units: int) -> tuple[list[float], float]:
    """The seconds of each of SurPyval's runs, and its shape."""
    array = importlib.import_module("numpy").array
    model = importlib.import_module("surpyval.recurrent").CrowAMSAA
    unit, age, failed = (array(column) for column in zip(*rows(units)))
    censored = 1 - failed.astype(int)
    seconds = []
    for _ in range(RUNS):
        start = time.perf_counter()
        fitted = model.fit(x=age, i=unit, c=censored)
        seconds.append(time.perf_counter() - start)
    return seconds, float(fitted.params[1])


def read_and_fit(log: Path) -> tuple[float, float]:
    """The median seconds that pandas and then SurPyval take for a log, and their shape."""
    read_csv = importlib.import_module("pandas").read_csv
    model = importlib.import_module("surpyval.recurrent").CrowAMSAA
    seconds = []
    for _ in range(RUNS):
        start = time.perf_counter()
        frame = read_csv(log)
        fitted = model.fit(
            x=frame["age"].to_numpy(),
            i=frame["unit"].factorize()[0],
            c=(frame["event"] == "end").to_numpy(dtype=int),
        )
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), float(fitted.params[1])


def main(program: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "config.toml").write_text(CONFIG)
        write_log(folder / "1m.csv", 100_000)
        write_log(folder / "10m.csv", 1_000_000)
        # First, while this process is small: a child's peak memory starts from its parent's.
        large = [advise(program, folder, "10m.csv") for _ in range(RUNS)]
        small = [advise(program, folder, "1m.csv") for _ in range(RUNS)]
        shuffle_log(folder / "1m.csv", folder / "shuffled.csv")
        shuffled = [advise(program, folder, "shuffled.csv") for _ in range(RUNS)]
        shape = json.loads((folder / "answer.json").read_text())["trust"][
            "maximum_likelihood"
        ]["shape"]
        pandas_grouped, grouped_shape = read_and_fit(folder / "1m.csv")
        pandas_shuffled, shuffled_shape = read_and_fit(folder / "shuffled.csv")
    peer_seconds, peer_shape = fit(100_000)
    for other in (peer_shape, grouped_shape, shuffled_shape):
        if not math.isclose(shape, other, rel_tol=1e-4):
            sys.exit(f"the shapes differ: {shape} and {other}")

    peer = statistics.median(peer_seconds)
    one, ten, mixed = (
        statistics.median(seconds for seconds, _ in runs)
        for runs in (small, large, shuffled)
    )
    print(f"surpyval.1m.seconds: {peer:.3f}")
    print(f"pandas-surpyval.1m.seconds: {pandas_grouped:.3f}")
    print(f"pandas-surpyval.1m-shuffled.seconds: {pandas_shuffled:.3f}")
    print(f"wearout.1m-shuffled.seconds: {mixed:.3f}")
    print(f"wearout.1m.seconds: {one:.3f}")
    print(f"wearout.1m.mib: {max(mib for _, mib in small):.0f}")
    print(f"wearout.10m.seconds: {ten:.3f}")
    print(f"wearout.10m.mib: {max(mib for _, mib in large):.0f}")
    print(f"times-faster: {peer / one:.1f}")
    print(f"times-faster-than-pandas: {pandas_grouped / one:.1f}")
    print(f"times-faster-than-pandas-shuffled: {pandas_shuffled / mixed:.1f}")
    print(f"times-longer-for-10m: {ten / one:.1f}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
