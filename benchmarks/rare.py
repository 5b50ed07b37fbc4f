"""What a deep curve costs, and how often its intervals cover the truth."""

import math
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import fmean, median
from typing import Any

from measuring import print_table, run_python
from scipy.special import ndtr

from polaraut import density_evolution, simulate
from polaraut.algebra import weight_distribution

_COST = """
import time
from polaraut import simulate
simulate("256:31,57", "aut-sc:8", 4, rare=True, frames=1, rule="{rule}")  # loads the kernels
started = time.perf_counter()
points = simulate("256:31,57", "aut-sc:8", "1:{last}:0.5", rare=True, rule="{rule}")
seconds, last = time.perf_counter() - started, points[-1]
counted = sum(point.frames for point in points if point.method == "counted")
widest = max(point.ci_high / point.bler - 1 for point in points)
decodes = counted + last.decodes
print(f"{{last.bler:.1e}} {{widest:.0%}} {{decodes:.1e}} {{seconds:.0f}}")
"""


def cost() -> None:
    """Aut-8-SC on 256:31,57 from 1 dB, in steps of 0.5 dB, each curve in a new process."""

    def row(rule: str, last: float) -> list[object]:
        script = _COST.format(rule=rule, last=last)
        (_, _, megabytes), printed = run_python("-c", script, keep_output=True)
        return [rule, last, *printed.split(), f"{megabytes:.0f}"]

    head = "rule", "to Eb/N0", "last BLER", "widest interval", "decodes", "seconds", "peak MB"
    jobs = ("exact", 4.5), ("exact", 6.5), ("min-sum", 6.5)
    print_table("A deep curve", head, (row(*job) for job in jobs))


def _uncoded(ebn0_db: float) -> float:
    return ndtr(-math.sqrt(2 * 10 ** (ebn0_db / 10)))


def _evolved(code: str, ebn0_db: float) -> tuple[float, str]:
    [found] = density_evolution(code, ebn0_db, rule="min-sum")
    spread = (found.upper / found.lower - 1) / 2
    return (found.lower + found.upper) / 2, f"density evolution, ±{spread:.1%}"


def _united(code: str, ebn0_db: float) -> tuple[float, str]:
    return float(weight_distribution(code).union_bound([ebn0_db])[0]), "the union bound"


def _counted(code: str, decoder: str, ebn0_db: float) -> tuple[float, str]:
    [point] = simulate(code, decoder, ebn0_db, rule="min-sum", errors=8000, frames=10**11)
    return point.bler, f"a count, ±{point.ci_high / point.bler - 1:.1%}"


# For each case: the code, the decoder and Eb/N0, and the truth with its source.
CASES = {
    ("rm:0,3", "sc", 11): lambda: (_uncoded(11), "a repetition code"),
    ("rm:4,4", "sc", 12): lambda: (1 - (1 - _uncoded(12)) ** 16, "16 uncoded bits"),
    ("rm:2,6", "sc", 8): partial(_evolved, "rm:2,6", 8),
    ("rm:1,5", "scl:4", 8.5): partial(_united, "rm:1,5", 8.5),
    ("rm:2,5", "aut-sc:2", 6.5): partial(_counted, "rm:2,5", "aut-sc:2", 6.5),
}


def _estimate(job: tuple[Any, ...], seed: int) -> Any:
    return simulate(*job, rare=True, rule="min-sum", seed=seed, workers=1)[0]


def coverage(runs: int = 100) -> None:
    """Independent runs of each case at the default precision, with the seeds 1, 2, …"""

    def row(job: tuple[Any, ...]) -> list[object]:
        truth, source = CASES[job]()
        with ProcessPoolExecutor() as pool:
            points = list(pool.map(partial(_estimate, job), range(1, runs + 1)))
        covered = sum(point.ci_low <= truth <= point.ci_high for point in points)
        width = median(point.ci_high / point.bler - 1 for point in points)
        mean, doubted = fmean(p.bler for p in points) / truth, sum(bool(p.doubt) for p in points)
        return [*job, f"{truth:.2e}", source, covered, f"±{width:.0%}", f"{mean:.3f}", doubted]

    head = "code", "decoder", "Eb/N0", "truth", "from", "covered", "interval", "mean/truth"
    print_table(f"{runs} runs each", (*head, "warned"), map(row, CASES))
