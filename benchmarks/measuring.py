"""What the benchmarks share: medians, the yardstick, the cost of a process, and Markdown tables."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import permutations
from statistics import median
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from polaraut.algebra import MonomialCode, parse_code
from polaraut.algebra.codes import log_mean_llrs

EBN0_DB = 3.0

# A process inherits its parent's peak memory, so a small one stands between us and the job.
_LAUNCHER = """
import resource, subprocess, sys, time
started = time.perf_counter()
subprocess.run(sys.argv[1:], check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
unit = 1 if sys.platform == "darwin" else 1024
cost = time.perf_counter() - started, used.ru_utime + used.ru_stime, used.ru_maxrss * unit / 1e6
print(*cost, file=sys.stderr)
"""


def _symmetric_code(n: int) -> MonomialCode:
    """A code of rate near 1/2 that is good for SC, and symmetric in its top three variables."""
    means = log_mean_llrs(n, -2).reshape(2, 2, 2, -1)
    worst = np.min([means.transpose(*axes, 3) for axes in permutations(range(3))], axis=0).ravel()
    return MonomialCode.from_generators(1 << n, np.flatnonzero(worst >= np.median(worst)))


CODES = {128: parse_code("128:27,56"), 256: parse_code("256:31,57")}
CODES |= {1 << n: _symmetric_code(n) for n in (10, 13)}


def seconds(job: Callable[[], object]) -> float:
    """The wall time of one run."""
    started = time.perf_counter()
    job()
    return time.perf_counter() - started


def run_python(*arguments: str, keep_output: bool = False) -> tuple[list[float], str]:
    """The seconds, CPU seconds and peak megabytes of a new process, and its output if kept."""
    run = subprocess.run(
        [sys.executable, "-c", _LAUNCHER, sys.executable, *arguments],
        stdout=subprocess.PIPE if keep_output else subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    )
    if run.returncode:
        raise SystemExit(f"python {' '.join(arguments)} failed:\n{run.stderr}")
    return list(map(float, run.stderr.split()[-3:])), run.stdout or ""


def in_turns(*measures: Callable[[], Any], rounds: int = 7) -> list[NDArray[np.float64]]:
    """The results of each measure, after a round to warm up.

    They take turns, so that a drift in the machine's speed cancels in the ratios within a round.
    """
    results = [[measure() for measure in measures] for _ in range(1 + rounds)]
    return [np.array(column[1:]) for column in zip(*results, strict=True)]


def normal_samples_per_second() -> float:
    """NumPy's float32 normal samples a second: frames/s × N over this gives *yardsticks*."""
    draw = partial(np.random.default_rng(0).standard_normal, 10**6, dtype=np.float32)
    return 1e6 / median(seconds(draw) for _ in range(5))


def print_table(title: str, head: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table, each row as soon as it is measured."""
    print(f"\n## {title}\n\n| {' | '.join(head)} |\n|{' --- |' * len(head)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def rounded(values: ArrayLike) -> str:
    """The median to three significant digits, with thousands separated."""
    value = float(np.median(np.asarray(values)))
    return f"{float(f'{value:.3g}'):,.0f}" if value >= 100 else f"{value:.3g}"
