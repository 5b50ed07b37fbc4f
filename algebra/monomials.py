"""Monomials in n binary variables, and the partial order ≼ between two of them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from .errors import InputError, shorten, whole_number
from .rowsets import MAX_VARIABLES, monomial_text

if TYPE_CHECKING:
    from sympy import Expr
    from sympy.combinatorics import Permutation

    from .affine import AffineMap
    from .gf2 import Bits
    from .polynomials import Polynomial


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
        n = whole_number(n, "n", 0, MAX_VARIABLES)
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
        n = whole_number(n, "n", 0, MAX_VARIABLES)
        row = whole_number(row, "row", 0, (1 << n) - 1)
        return cls((i for i in range(n) if not row >> i & 1), n)

    @staticmethod
    def from_sympy(expression: Any, n: int) -> "Monomial":
        """The monomial that a SymPy expression in x0, x1, … reduces to over GF(2)."""
        from .polynomials import Polynomial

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
        from .polynomials import Polynomial

        return Polynomial(self.n, 1 << self.row)

    @property
    def evaluations(self) -> "Bits":
        """The values of f at the points 0, …, N − 1."""
        return self.polynomial.evaluations

    def to_sympy(self) -> "Expr":
        """f as a product of the SymPy symbols x0, x1, …."""
        return self.polynomial.to_sympy()

    def substitute(self, mapping: "AffineMap") -> "Polynomial":
        """f(A·x + b), multiplied out."""
        return self.polynomial.substitute(mapping)

    def permute(self, permutation: "Permutation | Sequence[int]") -> "Monomial":
        """π(f), the product of the x_π(i)."""
        from .cycles import images_of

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
        return monomial_text(self.row, self.n)

    def __repr__(self) -> str:
        return f"Monomial({list(self.indices)}, n={self.n})"

    @property
    def latex(self) -> str:
        """f in LaTeX, without dollar signs."""
        return " ".join(f"x_{{{i}}}" for i in self.indices) or "1"

    def _repr_latex_(self) -> str:
        return f"${self.latex}$"


def variables(n: int) -> tuple[Monomial, ...]:
    """x_0, …, x_(n−1), to build monomials and polynomials with ``*`` and ``+``.

    >>> x0, x1, x2 = variables(3)
    >>> print((x0 + x1) * (x1 + x2 + 1))
    x1·x2 + x0·x2 + x0·x1 + x0
    """
    return tuple(Monomial([i], n) for i in range(whole_number(n, "n", 0, MAX_VARIABLES)))


def shared_variable_count(monomials: Sequence[Monomial]) -> int | None:
    """The n that all the monomials must share, or None if there are none."""
    for f in monomials:
        if not isinstance(f, Monomial):
            raise InputError(f"{shorten(f)} is not a Monomial: for a row, use Monomial.from_row")
        if f.n != monomials[0].n:
            raise InputError(f"monomials in {monomials[0].n} and {f.n} variables cannot be mixed")
    return monomials[0].n if monomials else None
