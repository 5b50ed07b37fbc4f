"""Lemma 1: every map in BLTA is a product of block permutations and lower-triangular maps."""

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
        names = ("P_1", "L_1", "P_2", "L_2", "P_3")
        factors = (
            rf"\underbrace{{{latex_matrix(factor.matrix)}}}_{{{name}}}"
            for name, factor in zip(names, self, strict=True)
        )
        shift = f"{latex_matrix(self.p1.matrix)} {latex_matrix(self.l1.translation[:, None])}"
        return rf"$x \mapsto {' '.join(factors)} x + {shift}$"


def factorize(mapping: AffineMap, group: BLTA | None = None) -> Factorization:
    """A = P1·L1·P2·L2·P3, within ``group`` or else the smallest BLTA group that holds the map.

    Elimination gives P·A = L·U. Reversing each block, by P_BR, turns U into a lower-triangular
    matrix, so A = P⁻¹ · L · P_BR · (P_BR·U·P_BR) · P_BR.

    >>> mapping = BLTA([3, 5]).sample(1)
    >>> factors = factorize(mapping)
    >>> factors.product == mapping, factors.l2 in BLTA.lta(8)
    (True, True)
    """
    group = BLTA.containing(mapping) if group is None else group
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
