"""The block lower-triangular affine groups, and Algorithm 1, which finds a code's blocks."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise, product
from math import prod
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from ...support import InputError, Seed, shorten, whole_number
from ..boolean import MAX_VARIABLES, AffineMap, as_affine_map, checked_n, gf2, swap_variables
from .invariants import Invariant, by_words
from .orbits import Tables
from .position_groups import Group, as_tables

if TYPE_CHECKING:
    from sympy.combinatorics import PermutationGroup

Profile = tuple[int, ...]
MAX_POSITION_VARIABLES = 10


def all_profiles(n: int) -> Iterator[Profile]:
    """Every way to cut x_0, …, x_(n−1) into blocks of neighbouring variables.

    A *profile* lists the sizes of the blocks from x_0 up. Each gives one ``BLTA`` group.

    Parameters
    ----------
    n : the number of variables

    Returns
    -------
    An iterator over the 2^(n−1) profiles, each before all those that cut its blocks further. For
    n = 0 it gives the empty profile.

    Raises
    ------
    InputError : unless n is a whole number from 0 up

    Examples
    --------
    >>> list(all_profiles(3))
    [(3,), (2, 1), (1, 2), (1, 1, 1)]
    """
    return _profiles(whole_number(n, "n"))


def _profiles(n: int) -> Iterator[Profile]:
    if n == 0:
        yield ()
    for first in range(n, 0, -1):
        yield from ((first, *rest) for rest in _profiles(n - first))


def stabilizer_profile(row_mask: int, n: int) -> Profile:
    """The blocks of variables that can be permuted freely in a decreasing set I of monomials.

    The permutations of the variables that map I to itself are just those within blocks of
    neighbours. Algorithm 1 of the paper finds the blocks by trying swaps. This function checks
    nothing; ``code.profile`` gives the same result, and refuses a set that is not decreasing.

    Parameters
    ----------
    row_mask : the set I as one integer, whose bit l stands for row l
    n : the number of variables

    Returns
    -------
    The sizes of the blocks from x_0 up, which add up to n.

    Examples
    --------
    >>> from polaraut.algebra import parse_code
    >>> stabilizer_profile(parse_code("256:31,57").row_mask, 8)
    (3, 5)
    """
    profile = []
    first = 0
    while first < n:
        last = n - 1
        while last > first and swap_variables(row_mask, n, first, last) != row_mask:
            last -= 1
        profile.append(last - first + 1)
        first = last + 1
    return tuple(profile)


@dataclass(frozen=True, init=False, eq=False)
class BLTA(Group):
    """The block lower-triangular affine group: all x ↦ A·x + b with an invertible A of that shape.

    A is zero above its diagonal blocks. The affine automorphisms of a decreasing code form such a
    group, ``code.affine_group``. With blocks of size 1 it is LTA, the lower-triangular affine
    group. Its elements are of the class ``AffineMap``, and ``in`` also takes a matrix.

    Parameters
    ----------
    profile : the sizes of the diagonal blocks, from x_0 up

    Raises
    ------
    InputError : unless the sizes are positive whole numbers that add up to at most 20

    Examples
    --------
    >>> group = BLTA([3, 5])
    >>> group.order
    14091959496867840
    >>> group.sample(rng=1) in group, group & BLTA([5, 3])
    (True, BLTA(profile=(3, 2, 3)))
    """

    profile: Profile
    """The block sizes s, from x_0 up."""

    def __init__(self, profile: Iterable[int]) -> None:
        if not isinstance(profile, Iterable):
            raise InputError(f"a profile is a list of block sizes, not {shorten(profile)}")
        sizes = tuple(whole_number(size, "block size", 1, MAX_VARIABLES) for size in profile)
        whole_number(sum(sizes), "the number of variables", 0, MAX_VARIABLES)
        object.__setattr__(self, "profile", sizes)

    @classmethod
    def lta(cls, n: int) -> Self:
        """LTA(2, n), the lower-triangular affine group: ``n`` blocks of size 1."""
        return cls([1] * checked_n(n))

    @classmethod
    def ga(cls, n: int) -> Self:
        """GA(2, n), the group of all invertible affine maps: one block of size ``n``."""
        return cls([n] if checked_n(n) else [])

    @classmethod
    def containing(cls, mapping: AffineMap) -> Self:
        """The smallest BLTA group that holds ``mapping``."""
        if not isinstance(mapping, AffineMap):
            raise InputError(
                f"{shorten(mapping)} is not a map: wrap a matrix in AffineMap, and a table or an "
                "affine shear in AffineMap.from_permutation"
            )
        borders = [i for i in range(mapping.n + 1) if not mapping.matrix[:i, i:].any()]
        return cls(stop - start for start, stop in pairwise(borders))

    @property
    def n(self) -> int:
        """The number of variables."""
        return sum(self.profile)

    @property
    def length(self) -> int:
        """N = 2^n, the number of positions."""
        return 1 << self.n

    @property
    def blocks(self) -> tuple[range, ...]:
        """The intervals Ω_k of variables; the k-th starts at γ_k."""
        return tuple(range(*ends) for ends in pairwise(accumulate(self.profile, initial=0)))

    @cached_property
    def order(self) -> int:  # pyright: ignore[reportIncompatibleVariableOverride]
        """2^n translations, times the choices for each row i outside the span of those above."""
        return 2**self.n * prod(2**block.stop - 2**i for block in self.blocks for i in block)

    @property
    def generators(self) -> tuple[AffineMap, ...]:
        """A translation of x_0, each x_i ↦ x_i + x_(i−1), and the adjacent swaps in each block."""
        identity = np.eye(self.n, dtype=np.uint8)
        maps = [AffineMap(identity, unit) for unit in identity[:1]]
        for i in range(1, self.n):
            maps.append(AffineMap(identity + np.outer(identity[i], identity[i - 1])))
        return (*maps, *map(AffineMap.from_variable_permutation, self.adjacent_swaps))

    @property
    def tables(self) -> Tables:
        """The generators as index tables, of shape (count, N)."""
        return as_tables(self.generators, self.length)

    @property
    def adjacent_swaps(self) -> tuple[tuple[int, ...], ...]:
        """The transpositions (i − 1, i) within blocks, each as its list of images."""
        inner = (i for block in self.blocks for i in block[1:])
        return tuple((*range(i - 1), i, i - 1, *range(i + 1, self.n)) for i in inner)

    @property
    def variable_group(self) -> "PermutationGroup":
        """P_s(n), all permutations of the variables within blocks, as a SymPy group.

        For the group of a decreasing code, this is Stab(I).
        """
        from sympy.combinatorics import Permutation, PermutationGroup

        swaps = self.adjacent_swaps or [range(self.n)]
        return PermutationGroup([Permutation(list(swap)) for swap in swaps])

    @property
    def position_group(self) -> "PermutationGroup":
        """The same as ``to_sympy()``, for n ≤ 10.

        >>> BLTA([2, 1]).position_group.order()
        192
        """
        whole_number(self.n, "for a SymPy group on the positions, n", 0, MAX_POSITION_VARIABLES)
        return self.to_sympy()

    def sample(self, rng: Seed | None = None, count: int | None = None) -> Any:  # pyright: ignore
        """Uniform maps, each independent of the others.

        Unlike that of other groups, the first argument is the seed: name the arguments.

        Parameters
        ----------
        rng : a seed or a NumPy generator; without it, the draw differs each time
        count : how many to draw; without it, the result is one map and not a list of them
        """
        return super().sample(count, rng)

    def _draw(self, count: int, rng: np.random.Generator) -> list[AffineMap]:
        return [self._draw_one(rng) for _ in range(count)]

    def _draw_one(self, rng: np.random.Generator) -> AffineMap:
        """Each diagonal block is redrawn until it is invertible."""
        matrix = np.zeros((self.n, self.n), np.uint8)
        for block in self.blocks:
            size = len(block)
            while gf2.rank(square := rng.integers(0, 2, (size, size), np.uint8)) < size:
                pass
            left = rng.integers(0, 2, (size, block.start), np.uint8)
            matrix[block.start : block.stop, : block.stop] = np.hstack([left, square])
        return AffineMap(matrix, rng.integers(0, 2, self.n, np.uint8))

    def __iter__(self) -> Iterator[AffineMap]:
        """The identity comes first."""
        for rows in self._matrices([]):
            matrix = np.array(rows, np.int64)[:, None] >> np.arange(self.n) & 1
            yield from (AffineMap(matrix, b) for b in product((0, 1), repeat=self.n))

    def _matrices(self, rows: list[int]) -> Iterator[list[int]]:
        """Every way to go on from these first rows, which are integers."""
        if (i := len(rows)) == self.n:
            yield rows
            return
        independent = np.ones(1 << next(b.stop for b in self.blocks if i in b), np.bool_)
        independent[gf2.span(np.array(rows, np.int64))] = False
        for row in np.flatnonzero(independent):
            yield from self._matrices([*rows, int(row)])

    def __contains__(self, element: Any) -> bool:
        if not isinstance(element, AffineMap):
            try:
                element = AffineMap(element)
            except (TypeError, ValueError):
                return super().__contains__(element)
        blocks = self.blocks
        return element.n == self.n and not any(
            element.matrix[: b.stop, b.stop :].any() for b in blocks
        )

    def _holds(self, table: Tables) -> bool:
        return (mapping := as_affine_map(table)) is not None and mapping in self

    @property
    def _borders(self) -> set[int]:
        return set(accumulate(self.profile, initial=0))

    def __le__(self, other: Group) -> bool:
        if not isinstance(other, BLTA):
            return super().__le__(other)
        return self.n == other.n and self._borders >= other._borders

    def __and__(self, other: Group) -> Group:
        if not isinstance(other, BLTA) or other.n != self.n:
            return super().__and__(other)
        return BLTA(np.diff(sorted(self._borders | other._borders)))

    def __or__(self, other: Group) -> Group:
        if not isinstance(other, BLTA) or other.n != self.n:
            return super().__or__(other)
        return BLTA(np.diff(sorted(self._borders & other._borders)))

    @property
    def _invariants(self) -> list[Invariant]:
        return [by_words(hyperplanes(self.n))] if 0 < self.n <= MAX_POSITION_VARIABLES else []

    def _repr_latex_(self) -> str:
        name = rf"\operatorname{{BLTA}}({list(self.profile)}, {self.n})"
        return rf"${name}\text{{, of order }}{self.order}$"


def row_orbits(rows: Iterable[int], group: BLTA) -> list[list[int]]:
    """The rows, in their order, gathered into their orbits under the group's P_s(n).

    Two monomials share an orbit if each block has as many variables of both.

    >>> row_orbits(range(8), BLTA([2, 1]))
    [[0], [1, 2], [3], [4], [5, 6], [7]]
    """
    masks = [(1 << block.stop) - (1 << block.start) for block in group.blocks]
    orbits: dict[tuple[int, ...], list[int]] = {}
    for row in rows:
        orbits.setdefault(tuple((row & mask).bit_count() for mask in masks), []).append(row)
    return list(orbits.values())


def hyperplanes(n: int) -> gf2.Bits:
    """The 2·N − 2 affine functions that are not constant. Just the affine maps permute them."""
    points = np.arange(1 << n)
    linear = np.bitwise_count(points[1:, None] & points) & 1
    return np.vstack([linear, linear ^ 1], dtype=np.uint8)


@lru_cache(maxsize=4096)
def group_of(profile: Profile) -> BLTA:
    """The BLTA group of a profile, shared by all the codes that have it."""
    return BLTA(profile)
