"""What the benchmarks share: medians, the yardstick, and Markdown tables."""

import time
from collections.abc import Callable, Iterable, Sequence
from itertools import permutations
from statistics import median

import numpy as np

from polaraut.algebra import MonomialCode, parse_code
from polaraut.algebra.gaussian import log_mean_llrs

EBN0_DB = 3.0


def _symmetric_code(n: int) -> MonomialCode:
    """A code of rate near 1/2 that is good for SC, and symmetric in its top three variables."""
    means = log_mean_llrs(n, -2).reshape(2, 2, 2, -1)
    worst = np.min([means.transpose(*axes, 3) for axes in permutations(range(3))], axis=0).ravel()
    return MonomialCode.from_generators(1 << n, np.flatnonzero(worst >= np.median(worst)))


CODES = {128: parse_code("128:27,56"), 256: parse_code("256:31,57")}
CODES |= {1 << n: _symmetric_code(n) for n in (10, 13)}


def median_seconds(job: Callable[[], object], repeats: int = 5) -> float:
    """The median wall time of a job, after one run to warm up."""
    job()
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        job()
        times.append(time.perf_counter() - started)
    return median(times)


def normal_samples_per_second() -> float:
    """NumPy's float32 normal samples a second: frames/s × N over this gives *yardsticks*."""
    rng = np.random.default_rng(0)
    return 1e6 / median_seconds(lambda: rng.standard_normal(10**6, dtype=np.float32), 21)


def print_table(title: str, head: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table, each row as soon as it is measured."""
    print(f"\n## {title}\n\n| {' | '.join(head)} |\n|{' --- |' * len(head)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def rounded(value: float) -> str:
    """Three significant digits, with thousands separated."""
    return f"{float(f'{value:.3g}'):,.0f}" if value >= 100 else f"{value:.3g}"
