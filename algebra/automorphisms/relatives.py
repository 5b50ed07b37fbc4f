"""Codes that every automorphism of a given code must preserve too.

Those are its dual, the intersections and products of such codes, and the span of the words up to
some weight in one of them. If one of them has equal columns, these group the positions into
classes, and the sums of another's words over the classes are such a code as well. For a code that
has all divisors of its monomials, all of these are monomial codes again.
"""

from collections.abc import Iterator
from functools import reduce

from ..boolean import rowsets
from ..codes import MonomialCode

_MOST = 400
_PARTNERS = 12


def relatives(code: MonomialCode) -> list[MonomialCode]:
    """Some such codes for a weakly decreasing code, the code itself first.

    >>> [relative.name for relative in relatives(MonomialCode.from_generators(16, [9]))][:4]
    ['16:9', '16:7,8', '16:', '16:8']
    """
    found, seen, classings = [code], {code}, []
    everything = MonomialCode(code.length, rowsets.all_rows(code.n))

    def derive(a: MonomialCode) -> Iterator[MonomialCode]:
        yield a.dual
        yield from (light_span(a, degree) for degree in range(code.n + 1))
        if (unused := _unused_variables(a)) not in classings:
            classings.append(unused)
            yield from (_class_sums(b, unused) for b in [everything, *found[:_PARTNERS]])
        yield from (_class_sums(a, unused) for unused in classings)

    def combine(a: MonomialCode) -> Iterator[MonomialCode]:
        for b in found[:_PARTNERS]:
            yield from (a * b, a & b)

    derived = combined = 0
    while combined < len(found) < _MOST:
        if derived < min(len(found), 3 * combined + _PARTNERS):  # these steps are the cheaper
            made, derived = derive(found[derived]), derived + 1
        else:
            made, combined = combine(found[combined]), combined + 1
        fresh = [relative for relative in dict.fromkeys(made) if relative not in seen]
        found += fresh
        seen.update(fresh)
    return found


def light_span(code: MonomialCode, degree: int) -> MonomialCode:
    """A subcode that holds all words up to the weight 2^(n − degree).

    A term of degree t that divides no other term gives a word at least the weight 2^(n − t). So
    light words have only divisors of the monomials of at least this degree. If the code is weakly
    decreasing, the translates of those monomials are light words that span the subcode.
    """
    high = sum(rowsets.rows_of_degree(code.n, r) for r in range(degree, code.n + 1))
    return code & MonomialCode(code.length, rowsets.divisors(code.row_mask & high, code.n))


def spanning_weight(code: MonomialCode) -> int:
    """The least weight for which ``light_span`` is the whole code."""
    return code.length >> next(r for r in range(code.n, -1, -1) if light_span(code, r) == code)


def _unused_variables(code: MonomialCode) -> tuple[int, ...]:
    """Two columns are equal if their positions differ only in these."""
    return tuple(i for i in range(code.n) if not rowsets.derivative(code.row_mask, code.n, i))


def _class_sums(code: MonomialCode, variables: tuple[int, ...]) -> MonomialCode:
    """The sums of the words over all values of some variables: their derivatives."""
    mask = reduce(lambda rows, i: rowsets.derivative(rows, code.n, i), variables, code.row_mask)
    return MonomialCode(code.length, mask)
