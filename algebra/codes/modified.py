"""What codes share that are made from another, and the simplest of them: a systematic encoder."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...support import Description, InputError, shorten
from ..boolean import Bits, as_bits, gf2
from .linear import LinearCode
from .pictures import Picture, Positions

MAX_STORED_LENGTH = 1 << 10


class ModifiedCode(LinearCode):
    """A code that is made from its ``mother`` by one modifier, as in ``rm:3,7+crc=6``."""

    mother: LinearCode

    @property
    @abstractmethod
    def suffix(self) -> str:
        """What follows the mother's name."""

    @property
    @abstractmethod
    def modifier(self) -> Description:
        """All that decides the modification, as plain values."""

    @property
    def name(self) -> str:
        """A name that ``parse_code`` reads back, if it reads the mother's."""
        return self.mother.name + self.suffix

    @property
    def label(self) -> str:
        """A name that is short enough for a legend."""
        return self.mother.label + self.suffix

    @property
    def polar_rows(self) -> int | None:  # pyright: ignore[reportIncompatibleVariableOverride]
        """None, since a modified code is in general not spanned by rows."""
        return None

    @property
    def packed_generator(self) -> bytes | None:
        """G, eight bits to a byte, for a code that is short enough to store it."""
        return super().packed_generator if self.length <= MAX_STORED_LENGTH else None

    def describe(self) -> Description:
        """The mother code, and what modifies it."""
        described = self.mother.describe()
        return described | {"modifiers": [*described.get("modifiers", []), self.modifier]}


def check_mother(code: LinearCode, action: str) -> None:
    """Raise ``InputError`` unless this is a code that can be modified."""
    if not isinstance(code, LinearCode):
        raise InputError(f"{shorten(code)} is not a code: make one with parse_code or MatrixCode")
    if code.segments != (code,):
        raise InputError(f"cannot {action} {code}, which is a complete chain of the standard")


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
        own = self.mother.message_positions
        return np.array(self.mother.echelon.pivots, np.intp) if own is None else own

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
