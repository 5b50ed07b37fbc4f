"""The words of least weight in a decreasing code (Bardet, Dragoi, Otmani and Tillich).

They are the products of r independent affine forms, where r is the code's degree, and each lies in
the LTA orbit of just one monomial of the code with that degree.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from ..boolean import Bits, BooleanFunction, Monomial, Polynomial, rowsets
from ..groups import BLTA, row_orbits


@dataclass(frozen=True)
class MinWeightOrbit:
    """Some of a code's words of least weight, which a group of affine maps turns into each other.

    ``code.min_weight_orbits()`` gives all of them. ``in`` takes a word or a polynomial.

    Examples
    --------
    >>> from polaraut.algebra import parse_code
    >>> orbits = parse_code("rm:1,3").min_weight_orbits()
    >>> orbits
    (<orbit of x2: 8 words>, <orbit of x1: 4 words>, <orbit of x0: 2 words>)
    >>> orbits[-1].words.shape
    (2, 8)
    """

    group: BLTA
    """The group of which this is an orbit."""
    monomials: tuple[Monomial, ...]
    """The monomials in the orbit, the least reliable first. Under LTA there is one."""

    @property
    def size(self) -> int:
        """The number of words, from its closed form."""
        return sum(f.orbit_size for f in self.monomials)

    @property
    def words(self) -> Bits:
        """The words themselves, of shape (size, N)."""
        return self.group.orbit(self.monomials[0].codeword)

    @property
    def polynomials(self) -> frozenset[Polynomial]:
        """The words as polynomials."""
        return self.group.orbit(self.monomials[0])

    def __contains__(self, thing: Any) -> bool:
        return thing in (self.polynomials if isinstance(thing, BooleanFunction) else self.words)

    def __repr__(self) -> str:
        return f"<orbit of {self.monomials[0]}: {self.size} words>"


def orbits_of(rows: int, group: BLTA) -> tuple[MinWeightOrbit, ...]:
    """The orbits of the monomials in a mask."""
    return tuple(
        MinWeightOrbit(group, tuple(Monomial.from_row(row, group.n) for row in orbit))
        for orbit in row_orbits(rowsets.rows_of(rows), group)
    )


def total_orbit_size(rows: int, n: int, degree: int) -> int:
    """The sum of ``orbit_size`` over the monomials of one degree among ``rows``."""
    return sum(size * (rows & mask).bit_count() for size, mask in _rows_by_orbit_size(n, degree))


@cache
def _rows_by_orbit_size(n: int, degree: int) -> tuple[tuple[int, int], ...]:
    """The monomials f of one degree r, as masks, grouped by their orbit size 2^(r + λ(f))."""
    rows = np.flatnonzero(rowsets.flags_from_mask(rowsets.rows_of_degree(n, degree), n))
    index_sums = sum((i * (~rows >> i & 1) for i in range(n)), np.zeros_like(rows))
    exponents = np.full(1 << n, -1, np.int16)
    exponents[rows] = degree + index_sums - degree * (degree - 1) // 2
    return tuple(
        (1 << exponent, rowsets.mask_from_flags(exponents == exponent))
        for exponent in range(degree, degree + degree * (n - degree) + 1)
    )
