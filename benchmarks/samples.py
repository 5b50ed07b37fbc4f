"""Our own claims on uniform samples of codes, at lengths where all codes would take too long."""

from collections.abc import Callable
from time import process_time

from measuring import print_table

from polaraut.algebra import DecreasingCodes
from polaraut.proofs import Outcome
from polaraut.proofs.checks import findings

SAMPLES = [
    (findings.low_weight_counts, 7, 500),
    (findings.shear_conjecture, 7, 300),
    (findings.shear_conjecture, 8, 100),
]


def claims() -> None:
    """How many of the codes agree."""

    def row(check: Callable[..., Outcome], n: int, count: int) -> list[object]:
        codes, start = DecreasingCodes(1 << n).sample(count, rng=1), process_time()
        cases, counterexample, undecided = check(n, family=lambda _: codes)
        outcome = cases, " ".join(undecided), counterexample or "none"
        return [check.__name__, 1 << n, *outcome, f"{process_time() - start:.0f}"]

    head = "check", "N", "agree", "undecided", "counterexample", "CPU seconds"
    print_table("Our claims on samples", head, (row(*sample) for sample in SAMPLES))
