"""Monomial codes: the spans of sets of rows of the polar transform."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...support import Description, InputError, digest, shorten, whole_number
from ..boolean import (
    AffineMap,
    Bits,
    Monomial,
    Polynomial,
    as_bits,
    polar_transform,
    position_table,
    rowsets,
    shared_variable_count,
)
from ..groups import BLTA, Profile, group_of, stabilizer_profile
from .linear import LinearCode, RowForm

MAX_CHECKED_LENGTH = 1 << 16
MAX_MATRIX_ENTRIES = 1 << 28
MAX_LABEL = 32


class NotDecreasingError(InputError):
    """A result about decreasing codes was asked of a code that is not decreasing."""


@dataclass(frozen=True, repr=False)
class MonomialCode(LinearCode):
    """The code spanned by a set I of rows of G = [[1,0],[1,1]]^⊗n. It is immutable and hashable.

    Any set of rows is a code that encodes and decodes. The generators, the affine group and the
    number of lightest words come from theorems on *decreasing* sets, and raise
    ``NotDecreasingError`` for any other. ``a + b`` is the sum of two codes, ``a & b`` their
    intersection, and ``a <= b`` says that a is a subcode of b.

    >>> code = MonomialCode.from_generators(256, [31, 57])
    >>> code.dimension, code.profile, code.min_distance, code.min_weight_count
    (128, (3, 5), 16, 69936)
    """

    length: int
    """N = 2^n."""
    row_mask: int
    """The information set as one integer, whose bit l stands for row l."""
    origin: str | None = field(default=None, compare=False)
    """The name of the construction that gave the code, if any."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "length", 1 << rowsets.variable_count(self.length))
        object.__setattr__(self, "row_mask", rowsets.checked_mask(self.row_mask, self.n))

    @classmethod
    def from_information_set(cls, length: int, rows: Iterable[int]) -> Self:
        """The code spanned by ``rows``."""
        return cls(length, rowsets.mask_from_rows(rows, rowsets.variable_count(length)))

    @classmethod
    def from_frozen_set(cls, length: int, rows: Iterable[int]) -> Self:
        """The code spanned by all rows but ``rows``."""
        n = rowsets.variable_count(length)
        return cls(length, rowsets.all_rows(n) ^ rowsets.mask_from_rows(rows, n))

    @classmethod
    def from_generators(cls, length: int, rows: Iterable[int]) -> Self:
        """The smallest decreasing code that has ``rows``."""
        n = rowsets.variable_count(length)
        return cls(length, rowsets.down_set(rowsets.mask_from_rows(rows, n), n))

    @classmethod
    def from_monomials(cls, monomials: Iterable[Monomial]) -> Self:
        """The code spanned by one or more monomials."""
        given = list(monomials)
        n = shared_variable_count(given)
        if n is None:
            raise InputError("no monomials were given: the zero code is MonomialCode(N, 0)")
        return cls.from_information_set(1 << n, {f.row for f in given})

    @property
    def n(self) -> int:
        """The number of variables."""
        return self.length.bit_length() - 1

    @property
    def dimension(self) -> int:
        """K, the number of information rows."""
        return self.row_mask.bit_count()

    @cached_property
    def information_set(self) -> tuple[int, ...]:
        """The information rows, ascending."""
        return rowsets.rows_of(self.row_mask)

    @property
    def monomials(self) -> tuple[Monomial, ...]:
        """The information set as monomials, in the order of their rows."""
        return tuple(Monomial.from_row(row, self.n) for row in self.information_set)

    @cached_property
    def frozen_set(self) -> tuple[int, ...]:
        """The other rows, ascending."""
        return rowsets.rows_of(self.row_mask ^ rowsets.all_rows(self.n))

    @property
    def information_flags(self) -> NDArray[np.bool_]:
        """For each row, whether it carries information."""
        return rowsets.flags_from_mask(self.row_mask, self.n)

    @property
    def name(self) -> str:
        """A name that ``parse_code`` reads back: ``N:I_min`` for every decreasing code."""
        if self.is_decreasing:
            return f"{self.length}:{','.join(map(str, self.generators))}"
        return self.origin or f"mask:{self.length},{self.row_mask:x}"

    @property
    def label(self) -> str:
        """The construction or the name, or if that is long, the size and a short digest."""
        if len(name := self.origin or self.name) <= MAX_LABEL:
            return name
        return f"({self.length},{self.dimension}) {digest(hex(self.row_mask))[:6]}"

    @property
    def polar_rows(self) -> int:  # pyright: ignore[reportIncompatibleVariableOverride]
        """The row mask."""
        return self.row_mask

    @property
    def row_form(self) -> RowForm:
        """The information rows are free, and no row is a sum."""
        no_sums = np.empty(0, np.intp), np.empty((0, self.length), np.uint8)
        return RowForm(self.information_flags, *no_sums)

    @property
    def packed_generator(self) -> None:
        """None, since the rows are enough to rebuild G."""

    def describe(self) -> Description:
        """The length and the rows, which are all that decides the encoder."""
        return {"family": "monomial", "length": self.length, "rows": f"{self.row_mask:x}"}

    @cached_property
    def _lower_covers(self) -> int:
        return rowsets.lower_covers(self.row_mask, self.n)

    @property
    def is_decreasing(self) -> bool:
        """Whether g ∈ I and f ≼ g imply f ∈ I."""
        return not self._lower_covers & ~self.row_mask

    @property
    def order_violation(self) -> tuple[int, int] | None:
        """An information row and a more reliable frozen row, or None for a decreasing code."""
        return next(rowsets.broken_steps(self.row_mask, self.n), None)

    @property
    def decreasing_closure(self) -> "MonomialCode":
        """The smallest decreasing code that contains this one."""
        return MonomialCode(self.length, rowsets.down_set(self.row_mask, self.n))

    def require_decreasing(self, purpose: str) -> None:
        """Raise ``NotDecreasingError`` unless the code is decreasing, as ``purpose`` needs."""
        if not self.is_decreasing and (violation := self.order_violation):
            raise NotDecreasingError(
                f"{purpose} needs a decreasing code, and this one is not: it has row "
                f"{violation[0]} but lacks the more reliable row {violation[1]}. The smallest "
                f"decreasing code around it is {self.decreasing_closure.name}"
            )

    @cached_property
    def generators(self) -> tuple[int, ...]:
        """I_min: the information rows that no other implies, ascending."""
        self.require_decreasing("I_min")
        return rowsets.rows_of(self.row_mask & ~self._lower_covers)

    @cached_property
    def profile(self) -> Profile:
        """The block sizes s of Stab(I), from x_0 up."""
        self.require_decreasing("the BLTA group")
        return stabilizer_profile(self.row_mask, self.n)

    @property
    def affine_group(self) -> BLTA:
        """The group of all affine automorphisms. The code may have other automorphisms too."""
        return group_of(self.profile)

    @cached_property
    def degree(self) -> int | None:
        """The largest degree r of a monomial, or None for the zero code."""
        return rowsets.top_degree(self.row_mask, self.n)

    @property
    def min_distance(self) -> int | None:
        """d = 2^(n−r), which holds for every set of rows; None for the zero code."""
        return None if self.degree is None else self.length >> self.degree

    @property
    def min_weight_count(self) -> int | None:
        """The number of words of weight d; None for the zero code.

        They are the LTA orbits of the monomials of degree r (Bardet, Dragoi, Otmani and Tillich).
        """
        self.require_decreasing("the formula for the number of lightest words")
        if self.degree is None:
            return None
        orbits = _rows_by_orbit_size(self.n, self.degree)
        return sum(size * (self.row_mask & rows).bit_count() for size, rows in orbits)

    @property
    def generator_matrix(self) -> Bits:
        """The information rows of G, of shape (K, N)."""
        return self._rows_of_g(self.information_set)

    @property
    def parity_check_matrix(self) -> Bits:
        """H, of shape (N − K, N), with H·c = 0 just for codewords: the frozen columns of G."""
        mirrored = [self.length - 1 - row for row in self.frozen_set]
        return self._rows_of_g(mirrored)[:, ::-1].copy()

    def _rows_of_g(self, rows: Sequence[int]) -> Bits:
        if len(rows) * self.length > MAX_MATRIX_ENTRIES:
            raise InputError(
                f"a {len(rows)} × {self.length} matrix is over the limit of 2^28 entries: "
                "encode and is_codeword work without one"
            )
        units = np.zeros((len(rows), self.length), np.uint8)
        units[np.arange(len(rows)), list(rows)] = 1
        return polar_transform(units)

    @property
    def dual(self) -> "MonomialCode":
        """The words orthogonal to all codewords: the span of the frozen monomials' complements.

        It is a monomial code just when I has all divisors of its members, as decreasing sets do.

        >>> MonomialCode.from_generators(32, [15]).dual.name  # RM(1,5) and RM(3,5)
        '32:3'
        """
        for i in range(self.n):
            divisors = (self.row_mask & rowsets.rows_with_variable(self.n, i)) << (1 << i)
            if missing := divisors & ~self.row_mask:
                row = missing.bit_length() - 1
                raise InputError(
                    f"the dual is not a monomial code, since this code has row {row - (1 << i)} "
                    f"but lacks its divisor, row {row}: parity_check_matrix spans the dual"
                )
        frozen = self.row_mask ^ rowsets.all_rows(self.n)
        return MonomialCode(self.length, rowsets.complements(frozen, self.n))

    def encode(self, bits: ArrayLike) -> Bits:
        """The codewords u·G, (..., K) → (..., N). The bits fill the rows in ascending order.

        >>> MonomialCode.from_generators(4, [1]).encode([1, 0, 1])
        array([0, 0, 1, 1], dtype=uint8)
        """
        message = as_bits(bits, "the message", self.dimension)
        u = np.zeros((*message.shape[:-1], self.length), np.uint8)
        u[..., self.information_flags] = message
        return polar_transform(u)

    def message(self, words: ArrayLike) -> Bits:
        """The messages that encode to ``words``, (..., N) → (..., K)."""
        u = polar_transform(as_bits(words, "the word", self.length))
        flags = self.information_flags
        if u[..., ~flags].any():
            raise InputError("a word is not a codeword, so it has no message: decode it first")
        return u[..., flags]

    def is_codeword(self, words: ArrayLike) -> NDArray[np.bool_]:
        """For each word, whether it is in the code, (..., N) → (...)."""
        u = polar_transform(as_bits(words, "the word", self.length))
        return np.logical_not(u[..., ~self.information_flags].any(axis=-1))

    def is_preserved_by(self, mapping: AffineMap | ArrayLike) -> bool:
        """Whether an affine map or an index table takes every row of the code to a codeword.

        This tests the definition and uses no theorem, so it serves any code up to N = 2^16.
        """
        whole_number(self.length, "the length for checking a map", 1, MAX_CHECKED_LENGTH)
        table = position_table(mapping, self.length)
        flags = self.information_flags
        rows = np.flatnonzero(flags)
        for start in range(0, len(rows), 1024):
            index = np.arange(min(1024, len(rows) - start))
            units = np.zeros((16, self.length), np.uint64)[: (len(index) + 63) // 64]
            units[index // 64, rows[start + index]] = np.uint64(1) << (index % 64).astype(np.uint64)
            if polar_transform(polar_transform(units)[:, table])[:, ~flags].any():
                return False
        return True

    def _mask_of(self, other: "MonomialCode") -> int:
        if not isinstance(other, MonomialCode) or other.length != self.length:
            raise InputError(f"{shorten(other)} is not a code of length {self.length}")
        return other.row_mask

    def __add__(self, other: "MonomialCode") -> "MonomialCode":
        return MonomialCode(self.length, self.row_mask | self._mask_of(other))

    def __and__(self, other: "MonomialCode") -> "MonomialCode":
        return MonomialCode(self.length, self.row_mask & self._mask_of(other))

    def __le__(self, other: "MonomialCode") -> bool:
        return not self.row_mask & ~self._mask_of(other)

    def __contains__(self, f: Monomial | Polynomial) -> bool:
        """Whether a monomial, or every term of a polynomial, is in the information set."""
        if not isinstance(f, Monomial | Polynomial):
            raise InputError(f"{shorten(f)} is no polynomial: for a word, use is_codeword")
        return not (f.polynomial if isinstance(f, Monomial) else f).outside(self)

    def __repr__(self) -> str:
        if self.is_decreasing:
            return f"MonomialCode.from_generators({self.length}, {list(self.generators)})"
        return f"MonomialCode({self.length}, {self.row_mask:#x})"

    def _repr_latex_(self) -> str:
        label = r"I_{\min}" if self.is_decreasing else "I"
        rows = self.generators if self.is_decreasing else self.information_set
        terms = [Monomial.from_row(row, self.n).latex for row in rows[:32]]
        listed = ", ".join(terms + [r"\dots"] * (len(rows) > 32))
        return rf"$({self.length}, {self.dimension})\text{{ code with }}{label} = \{{{listed}\}}$"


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
