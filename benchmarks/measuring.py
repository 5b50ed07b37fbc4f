"""What the benchmarks share: medians, the yardstick, and Markdown tables."""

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
    value = float(np.median(values))
    return f"{float(f'{value:.3g}'):,.0f}" if value >= 100 else f"{value:.3g}"
