"""Claims that are not the paper's: the shear group, the whole group, and the weights below 2·d."""

from collections.abc import Callable, Mapping

from ...algebra import (
    Group,
    Monomial,
    MonomialCode,
    PositionGroup,
    Shear,
    TooLargeError,
    full_group,
    shear_group,
    weight_distribution,
)
from ...algebra.weights import counts_below_twice_the_distance
from .census import Family, decreasing_family
from .claims import Outcome, refuted


def shear_order(
    n: int, formula: Callable[[MonomialCode], int] = lambda code: code.shear_group.order
) -> Outcome:
    """The formula gives the order that Schreier–Sims finds for the shears that keep codewords."""
    monomials = [Monomial.from_row(row, n) for row in range(1 << n)]
    shears = [Shear(i, m) for i in range(n) for m in monomials if i not in m.indices]
    tables, codes = [shear.permutation for shear in shears], list(decreasing_family(1 << n))
    for cases, code in enumerate(codes, 1):
        order = PositionGroup.generated_by(filter(code.is_preserved_by, tables), code.length).order
        if order != formula(code):
            text = f"the shears of {code} generate a group of order {order}, not {formula(code)}"
            return refuted(cases, text, code=code)
    return Outcome(len(codes))


def shear_conjecture(
    n: int, part: Callable[[MonomialCode], Group] = shear_group, family: Family = decreasing_family
) -> Outcome:
    """The search for all automorphisms finds none outside the shear group."""
    cases, undecided = 0, []
    for code in family(1 << n):
        try:
            whole, known = full_group(code), part(code)
        except TooLargeError:
            undecided.append(code.name)
            continue
        cases += 1
        if whole != known:
            table = next((t.tolist() for t in whole.generators if t not in known), None)
            text = f"{code} has {whole.order} automorphisms, and the subgroup has {known.order}"
            return refuted(cases, text, code=code, permutation=table)
    return Outcome(cases, undecided=tuple(undecided))


def low_weight_counts(
    n: int,
    formula: Callable[[MonomialCode], Mapping[int, int]] = counts_below_twice_the_distance,
    family: Family = decreasing_family,
) -> Outcome:
    """The closed forms give the start of the complete distribution, which uses none of them."""
    codes = [code for code in family(1 << n) if code.dimension]
    for cases, code in enumerate(codes, 1):
        if not (whole := weight_distribution(code)).complete:  # it would use the closed forms
            raise TooLargeError(f"the weights of {code} are past the limit for a complete count")
        counts = whole.counts
        counted = {w: count for w, count in counts.items() if 0 < w < 2 * sorted(counts)[1]}
        if (claimed := dict(formula(code))) != counted:
            text = f"{code} has the weights {counted}, but the formulas give {claimed}"
            return refuted(cases, text, code=code)
    return Outcome(len(codes))
