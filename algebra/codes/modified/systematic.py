"""Systematic encoders, under which the message appears in the word."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ....support import Description, whole_number
from ...boolean import Bits, as_bits, gf2
from ..linear import MAX_MATRIX_LENGTH, LinearCode
from ..pictures import Picture, Positions
from .base import ModifiedCode, check_mother


@dataclass(frozen=True)
class SystematicCode(ModifiedCode):
    """The words of a code, with an encoder under which the message appears in the word.

    For a monomial code it appears at the information rows' positions, as in AFF3CT.

    Parameters
    ----------
    mother : any code but an ``NRCode``

    Raises
    ------
    InputError : if the mother is not such a code, or if N is over 4096 and the positions must be
        found by elimination, as for a code with a CRC

    Examples
    --------
    >>> from polaraut.algebra import parse_code
    >>> code = SystematicCode(parse_code("8:3"))
    >>> code.positions, code.encode([1, 0, 0, 1])
    (array([3, 5, 6, 7]), array([1, 0, 0, 1, 1, 0, 0, 1], dtype=uint8))
    """

    mother: LinearCode

    def __post_init__(self) -> None:
        check_mother(self.mother, "choose another encoder for")
        object.__setattr__(self, "length", self.mother.length)
        _ = self.positions  # refuses what is past the limit

    @property
    def dimension(self) -> int:
        """K, the bits of a message."""
        return self.mother.dimension

    @property
    def suffix(self) -> str:
        return "+systematic"

    @property
    def modifier(self) -> Description:
        return {"systematic": True}

    @cached_property
    def positions(self) -> Positions:
        """Where each bit of the message stands in the word."""
        if (own := self.mother.message_positions) is not None:
            return own
        what = "where +systematic needs an elimination, as after a CRC, the length"
        whole_number(self.length, what, 1, MAX_MATRIX_LENGTH)
        return np.array(self.mother.echelon.pivots, np.intp)

    @property
    def message_positions(self) -> Positions:
        return self.positions

    @property
    def picture(self) -> Picture:  # pyright: ignore[reportIncompatibleVariableOverride]
        """The mother's, since the words are the same."""
        return self.mother.picture

    @property
    def polar_rows(self) -> int | None:
        """The mother's, since the words are the same."""
        return self.mother.polar_rows

    def encode(self, bits: ArrayLike) -> Bits:
        """The codewords that hold the messages ``bits``: (..., K) → (..., N)."""
        wanted = as_bits(bits, "the message", self.dimension)
        if self.mother.message_positions is None:
            return gf2.product(wanted, self.mother.echelon.rows)
        words = self.mother.encode(wanted)
        while (missing := words[..., self.positions] ^ wanted).any():  # at most log N times
            words ^= self.mother.encode(missing)
        return words

    def read(self, words: Bits) -> Bits:
        return words[..., self.positions]

    def word_equations(self, equations: Bits) -> Bits:
        spread = np.zeros((len(equations), self.length), np.uint8)
        spread[:, self.positions] = equations
        return spread
