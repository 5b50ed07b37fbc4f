"""Which invariants steer the search for a code's automorphisms, and how long it may go on.

All invariants are light words or columns of codes that every automorphism preserves, so the choice
among them decides only how long the search takes. Shears serve to forecast that: words help if some
shear that does not preserve the code does not preserve their span either.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..boolean import Bits, gf2
from ..codes import LinearCode, MatrixCode, MonomialCode, mirrored_dual, total_orbit_size
from ..groups import Invariant, addends, by_columns, by_words
from ..weights import MAX_LISTED_BITS, some_light_words
from .invariant_words import invariant_words, spanning_words
from .relatives import light_span, relatives, spanning_weight

MAX_THOROUGH_LENGTH = 256
"""Up to this length a search is tried even if the code's own light words are too many."""
_QUICK_BITS = 1 << 21
_SPARE_NODES = 60
_MAX_WORK = 1 << 20
"""The limit on N times the steps of a search."""


class Attempt(NamedTuple):
    """One way to search."""

    invariants: list[Invariant]
    max_nodes: int


class _Source(NamedTuple):
    """The words of a code up to a weight, to be read forwards or, for a dual, backwards."""

    code: MonomialCode
    weight: int
    direction: int = 1

    @property
    def span(self) -> MonomialCode:
        return light_span(self.code, self.code.n + 1 - self.weight.bit_length())


def attempts(code: LinearCode) -> Iterator[Attempt]:
    """Ever more thorough ways to search. A monomial code knows at once if it has none."""
    if not isinstance(code, MonomialCode):
        yield from _for_any_code(code)
        return
    thorough = code.length <= MAX_THOROUGH_LENGTH
    if thorough:
        yield Attempt(_invariants(code, _sides(code), [], _QUICK_BITS), code.length + _SPARE_NODES)
    if thorough and code.is_weakly_decreasing:
        sources, small = _among_relatives(code)
    else:
        (sources, enough), small = _own_words(code), []
        if not (enough or thorough):
            return
    yield Attempt(_invariants(code, sources, small, 2 * MAX_LISTED_BITS), _MAX_WORK // code.length)


def _for_any_code(code: LinearCode) -> Iterator[Attempt]:
    """Light words of the code and of its dual, until they span it: first few, then many."""
    matrices = [code.generator_matrix, code.parity_check_matrix]
    columns = [*map(by_columns, filter(len, matrices))]
    for limit, nodes in (
        (_QUICK_BITS, 4 * code.length),
        (MAX_LISTED_BITS // 2, _MAX_WORK // code.length),
    ):
        lists = [spanning_words(MatrixCode(matrix), limit) for matrix in matrices]
        if any(map(len, lists)) or min(map(len, matrices)) < 2:
            yield Attempt([*map(by_words, filter(len, lists)), *columns], nodes + _SPARE_NODES)


def _invariants(
    code: MonomialCode, sources: list[_Source], others: list[MonomialCode], limit: int
) -> list[Invariant]:
    matrices = [code.generator_matrix, code.parity_check_matrix]
    matrices += [other.generator_matrix for other in others if other not in (code, code.dual)]
    lists = [invariant_words(s.code, s.weight, limit)[:, :: s.direction] for s in sources]
    return [*map(by_words, filter(len, lists)), *map(by_columns, filter(len, matrices))]


def _sides(code: MonomialCode) -> list[_Source]:
    """The lightest words of the code and of its dual, the smaller code first."""
    sides = sorted([(code, 1), (mirrored_dual(code), -1)], key=lambda side: side[0].dimension)
    return [_Source(side, side.min_distance or 1, direction) for side, direction in sides]


def _own_words(code: MonomialCode) -> tuple[list[_Source], bool]:
    """Words of the code or its dual that span it, or else of both; and whether they are enough."""
    sources = []
    for source in _sides(code):
        heaviest = []
        while (sample := some_light_words(source.code, source.weight)) is not None:
            if _spans(source, sample):
                return [source], True
            heaviest, source = [source], source._replace(weight=2 * source.weight)
        sources += heaviest
    sieve = _Sieve(code)
    for source in sources:
        sieve.add(source.span)
    return sources, code.is_weakly_decreasing and sieve.is_tight


def _spans(source: _Source, sample: Bits) -> bool:
    """Whether the words span their code, by the rule for divisors or as a sample of them shows."""
    code = source.code
    if source.span != code or code.is_weakly_decreasing:
        return source.span == code
    rows = code.generator_matrix
    light = rows[rows.sum(axis=1) <= source.weight]
    return gf2.rank(np.vstack([light, sample])) == code.dimension


def _among_relatives(code: MonomialCode) -> tuple[list[_Source], list[MonomialCode]]:
    """The relatives with the fewest spanning words that help, and then the smallest that do."""
    sieve, sources, small = _Sieve(code), [], []
    spanned = [_Source(a, spanning_weight(a)) for a in relatives(code) if a.dimension]
    for source in sorted(spanned, key=_rough_cost):
        if sieve.gains_from(source.code) and some_light_words(*source[:2]) is not None:
            sieve.add(source.code)
            sources.append(source)
    for relative in sorted((source.code for source in spanned), key=lambda a: a.dimension):
        if sieve.gains_from(relative):
            sieve.add(relative)
            small.append(relative)
    return sources, small


def _rough_cost(source: _Source) -> tuple[int, int]:
    """How far the weight is above the least, and the ones in the LTA orbits of that weight."""
    code, weight, _ = source
    count = total_orbit_size(code.row_mask, code.n, code.n + 1 - weight.bit_length())
    return weight // (code.min_distance or 1), count * weight


class _Sieve:
    """The shears that preserve all codes added so far, beside those that preserve the target."""

    def __init__(self, target: MonomialCode) -> None:
        self._wanted, self._left = addends(target.row_mask, target.n), addends(0, target.n)

    @property
    def is_tight(self) -> bool:
        return self._left == self._wanted

    def gains_from(self, code: MonomialCode) -> bool:
        return not self.is_tight and self._with(code) != self._left

    def add(self, code: MonomialCode) -> None:
        self._left = self._with(code)

    def _with(self, code: MonomialCode) -> list[int]:
        return list(map(int.__and__, self._left, addends(code.row_mask, code.n)))
