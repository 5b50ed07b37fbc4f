"""Monomials and their sums: the ring GF(2)[x_0, …, x_(n−1)] in which x_i² = x_i."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import TYPE_CHECKING, Any, Protocol, Self, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike

from ...support import InputError, shorten, whole_number
from . import rowsets
from .affine import AffineMap, position_table
from .gf2 import Bits, as_bits, polar_transform
from .permutations import images_of
from .points import positions_of

if TYPE_CHECKING:
    from sympy import Expr
    from sympy.combinatorics import Permutation

SHOWN_TERMS = 64

Element: TypeAlias = "BooleanFunction | int"


class _RowSet(Protocol):
    """A set of monomials, such as a monomial code."""

    @property
    def n(self) -> int: ...
    @property
    def row_mask(self) -> int: ...


class BooleanFunction:
    """A function from n bits to one bit: the base class of ``Monomial`` and ``Polynomial``.

    Both are elements of the ring GF(2)[x_0, …, x_(n−1)] with x_i² = x_i; start from ``variables``.
    ``+``, ``-``, ``*`` and ``**`` mix both kinds with integers, which count modulo 2. Equal
    elements compare and hash as equal, whether they are monomials, polynomials, 0 or 1.

    Examples
    --------
    >>> x0, x1, x2 = variables(3)
    >>> u = x0 * x1 + x2
    >>> u([1, 1, 0]), u + x2 == x0 * x1, u * (1 + u) == 0
    (1, True, True)
    >>> print(u.derivative(x0), u.restrict({x0: 1}), u.substitute({x2: x0 + x2}), sep=", ")
    x1, x2 + x1, x0·x1 + x2 + x0
    """

    __slots__ = ()

    if TYPE_CHECKING:

        @property
        def n(self) -> int: ...
        @property
        def row_mask(self) -> int: ...

    @property
    def polynomial(self) -> "Polynomial":
        """This element as a ``Polynomial``."""
        return Polynomial(self.n, self.row_mask)

    @property
    def rows(self) -> tuple[int, ...]:
        """The rows of the terms, ascending."""
        return rowsets.rows_of(self.row_mask)

    @property
    def monomials(self) -> tuple["Monomial", ...]:
        """The terms, in the order of their rows."""
        return tuple(Monomial.from_row(row, self.n) for row in self.rows)

    @property
    def codeword(self) -> Bits:
        """u·G for the coefficients u, as ``MonomialCode.encode`` gives it."""
        return polar_transform(rowsets.flags_from_mask(self.row_mask, self.n).view(np.uint8))

    @property
    def evaluations(self) -> Bits:
        """The values at the points 0, …, N − 1, which are the codeword read backwards."""
        return self.codeword[::-1].copy()

    @property
    def weight(self) -> int:
        """The number of points with the value 1."""
        return int(np.count_nonzero(self.codeword))

    def __call__(self, *point: Any) -> Any:
        """The value at a ``point``: n coordinates, a list or array (..., n) of them, or a position.

        With polynomials for coordinates, it is the substitution of those.
        """
        if any(isinstance(coordinate, BooleanFunction) for coordinate in point):
            return self.substitute(point)
        values = self.evaluations[positions_of(point[0] if len(point) == 1 else point, self.n)]
        return values if values.ndim else int(values)

    def derivative(self, *by: "Monomial | int") -> "Polynomial":
        """The partial derivative ∂u/∂x_i = u(x_i = 0) + u(x_i = 1), by each variable in turn.

        Parameters
        ----------
        by : variables or their indices; a monomial stands for all its variables
        """
        if not by:
            raise InputError("a derivative needs a variable, as in u.derivative(x0)")
        mask = self.row_mask
        for item in by:
            for i in self._same_n(item).indices if isinstance(item, Monomial) else [item]:
                mask = rowsets.derivative(mask, self.n, variable_index(i, self.n))
        return Polynomial(self.n, mask)

    def difference(self, direction: ArrayLike) -> "Polynomial":
        """u(x) + u(x + a), the derivative in a direction.

        Parameters
        ----------
        direction : the point a, as n bits or as a position
        """
        if (shift := positions_of(direction, self.n)).ndim:
            raise InputError(f"the direction must be one point, not {shift.size}")
        values = self.evaluations
        return Polynomial.from_evaluations(values ^ values[np.arange(len(values)) ^ shift])

    def restrict(self, values: Mapping[Any, int]) -> "Polynomial":
        """The polynomial that remains when some variables are fixed. The others keep their names.

        Parameters
        ----------
        values : 0 or 1 for some variables or their indices, as in ``{x0: 1, 2: 0}``
        """
        if not isinstance(values, Mapping):
            raise InputError(f"{shorten(values)} names no variables: write it as {{x0: 1}}")
        return self.substitute({x: whole_number(v, "a value", 0, 1) for x, v in values.items()})

    def substitute(self, mapping: Any) -> "Polynomial":
        """The polynomial with its variables replaced, all at once, and multiplied out.

        Parameters
        ----------
        mapping : an ``AffineMap``, which gives u(A·x + b); a ``Shear``; a dictionary from some
            variables or their indices to polynomials; a list of all n images; or a table p of the
            N positions, which gives the polynomial with the values u(p[0]), u(p[1]), …
        """
        if isinstance(mapping, AffineMap):
            if mapping.n != self.n:
                raise InputError(f"{shorten(mapping)} is not an AffineMap on {self.n} variables")
            return Polynomial.from_evaluations(self.evaluations[mapping.permutation])
        images = getattr(mapping, "substitution", mapping)
        if isinstance(images, Sequence | np.ndarray) and len(images) == 1 << self.n:
            return Polynomial.from_evaluations(
                self.evaluations[position_table(images, len(images))]
            )
        if isinstance(images, Sequence | np.ndarray) and len(images) == self.n:
            images = dict(enumerate(images))
        if not isinstance(images, Mapping):
            raise InputError(
                f"cannot substitute {shorten(mapping)}: give an AffineMap, a dictionary such as "
                f"{{x0: x0 + x1}}, or the images of all {self.n} variables"
            )
        points = np.arange(1 << self.n)
        for variable, image in images.items():
            i, polynomial = variable_index(variable, self.n), self._coerce(image)
            if polynomial is None or (isinstance(image, Integral) and image not in (0, 1)):
                raise InputError(f"the image {shorten(image)} of x{i} is not a polynomial, 0 or 1")
            points = points & ~(1 << i) | polynomial.evaluations.astype(np.int64) << i
        return Polynomial.from_evaluations(self.evaluations[points])

    def outside(self, code: _RowSet) -> "Polynomial":
        """The terms that are not in the information set of ``code``: zero for a codeword."""
        if not hasattr(code, "row_mask"):
            raise InputError(f"{shorten(code)} is not a code: use MonomialCode.from_monomials")
        if code.n != self.n:
            raise InputError(f"the code has {code.n} variables, but the polynomial has {self.n}")
        return Polynomial(self.n, self.row_mask & ~code.row_mask)

    def to_sympy(self) -> "Expr":
        """The sum of the terms in the SymPy symbols x0, x1, …."""
        from sympy import Add, Mul, Symbol

        return Add(*(Mul(*(Symbol(f"x{i}") for i in f.indices)) for f in self.monomials))

    _sympy_ = to_sympy  # for sympify

    def _same_n(self, other: Any) -> Any:
        if other.n != self.n:
            raise InputError(f"cannot combine polynomials in {self.n} and {other.n} variables")
        return other

    def _coerce(self, other: object) -> "BooleanFunction | None":
        if isinstance(other, Integral | np.bool_):
            return Monomial([], self.n) if int(other) % 2 else Polynomial(self.n, 0)
        if hasattr(other, "free_symbols"):
            return Polynomial.from_sympy(other, self.n)
        return self._same_n(other) if isinstance(other, BooleanFunction) else None

    def __add__(self, other: Element) -> "Polynomial":
        if (term := self._coerce(other)) is None:
            return NotImplemented
        return Polynomial(self.n, self.row_mask ^ term.row_mask)

    @overload
    def __mul__(self: "Monomial", other: "Monomial") -> "Monomial": ...  # pyright: ignore
    @overload
    def __mul__(self, other: Element) -> "Monomial | Polynomial": ...
    def __mul__(self, other: Element) -> "Monomial | Polynomial":
        if (factor := self._coerce(other)) is None:
            return NotImplemented
        if isinstance(self, Monomial) and isinstance(factor, Monomial):
            return Monomial(self.indices + factor.indices, self.n)
        return Polynomial.from_evaluations(self.evaluations & factor.evaluations)

    __radd__ = __sub__ = __rsub__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> "BooleanFunction":
        return self if whole_number(exponent, "the exponent") else Monomial([], self.n)

    def __neg__(self) -> Self:
        return self

    def __bool__(self) -> bool:
        return self.row_mask != 0

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | np.integer):
            return other in (0, 1) and self == self._coerce(other)
        if not isinstance(other, BooleanFunction):
            return NotImplemented
        return self.n == other.n and self.row_mask == other.row_mask

    def __hash__(self) -> int:
        """The constants hash as the integers that they equal."""
        mask = self.row_mask
        if mask.bit_count() != 1:
            return hash(mask)
        return 1 if mask.bit_length() == 1 << self.n else mask.bit_length() + 1


@dataclass(frozen=True, init=False, repr=False, eq=False, slots=True)
class Monomial(BooleanFunction):
    """A product f of distinct variables among x_0, …, x_(n−1).

    Row l of the polar transform is the monomial of the variables at the zero bits of l. f ≼ g
    holds if f comes from g by dropping variables and by trading some for ones of lower index.
    Then the row of f is at least as reliable as that of g, on every symmetric channel.

    ``f <= g`` is f ≼ g. As with sets, two monomials may be incomparable, so sort them by ``row``.
    ``f / g`` removes the variables of a divisor g.

    Parameters
    ----------
    indices : the indices of the variables; none for the monomial 1
    n : the number of variables in the ring

    Raises
    ------
    InputError : if n is not from 0 to 20, or an index is not from 0 to n − 1

    Examples
    --------
    >>> f, g = Monomial([1, 2], n=4), Monomial([0, 3], n=4)
    >>> f.row, f <= g, g <= f
    (9, False, False)
    >>> print(f.meet(g), f.join(g))
    x0·x2 x1·x3
    """

    n: int  # pyright: ignore[reportIncompatibleMethodOverride]
    """The number of variables."""
    indices: tuple[int, ...]
    """ind(f), ascending."""

    def __init__(self, indices: Iterable[int], n: int) -> None:
        n = rowsets.checked_n(n)
        if not isinstance(indices, Iterable):
            raise InputError(
                f"{shorten(indices)} is not a list of variables: for a row, use Monomial.from_row"
            )
        chosen = {whole_number(i, "variable", 0, n - 1) for i in indices}
        object.__setattr__(self, "n", n)
        object.__setattr__(self, "indices", tuple(sorted(chosen)))

    @classmethod
    def from_row(cls, row: int, n: int) -> Self:
        """The monomial in ``n`` variables that has those at the zero bits of ``row``."""
        n = rowsets.checked_n(n)
        row = whole_number(row, "row", 0, (1 << n) - 1)
        return cls((i for i in range(n) if not row >> i & 1), n)

    @staticmethod
    def from_sympy(expression: Any, n: int) -> "Monomial":
        """The monomial that a SymPy ``expression`` in ``n`` symbols x0, x1, … reduces to."""
        polynomial = Polynomial.from_sympy(expression, n)
        if polynomial.row_mask.bit_count() != 1:
            raise InputError(f"{shorten(expression)} is not one term: use Polynomial.from_sympy")
        return polynomial.monomials[0]

    @property
    def row(self) -> int:
        """The row l = Σ 2^i over the variables x_i that f lacks."""
        return (1 << self.n) - 1 - sum(1 << i for i in self.indices)

    @property
    def row_mask(self) -> int:
        """The integer whose only one bit is that of the row."""
        return 1 << self.row

    @property
    def degree(self) -> int:
        """The number of variables in f."""
        return len(self.indices)

    @property
    def rank(self) -> int:
        """The number of covering steps from 1 up to f: its level in the Hasse diagram."""
        return sum(i + 1 for i in self.indices)

    @property
    def complement(self) -> "Monomial":
        """The product of the variables that f lacks. Taking complements reverses ≼."""
        return Monomial.from_row((1 << self.n) - 1 - self.row, self.n)

    @property
    def partition(self) -> tuple[int, ...]:
        """λ_f: for each variable of f from the highest down, how many lower ones f lacks."""
        return tuple(i - k for k, i in enumerate(self.indices))[::-1]

    @property
    def orbit_size(self) -> int:
        """``2^(r + |λ_f|)`` for f of degree r: the number of its images under ``BLTA.lta(n)``."""
        return 1 << self.degree + sum(self.partition)

    def permute(self, permutation: "Permutation | Sequence[int]") -> "Monomial":
        """π(f), the product of the x_π(i), for a SymPy ``permutation`` or a list of images."""
        images = images_of(permutation, self.n)
        return Monomial((images[i] for i in self.indices), self.n)

    def divides(self, other: "Monomial") -> bool:
        """Whether every variable of f is in ``other``."""
        return set(self.indices) <= set(self._peer(other).indices)

    def gcd(self, other: "Monomial") -> "Monomial":
        """The product of the variables that f shares with ``other``."""
        return Monomial(set(self.indices) & set(self._peer(other).indices), self.n)

    def lcm(self, other: "Monomial") -> "Monomial":
        """The product of the variables that f or ``other`` has, which is simply their product."""
        return self * self._peer(other)

    def meet(self, other: "Monomial") -> "Monomial":
        """The greatest monomial that is ≼ both f and ``other``."""
        return self._from_the_top(other, min)

    def join(self, other: "Monomial") -> "Monomial":
        """The least monomial that is ≽ both f and ``other``."""
        return self._from_the_top(other, max)

    def _from_the_top(self, other: "Monomial", pick: Callable[[int, int], int]) -> "Monomial":
        """Pair the variables from the highest down, a missing one as −1, and pick one of each."""
        padding = (-1,) * self.n
        f, g = (h.indices[::-1] + padding for h in (self, self._peer(other)))
        return Monomial((i for i in map(pick, f, g) if i >= 0), self.n)

    def _peer(self, other: Any) -> "Monomial":
        if not isinstance(other, Monomial) or other.n != self.n:
            other = as_monomial(other, self.n)
        return other

    def __truediv__(self, other: "Monomial") -> "Monomial":
        if not (divisor := self._peer(other)).divides(self):
            raise InputError(f"{divisor} does not divide {self}")
        return Monomial(set(self.indices) - set(divisor.indices), self.n)

    def __le__(self, other: "Monomial") -> bool:
        if not isinstance(other, BooleanFunction | int):
            return NotImplemented
        other = self._peer(other)
        # If any divisor of g of the same degree lies above f, that of its highest variables does.
        pairs = zip(reversed(self.indices), reversed(other.indices), strict=False)
        return self.degree <= other.degree and all(i <= j for i, j in pairs)

    def __ge__(self, other: "Monomial") -> bool:
        if not isinstance(other, BooleanFunction | int):
            return NotImplemented
        return self._peer(other) <= self

    def __lt__(self, other: "Monomial") -> bool:
        return self <= other and self != other

    def __gt__(self, other: "Monomial") -> bool:
        return self >= other and self != other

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


@dataclass(frozen=True, repr=False, eq=False)
class Polynomial(BooleanFunction):
    """A sum of distinct monomials.

    Parameters
    ----------
    n : the number of variables
    row_mask : the coefficients as one integer, whose bit l belongs to the monomial of row l

    Raises
    ------
    InputError : if n is not from 0 to 20, or the mask is negative or has more than 2^n bits

    Examples
    --------
    >>> u = Polynomial.from_rows([1], n=2)
    >>> u, u.evaluations
    (<Polynomial x1, n=2>, array([0, 0, 1, 1], dtype=uint8))
    >>> print(u.substitute(AffineMap([[1, 0], [1, 1]], [0, 1])))
    x1 + x0 + 1
    """

    n: int  # pyright: ignore[reportIncompatibleMethodOverride]
    row_mask: int  # pyright: ignore[reportIncompatibleMethodOverride]

    def __post_init__(self) -> None:
        object.__setattr__(self, "n", rowsets.checked_n(self.n))
        object.__setattr__(self, "row_mask", rowsets.checked_mask(self.row_mask, self.n))

    @classmethod
    def zero(cls, n: int) -> Self:
        """The constant 0 in ``n`` variables."""
        return cls(n, 0)

    @classmethod
    def one(cls, n: int) -> Self:
        """The constant 1 in ``n`` variables."""
        return cls(n, Monomial([], n).row_mask)

    @classmethod
    def from_rows(cls, rows: Iterable[int], n: int) -> Self:
        """The sum of the monomials of ``rows``, in ``n`` variables."""
        return cls(n, rowsets.mask_from_rows(rows, rowsets.checked_n(n)))

    @classmethod
    def from_evaluations(cls, values: ArrayLike) -> Self:
        """The one polynomial with these ``values``, of shape (N,), at the points 0, …, N − 1."""
        bits = as_bits(values, "the values")
        if bits.ndim != 1:
            raise InputError(f"the values must be one flat list, not of shape {bits.shape}")
        n = rowsets.variable_count(len(bits))
        return cls(n, rowsets.mask_from_flags(polar_transform(bits[::-1]) == 1))

    @classmethod
    def from_codeword(cls, word: ArrayLike) -> Self:
        """The polynomial whose coefficients u give ``word``, of shape (N,), as u·G."""
        return cls.from_evaluations(np.flip(as_bits(word, "the word")))

    @staticmethod
    def from_sympy(expression: Any, n: int) -> "Polynomial":
        """A SymPy ``expression`` or ``Poly`` in ``n`` symbols x0, x1, …, reduced over GF(2).

        >>> from sympy import symbols
        >>> x0, x1 = symbols("x0 x1")
        >>> print(Polynomial.from_sympy((x0 + x1) ** 2 + 3 * x0, n=2))
        x1
        """
        from .expressions import values_of

        return Polynomial.from_evaluations(values_of(expression, Polynomial.zero(n).n))

    @property
    def degree(self) -> int | None:
        """The largest degree of a term, or None for the zero polynomial."""
        return rowsets.top_degree(self.row_mask, self.n)

    def permute(self, permutation: "Permutation | Sequence[int]") -> "Polynomial":
        """π(u), with x_π(i) for each x_i, for a SymPy ``permutation`` or a list of images."""
        return self.substitute(AffineMap.from_variable_permutation(permutation, self.n))

    def __truediv__(self, other: Monomial) -> "Polynomial":
        quotient = self.derivative(divisor := as_monomial(other, self.n))
        if quotient * divisor != self:
            raise InputError(f"{divisor} does not divide every term of {shorten(self)}")
        return quotient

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
    """The variables x_0, …, x_(n−1), to build monomials and polynomials with.

    Parameters
    ----------
    n : the number of variables, which belongs to codes of length 2^n

    Returns
    -------
    A tuple of n monomials of degree 1.

    Raises
    ------
    InputError : unless n is a whole number from 0 to 20

    Examples
    --------
    >>> x0, x1, x2 = variables(3)
    >>> print((x0 + x1) * (x1 + x2 + 1))
    x1·x2 + x0·x2 + x0·x1 + x0
    """
    return tuple(Monomial([i], n) for i in range(rowsets.checked_n(n)))


def as_monomial(value: Any, n: int) -> Monomial:
    """A monomial in n variables, also if it comes as a polynomial of one term, or as 1."""
    if isinstance(value, BooleanFunction) and value.n == n and value.row_mask.bit_count() == 1:
        return value.monomials[0]
    if isinstance(value, int | np.integer) and value == 1:
        return Monomial([], n)
    raise InputError(f"{shorten(value)} is not a monomial in {n} variables")


def as_monomials(values: Iterable[Any]) -> list[Monomial]:
    """Monomials that share their n. A 1 among them takes that of the others."""
    if not isinstance(values, Iterable):
        raise InputError(f"the monomials must be a list, not {shorten(values)}: add brackets")
    given, first = [], None
    for f in values:
        if isinstance(f, BooleanFunction):
            first = f if first is None else first
            if f.n != first.n:
                raise InputError(f"monomials in {first.n} and {f.n} variables cannot be mixed")
        elif not (isinstance(f, Integral) and f == 1):
            raise InputError(f"{shorten(f)} is not a Monomial: for a row, use Monomial.from_row")
        given.append(f)
    if first is None and given:
        raise InputError("1 is not a Monomial of its own: write Monomial([], n)")
    return [as_monomial(f, first.n) for f in given] if first is not None else []


def variable_index(variable: Any, n: int) -> int:
    """The i of a variable x_i among n, given as itself or as its index."""
    if not isinstance(variable, BooleanFunction):
        return whole_number(variable, "variable", 0, n - 1)
    if len(indices := as_monomial(variable, n).indices) != 1:
        raise InputError(f"{variable} is not a single variable")
    return indices[0]
