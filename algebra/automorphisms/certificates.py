"""Why an affine map outside BLTA is no automorphism: the paper's conjecture, one map at a time.

Write the map as L1·P·L2. If it is outside BLTA, so is P, and by Theorem 1 P takes some monomial f
of the code out of it. Take the most reliable such f. L1 adds only more reliable monomials to f, and
P and L2 keep those in the code. So the map's image of f has the term P(f). The first published
proof of the conjecture is by Li et al. (2021).
"""

from typing import NamedTuple

import numpy as np

from ...support import InputError, shorten
from ..boolean import AffineMap, Monomial, Polynomial
from ..codes import MonomialCode, as_code
from ..groups import bruhat


class Certificate(NamedTuple):
    """A monomial of a code whose image under a map has a term outside the code.

    It proves that the map is no automorphism. ``find_certificate`` gives one.

    Examples
    --------
    >>> found = find_certificate("4:2", AffineMap([[1, 1], [0, 1]]))  # the span of 1 and x0
    >>> assert found is not None
    >>> print(found.monomial, found.image, found.term, sep=", ")
    x0, x1 + x0, x1
    """

    code: MonomialCode
    """The decreasing code."""
    mapping: AffineMap
    """The affine map that does not preserve it."""
    monomial: Monomial
    """A monomial in the code's information set."""
    term: Monomial
    """A term of ``image`` that is not in the information set."""

    @property
    def image(self) -> Polynomial:
        """The monomial with A·x + b in place of x."""
        return self.monomial.substitute(self.mapping)

    def __repr__(self) -> str:
        return f"<{self.monomial} is in {self.code}, but the term {self.term} of its image is not>"


def find_certificate(code: MonomialCode | str, mapping: AffineMap) -> Certificate | None:
    """The proof that an affine map does not preserve a decreasing code, or None if it does.

    ``polaraut.proofs.check_certificate`` confirms the result from the definitions.

    Parameters
    ----------
    code : a decreasing code, or its name
    mapping : an affine map on the code's variables

    Returns
    -------
    A ``Certificate``, which names a monomial of the code whose image leaves it, or None.

    Raises
    ------
    NotDecreasingError : if the code is monomial but not decreasing
    InputError : if it is no monomial code, or the map is not an ``AffineMap`` on its n variables

    Examples
    --------
    >>> find_certificate("16:9", AffineMap.from_variable_permutation([0, 1, 3, 2]))
    <x2 is in 16:9, but the term x3 of its image is not>
    """
    code = as_code(code)
    code.require_decreasing("a certificate")
    if not isinstance(mapping, AffineMap) or mapping.n != code.n:
        raise InputError(f"{shorten(mapping)} is not an AffineMap on {code.n} variables")
    images, flags = bruhat(mapping).p.inverse.permutation, code.information_flags
    if not len(leaving := np.flatnonzero(flags & ~flags[images])):
        return None
    row = int(leaving[-1])
    return Certificate(code, mapping, *(Monomial.from_row(r, code.n) for r in (row, images[row])))
