"""Cyclic redundancy checks, among them those of 5G NR (TS 38.212, 5.1), and codes that have one."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ....support import Converted, Description, InputError, shorten, warn, whole_number
from ...boolean import Bits, as_bits
from ..linear import LinearCode
from ..monomial import MonomialCode
from ..pictures import Picture, RowForm
from .base import ModifiedCode, check_mother

MAX_WIDTH = 32

# The exponents of each generator polynomial.
_POLYNOMIALS = {
    "6": (6, 5, 0),
    "11": (11, 10, 9, 5, 0),
    "16": (16, 12, 5, 0),
    "24a": (24, 23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0),
    "24b": (24, 23, 6, 5, 1, 0),
    "24c": (24, 23, 21, 20, 17, 15, 13, 12, 8, 4, 2, 1, 0),
}
_NAMES = {sum(1 << k for k in exponents): name for name, exponents in _POLYNOMIALS.items()}


@dataclass(frozen=True)
class CRC:
    """A cyclic redundancy check. Its register starts at zero, and its bits follow the payload.

    Parameters
    ----------
    name : a 5G CRC (``6``, ``11``, ``16``, ``24a``, ``24b`` or ``24c``), or any polynomial up to
        degree 32 as hexadecimal text with its leading term, such as ``"0x1d5"``

    Raises
    ------
    InputError : if the name is unknown, or the polynomial's degree is not from 1 to 32

    Examples
    --------
    >>> CRC("6").append([1, 0])
    array([1, 0, 1, 0, 0, 0, 1, 1], dtype=uint8)
    >>> CRC("0x1d5").width, CRC("0x61").name
    (8, '6')
    """

    name: str

    def __post_init__(self) -> None:
        name = str(self.name).strip().lower()
        if re.fullmatch("0x[0-9a-f]+", name):
            polynomial = int(name, 16)
            whole_number(polynomial.bit_length() - 1, "the CRC's degree", 1, MAX_WIDTH)
            name = _NAMES.get(polynomial, hex(polynomial))
            if polynomial % 2 == 0:
                full = hex(2 * polynomial + 1)
                warn(f"the CRC {name} has no constant term: if yours implies one, write {full}")
        elif name not in _POLYNOMIALS:
            raise InputError(
                f"unknown CRC {shorten(name)}: use {', '.join(_POLYNOMIALS)}, or a polynomial with "
                "its leading term, as text like 0x1d5"
            )
        object.__setattr__(self, "name", name)

    @property
    def width(self) -> int:
        """The number of check bits."""
        return self.polynomial.bit_length() - 1

    @property
    def polynomial(self) -> int:
        """The generator polynomial, whose bit i is the coefficient of x^i."""
        exponents = _POLYNOMIALS.get(self.name)
        return sum(1 << exponent for exponent in exponents) if exponents else int(self.name, 16)

    def append(self, payload: ArrayLike) -> Bits:
        """The ``payload`` followed by its check bits: (..., A) → (..., A + width)."""
        bits = np.atleast_1d(as_bits(payload, "the payload"))
        checks = bits @ self.equations(bits.shape[-1] + self.width)[:, : bits.shape[-1]].T & 1
        return np.concatenate([bits, checks], axis=-1, dtype=np.uint8)

    def row_equations(self, code: MonomialCode) -> Bits:
        """For each check bit, the rows of ``code`` whose bits add up to zero: (width, N)."""
        equations = np.zeros((self.width, code.length), np.uint8)
        equations[:, code.information_flags] = self.equations(code.dimension)
        return equations

    def equations(self, size: int) -> Bits:
        """The parity checks on a payload and its CRC, of ``size`` bits together: (width, size).

        Column k is x^(size−1−k) modulo the polynomial.
        """
        remainders, power, polynomial = np.empty(size, np.int64), 1, self.polynomial
        for k in reversed(range(size)):
            remainders[k] = power
            power = min(power << 1, power << 1 ^ polynomial)
        return (remainders >> np.arange(self.width)[::-1, None] & 1).astype(np.uint8)


@dataclass(frozen=True)
class CRCAidedCode(ModifiedCode):
    """The words of a code whose last message bits are the CRC of the others, the *payload*.

    Its messages are the payloads, so its dimension and rate do not count the CRC.

    Parameters
    ----------
    mother : the code that carries the payload and the CRC; any but an ``NRCode``
    crc : a ``CRC`` or its name

    Raises
    ------
    InputError : if the mother is not such a code, or the CRC is unknown or leaves no payload

    Examples
    --------
    >>> CRCAidedCode(MonomialCode.from_generators(16, [6]), CRC("6")).dimension
    2
    """

    mother: LinearCode
    crc: Converted[CRC, str]

    def __post_init__(self) -> None:
        check_mother(self.mother, "add a CRC to")
        if not isinstance(self.crc, CRC):
            object.__setattr__(self, "crc", CRC(self.crc))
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

    @property
    def suffix(self) -> str:
        return f"+crc={self.crc.name}"

    @property
    def modifier(self) -> Description:
        return {"crc": hex(self.crc.polynomial)}

    @property
    def unchecked(self) -> LinearCode:
        """The mother code."""
        return self.mother

    @cached_property
    def checks(self) -> Bits:
        """The equations that tell its words from the mother's others: (width, N)."""
        return self.mother.word_equations(self.crc.equations(self.mother.dimension))

    @cached_property
    def picture(self) -> Picture:
        """The mother's, with more checks."""
        inner = self.mother.picture
        return replace(inner, checks=np.vstack([inner.checks, inner.on_mother(self.checks)]))

    def encode(self, bits: ArrayLike) -> Bits:
        """The codewords of the payloads ``bits``: (..., K) → (..., N)."""
        return self.mother.encode(self.crc.append(as_bits(bits, "the payload", self.dimension)))

    def read(self, words: Bits) -> Bits:
        return self.mother.read(words)[..., : self.dimension]

    def word_equations(self, equations: Bits) -> Bits:
        return self.mother.word_equations(np.pad(equations, [(0, 0), (0, self.crc.width)]))

    @property
    def row_form(self) -> RowForm | None:
        """In a monomial code, the check bits are sums of the payload's rows."""
        if not isinstance(self.mother, MonomialCode):
            return None
        free = self.mother.information_flags
        summed = np.flatnonzero(free)[self.dimension :].copy()
        free[summed] = False
        return RowForm(free, summed, self.crc.row_equations(self.mother))

    @property
    def packed_generator(self) -> bytes | None:
        """None for a monomial code, whose rows and polynomial are enough to rebuild G."""
        return None if isinstance(self.mother, MonomialCode) else super().packed_generator
