"""Shears: the maps that add a monomial to one variable."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import InputError, shorten
from .affine import position_table
from .points import points_at, positions_of
from .polynomials import BooleanFunction, Monomial, Polynomial, as_monomial, variable_index


@dataclass(frozen=True, init=False, repr=False)
class Shear:
    """The map x_i ↦ x_i + m, for a monomial m without x_i. It is its own inverse.

    Parameters
    ----------
    variable : x_i, or its index i
    monomial : m, which may be 1 if the variable is given as itself

    Raises
    ------
    InputError : if m has x_i, the two differ in n, or neither is a ``Monomial`` that shows n

    Examples
    --------
    >>> from polaraut.algebra import variables
    >>> x0, x1, x2 = variables(3)
    >>> shear = Shear(x2, x0 * x1)
    >>> print(shear, x2.substitute(shear), sep="; ")
    x2 ↦ x2 + x0·x1; x0·x1 + x2
    """

    variable: int
    """The index i."""
    monomial: Monomial
    """m, which is added to x_i."""

    def __init__(self, variable: Monomial | int, monomial: Monomial | int) -> None:
        rings = [x.n for x in (variable, monomial) if isinstance(x, BooleanFunction)]
        if not rings:
            raise InputError(f"{shorten(monomial)} is not a Monomial: build it from variables(n)")
        i, m = variable_index(variable, rings[0]), as_monomial(monomial, rings[0])
        if i in m.indices:
            raise InputError(f"x{i} ↦ x{i} + {m} is not invertible: leave x{i} out of the monomial")
        object.__setattr__(self, "variable", i)
        object.__setattr__(self, "monomial", m)

    @property
    def n(self) -> int:
        """The number of variables."""
        return self.monomial.n

    @property
    def substitution(self) -> dict[int, Polynomial]:
        """The variable's index, and its image."""
        return {self.variable: Monomial([self.variable], self.n) + self.monomial}

    @property
    def permutation(self) -> NDArray[np.int64]:
        """The table p with p[j] the image of the point j, as for an ``AffineMap``."""
        return np.arange(1 << self.n) ^ self.monomial.evaluations.astype(np.int64) << self.variable

    @property
    def on_codewords(self) -> NDArray[np.int64]:
        """The table p for which ``u.codeword[p]`` is the codeword of ``u.substitute(shear)``.

        It is ``permutation`` read backwards, as codewords are. A code that has all divisors of its
        monomials, as a decreasing one does, is preserved by both tables or by neither.
        """
        return (1 << self.n) - 1 - self.permutation[::-1]

    def __call__(self, point: Any) -> Any:
        """The image of a ``point`` of n bits or an array (..., n); a position for a position."""
        image = self.permutation[positions_of(point, self.n)]
        return int(image) if isinstance(point, int | np.integer) else points_at(image, self.n)

    def __matmul__(self, other: Any) -> NDArray[np.int64]:
        """A product of maps is in general no shear, so it is an index table."""
        return self.permutation[position_table(other, 1 << self.n)]

    def __rmatmul__(self, other: Any) -> NDArray[np.int64]:
        return position_table(other, 1 << self.n)[self.permutation]

    __array_ufunc__ = None  # so that a table on the left defers to this class

    def __str__(self) -> str:
        return f"x{self.variable} ↦ x{self.variable} + {self.monomial}"

    def __repr__(self) -> str:
        return f"Shear({self.variable}, {self.monomial!r})"

    def _repr_latex_(self) -> str:
        x = f"x_{{{self.variable}}}"
        return rf"${x} \mapsto {x} + {self.monomial.latex}$"
