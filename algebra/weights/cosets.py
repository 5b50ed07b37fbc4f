"""Weight distributions by the code's recursion and its symmetry.

Fixing one variable cuts every word into two halves. The monomials that are in the code both with
and without that variable span a half-length code D, and D⊕D is a subcode. So the weight enumerator
of C is a sum, over the cosets (a, b) of D⊕D, of W(a + D)·W(b + D). Automorphisms that keep the
variable permute these cosets, and one coset from each orbit is enough. Each W(a + D) is found by
one more such cut, or by visiting all its words.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..boolean import Bits, gf2
from ..codes import MonomialCode

MAX_COSET_BITS = 26
"""Orbits are found among at most 2^26 cosets."""
_MAX_ORBITS = 1 << 19
_MAX_COUNTED_BITS = 62  # the kernels count in 64-bit integers
_STEPS_A_CALL = 1 << 27  # between calls, Python can take an interrupt

Limbs = NDArray[np.uint64]
Counts = NDArray[np.int64]


class Plan(NamedTuple):
    """A way to find a code's weight distribution, and about how many 64-bit steps it takes."""

    steps: float
    run: Callable[[], dict[int, int]]


@dataclass(frozen=True)
class Cut:
    """A code, cut in two by the value of x_variable."""

    code: MonomialCode
    variable: int

    @cached_property
    def outer(self) -> list[int]:
        """The rows that span C modulo D⊕D: those whose partner across the cut is frozen."""
        rows = set(self.code.information_set)
        return [row for row in self.code.information_set if row ^ 1 << self.variable not in rows]

    @cached_property
    def inner(self) -> MonomialCode:
        """D."""
        both = self.code.information_flags.reshape(-1, 2, 1 << self.variable).all(axis=1)
        return MonomialCode.from_information_set(self.code.length // 2, np.flatnonzero(both))

    @property
    def inner_dimension(self) -> int:
        return (self.code.dimension - len(self.outer)) // 2

    def halves(self, words: Limbs) -> Limbs:
        """The two halves of packed words, (..., limbs) → (2, ..., limbs of a half)."""
        lead, length = words.shape[:-1], self.code.length
        bits = np.unpackbits(words.view(np.uint8), axis=-1, count=length, bitorder="little")
        bits = bits.reshape(*lead, length >> self.variable + 1, 2, 1 << self.variable)
        return _pack(np.moveaxis(bits, -2, 0).reshape(2, *lead, length // 2))


def cheapest_plan(code: MonomialCode, budget: float) -> Plan | None:
    """The quickest way to the distribution, if any takes at most ``budget`` steps."""
    if code.dimension > 2 * _MAX_COUNTED_BITS + MAX_COSET_BITS:
        return None
    whole = CosetCounter(code)
    plan = Plan(whole.steps, lambda: _nonzero(whole.count(_words([], code.length).sum(axis=0))))
    cut = _best_cut(code)
    if cut and len(cut.outer) <= MAX_COSET_BITS and plan.steps > 1 << 22:
        plan = min(plan, orbit_plan(cut, min(budget, plan.steps)) or plan, key=lambda p: p.steps)
    return plan if plan.steps <= budget else None


def matrix_plan(matrix: Callable[[], Bits], shape: tuple[int, int], budget: float) -> Plan | None:
    """A visit to every word that a matrix spans, unless that takes over ``budget`` steps."""
    dimension, length = shape
    if dimension > _MAX_COUNTED_BITS or (steps := _limbs(length) << dimension) > budget:
        return None

    def run() -> dict[int, int]:
        from .kernels import count_coset

        rows, counts = _pack(matrix()), np.zeros(length + 1, np.int64)
        calls = (steps // _STEPS_A_CALL).bit_length()
        table, basis = gf2.span(rows[calls : calls + 8]), rows[calls + 8 :]
        for shift in gf2.span(rows[:calls]):
            count_coset(shift, table, basis, counts)
        return _nonzero(counts)

    return Plan(steps, run)


def orbit_plan(cut: Cut, budget: float = inf) -> Plan | None:
    """The sum over one coset of D⊕D from each orbit, unless it takes over ``budget`` steps."""
    counter = CosetCounter(cut.inner)
    steps_each = 2 * counter.steps + 50_000  # with Python's share
    room = int(min(_MAX_ORBITS, budget / steps_each)) if steps_each < inf else 0
    if not room or 40 << len(cut.outer) > budget or not (orbits := coset_orbits(cut, room)):
        return None

    def run() -> dict[int, int]:
        basis = cut.halves(_words(cut.outer, cut.code.length))
        pairs: Counter[tuple[Any, Any]] = Counter()
        for leader, size in orbits:
            chosen = [k for k in range(len(cut.outer)) if leader >> k & 1]
            a, b = np.bitwise_xor.reduce(basis[:, chosen], axis=1)
            left = tuple(_nonzero(counter.count(a)).items())
            right = left if (a == b).all() else tuple(_nonzero(counter.count(b)).items())
            pairs[left, right] += size
        total: Counter[int] = Counter()
        for (left, right), size in pairs.items():
            for i, x in left:
                for j, y in right:
                    total[i + j] += size * x * y
        return dict(sorted(total.items()))

    return Plan(len(orbits) * steps_each / (2 if cut.code.is_decreasing else 1), run)


def coset_orbits(cut: Cut, room: int) -> list[tuple[int, int]] | None:
    """A leader, as bits over ``cut.outer``, and the size of each orbit; None if over ``room``."""
    from .kernels import linear_orbits

    maps = list(dict.fromkeys(_coset_maps(cut))) or [tuple(1 << k for k in range(len(cut.outer)))]
    columns, middle = np.array(maps, np.int64).T, len(cut.outer) // 2
    low, high = (np.ascontiguousarray(gf2.span(part).T) for part in np.split(columns, [middle]))
    leaders, sizes = np.zeros((2, room), np.int64)
    found = linear_orbits(low, high, leaders, sizes)
    return None if found < 0 else np.column_stack([leaders, sizes])[:found].tolist()


def _coset_maps(cut: Cut) -> Iterator[tuple[int, ...]]:
    """How the automorphisms x_i ↦ x_i + x_j and x_i ↦ x_i + 1 act on the cosets, as columns."""
    rows, bits = set(cut.code.information_set), {row: 1 << k for k, row in enumerate(cut.outer)}
    others = [i for i in range(cut.code.n) if i != cut.variable]
    # In a decreasing code, the maps between neighbouring variables generate the rest.
    pairs = [
        (i, j) for i, j in permutations(others, 2) if abs(i - j) <= 1 or not cut.code.is_decreasing
    ]
    for x_i, x_j in [(1 << i, 1 << j) for i, j in pairs] + [(1 << i, 0) for i in others]:
        added = {row: (row | x_i) & ~x_j for row in rows if not row & x_i}
        if rows.issuperset(added.values()) and any(row in bits for row in added.values()):
            yield tuple(bit ^ bits.get(added.get(row, -1), 0) for row, bit in bits.items())


class CosetCounter:
    """Counts the weights in cosets of one code, by one cut if that is quicker than none."""

    def __init__(self, code: MonomialCode, *, cut: bool | None = None) -> None:
        self.code, self.cut = code, _best_cut(code)
        self.steps = _limbs(code.length) * 2.0**code.dimension
        if self.cut:
            words, length = 2.0**self.cut.inner_dimension, code.length
            convolution = length + min(words, length / 4, 4 * length**0.5) ** 2 / 2 + 20
            steps = 2 ** len(self.cut.outer) * (2 * words * _limbs(length // 2) + convolution)
            if steps < self.steps if cut is None else cut:
                self.steps = steps
            else:
                self.cut = None
        if code.dimension > _MAX_COUNTED_BITS:
            self.steps = inf

    def count(self, word: Limbs) -> Counts:
        """How many words of word + C have each weight from 0 to N."""
        from .kernels import count_coset, count_split_coset

        counts = np.zeros(self.code.length + 1, np.int64)
        table, basis, outer, shifts = self._parts
        for shift in shifts:
            if self.cut:
                count_split_coset(self.cut.halves(word ^ shift), outer, table, basis, counts)
            else:
                count_coset(word ^ shift, table, basis, counts)
        return counts

    @cached_property
    def _parts(self) -> tuple[Limbs, Limbs, Limbs, Limbs]:
        """D as a table and a basis, the halves of the outer rows, and where each call starts."""
        length = self.code.length
        rows = self.cut.outer if self.cut else list(self.code.information_set)
        calls = min(len(rows), int(min(self.steps, 2.0**40) / _STEPS_A_CALL).bit_length())
        shifts, rest = gf2.span(_words(rows[:calls], length)), _words(rows[calls:], length)
        inner = _words(self.cut.inner.information_set, length // 2) if self.cut else rest
        tabled = max(1, 9 - inner.shape[1].bit_length() // 2)
        outer = self.cut.halves(rest) if self.cut else rest
        return gf2.span(inner[:tabled]), inner[tabled:], outer, shifts


def _limbs(length: int) -> int:
    return (length + 63) // 64


def _best_cut(code: MonomialCode) -> Cut | None:
    """The cut with the largest D. For a decreasing code it is on x_0."""
    return min((Cut(code, i) for i in range(code.n)), key=lambda cut: len(cut.outer), default=None)


def _words(rows: Sequence[int], length: int) -> Limbs:
    """Rows of G, packed: row l has a one at each position whose bits are among those of l."""
    words = np.zeros((len(rows), _limbs(length)), np.uint64)
    positions = np.arange(length)
    for word, row in zip(words, rows, strict=True):
        word[:] = _pack(positions & ~row == 0)
    return words


def _pack(bits: NDArray[Any]) -> Limbs:
    packed = np.zeros((*bits.shape[:-1], 8 * _limbs(bits.shape[-1])), np.uint8)
    packed[..., : (bits.shape[-1] + 7) // 8] = np.packbits(bits, axis=-1, bitorder="little")
    return packed.view(np.uint64)


def _nonzero(counts: Counts) -> dict[int, int]:
    weights = np.flatnonzero(counts)
    return dict(zip(weights.tolist(), counts[weights].tolist(), strict=True))
