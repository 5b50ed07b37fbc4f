"""The paper's tables and group-size figures, value by value."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from sympy.combinatorics import Permutation

from ...algebra import DecreasingCodes, bec_code, generator_statistics, parking_cycles, parse_code
from ...algebra.stabilizing import cycle_text
from . import published

Status = Literal["agrees", "known difference", "differs"]

# A difference is known only for this very pair of values; any other result still fails.
_KNOWN = {
    ("bhattacharyya:256,128,1", "lightest words", 96, 32): "The code's only row of weight 8 is "
    "224, x0·x1·x2·x3·x4, and its orbit has 2^5 = 32 words."
}


@dataclass(frozen=True)
class Comparison:
    """One exact value of the paper's tables and figures, beside the one that we compute.

    Examples
    --------
    >>> distance = parse_code("256:31,57").min_distance
    >>> row = Comparison("Table I", "256:31,57", "distance", 16, distance, "agrees", None)
    >>> row.published, row.computed
    (16, 16)
    """

    source: str
    """The table or figure, such as ``Table I``."""
    subject: str
    """The code, or the place in the figure, that the value belongs to."""
    quantity: str
    """What the value is, such as ``distance``."""
    published: Any
    """The value in the paper."""
    computed: Any
    """Our value."""
    status: Status
    """``agrees`` up to the rounding in print, ``known difference``, or ``differs``."""
    note: str | None
    """The explanation of a known difference, and otherwise None."""


def _compare(
    source: str, subject: str, quantity: str, printed: Any, ours: Any, same: bool | None = None
) -> Comparison:
    """Values agree if they are equal, unless ``same`` allows for the rounding in print."""
    agrees = printed == ours if same is None else same
    note = None if agrees else _KNOWN.get((subject, quantity, printed, ours))
    status = "agrees" if agrees else "known difference" if note else "differs"
    return Comparison(source, subject, quantity, printed, ours, status, note)


def compare_values() -> list[Comparison]:
    """Every exact value of the paper's tables and figures."""
    return [*_tables(), *_erasure_figure(), *_generator_figure(), _cycle_figure()]


def orders_by_erasure() -> dict[float, int]:
    """The group order of the (128,64) Bhattacharyya code on the grid of Figure 2."""
    return {e: bec_code(128, 64, e).affine_group.order for e in published.ERASURE_GRID}


def example_permutation() -> Permutation:
    """The permutation of Figure 5."""
    return Permutation(published.EXAMPLE_CYCLES, size=13)


def _tables() -> Iterator[Comparison]:
    for table, rows in published.TABLES.items():
        for row in rows:
            code = parse_code(row.code)
            order = code.affine_group.order
            yield _compare(table, row.code, "generators", row.generators, code.generators)
            yield _compare(table, row.code, "profile", row.profile, code.profile)
            same = f"{order:.2e}" == f"{row.order:.2e}"
            yield _compare(table, row.code, "affine order", row.order, order, same)
            yield _compare(table, row.code, "distance", row.distance, code.min_distance)
            yield _compare(table, row.code, "lightest words", row.words, code.min_weight_count)


def _erasure_figure() -> Iterator[Comparison]:
    """Compared on the grid: one step lies between a sample and its four-digit form."""
    ours = {float(f"{erasure:.4g}"): order for erasure, order in orders_by_erasure().items()}
    for erasure, order in published.ORDER_BY_ERASURE.items():
        yield _compare("Figure 2", f"ε = {erasure}", "affine order", order, ours[erasure])


def _generator_figure() -> Iterator[Comparison]:
    rows = generator_statistics(DecreasingCodes(128, 64))
    count = sum(row.codes for row in rows)
    yield _compare("Figure 3", "(128,64)", "decreasing codes", published.CODE_COUNT, count)
    for row in rows:
        least, mean, most = published.ORDER_BY_GENERATORS[row.generators]
        subject, same = f"|I_min| = {row.generators}", abs(row.mean_order - mean) < 1
        yield _compare("Figure 3", subject, "least order", least, row.min_order)
        yield _compare("Figure 3", subject, "mean order", mean, round(row.mean_order), same)
        yield _compare("Figure 3", subject, "greatest order", most, row.max_order)


def _cycle_figure() -> Comparison:
    parking = [c for cycle in parking_cycles(example_permutation()) for c in cycle.cyclic_form]
    subject = cycle_text(example_permutation())
    return _compare("Figure 5", subject, "parking cycles", published.EXAMPLE_PARKING, parking)
