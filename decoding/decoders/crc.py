"""The cyclic redundancy checks of 5G NR (3GPP TS 38.212, section 5.1)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...algebra import MonomialCode
from ...algebra.boolean import Bits, as_bits
from ...support import InputError, shorten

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
        polynomial = sum(1 << exponent for exponent in _POLYNOMIALS[self.name])
        remainders, power = np.empty(size, np.int64), 1
        for k in reversed(range(size)):
            remainders[k] = power
            power = min(power << 1, power << 1 ^ polynomial)
        return (remainders >> np.arange(self.width)[::-1, None] & 1).astype(np.uint8)
