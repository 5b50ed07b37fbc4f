"""The polar-coded channels of 5G NR, bit for bit as in 3GPP TS 38.212. Sections are those of it."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from numbers import Integral
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ....support import Description, InputError, located, shorten, whole_number
from ...boolean import Bits, as_bits
from ..linear import LinearCode
from ..modified import CRC, CRCAidedCode, PrecodedCode, RateMatchedCode
from ..pictures import Picture, Positions
from .any_length import PUNCTURING_RATE
from .rankings import nr_ranking

MAX_SEGMENT_LENGTH = 8192
# Table 5.4.1.1-1: the order in which 32 equal parts of the mother word enter the circular buffer.
_SUB_BLOCKS = [0, 1, 2, 4, 3, 5, 6, 7, 8, 16, 9, 17, 10, 18, 11, 19]
_SUB_BLOCKS += [31 - block for block in reversed(_SUB_BLOCKS)]


@dataclass(frozen=True, repr=False)
class NRCode(LinearCode):
    """A polar-coded channel of 5G NR (3GPP TS 38.212), from A payload bits to E sent bits.

    The chain includes the CRC, the interleavers and the rate matching. Get one from
    ``nr_uci_code``, ``nr_dci_code`` or ``nr_bch_code``, which state the sizes allowed.

    Raises
    ------
    InputError : if the channel is unknown, or the standard does not have it at these sizes

    Examples
    --------
    >>> code = nr_uci_code(32, 108)
    >>> code.name, code.encode([1] * 32).shape, code.segments[0].crc
    ('nr-uci:32,108', (108,), CRC(name='11'))
    """

    channel: str
    """``uci`` or ``dci`` for uplink or downlink control information, or ``bch`` for broadcast."""
    payload: int
    """A, the bits of a message before its CRC."""
    length: int
    """E, the bits that are sent."""
    rnti: int = 0
    """The receiver's identifier, whose 16 bits are added to the CRC on the downlink; else 0."""

    def __post_init__(self) -> None:
        if not isinstance(self.channel, str) or self.channel not in _SIZE_CHECKS:
            known = ", ".join(_SIZE_CHECKS)
            raise InputError(f"unknown 5G channel {shorten(self.channel)}: use {known}")
        self._check_order()
        payload, length = _SIZE_CHECKS[self.channel](self.payload, self.length)
        rnti = whole_number(self.rnti, "the RNTI", 0, 0xFFFF)
        if rnti and self.channel != "dci":
            raise InputError(f"only the channel dci has an RNTI: leave it out for {self.channel}")
        for name, value in (("payload", payload), ("length", length), ("rnti", rnti)):
            object.__setattr__(self, name, value)

    def _check_order(self) -> None:
        """Refuse sizes that stand in the order of ``5g:N,K``, and say what to write instead."""
        a, e = self.payload, self.length
        if self.channel == "bch" or not all(isinstance(it, Integral) for it in (a, e)) or a <= e:
            return
        cause = f"nr-{self.channel}:A,E has the payload first and the length second, unlike 5g:N,K"
        with located(f"{cause}; with the two exchanged"):
            exchanged = NRCode(self.channel, e, a, self.rnti)
        raise InputError(f"{cause}: write {exchanged}")

    @property
    def dimension(self) -> int:
        """A, the bits of the payload."""
        return self.payload

    @property
    def name(self) -> str:
        """A name that ``parse_code`` reads back."""
        if self.channel == "bch":
            return "nr-bch"
        rnti = f",{self.rnti}" if self.rnti else ""
        return f"nr-{self.channel}:{self.payload},{self.length}{rnti}"

    @cached_property
    def segments(self) -> tuple[CRCAidedCode, ...]:  # pyright: ignore[reportIncompatibleMethodOverride]
        """The one or two code blocks, which follow each other. An odd last bit is zero."""
        a, e = self.payload, self.length
        if self.channel != "uci":
            return (_block(a, e, CRC("24c"), uplink=False),)
        count = _segment_count(a, e)
        size, crc = -(-a // count), CRC("6" if a < 20 else "11")
        fillers = [count * size - a, 0][:count]  # section 5.2.1
        return tuple(_block(size, e // count, crc, uplink=True, filler=k) for k in fillers)

    @cached_property
    def offset(self) -> Bits | None:  # pyright: ignore[reportIncompatibleMethodOverride]
        """The word of the zero payload. In section 7.3.2, 24 ones and the RNTI enter the CRC."""
        if self.channel != "dci":
            return None
        [block] = self.segments
        bits = block.crc.append([1] * 24 + [0] * self.payload)[24:]
        bits[-16:] ^= (self.rnti >> np.arange(16)[::-1] & 1).astype(np.uint8)
        return block.mother.encode(bits)

    @cached_property
    def picture(self) -> Picture:
        """That of its code block. Of two blocks, use each one's: together they need E ≤ 4096."""
        return self.segments[0].picture if len(self.segments) == 1 else super().picture

    @property
    def polar_rows(self) -> None:  # pyright: ignore[reportIncompatibleVariableOverride]
        """None, since no rows span a code with a CRC."""

    @property
    def packed_generator(self) -> None:
        """None, since the description is enough to rebuild G."""

    def describe(self) -> Description:
        """The channel and its sizes."""
        sizes = {"length": self.length, "dimension": self.payload}
        return {"family": f"nr-{self.channel}", **sizes, "rnti": self.rnti}

    def encode(self, bits: ArrayLike) -> Bits:
        """The E bits that are sent for the payloads ``bits``: (..., A) → (..., E)."""
        payloads = as_bits(bits, "the payload", self.payload)
        parts = np.split(payloads, [*accumulate(s.dimension for s in self.segments)], axis=-1)
        words = [segment.encode(part) for segment, part in zip(self.segments, parts, strict=False)]
        filler = np.zeros((*payloads.shape[:-1], self.length % len(self.segments)), np.uint8)
        return self.with_offset(np.concatenate([*words, filler], axis=-1))

    def read(self, words: Bits) -> Bits:
        words = self.with_offset(words)
        parts = np.split(words, [*accumulate(s.length for s in self.segments)], axis=-1)
        pairs = zip(self.segments, parts, strict=False)
        return np.concatenate([segment.read(part) for segment, part in pairs], axis=-1)

    def __repr__(self) -> str:
        return f"<NRCode {self.name}>"


def nr_uci_code(payload: int, length: int) -> NRCode:
    """The 5G NR code for uplink control information (TS 38.212, section 6.3.1).

    A payload below 20 bits gets a CRC of 6 bits and 3 parity-check bits, and a longer one a CRC of
    11. It is split into two code blocks if A ≥ 1013, or if A ≥ 360 and E ≥ 1088.

    Parameters
    ----------
    payload : A, from 12 to 1706. Shorter payloads do not use a polar code.
    length : E, the bits that are sent, up to 8192 for each code block

    Returns
    -------
    The whole chain, as an ``NRCode`` of dimension A and length E.

    Raises
    ------
    InputError : if a size is out of range, or E has no room for the payload and its check bits

    Examples
    --------
    >>> code = nr_uci_code(32, 108)
    >>> code.dimension, code.length, code.picture.mother_length
    (32, 108, 128)
    """
    return NRCode("uci", payload, length)


def nr_dci_code(payload: int, length: int, rnti: int = 0) -> NRCode:
    """The 5G NR code for downlink control information (TS 38.212, sections 7.3.2 to 7.3.4).

    An interleaver spreads the 24 bits of its CRC among the payload. Its words are a linear code
    plus a fixed ``offset``, since the CRC starts from 24 ones.

    Parameters
    ----------
    payload : A, from 12 to 140. The standard pads shorter payloads with zeros to 12 bits.
    length : E, the bits that are sent, from A + 24 to 8192
    rnti : the receiver's identifier, from 0 to 65,535, which is added to the last 16 CRC bits

    Returns
    -------
    The whole chain, as an ``NRCode`` of dimension A and length E.

    Raises
    ------
    InputError : if an argument is out of range

    Examples
    --------
    >>> code = nr_dci_code(40, 108, rnti=17)
    >>> code.name, bool(code.encode([0] * 40).any())
    ('nr-dci:40,108,17', True)
    """
    return NRCode("dci", payload, length, rnti)


def nr_bch_code() -> NRCode:
    """The 5G NR code for the broadcast channel (TS 38.212, sections 7.1.3 to 7.1.5).

    It takes the payload after scrambling. For the BCH codes of algebra, see ``extended_bch_code``.

    Returns
    -------
    The chain from 32 payload bits to 864 sent bits, as an ``NRCode``.

    Examples
    --------
    >>> code = nr_bch_code()
    >>> code.dimension, code.length, code.picture.mother_length
    (32, 864, 512)
    """
    return NRCode("bch", 32, 864)


def _uci_sizes(payload: int, length: int) -> tuple[int, int]:
    payload = whole_number(payload, "for the uplink's polar code, the payload A", 12, 1706)
    count = _segment_count(payload, whole_number(length, "E", 1))
    least = count * (-(-payload // count) + (6 + 3 if payload < 20 else 11))
    most = count * (MAX_SEGMENT_LENGTH + 1) - 1
    return payload, whole_number(length, f"at A = {payload}, E =", least, most)


def _dci_sizes(payload: int, length: int) -> tuple[int, int]:
    payload = whole_number(payload, "padded to at least 12 bits, the downlink's payload A", 12, 140)
    return payload, whole_number(length, f"at A = {payload}, E =", payload + 24, MAX_SEGMENT_LENGTH)


def _bch_sizes(payload: int, length: int) -> tuple[int, int]:
    if (sizes := (whole_number(payload, "A"), whole_number(length, "E"))) != (32, 864):
        raise InputError(f"the broadcast channel has (A, E) = (32, 864), not {shorten(sizes)}")
    return sizes


_SIZE_CHECKS = {"uci": _uci_sizes, "dci": _dci_sizes, "bch": _bch_sizes}


def _segment_count(payload: int, length: int) -> int:
    return 2 if payload >= 1013 or (payload >= 360 and length >= 1088) else 1


def _block(payload: int, e: int, crc: CRC, *, uplink: bool, filler: int = 0) -> CRCAidedCode:
    """One code block. A filler bit is a zero in front, which leaves the CRC as it is."""
    k, parity_bits = payload + crc.width, 3 * (crc.width == 6)
    length = _mother_length(k, e, 10 if uplink else 9)
    sent, shortened, barred = _bit_selection(k, e, length)
    ranking = nr_ranking(length)
    rows = ranking[~np.isin(ranking, barred)][-k - parity_bits :]
    parity_rows = _parity_rows(rows, parity_bits, lightest=e - k + 3 > 192)
    carriers = np.setdiff1d(rows, parity_rows)
    precoder = np.zeros((k, length), np.uint8)
    bits = np.arange(k) if uplink else _input_interleaver(k)
    precoder[bits, carriers] = 1
    for row in parity_rows:  # what a cyclic register of five cells has gathered by then
        precoder[bits, row] = (carriers < row) & ((row - carriers) % 5 == 0)
    mother = PrecodedCode(precoder[filler:], f"nr({length},{k})")
    sent = sent[_channel_interleaver(e)] if uplink else sent
    return CRCAidedCode(RateMatchedCode(mother, tuple(sent), tuple(shortened)), crc)


def _mother_length(k: int, e: int, most: int) -> int:
    """Section 5.3.1."""
    n = (e - 1).bit_length()
    n -= 16 * e <= 9 << n and 16 * k < 9 * e
    return 1 << max(min(n, math.ceil(math.log2(8 * k)), most), 5)


def _bit_selection(k: int, e: int, length: int) -> tuple[Positions, Positions, Positions]:
    """Sections 5.4.1.1 and 5.4.1.2: the positions sent and shortened, and the rows not to use."""
    buffer = np.arange(length).reshape(32, -1)[_SUB_BLOCKS].ravel()
    if e >= length:
        return np.resize(buffer, e), buffer[:0], buffer[:0]
    if k > PUNCTURING_RATE * e:
        return buffer[:e], buffer[e:], buffer[e:]
    weak = 3 * length / 4 - e / 2 if 4 * e >= 3 * length else 9 * length / 16 - e / 4
    return buffer[-e:], buffer[:0], np.append(buffer[:-e], np.arange(math.ceil(weak)))


def _parity_rows(rows: Positions, count: int, *, lightest: bool) -> list[int]:
    """Section 5.3.1.2: the least reliable rows, or in place of one the best of least weight."""
    chosen = rows[:count].tolist()
    if count and lightest:
        chosen[-1] = min(reversed(rows[count:].tolist()), key=int.bit_count)
    return chosen


def _input_interleaver(k: int) -> Positions:
    """Section 5.3.1.1. It moves each early CRC bit to just after the bits that it covers."""
    _, table = Path(__file__).with_name("nr_interleaver.txt").read_text().split("\n", 1)
    pattern = np.array(table.split(), np.intp)
    pattern -= len(pattern) - k
    return pattern[pattern >= 0]


def _channel_interleaver(e: int) -> Positions:
    """Section 5.4.1.3: write a triangle by its rows, and read it by its columns."""
    side = (math.isqrt(8 * e - 7) + 1) // 2
    columns = np.concatenate([np.arange(side - row) for row in range(side)])
    return np.argsort(columns[:e], kind="stable")
