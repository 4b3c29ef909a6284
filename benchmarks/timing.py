"""What the benchmarks share: timing a command or a call, and printing the rows of a Markdown table."""

import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from contextlib import chdir
from pathlib import Path
from typing import NamedTuple

Row = tuple[str, str, str]
"""What was measured, the figure, and its ratio to another figure of the same run."""

COLEX = shlex.quote(str(Path(sys.executable).with_name("colex")))
ROOT = Path(__file__).resolve().parent.parent
MILLION = 1_000_000


class Cost(NamedTuple):
    seconds: float
    peak_bytes: int


def process(command: str, repeats: int = 1, *, status: int = 0) -> Cost:
    """The quickest of so many runs of a shell command, which must exit with `status`.

    The peak counts what this process holds when it starts the command, so time commands before loading much here.
    """
    costs = []
    for _ in range(repeats):
        with tempfile.TemporaryFile() as errors:
            start = time.perf_counter()
            child = subprocess.Popen(command, shell=True, stdout=subprocess.DEVNULL, stderr=errors)
            _, outcome, usage = os.wait4(child.pid, 0)
            costs.append(Cost(time.perf_counter() - start, usage.ru_maxrss * 1024))
            child.returncode = os.waitstatus_to_exitcode(outcome)
            if child.returncode != status:
                errors.seek(0)
                sys.exit(f"exit status {child.returncode}: {command}\n{errors.read()[-2000:].decode(errors='replace')}")
    return min(costs)


def call(work: Callable[[], object], repeats: int = 3) -> float:
    """The seconds of the quickest of so many calls."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def print_table(*parts: Iterable[Row]) -> None:
    """Print each row as it comes. Generators run in a temporary folder, so resolve the user's paths first."""
    print("| what | measured | ratio |\n|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for part in parts:
            for row in part:
                print(f"| {' | '.join(row)} |", flush=True)
