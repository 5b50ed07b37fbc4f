"""Groups of permutations of positions, given by generators."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...support import whole_number

Tables = NDArray[np.int64]

MAX_SAMPLED_ENTRIES = 1 << 27


@dataclass(frozen=True, eq=False, repr=False)
class PositionGroup:
    """A group of index tables. A word's image under a table p is ``word[..., p]``."""

    generators: Tables
    """Of shape (count, N). The trivial group has none."""
    order: int
    complete: bool = True
    """False if the group may be a proper subgroup of the one that was asked for."""

    def __post_init__(self) -> None:
        self.generators.flags.writeable = False

    @property
    def length(self) -> int:
        """N, the number of positions."""
        return self.generators.shape[1]

    def sample(self, count: int, rng: np.random.Generator | int) -> Tables:
        """``count`` elements, nearly uniform and independent, as an array of shape (count, N).

        This is product replacement with an accumulator (Leedham-Green and Murray): in a list that
        generates the group, one element after another is multiplied by a random other one, and a
        running product of the results is read off now and then.
        """
        count = whole_number(count, "the number of maps", 0, MAX_SAMPLED_ENTRIES // self.length)
        rng = np.random.default_rng(rng)
        product = np.arange(self.length)
        slots = [*self.generators, *[product] * 10]

        def stir(steps: int) -> Tables:
            nonlocal product
            targets, offsets = rng.integers((0, 1), len(slots), (steps, 2)).T.tolist()
            for i, offset, on_left in zip(targets, offsets, rng.random(steps) < 0.5, strict=True):
                other = slots[i - offset]
                slots[i] = other[slots[i]] if on_left else slots[i][other]
                product = product[slots[i]]
            return product

        stir(20 * len(slots) * len(slots).bit_length())
        tables = np.empty((count, self.length), np.int64)
        for table in tables:
            table[:] = stir(20)
        return tables

    def __repr__(self) -> str:
        note = "" if self.complete else ", perhaps incomplete"
        return f"<group of order {self.order} on {self.length} positions{note}>"
