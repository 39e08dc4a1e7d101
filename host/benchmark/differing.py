"""Times `wearout advise` on large fleets whose units differ, with the variation learned.

    cargo build --release
    python3 host/benchmark/differing.py target/release/wearout [RUNS]

wearout is timed as a whole process, from CSV to JSON, on the default grid and with cells = "auto".
"""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CONFIG = """
costs = { replacement = 9000, repair = 1200 }
fleet = { variation = "learn" }
[prior]
kind = "gamma-beta"
reference_age = 2000
expected_failures = 3
strength = 1
"""
GRIDS = {"default": "", "auto": 'cells = "auto"'}
SIZES = {"10m": 1_000_000, "1m": 100_000}
SHAPE = 2.2
VARIATION = 0.6
# With this scale, the average unit has nine failures and so ten rows.
SCALE = 1110
RUNS = 5


def write_log(path: Path, units: int) -> None:
    dice = random.Random(1)
    with path.open("w") as log:
        log.write("unit,age,event\n")
        for unit in range(units):
            end = dice.uniform(2500, 3500)
            rate = dice.gammavariate(VARIATION**-2, VARIATION**2)
            hazard = dice.expovariate(rate)
            while (age := SCALE * hazard ** (1 / SHAPE)) < end:
                log.write(f"U{unit},{age:.3f},failure\n")
                hazard += dice.expovariate(rate)
            log.write(f"U{unit},{end:.3f},end\n")


def advise(program: str, config: Path, log: Path) -> tuple[float, float, float]:
    """One run's seconds, seconds of processor time, and peak MiB."""
    command = [program, "advise", "--json", "--config", str(config), str(log)]
    with (log.parent / "answer.json").open("w+") as answer:
        start = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=answer).pid, 0)
        seconds = time.perf_counter() - start
        if status != 0:
            sys.exit(f"{program} failed")
        # The units come last. Reading them would raise the next run's peak memory.
        answer.seek(0)
        head = json.loads(answer.read(200_000).partition(',\n  "units": [')[0] + "}")
    if abs(head["variation"] - VARIATION) > 0.01:
        sys.exit(f"the variation is {VARIATION}, and not {head['variation']}")
    return seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main(program: str, runs: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for size, units in SIZES.items():
            write_log(folder / f"{size}.csv", units)
        for grid, cells in GRIDS.items():
            config = folder / "config.toml"
            config.write_text(CONFIG + cells)
            seconds = {}
            for size in SIZES:
                log = folder / f"{size}.csv"
                wall, cpu, mib = zip(
                    *(advise(program, config, log) for _ in range(runs))
                )
                seconds[size] = statistics.median(wall)
                print(f"{grid}.{size}.seconds: {seconds[size]:.3f}")
                print(f"{grid}.{size}.cpu-seconds: {statistics.median(cpu):.3f}")
                print(f"{grid}.{size}.mib: {max(mib):.0f}")
            print(f"{grid}.times-longer-for-10m: {seconds['10m'] / seconds['1m']:.1f}")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(sys.argv[1], int(sys.argv[2]) if sys.argv[2:] else RUNS)
