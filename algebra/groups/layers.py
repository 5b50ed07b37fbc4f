"""The layers of a shear group.

Say that x_i *uses* x_j if x_j divides some m for which x_i ↦ x_i + m is allowed. A *layer* is a set
of variables that use each other, directly or not. Conjugating a shear by one of a layer that it
uses gives a product of allowed shears of the same variable. So every element of the group is one
product of an element from each layer's group, which changes only that layer's bits of a position.
"""

from dataclasses import dataclass
from functools import cached_property
from math import factorial

import numpy as np
from numpy.typing import NDArray

from ...support import TooLargeError
from ..boolean import polar_transform, rowsets
from .blta import BLTA
from .chains import Chain
from .orbits import Tables
from .twins import Twins

Positions = NDArray[np.int64]

MAX_SHEAR_ENTRIES = 1 << 25


@dataclass(frozen=True)
class RegularLayer:
    """A layer whose s variables all have the same shears. Those of a decreasing code are regular.

    The functions of the other variables that ``regions`` spans form a ring, which cuts the space
    into as many regions. On each region the group is GL(s, 2), or if ``symmetric`` every
    permutation of the 2^s values. Besides, it adds to each variable any sum of ``shifts``.
    """

    n: int
    variables: tuple[int, ...]
    shifts: int
    """The mask of the monomials in other variables that can be added to x_i."""
    regions: int
    """The mask of those that can be added to x_i after multiplying them by an x_j of the layer."""
    symmetric: bool

    @property
    def order(self) -> int:
        size, regions = len(self.variables), self.regions.bit_count()
        if self.symmetric:
            return factorial(1 << size) ** regions
        return (BLTA.ga(size).order >> size) ** regions << size * self.shifts.bit_count()

    def terms(self, factors: tuple[int, ...]) -> int:
        """The monomials that may be added to a variable, if they have only these of the layer."""
        mask = self.shifts
        for j in factors:
            source = mask if self.symmetric else self.regions
            mask |= source >> (1 << j)
        return mask

    def holds(self, changes: Positions) -> bool:
        """Whether a permutation that makes these changes to the layer's bits is in its group."""
        allowed = rowsets.flags_from_mask(self.terms(self.variables), self.n)
        return not (polar_transform(changes)[~allowed] & _bits(self.variables)).any()

    def draw(self, count: int, rng: np.random.Generator) -> Positions:
        """The changes that uniform elements make, (count, N)."""
        size, regions = len(self.variables), self.regions.bit_count()
        places, values = _spread(self.variables), np.arange(1 << size)
        own = ~_gathered(np.arange(1 << self.n), self.variables) & values[-1]  # x_i is 1 at a 0
        maps = np.tile(values, (count, regions + 1, 1))  # the last is for points in no region
        if self.symmetric:
            maps[:, :-1] = rng.permuted(maps[:, :-1], axis=2)
        elif regions:
            maps[:, :-1] = _linear_maps(count * regions, size, rng).reshape(
                count, regions, 1 << size
            )
        added = np.zeros((count, 1 << self.n), np.int64)
        rows = list(rowsets.rows_of(0 if self.symmetric else self.shifts))
        added[:, rows] = places[rng.integers(1 << size, size=(count, len(rows)))]
        return places[maps[:, self._region_numbers, own] ^ own] ^ polar_transform(added)

    @cached_property
    def _region_numbers(self) -> Positions:
        """For each position, the largest monomial of ``regions`` that is 1 there, or else −1."""
        rows = np.array(rowsets.rows_of(self.regions), np.int64)
        largest = np.full(1 << self.n, 1 << self.n)
        largest[rows] = rows
        for i in range(self.n):
            pairs = largest.reshape(-1, 2, 1 << i)
            pairs[:, 0] = pairs.min(axis=1)
        return np.where(largest < 1 << self.n, np.searchsorted(rows, largest), -1)


class IrregularLayer:
    """Any other layer: by Schreier–Sims on the classes of twins, in the variables that it uses."""

    def __init__(self, n: int, variables: tuple[int, ...], addends: list[int]) -> None:
        self.n, self.variables = n, variables
        self._used = tuple(sorted({j for i in variables for j in _uses(addends[i], n)}))
        if sum(addends[i].bit_count() for i in variables) << len(self._used) > MAX_SHEAR_ENTRIES:
            raise TooLargeError(
                "the shears of this set of rows follow no pattern and are past the limit of 2^25 "
                "table entries: use a shorter code, or one that has all divisors of its monomials"
            )
        positions, tables = np.arange(1 << len(self._used)), []
        for i in variables:
            rows = _gathered(np.array(rowsets.rows_of(addends[i]))[:, None], self._used)
            tables.append(positions ^ (positions | rows == rows) << self._used.index(i))
        shears = np.vstack(tables)
        self._twins = Twins.of_generators(shears)
        self._chain = Chain.of(np.unique(self._twins.moves(shears), axis=0))

    @property
    def order(self) -> int:
        return self._chain.order * self._twins.order

    def holds(self, changes: Positions) -> bool:
        """Whether a permutation that makes these changes to the layer's bits is in its group."""
        changes = changes & _bits(self.variables)
        inner = _gathered(changes[_spread(self._used)], self._used)
        table = inner ^ np.arange(len(inner))
        return (
            np.array_equal(self._changes(table), changes)
            and self._twins.are_permuted_by(table)
            and self._twins.moves(table) in self._chain
        )

    def draw(self, count: int, rng: np.random.Generator) -> Positions:
        """The changes that uniform elements make, (count, N)."""
        twins, changes = self._twins, np.empty((count, 1 << self.n), np.int64)
        for line in changes:
            line[:] = self._changes(twins.lifted(self._chain.draw(rng))[twins.shuffle(rng)])
        return changes

    def _changes(self, table: Tables) -> Positions:
        """From a table of the used variables' values to the changes at all N positions."""
        changes = _spread(self._used)[table ^ np.arange(len(table))]
        return changes[_gathered(np.arange(1 << self.n), self._used)]


Layer = RegularLayer | IrregularLayer


def layers_of(addends: list[int], n: int) -> list[Layer]:
    """The layers, from the masks of the monomials that may be added to each variable."""
    reach = [{i, *_uses(mask, n)} for i, mask in enumerate(addends)]
    for j in range(n):
        reach = [used | reach[j] if j in used else used for used in reach]
    parts = {tuple(j for j in sorted(reach[i]) if i in reach[j]) for i in range(n)}
    return [_layer(variables, addends, n) for variables in sorted(parts)]


def _uses(mask: int, n: int) -> list[int]:
    """The variables that divide some monomial of the mask."""
    return [j for j in range(n) if mask & rowsets.rows_with_variable(n, j)]


def _layer(variables: tuple[int, ...], addends: list[int], n: int) -> Layer:
    outside, first = rowsets.all_rows(n), addends[variables[0]]
    for j in variables:
        outside &= ~rowsets.rows_with_variable(n, j)
    regions = rowsets.derivative(first, n, variables[-1]) & outside
    for symmetric in (False, True):
        layer = RegularLayer(n, variables, first & outside, regions, symmetric)
        if all(addends[i] == layer.terms(tuple(set(variables) - {i})) for i in variables):
            return layer
    return IrregularLayer(n, variables, addends)


def _linear_maps(count: int, size: int, rng: np.random.Generator) -> Tables:
    """The tables of uniform invertible matrices. A column is redrawn while it is dependent."""
    tables = np.zeros((count, 1), np.int64)
    for _ in range(size):
        columns = np.zeros((count, 1), np.int64)
        while (dependent := (tables == columns).any(axis=1)).any():
            columns[dependent] = rng.integers(1 << size, size=(dependent.sum(), 1))
        tables = np.hstack([tables, tables ^ columns])
    return tables


def _bits(variables: tuple[int, ...]) -> int:
    return sum(1 << i for i in variables)


def _gathered(positions: Positions, variables: tuple[int, ...]) -> Positions:
    """The bits of these variables, moved together."""
    return sum(((positions >> i & 1) << k for k, i in enumerate(variables)), 0 * positions)


def _spread(variables: tuple[int, ...]) -> Positions:
    """The inverse of ``_gathered``, as a table."""
    values = np.arange(1 << len(variables))
    return sum(((values >> k & 1) << i for k, i in enumerate(variables)), 0 * values)
