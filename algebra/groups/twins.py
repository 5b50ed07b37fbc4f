"""Positions that a group can swap while it leaves all others in place.

Such *twins* form classes, and the group holds every permutation within each class. All that is left
to find is how it moves whole classes, which is a far smaller group on fewer points.
"""

from math import factorial, prod
from typing import Self

import numpy as np
from numpy.typing import NDArray

from .invariants import Colours, Invariant, scramble
from .orbits import Compact, Tables, compose, inverses, orbit_labels


class Twins:
    """Classes of twins, from a label for each position. A *move* is a table of the classes."""

    def __init__(self, labels: NDArray[np.integer]) -> None:
        _, self._firsts, self._classes, self.sizes = np.unique(
            labels, return_index=True, return_inverse=True, return_counts=True
        )
        self._members = np.argsort(self._classes, kind="stable")
        self._starts = np.cumsum(self.sizes) - self.sizes
        self._places = np.argsort(self._members) - self._starts[self._classes]

    @classmethod
    def of_generators(cls, tables: Tables) -> Self:
        """The twins that the transpositions among some generators show, with their conjugates."""
        twins = cls(orbit_labels(tables[(tables != np.arange(tables.shape[1])).sum(axis=1) == 2]))
        while True:
            cycles = twins._cycles()
            conjugates = compose(tables, cycles[inverses(tables)])
            coarser = cls(orbit_labels(np.vstack([cycles, conjugates])))
            if len(coarser.sizes) == len(twins.sizes):
                return twins
            twins = coarser

    @classmethod
    def joining(cls, *labellings: NDArray[np.integer]) -> Self:
        """The classes of positions that share a label in any of the labellings."""
        return cls(orbit_labels(np.vstack([cls(labels)._cycles() for labels in labellings])))

    @property
    def order(self) -> int:
        """The number of permutations within the classes."""
        return prod(map(factorial, self.sizes.tolist()))

    @property
    def generators(self) -> Tables:
        """A swap and a cycle for each class."""
        tables, positions, cycles = [], np.arange(len(self._classes)), self._cycles()
        for number in np.flatnonzero(self.sizes > 1):
            tables.append(np.where(self._classes == number, cycles, positions))
            if self.sizes[number] > 2:
                tables.append(swap := positions.copy())
                pair = self._members[self._starts[number] :][:2]
                swap[pair] = pair[::-1]
        return np.array(tables, np.int64).reshape(-1, len(positions))

    def moves(self, tables: Tables) -> Tables:
        """What tables that permute the classes do to them."""
        return self._classes[tables[..., self._firsts]]

    def are_permuted_by(self, table: Tables) -> bool:
        """Whether a table takes each class into one class."""
        return np.array_equal(self.moves(table)[self._classes], self._classes[table])

    def lifted(self, moves: Tables) -> Tables:
        """The tables that make these moves, and keep the order within each class."""
        return self._members[self._starts[moves[..., self._classes]] + self._places]

    def shuffle(self, rng: np.random.Generator) -> Tables:
        """A uniform permutation within the classes."""
        table = np.empty(len(self._classes), np.int64)
        table[self._members] = np.lexsort((rng.random(len(table)), self._classes))
        return table

    def of_classes(self, invariant: Invariant) -> Invariant:
        """An invariant of positions, as one of the classes. It must not use the chosen images."""

        def reduced(colours: Colours, images: Compact) -> Colours:
            spread = scramble(colours[self._classes] + self._places.astype(np.uint64))
            return invariant(spread, images)[self._firsts]

        return reduced

    def _cycles(self) -> Tables:
        """One table whose cycles are the classes."""
        following = (self._places + 1) % self.sizes[self._classes]
        return self._members[self._starts[self._classes] + following]
