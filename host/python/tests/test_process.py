"""Threads, signals and forks, the installed command, and the package itself."""

import importlib.metadata
import multiprocessing
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import CONFIG, NATIVE, PUMPS, printed, write

import wearout

# The seconds after which a test counts as hung.
PATIENCE = 120
INSTALLED = [[Path(sys.executable).with_name("wearout")], [sys.executable, "-m", "wearout"]]


def python(code):
    """Runs `code` in a new interpreter, which has no threads of pandas or polars."""
    code = f"import os, signal, threading, time, wearout\nCONFIG = {CONFIG!r}\n{code}"
    run = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, timeout=PATIENCE, check=False
    )
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout


@pytest.mark.parametrize(
    "call",
    [
        "wearout.simulate(CONFIG, machines=10**6, lives=100)",
        "wearout.simulate(CONFIG, machines=10**4, lives=100, units=10**4)",
        "wearout.advise(SLOW, 'log.csv')",
        "wearout.report(SLOW, 'log.csv', output='report.html')",
    ],
)
def test_ctrl_c_ends_the_work_and_leaves_the_package_usable(call):
    rows = (f"U{n // 4},{n % 4 * 900 + n * 7 % 899 + 1},G{n // 8}\n" for n in range(8000))
    write("log.csv", "unit,age,model\n" + "".join(rows))
    # Each call would take a minute or more. The timer fires only if the GIL is released.
    code = f"""
SLOW = CONFIG | {{
    "log": {{"columns": {{"group": "model"}}}},
    "downtime": {{"replacement": 20, "repair": 8, "maintenance": 2, "weight": 0.5}},
    "fleet": {{"variation": "learn"}},
    "maintenance": {{"cost": 300, "restoration": 0.5, "max_periods": 30}},
}}
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {call}
except KeyboardInterrupt:
    before = time.process_time()
    time.sleep(0.3)
    print("idle" if time.process_time() - before < 0.03 else "busy")
print(wearout.advise(CONFIG).status)
"""
    assert python(code) == "idle\nreplace-at\n"
    assert not Path("report.html").exists()


def test_a_call_that_waits_for_a_pipe_can_be_interrupted():
    os.mkfifo("pipe")
    code = """
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.3)
try:
    wearout.advise(CONFIG, "pipe")
except KeyboardInterrupt:
    print("stopped")
"""
    assert python(code) == "stopped\n"


def test_it_works_in_a_child_that_is_forked_after_a_call():
    assert "fork" in multiprocessing.get_all_start_methods()
    code = """
import multiprocessing
def work(seed):
    return wearout.simulate(CONFIG, machines=100, lives=1, seed=seed), wearout.advise(CONFIG)
here = [work(1), work(2)]
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(work, [1, 2]) == here)
"""
    assert python(code) == "True\n"


def test_calls_on_several_threads_run_at_once():
    # The first call cannot end until the others have, since only then is its log written.
    os.mkfifo("pipe")
    expected = wearout.advise(*PUMPS).units
    with ThreadPoolExecutor(3) as threads:
        waiting = threads.submit(wearout.advise, PUMPS[0], "pipe")
        with open("pipe", "w") as pipe:
            others = threads.map(lambda _: wearout.advise(*PUMPS).units, range(4))
            assert list(others) == [expected] * 4
            pipe.write(PUMPS[1].read_text())
        assert waiting.result(PATIENCE).units == expected


def test_it_needs_no_other_package():
    code = f"import sys; wearout.advise(CONFIG, {str(PUMPS[1])!r}); print(*sys.modules)"
    assert not {"pandas", "polars", "numpy"} & set(python(code).split())
    assert not importlib.metadata.requires("wearout")


def test_the_wheel_is_whole():
    wheel = importlib.metadata.distribution("wearout")
    names = {file.name for file in wheel.files}
    assert {"py.typed", "_native.pyi", "LICENSE-MIT", "LICENSE-APACHE"} <= names
    assert "Tag: cp310-abi3-" in wheel.read_text("WHEEL")
    assert printed("--version").split()[1] == wheel.version == wearout.__version__


@pytest.mark.parametrize("command", INSTALLED, ids=["script", "module"])
@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["--help"],
        ["advize"],
        ["advise", "absent.csv"],
        ["advise", "-c", PUMPS[0], b"\xff.csv"],
        ["advise", "-c", PUMPS[0], "-"],
        ["report", "-c", PUMPS[0], "-o", "/dev/full"],
        ["completions", "bash"],
    ],
    ids=str,
)
def test_the_command_is_the_native_one(command, arguments):
    def outcome(program):
        run = subprocess.run(
            [*program, *arguments], input=b"age\n900\n", capture_output=True, check=False
        )
        return run.returncode, run.stdout, run.stderr

    assert outcome(command) == outcome([NATIVE])


@pytest.mark.parametrize("command", INSTALLED, ids=["script", "module"])
def test_the_command_takes_a_closed_pipe_quietly(command):
    reader, writer = os.pipe()
    os.close(reader)
    run = subprocess.run(
        [*command, "advise", "-c", *PUMPS], stdout=writer, stderr=subprocess.PIPE, check=False
    )
    os.close(writer)
    assert (run.returncode, run.stderr) == (0, b"")


@pytest.mark.parametrize("command", INSTALLED, ids=["script", "module"])
def test_ctrl_c_ends_the_command_at_once(command):
    os.mkfifo("pipe")
    # A shell makes its background jobs ignore the signal, and children would inherit that.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    child = subprocess.Popen([*command, "advise", "-c", PUMPS[0], "pipe"], stderr=subprocess.PIPE)
    signal.signal(signal.SIGINT, before)
    # Opening the pipe waits until the command reads its log.
    with child, open("pipe", "w"):
        child.send_signal(signal.SIGINT)
        assert (child.wait(PATIENCE), child.stderr.read()) == (-signal.SIGINT, b"")
