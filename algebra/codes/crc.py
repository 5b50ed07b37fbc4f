"""The cyclic redundancy checks of 5G NR (3GPP TS 38.212, section 5.1), and codes that have one."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...support import Description, InputError, shorten
from ..boolean import Bits, as_bits
from .linear import LinearCode, RowForm
from .monomial import MonomialCode

# The exponents of each generator polynomial.
_POLYNOMIALS = {
    "6": (6, 5, 0),
    "11": (11, 10, 9, 5, 0),
    "16": (16, 12, 5, 0),
    "24a": (24, 23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0),
    "24b": (24, 23, 6, 5, 1, 0),
    "24c": (24, 23, 21, 20, 17, 15, 13, 12, 8, 4, 2, 1, 0),
}


@dataclass(frozen=True)
class CRC:
    """A 5G CRC, named ``6``, ``11``, ``16``, ``24a``, ``24b`` or ``24c``.

    Its bits follow the payload, so they take a code's last information rows.

    >>> CRC("6").append([1, 0])
    array([1, 0, 1, 0, 0, 0, 1, 1], dtype=uint8)
    """

    name: str

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", str(self.name).lower())
        if self.name not in _POLYNOMIALS:
            raise InputError(f"unknown CRC {shorten(self.name)}: use {', '.join(_POLYNOMIALS)}")

    @property
    def width(self) -> int:
        """The number of check bits."""
        return _POLYNOMIALS[self.name][0]

    @property
    def polynomial(self) -> int:
        """The generator polynomial, whose bit i is the coefficient of x^i."""
        return sum(1 << exponent for exponent in _POLYNOMIALS[self.name])

    def append(self, payload: ArrayLike) -> Bits:
        """The payload followed by its check bits, (..., A) → (..., A + width)."""
        bits = np.atleast_1d(as_bits(payload, "the payload"))
        checks = bits @ self._equations(bits.shape[-1] + self.width)[:, : bits.shape[-1]].T & 1
        return np.concatenate([bits, checks], axis=-1, dtype=np.uint8)

    def row_equations(self, code: MonomialCode) -> Bits:
        """For each check bit, the rows of ``code`` whose bits add up to zero: (width, N)."""
        equations = np.zeros((self.width, code.length), np.uint8)
        equations[:, code.information_flags] = self._equations(code.dimension)
        return equations

    def _equations(self, size: int) -> Bits:
        """Column k holds the coefficients of x^(size−1−k) modulo the polynomial, highest first."""
        remainders, power, polynomial = np.empty(size, np.int64), 1, self.polynomial
        for k in reversed(range(size)):
            remainders[k] = power
            power = min(power << 1, power << 1 ^ polynomial)
        return (remainders >> np.arange(self.width)[::-1, None] & 1).astype(np.uint8)


@dataclass(frozen=True)
class CRCAidedCode(LinearCode):
    """The words of a monomial code whose last information bits are the CRC of the others.

    >>> CRCAidedCode(MonomialCode.from_generators(16, [6]), CRC("6")).dimension
    2
    """

    mother: MonomialCode
    crc: CRC

    def __post_init__(self) -> None:
        if not isinstance(self.mother, MonomialCode):
            raise InputError(
                f"CRC {self.crc.name} takes the last rows of a monomial code, and {self.mother} "
                "has an encoder of its own: append the CRC in that encoder, not in the decoder"
            )
        object.__setattr__(self, "length", self.mother.length)
        if self.dimension < 1:
            raise InputError(
                f"CRC {self.crc.name} leaves no payload in {self.mother.dimension} information "
                "bits: use a shorter CRC or a larger dimension"
            )

    @property
    def dimension(self) -> int:
        """The bits of the payload."""
        return self.mother.dimension - self.crc.width

    def encode(self, bits: ArrayLike) -> Bits:
        """The codewords of the payloads ``bits``: (..., K) → (..., N)."""
        return self.mother.encode(self.crc.append(as_bits(bits, "the payload", self.dimension)))

    @property
    def row_form(self) -> RowForm:
        """The check bits are sums of the payload's rows."""
        free = self.mother.information_flags
        summed = np.flatnonzero(free)[self.dimension :].copy()
        free[summed] = False
        return RowForm(free, summed, self.crc.row_equations(self.mother))

    @property
    def packed_generator(self) -> None:
        """None, since the rows and the polynomial are enough to rebuild G."""

    def describe(self) -> Description:
        """The mother code, and what modifies it."""
        return self.mother.describe() | {"modifiers": [{"crc": hex(self.crc.polynomial)}]}
