"""Rate matching: shortening, puncturing and repetition."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ....support import (
    Converted,
    Description,
    InputError,
    at_most,
    digest,
    int_if_whole,
    shorten,
    whole_number,
)
from ...boolean import MAX_VARIABLES, Bits, as_bits, gf2, rowsets
from ..linear import MAX_MATRIX_LENGTH, LinearCode
from ..monomial import MonomialCode
from ..pictures import Picture, Positions
from .base import ModifiedCode, check_mother
from .systematic import SystematicCode

MAX_LENGTH = 1 << MAX_VARIABLES


@dataclass(frozen=True, repr=False)
class RateMatchedCode(ModifiedCode):
    """Some positions of a code's words, in any order and any number of times.

    The code that they come from is the *mother*. A position that is neither sent nor shortened is
    *punctured*. ``shortened_code`` and ``punctured_code`` make the usual cases.

    Parameters
    ----------
    mother : any code but a systematic one or an ``NRCode``
    sent : for each bit of the new word, its position in the mother's
    shortened : positions that are not sent, because only the words that are zero there are used
    origin : the name of the construction that gave the code, if any
    spelling : the code's ``name``, where that is not the mother's with a suffix

    Raises
    ------
    InputError : if a position is out of range or both sent and shortened, nothing is sent, a code
        with a CRC is shortened, or two messages differ only in punctured positions. Patterns that
        do more than remove or avoid rows of the polar transform need N ≤ 4096.

    Examples
    --------
    >>> from polaraut.algebra import parse_code
    >>> RateMatchedCode(parse_code("4:2"), [0, 1, 1, 2], shortened=[3]).generator_matrix
    array([[1, 0, 0, 1]], dtype=uint8)
    """

    mother: LinearCode
    sent: Converted[tuple[int, ...], Iterable[int]]
    shortened: Converted[tuple[int, ...], Iterable[int]] = ()  # pyright: ignore[reportAssignmentType]
    _: KW_ONLY
    origin: str | None = field(default=None, compare=False)
    spelling: str | None = field(default=None, compare=False)
    """Its name, where that is not the mother's with a suffix."""

    def __post_init__(self) -> None:
        check_mother(self.mother, "shorten or puncture")
        sent, zeros = (_positions(given, self.mother) for given in (self.sent, self.shortened))
        if both := set(sent) & set(zeros):
            raise InputError(f"position {min(both)} is both sent and shortened: choose one")
        object.__setattr__(self, "sent", sent)
        object.__setattr__(self, "shortened", tuple(sorted(set(zeros))))
        object.__setattr__(self, "length", whole_number(len(sent), "the length that is left", 1))
        if _is_systematic(self.mother):
            raise InputError(
                "shortening or puncturing could take the message out of the word: put +systematic "
                "after them"
            )
        if zeros and len(self.mother.picture.checks):
            raise InputError("shortening would fix the check bits: put +shorten before +crc")
        if self.dimension > self.length or not (self._reads_through or self._has_full_rank):
            raise InputError(
                f"two messages of {self.mother} differ only in punctured positions, so no decoder "
                "could tell them apart: puncture fewer, or freeze the rows that they affect"
            )

    @cached_property
    def subcode(self) -> LinearCode:
        """The mother's words that are zero at the shortened positions, at the mother's length."""
        mother, zeros = self.mother, self.shortened
        if not zeros:
            return mother
        if isinstance(mother, MonomialCode):
            fixed = rowsets.mask_from_rows(zeros, mother.n)
            rest = mother.row_mask & ~fixed
            if not rowsets.divisors(fixed, mother.n) & rest:  # no other row has ones there
                return MonomialCode(mother.length, rest)
        return _ZeroAt(mother, zeros)

    @property
    def dimension(self) -> int:
        """K, the bits of a message."""
        return self.subcode.dimension

    @cached_property
    def punctured(self) -> tuple[int, ...]:
        """The mother's positions that are neither sent nor shortened."""
        return tuple(sorted(set(range(self.mother.length)) - {*self.sent, *self.shortened}))

    @property
    def suffix(self) -> str:
        size, zeros = self.mother.length, len(self.shortened)
        if self.sent == tuple(range(size - zeros)):
            return f"+shorten={zeros}"
        if self.sent == tuple(range(size - self.length, size)) and not zeros:
            return f"+puncture={size - self.length}"
        return f"+matched({self.length},{self.modifier['sent'][:6]})"

    @property
    def name(self) -> str:
        """A name that ``parse_code`` reads back, if the pattern is one of the usual two."""
        return self.spelling or super().name

    @property
    def label(self) -> str:
        """The construction, or a name that is short enough for a legend."""
        return self.origin or super().label

    @property
    def modifier(self) -> Description:
        return {"sent": digest(str([self.sent, self.shortened]))}

    @cached_property
    def picture(self) -> Picture:
        """The subcode's, with fewer positions sent. Its envelope is the mother's."""
        inner = self.subcode.picture
        known = inner.known.copy()
        known[inner.sent[list(self.shortened)]] = True
        envelope = self.mother.picture.envelope
        return replace(inner, sent=inner.sent[self._sent], known=known, envelope=envelope)

    @property
    def message_positions(self) -> Positions | None:
        if (inner := self.subcode.message_positions) is None:
            return None
        return self._places[inner] if (self._places[inner] >= 0).all() else None

    def encode(self, bits: ArrayLike) -> Bits:
        """The codewords of the messages ``bits``: (..., K) → (..., N)."""
        return self.subcode.encode(bits).take(self._sent, axis=-1)

    def read(self, words: Bits) -> Bits:
        if not self._reads_through:
            return super().read(words)
        return self.subcode.read(words[..., self._places] & (self._places >= 0))

    def word_equations(self, equations: Bits) -> Bits:
        if not self._reads_through:
            return super().word_equations(equations)
        is_first = self._places[self._sent] == np.arange(self.length)
        return self.subcode.word_equations(equations)[:, self._sent] & is_first

    @cached_property
    def _sent(self) -> Positions:
        return np.array(self.sent, np.intp)

    @cached_property
    def _places(self) -> Positions:
        """For each position of the mother, where it is first sent, or −1."""
        places = np.full(self.mother.length, -1)
        positions, firsts = np.unique(self._sent, return_index=True)
        places[positions] = firsts
        return places

    @cached_property
    def _reads_through(self) -> bool:
        """Whether the mother reads its messages without the punctured positions.

        Random words on those show that, but for a chance of 2^−64.
        """
        noise = np.zeros((64 * bool(self.punctured), self.mother.length), np.uint8)
        size = len(noise), len(self.punctured)
        noise[:, list(self.punctured)] = np.random.default_rng(0).integers(0, 2, size, np.uint8)
        if reaches := bool(self.subcode.read(noise).any()):
            what = "where puncturing reaches an information row, the length"
            whole_number(self.length, what, 1, MAX_MATRIX_LENGTH)
        return not reaches

    @property
    def _has_full_rank(self) -> bool:
        return gf2.rank(self.generator_matrix) == self.dimension

    def __repr__(self) -> str:
        size = f"of length {self.length} and dimension {self.dimension}"
        return f"<RateMatchedCode {self.label}, {size}>"


class _ZeroAt(LinearCode):
    """The words of any code that are zero at some positions, for a part of its messages."""

    def __init__(self, code: LinearCode, positions: tuple[int, ...]) -> None:
        what = "for shortening at such positions, the length"
        self.length = whole_number(code.length, what, 1, MAX_MATRIX_LENGTH)
        self._code, self._positions = code, np.array(positions)
        self._basis, self._kept = gf2.null_space(code.generator_matrix[:, self._positions].T)

    @property
    def dimension(self) -> int:
        return len(self._basis)

    def encode(self, bits: ArrayLike) -> Bits:
        message = as_bits(bits, "the message", self.dimension)
        return self._code.encode(gf2.product(message, self._basis))

    def read(self, words: Bits) -> Bits:
        return self._code.read(words)[..., self._kept]

    def word_equations(self, equations: Bits) -> Bits:
        spread = np.zeros((len(equations), self._code.dimension), np.uint8)
        spread[:, self._kept] = equations
        return self._code.word_equations(spread)

    @cached_property
    def picture(self) -> Picture:
        whole = self._code.picture
        units = whole.sent[self._positions, None] == np.arange(whole.mother_length)
        return whole.restricted(units.astype(np.uint8))


def shortened_code(code: LinearCode, positions: int | Iterable[int]) -> RateMatchedCode:
    """The words of a code that are zero at some positions, without those positions.

    Parameters
    ----------
    code : any code but a systematic one, one with a CRC, or an ``NRCode``
    positions : the positions, or how many of the last

    Returns
    -------
    The shorter code. Each position lowers the dimension by at most one.

    Raises
    ------
    InputError : if a position is out of range or none is left. Also if N is over 4096, unless the
        code is monomial and shortening just removes rows, as it does at the last positions.

    Examples
    --------
    >>> from polaraut.algebra import parse_code
    >>> shortened_code(parse_code("rm:3,7"), 8)
    <RateMatchedCode 128:15+shorten=8, of length 120 and dimension 56>
    """
    left_out = _chosen(code, positions, "shorten", last=True)
    return RateMatchedCode(code, _others(code, left_out), left_out)


def punctured_code(code: LinearCode, positions: int | Iterable[int]) -> RateMatchedCode:
    """All words of a code, without some positions.

    Parameters
    ----------
    code : any code but a systematic one or an ``NRCode``
    positions : the positions, or how many of the first

    Returns
    -------
    The shorter code, which has the same dimension.

    Raises
    ------
    InputError : if a position is out of range, none is left, or two messages would share a word.
        Also if puncturing reaches an information row and over 4096 positions are left.

    Examples
    --------
    >>> from polaraut.algebra import parse_code
    >>> punctured_code(parse_code("rm:1,3"), 1)  # the Hamming code
    <RateMatchedCode 8:3+puncture=1, of length 7 and dimension 4>
    """
    return RateMatchedCode(code, _others(code, _chosen(code, positions, "puncture", last=False)))


def _chosen(code: LinearCode, given: int | Iterable[int], verb: str, last: bool) -> tuple[int, ...]:
    check_mother(code, verb)
    if isinstance(given, Iterable):
        return _positions(given, code)
    count = whole_number(given, f"the number of positions to {verb}", 0, code.length - 1)
    return tuple(range(code.length - count, code.length) if last else range(count))


def _others(code: LinearCode, positions: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(sorted(set(range(code.length)) - set(positions)))


def _positions(given: Iterable[int], code: LinearCode) -> tuple[int, ...]:
    if not isinstance(given, Iterable):
        raise InputError(f"the positions must be a list, not {shorten(given)}: add brackets")
    listed = at_most(given, MAX_LENGTH, "positions")
    if any(isinstance(value, bool | np.bool_) for value in listed):
        raise InputError("positions must be indices, not flags: pass numpy.flatnonzero(flags)")
    return tuple(whole_number(int_if_whole(j), "position", 0, code.length - 1) for j in listed)


def _is_systematic(code: LinearCode) -> bool:
    inner = isinstance(code, ModifiedCode) and _is_systematic(code.mother)
    return inner or isinstance(code, SystematicCode)
