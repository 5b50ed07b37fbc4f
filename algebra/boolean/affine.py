"""Invertible affine maps of GF(2)^n, and the permutations of positions that they induce."""

from collections.abc import Sequence, Sized
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...support import InputError, shorten, whole_number
from . import gf2
from .gf2 import Bits
from .permutations import images_of
from .points import points_at, positions_of
from .rowsets import MAX_VARIABLES, checked_n, variable_count

if TYPE_CHECKING:
    from sympy.combinatorics import Permutation


@dataclass(frozen=True, eq=False, init=False, repr=False)
class AffineMap:
    """The map x ↦ A·x + b over GF(2), with A invertible.

    ``f @ g`` is the composition that applies g first, ``f**k`` a power, and ``f(x)`` the image of
    a point. Position j is the point whose x_i is bit i of j, so a map also permutes positions.

    Parameters
    ----------
    matrix : A, of shape (n, n)
    translation : b, of shape (n,); zero by default

    Raises
    ------
    InputError : if a shape is wrong, an entry is not 0 or 1, A is singular, or n is over 20

    Examples
    --------
    >>> shear = AffineMap([[1, 0], [1, 1]], [1, 0])
    >>> shear.permutation
    array([1, 2, 3, 0])
    >>> shear([1, 0]), shear.order, shear**3 == shear.inverse
    (array([0, 1], dtype=uint8), 4, True)
    """

    matrix: Bits
    """A, of shape (n, n)."""
    translation: Bits
    """b, of shape (n,)."""

    def __init__(self, matrix: ArrayLike, translation: ArrayLike | None = None) -> None:
        a = gf2.as_bits(matrix, "the matrix")
        if a.ndim != 2 or a.shape[0] != a.shape[1]:
            raise InputError(f"the matrix must be square, not of shape {a.shape}")
        n = whole_number(len(a), "the number of variables", 0, MAX_VARIABLES)
        b = gf2.as_bits([0] * n if translation is None else translation, "the translation")
        if b.shape != (n,):
            raise InputError(f"the translation must have shape ({n},), not {b.shape}")
        if gf2.rank(a) < n:
            raise InputError("the matrix is singular over GF(2), so it permutes no positions")
        object.__setattr__(self, "matrix", gf2.read_only(a))
        object.__setattr__(self, "translation", gf2.read_only(b))

    @classmethod
    def identity(cls, n: int) -> Self:
        """The identity on ``n`` variables."""
        return cls.from_variable_permutation(range(checked_n(n)))

    @classmethod
    def from_variable_permutation(
        cls, images: "Permutation | Sequence[int]", n: int | None = None
    ) -> Self:
        """The map whose substitution turns each x_i into x_π(i).

        Parameters
        ----------
        images : π, as a SymPy permutation or as π(0), π(1), …
        n : the number of variables, if π leaves out some that it fixes
        """
        size = getattr(images, "size", None) or (len(images) if isinstance(images, Sized) else 0)
        whole_number(size if n is None else n, "the number of variables", 0, MAX_VARIABLES)
        listed = list(images_of(images, n))
        return cls(np.eye(len(listed), dtype=np.uint8)[listed])

    @staticmethod
    def from_permutation(table: "Permutation | ArrayLike") -> "AffineMap":
        """The map that permutes the positions in this way.

        Parameters
        ----------
        table : the images of the positions 0, …, N − 1, a SymPy permutation of them, or a shear
        """
        given = getattr(table, "array_form", getattr(table, "permutation", table))
        length = 1 << variable_count(len(given) if isinstance(given, Sized) else 0)
        if (mapping := as_affine_map(position_table(given, length))) is None:
            raise InputError(f"the permutation {shorten(table)} is not affine")
        return mapping

    @property
    def n(self) -> int:
        """The number of variables."""
        return len(self.matrix)

    @property
    def inverse(self) -> "AffineMap":
        """The map that undoes this one."""
        matrix = gf2.inverse(self.matrix)
        return AffineMap(matrix, matrix @ self.translation & 1)

    @property
    def permutation(self) -> NDArray[np.int64]:
        """The table p with p[j] = A·j + b. A word's image under the map is ``word[..., p]``."""
        place_values = 1 << np.arange(self.n)
        return gf2.span(place_values @ self.matrix) ^ place_values @ self.translation

    @property
    def order(self) -> int:
        """The least k > 0 for which the k-th power is the identity."""
        order = 1
        for start in (0, *(1 << i for i in range(self.n))):  # a map that fixes these fixes all
            table, steps = (self**order).permutation, 1
            position = table[start]
            while position != start:
                position, steps = table[position], steps + 1
            order *= steps
        return order

    def to_sympy(self) -> "Permutation":
        """The permutation of the positions. SymPy's ``p * q`` applies p first, unlike ``@``."""
        from sympy.combinatorics import Permutation

        return Permutation(self.permutation.tolist())

    def __call__(self, point: Any) -> Any:
        """A·x + b for a ``point`` of n bits or an array (..., n); a position for a position."""
        image = (
            points_at(positions_of(point, self.n), self.n) @ self.matrix.T & 1
        ) ^ self.translation
        return int(positions_of(image, self.n)) if isinstance(point, int | np.integer) else image

    def __pow__(self, exponent: int) -> "AffineMap":
        exponent = whole_number(exponent, "the exponent", None)
        base, power = self.inverse if exponent < 0 else self, AffineMap.identity(self.n)
        for digit in f"{abs(exponent):b}":
            power = power @ power @ base if digit == "1" else power @ power
        return power

    def __matmul__(self, other: "AffineMap") -> "AffineMap":
        if not isinstance(other, AffineMap):
            return NotImplemented
        if other.n != self.n:
            raise InputError(f"cannot compose maps on {self.n} and {other.n} variables")
        translation = self.matrix @ other.translation + self.translation
        return AffineMap(self.matrix @ other.matrix & 1, translation & 1)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AffineMap) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> bytes:
        return self.matrix.tobytes() + self.translation.tobytes()

    def __repr__(self) -> str:
        return f"AffineMap({self.matrix.tolist()}, {self.translation.tolist()})"

    def _repr_latex_(self) -> str:
        a, b = gf2.latex_matrix(self.matrix), gf2.latex_matrix(self.translation[:, None])
        return rf"$x \mapsto {a} x + {b}$"


def position_table(mapping: Any, length: int) -> NDArray[np.int64]:
    """The index table of a map, a SymPy permutation or a table, checked to permute ``length``."""
    try:
        given = getattr(mapping, "array_form", mapping)  # of a SymPy permutation
        table = np.asarray(getattr(given, "permutation", given))
    except ValueError:
        raise InputError("an index table must be one flat list of positions") from None
    if table.shape != (length,):
        hint = ""
        if given is not mapping:
            hint = (
                f": give SymPy's permutation size={length}, or if it permutes the variables, wrap "
                "it in AffineMap.from_variable_permutation"
            )
        raise InputError(
            f"the map has a table of shape {table.shape}, but the length is {length}{hint}"
        )
    if table.dtype.kind not in "iu" or (np.sort(table) != np.arange(length)).any():
        raise InputError(f"an index table must hold each integer from 0 to {length - 1} once")
    return table.astype(np.int64)


def codeword_table(mapping: Any, length: int) -> NDArray[np.int64]:
    """``position_table``, but a shear gives the table by which it acts on codewords."""
    return position_table(getattr(mapping, "on_codewords", mapping), length)


def as_affine_map(table: NDArray[np.int64]) -> AffineMap | None:
    """The affine map that has this index table, or None if the permutation is not affine."""
    bits = np.arange(len(table).bit_length() - 1)
    columns = table[1 << bits] ^ table[0]
    try:
        mapping = AffineMap(columns >> bits[:, None] & 1, table[0] >> bits & 1)
    except InputError:
        return None
    return mapping if np.array_equal(mapping.permutation, table) else None
