"""Affine maps as products of variable permutations and lower-triangular maps."""

from typing import NamedTuple

import numpy as np

from ...support import InputError, shorten
from ..boolean import AffineMap, latex_matrix
from .blta import BLTA


class Factorization(NamedTuple):
    """Five maps with ``p1 @ l1 @ p2 @ l2 @ p3`` equal to the one that ``factorize`` was given.

    The p permute variables within the blocks of a ``BLTA`` group, and the l are lower-triangular.

    Examples
    --------
    >>> factors = factorize(mapping := AffineMap([[1, 1], [0, 1]]))
    >>> factors.p2.matrix.tolist(), factors.l2.matrix.tolist(), factors.product == mapping
    ([[0, 1], [1, 0]], [[1, 0], [1, 1]], True)
    """

    p1: AffineMap
    """The permutation that undoes the row swaps of Gaussian elimination. It is applied last."""
    l1: AffineMap
    """The lower-triangular factor of the elimination. It alone has a translation."""
    p2: AffineMap
    """The permutation that reverses each block."""
    l2: AffineMap
    """The upper-triangular factor of the elimination, made lower-triangular by that reversal."""
    p3: AffineMap
    """The same reversal as ``p2``. It is applied first."""

    @property
    def product(self) -> AffineMap:
        """The composition of the five factors."""
        return self.p1 @ self.l1 @ self.p2 @ self.l2 @ self.p3

    def _repr_latex_(self) -> str:
        shift = f"{latex_matrix(self.p1.matrix)} {latex_matrix(self.l1.translation[:, None])}"
        return _latex(dict(zip(("P_1", "L_1", "P_2", "L_2", "P_3"), self, strict=True)), shift)


class BruhatFactorization(NamedTuple):
    """Three maps with ``l1 @ p @ l2`` equal to the one that ``bruhat`` was given.

    Examples
    --------
    >>> l1, p, l2 = bruhat(mapping := AffineMap([[1, 1], [0, 1]]))
    >>> p.matrix.tolist(), l1 @ p @ l2 == mapping
    ([[0, 1], [1, 0]], True)
    """

    l1: AffineMap
    """A lower-triangular map, which carries the translation. It is applied last."""
    p: AffineMap
    """A permutation of the variables. Every such factorisation of the map has the same one."""
    l2: AffineMap
    """A lower-triangular map with no translation. It is applied first."""

    @property
    def product(self) -> AffineMap:
        """The composition of the three factors."""
        return self.l1 @ self.p @ self.l2

    @property
    def permutation(self) -> tuple[int, ...]:
        """π(0), π(1), …, where substituting p turns each x_i into x_π(i)."""
        return tuple(np.nonzero(self.p.matrix)[1].tolist())

    def _repr_latex_(self) -> str:
        shift = latex_matrix(self.l1.translation[:, None])
        return _latex(dict(zip(("L_1", "P", "L_2"), self, strict=True)), shift)


def _latex(factors: dict[str, AffineMap], shift: str) -> str:
    braced = (rf"\underbrace{{{latex_matrix(f.matrix)}}}_{{{name}}}" for name, f in factors.items())
    return rf"$x \mapsto {' '.join(braced)} x + {shift}$"


def bruhat(mapping: AffineMap) -> BruhatFactorization:
    """Write an affine map as L1·P·L2, with L1 and L2 lower-triangular and P a permutation.

    This is the Bruhat factorisation. P permutes the variables and is unique, and the map is in a
    ``BLTA`` group just if P is. To find it, the last one of each row in turn clears the entries
    below it and to its left.

    Parameters
    ----------
    mapping : any ``AffineMap``

    Returns
    -------
    The three factors, as a ``BruhatFactorization``.

    Raises
    ------
    InputError : if ``mapping`` is not an ``AffineMap``

    Examples
    --------
    >>> factors = bruhat(mapping := AffineMap([[1, 1, 0], [1, 1, 1], [1, 0, 1]]))
    >>> factors.permutation, factors.product == mapping
    ((1, 2, 0), True)
    """
    n = BLTA.containing(mapping).n
    rest, (left, right), pivots = mapping.matrix.copy(), np.zeros((2, n, n), np.uint8), []
    for i in range(n):
        j = np.flatnonzero(rest[i])[-1]
        left[:, i], right[j] = rest[:, j], rest[i]
        rest ^= np.outer(left[:, i], right[j])
        pivots.append(j)
    permutation = AffineMap.from_variable_permutation(pivots)
    return BruhatFactorization(AffineMap(left, mapping.translation), permutation, AffineMap(right))


def factorize(mapping: AffineMap, group: BLTA | None = None) -> Factorization:
    """Write an affine map as P1·L1·P2·L2·P3, with every factor in a given ``BLTA`` group.

    The P permute variables within blocks, and the L are lower-triangular; this is Lemma 1 of the
    paper. Elimination gives P·A = L·U. The permutation R that reverses each block turns U into a
    lower-triangular matrix, so A = P⁻¹ · L · R · (R·U·R) · R.

    Parameters
    ----------
    mapping : an ``AffineMap``
    group : a ``BLTA`` group that holds the map; by default the smallest

    Returns
    -------
    The five factors, as a ``Factorization``.

    Raises
    ------
    InputError : if the group is not a ``BLTA`` group, or does not hold the map

    Examples
    --------
    >>> mapping = BLTA([3, 5]).sample(1)
    >>> factors = factorize(mapping)
    >>> factors.product == mapping, factors.l2 in BLTA.lta(8)
    (True, True)
    """
    if not isinstance(mapping, AffineMap):
        raise InputError(f"{shorten(mapping)} is not an AffineMap: make one of your matrix")
    group = BLTA.containing(mapping) if group is None else group
    if not isinstance(group, BLTA):
        raise InputError(f"{shorten(group)} is not a BLTA group, as Lemma 1 needs")
    if mapping not in group:
        raise InputError(
            f"{shorten(mapping)} is not in {group}: leave the group out to use the smallest that "
            "holds the map"
        )
    n = group.n
    order, below, upper = np.arange(n), np.zeros((n, n), np.uint8), mapping.matrix.copy()
    for i in range(n):
        # The first candidate lies in the block of i, since the diagonal blocks are invertible.
        pivot = i + np.flatnonzero(upper[i:, i])[0]
        for rows in (order, below, upper):
            rows[[i, pivot]] = rows[[pivot, i]]
        below[i + 1 :, i] = upper[i + 1 :, i]
        upper[i + 1 :] ^= np.outer(below[i + 1 :, i], upper[i])
    reversal = AffineMap.from_variable_permutation([i for b in group.blocks for i in reversed(b)])
    return Factorization(
        p1=AffineMap.from_variable_permutation(np.argsort(order).tolist()),
        l1=AffineMap(below + np.eye(n, dtype=np.uint8), mapping.translation[order]),
        p2=reversal,
        l2=reversal @ AffineMap(upper) @ reversal,
        p3=reversal,
    )
