"""Affine maps as products of variable permutations and lower-triangular maps."""

from typing import NamedTuple

import numpy as np

from ...support import InputError, shorten
from ..boolean import AffineMap, latex_matrix
from .blta import BLTA


class Factorization(NamedTuple):
    """Five maps with ``p1 @ l1 @ p2 @ l2 @ p3`` equal to the one that was factorised.

    The p permute variables within blocks. The l are in LTA, and l1 carries the translation.
    """

    p1: AffineMap
    l1: AffineMap
    p2: AffineMap
    l2: AffineMap
    p3: AffineMap

    @property
    def product(self) -> AffineMap:
        """The composition of the five factors."""
        return self.p1 @ self.l1 @ self.p2 @ self.l2 @ self.p3

    def _repr_latex_(self) -> str:
        shift = f"{latex_matrix(self.p1.matrix)} {latex_matrix(self.l1.translation[:, None])}"
        return _latex(dict(zip(("P_1", "L_1", "P_2", "L_2", "P_3"), self, strict=True)), shift)


class BruhatFactorization(NamedTuple):
    """Three maps with ``l1 @ p @ l2`` equal to the one that was factorised.

    p permutes variables, and is unique. The l are in LTA, and l1 carries the translation.
    """

    l1: AffineMap
    p: AffineMap
    l2: AffineMap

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
    """The Bruhat factorisation A = L1·P·L2. A map is in a BLTA group just if its P is.

    Row by row, the last one of the row clears the entries below it and to its left.

    Parameters
    ----------
    mapping : any affine map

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
    """Lemma 1: A = P1·L1·P2·L2·P3, in ``group`` or else the least BLTA group with the map.

    Elimination gives P·A = L·U. Reversing each block, by P_BR, turns U into a lower-triangular
    matrix, so A = P⁻¹ · L · P_BR · (P_BR·U·P_BR) · P_BR.

    >>> mapping = BLTA([3, 5]).sample(1)
    >>> factors = factorize(mapping)
    >>> factors.product == mapping, factors.l2 in BLTA.lta(8)
    (True, True)
    """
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
