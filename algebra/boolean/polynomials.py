"""Monomials and their sums: the ring GF(2)[x_0, …, x_(n−1)] in which x_i² = x_i."""

import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import TYPE_CHECKING, Any, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from ...support import InputError, shorten, whole_number
from . import rowsets
from .affine import AffineMap
from .gf2 import Bits, as_bits, polar_transform
from .permutations import images_of

if TYPE_CHECKING:
    from sympy import Expr
    from sympy.combinatorics import Permutation

SHOWN_TERMS = 64


class _RowSet(Protocol):
    """A set of monomials, such as a monomial code."""

    @property
    def n(self) -> int: ...
    @property
    def row_mask(self) -> int: ...


@dataclass(frozen=True, init=False, repr=False, slots=True)
class Monomial:
    """A product f of distinct variables among x_0, …, x_(n−1).

    ``f <= g`` is f ≼ g: f is at least as reliable. As with sets, two monomials may be
    incomparable, so sort them by ``row``.

    >>> f, g = Monomial([1, 2], n=4), Monomial([0, 3], n=4)
    >>> f.row, f <= g, g <= f
    (9, False, False)
    >>> print(f.meet(g), f.join(g))
    x0·x2 x1·x3
    """

    n: int
    """The number of variables."""
    indices: tuple[int, ...]
    """ind(f), ascending."""

    def __init__(self, indices: Iterable[int], n: int) -> None:
        n = whole_number(n, "n", 0, rowsets.MAX_VARIABLES)
        if not isinstance(indices, Iterable):
            raise InputError(
                f"{shorten(indices)} is not a list of variables: for a row, use Monomial.from_row"
            )
        chosen = {whole_number(i, "variable", 0, n - 1) for i in indices}
        object.__setattr__(self, "n", n)
        object.__setattr__(self, "indices", tuple(sorted(chosen)))

    @classmethod
    def from_row(cls, row: int, n: int) -> Self:
        """The monomial of the variables at the zero bits of ``row``."""
        n = whole_number(n, "n", 0, rowsets.MAX_VARIABLES)
        row = whole_number(row, "row", 0, (1 << n) - 1)
        return cls((i for i in range(n) if not row >> i & 1), n)

    @staticmethod
    def from_sympy(expression: Any, n: int) -> "Monomial":
        """The monomial that a SymPy expression in x0, x1, … reduces to over GF(2)."""
        polynomial = Polynomial.from_sympy(expression, n)
        if polynomial.row_mask.bit_count() != 1:
            raise InputError(f"{shorten(expression)} is not one term: use Polynomial.from_sympy")
        return polynomial.monomials[0]

    @property
    def row(self) -> int:
        """The row l = Σ 2^i over the variables x_i that f lacks."""
        return (1 << self.n) - 1 - sum(1 << i for i in self.indices)

    @property
    def degree(self) -> int:
        """The number of variables in f."""
        return len(self.indices)

    @property
    def rank(self) -> int:
        """The number of covering steps from 1 up to f: its level in the Hasse diagram."""
        return sum(i + 1 for i in self.indices)

    @property
    def polynomial(self) -> "Polynomial":
        """f as a polynomial of one term."""
        return Polynomial(self.n, 1 << self.row)

    @property
    def evaluations(self) -> Bits:
        """The values of f at the points 0, …, N − 1."""
        return self.polynomial.evaluations

    def to_sympy(self) -> "Expr":
        """f as a product of the SymPy symbols x0, x1, …."""
        return self.polynomial.to_sympy()

    def substitute(self, mapping: AffineMap) -> "Polynomial":
        """f(A·x + b), multiplied out."""
        return self.polynomial.substitute(mapping)

    def permute(self, permutation: "Permutation | Sequence[int]") -> "Monomial":
        """π(f), the product of the x_π(i)."""
        images = images_of(permutation, self.n)
        return Monomial((images[i] for i in self.indices), self.n)

    def divides(self, other: "Monomial") -> bool:
        """Whether every variable of f is in ``other``."""
        return set(self.indices) <= set(self._peer(other).indices)

    def meet(self, other: "Monomial") -> "Monomial":
        """The greatest monomial that is ≼ both."""
        return self._from_the_top(other, min)

    def join(self, other: "Monomial") -> "Monomial":
        """The least monomial that is ≽ both."""
        return self._from_the_top(other, max)

    def _from_the_top(self, other: "Monomial", pick: Callable[[int, int], int]) -> "Monomial":
        """Pair the variables from the highest down, a missing one as −1, and pick one of each."""
        padding = (-1,) * self.n
        f, g = (h.indices[::-1] + padding for h in (self, self._peer(other)))
        return Monomial((i for i in map(pick, f, g) if i >= 0), self.n)

    def _peer(self, other: "Monomial") -> "Monomial":
        if not isinstance(other, Monomial) or other.n != self.n:
            raise InputError(f"{shorten(other)} is not a monomial in {self.n} variables")
        return other

    def __le__(self, other: "Monomial") -> bool:
        if not isinstance(other, Monomial):
            return NotImplemented
        # If any divisor of g of the same degree lies above f, that of its highest variables does.
        pairs = zip(reversed(self.indices), reversed(self._peer(other).indices), strict=False)
        return self.degree <= other.degree and all(i <= j for i, j in pairs)

    def __lt__(self, other: "Monomial") -> bool:
        if not isinstance(other, Monomial):
            return NotImplemented
        return self <= other and self != other

    def __mul__(self, other: "Monomial") -> "Monomial":
        if not isinstance(other, Monomial):
            return NotImplemented
        return Monomial(self.indices + self._peer(other).indices, self.n)

    def __add__(self, other: "Monomial | Polynomial | int") -> "Polynomial":
        return self.polynomial + other

    __radd__ = __add__

    def __str__(self) -> str:
        return rowsets.monomial_text(self.row, self.n)

    def __repr__(self) -> str:
        return f"Monomial({list(self.indices)}, n={self.n})"

    @property
    def latex(self) -> str:
        """f in LaTeX, without dollar signs."""
        return " ".join(f"x_{{{i}}}" for i in self.indices) or "1"

    def _repr_latex_(self) -> str:
        return f"${self.latex}$"


@dataclass(frozen=True, repr=False)
class Polynomial:
    """A sum of distinct monomials. ``+`` and ``*`` also take monomials and integers.

    >>> u = Polynomial.from_rows([1], n=2)
    >>> u, u.evaluations
    (<Polynomial x1, n=2>, array([0, 0, 1, 1], dtype=uint8))
    >>> print(u.substitute(AffineMap([[1, 0], [1, 1]], [0, 1])))
    x1 + x0 + 1
    """

    n: int
    """The number of variables."""
    row_mask: int
    """The coefficients as one integer, whose bit l belongs to the monomial of row l."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "n", whole_number(self.n, "n", 0, rowsets.MAX_VARIABLES))
        object.__setattr__(self, "row_mask", rowsets.checked_mask(self.row_mask, self.n))

    @classmethod
    def from_rows(cls, rows: Iterable[int], n: int) -> Self:
        """The sum of the monomials of ``rows``."""
        return cls(n, rowsets.mask_from_rows(rows, whole_number(n, "n", 0, rowsets.MAX_VARIABLES)))

    @classmethod
    def from_evaluations(cls, values: ArrayLike) -> Self:
        """The one polynomial that takes these values at the points 0, …, N − 1."""
        bits = as_bits(values, "the values")
        if bits.ndim != 1:
            raise InputError(f"the values must be one flat list, not of shape {bits.shape}")
        n = rowsets.variable_count(len(bits))
        return cls(n, rowsets.mask_from_flags(polar_transform(bits[::-1]) == 1))

    @classmethod
    def from_codeword(cls, word: ArrayLike) -> Self:
        """The polynomial whose coefficients u give ``word`` as u·G."""
        return cls.from_evaluations(np.flip(as_bits(word, "the word")))

    @staticmethod
    def from_sympy(expression: Any, n: int) -> "Polynomial":
        """A SymPy expression or ``Poly`` in the symbols x0, x1, …, reduced over GF(2).

        >>> from sympy import symbols
        >>> x0, x1 = symbols("x0 x1")
        >>> print(Polynomial.from_sympy((x0 + x1) ** 2 + 3 * x0, n=2))
        x1
        """
        import sympy

        zero = Polynomial(n, 0)
        names = {f"x{i}": Monomial([i], n).polynomial for i in range(n)}

        def read(term: Any) -> Polynomial:
            match term:
                case sympy.Poly():
                    return read(term.as_expr())
                case sympy.Integer() | int():
                    return zero + int(term)
                case sympy.Symbol() if term.name in names:
                    return names[term.name]
                case sympy.Add() | sympy.Xor():
                    return sum(map(read, term.args), zero)
                case sympy.Mul() | sympy.And():
                    return reduce(operator.mul, map(read, term.args))
                case sympy.Pow() if term.exp.is_Integer and term.exp.is_positive:
                    return read(term.base)
            raise InputError(
                f"{shorten(term)} is not a polynomial in {n} variables: give a SymPy expression "
                f"with integer coefficients in the symbols of sympy.symbols('x:{n}')"
            )

        return read(expression)

    @property
    def rows(self) -> tuple[int, ...]:
        """The rows of the terms, ascending."""
        return rowsets.rows_of(self.row_mask)

    @property
    def monomials(self) -> tuple[Monomial, ...]:
        """The terms, in the order of their rows."""
        return tuple(Monomial.from_row(row, self.n) for row in self.rows)

    @property
    def degree(self) -> int | None:
        """The largest degree of a term, or None for the zero polynomial."""
        return rowsets.top_degree(self.row_mask, self.n)

    @property
    def codeword(self) -> Bits:
        """u·G for the coefficients u, as ``MonomialCode.encode`` gives it."""
        return polar_transform(rowsets.flags_from_mask(self.row_mask, self.n).view(np.uint8))

    @property
    def evaluations(self) -> Bits:
        """The values at the points 0, …, N − 1, which are the codeword read backwards."""
        return self.codeword[::-1].copy()

    def to_sympy(self) -> "Expr":
        """The sum of the terms in the SymPy symbols x0, x1, …."""
        from sympy import Add, Mul, Symbol

        return Add(*(Mul(*(Symbol(f"x{i}") for i in f.indices)) for f in self.monomials))

    def substitute(self, mapping: AffineMap) -> "Polynomial":
        """u(A·x + b), multiplied out: each x_i becomes Σ_j a_ij·x_j + b_i."""
        if not isinstance(mapping, AffineMap) or mapping.n != self.n:
            raise InputError(f"{shorten(mapping)} is not an AffineMap on {self.n} variables")
        return Polynomial.from_evaluations(self.evaluations[mapping.permutation])

    def outside(self, code: _RowSet) -> "Polynomial":
        """The terms that are not in the code's information set: zero for a codeword."""
        if code.n != self.n:
            raise InputError(f"the code has {code.n} variables, but the polynomial has {self.n}")
        return Polynomial(self.n, self.row_mask & ~code.row_mask)

    def _coerce(self, other: object) -> "Polynomial | None":
        if isinstance(other, int | np.integer):
            return Polynomial(self.n, int(other) % 2 << (1 << self.n) - 1)
        if not isinstance(other, Monomial | Polynomial):
            return None
        if other.n != self.n:
            raise InputError(f"cannot combine polynomials in {self.n} and {other.n} variables")
        return other.polynomial if isinstance(other, Monomial) else other

    def __add__(self, other: "Polynomial | Monomial | int") -> "Polynomial":
        if (term := self._coerce(other)) is None:
            return NotImplemented
        return Polynomial(self.n, self.row_mask ^ term.row_mask)

    def __mul__(self, other: "Polynomial | Monomial | int") -> "Polynomial":
        if (factor := self._coerce(other)) is None:
            return NotImplemented
        return Polynomial.from_evaluations(self.evaluations & factor.evaluations)

    __radd__ = __add__
    __rmul__ = __mul__

    def __bool__(self) -> bool:
        return self.row_mask != 0

    def _sum(self, latex: bool, most: int | None = None) -> str:
        """The terms, highest degree first, cut off after ``most`` of them."""
        rows = sorted(self.rows, key=int.bit_count)
        shown = (Monomial.from_row(row, self.n) for row in rows[:most])
        terms = [f.latex if latex else str(f) for f in shown]
        if len(terms) < len(rows):
            terms.append(r"\dots" if latex else f"… ({len(rows)} terms)")
        return " + ".join(terms) or "0"

    def __str__(self) -> str:
        return self._sum(latex=False)

    def __repr__(self) -> str:
        return f"<Polynomial {self._sum(latex=False, most=SHOWN_TERMS)}, n={self.n}>"

    @property
    def latex(self) -> str:
        """The polynomial in LaTeX, without dollar signs."""
        return self._sum(latex=True)

    def _repr_latex_(self) -> str:
        return f"${self._sum(latex=True, most=SHOWN_TERMS)}$"


def variables(n: int) -> tuple[Monomial, ...]:
    """x_0, …, x_(n−1), to build monomials and polynomials with ``*`` and ``+``.

    >>> x0, x1, x2 = variables(3)
    >>> print((x0 + x1) * (x1 + x2 + 1))
    x1·x2 + x0·x2 + x0·x1 + x0
    """
    return tuple(Monomial([i], n) for i in range(whole_number(n, "n", 0, rowsets.MAX_VARIABLES)))


def shared_variable_count(monomials: Sequence[Monomial]) -> int | None:
    """The n that all the monomials must share, or None if there are none."""
    for f in monomials:
        if not isinstance(f, Monomial):
            raise InputError(f"{shorten(f)} is not a Monomial: for a row, use Monomial.from_row")
        if f.n != monomials[0].n:
            raise InputError(f"monomials in {monomials[0].n} and {f.n} variables cannot be mixed")
    return monomials[0].n if monomials else None
