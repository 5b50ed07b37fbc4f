"""The base of the codes that are made from another code."""

from abc import abstractmethod

from ....support import Description, InputError, TooLargeError, shorten
from ...boolean import Bits
from ..linear import MAX_MATRIX_ENTRIES, LinearCode

MAX_STORED_LENGTH = 1 << 10
_MAX_CUT_ENTRIES = 2 * MAX_MATRIX_ENTRIES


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
    def generator_matrix(self) -> Bits:
        """G, of shape (K, N). Each row is cut from a word of the first mother."""
        first = self.mother
        while isinstance(first, ModifiedCode):
            first = first.mother
        if first.length > 2 * self.length and self.dimension * first.length > _MAX_CUT_ENTRIES:
            raise TooLargeError(
                f"this needs the generator matrix of {self.label}, which is cut from "
                f"{self.dimension} words of length {first.length}, over the limit of 2^29 bits: "
                "start from a shorter code"
            )
        return super().generator_matrix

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
