"""The decoder protocol, and the base of the decoders that work on blocks of 16 frames."""

import threading
from abc import ABC, abstractmethod
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...algebra import MonomialCode
from ...algebra.boolean import Bits, as_bits
from ...support import InputError, shorten, whole_number, worker_count
from ..kernels import LANES, LLR_FLOOR, LLR_LIMIT, Llrs, Words, aligned, layout
from .crc import CRC

MAX_LENGTH = 1 << 16
# The LLRs that one call of a kernel handles: enough to hide Python, few enough to stay in cache.
_BATCH_BYTES = 1 << 21


@runtime_checkable
class Decoder(Protocol):
    """Anything with a ``decode`` method runs in ``simulate`` and as the branch of an ensemble.

    Two attributes are optional. ``name`` labels the results and tells them apart in a store.
    ``thread_safe = True`` lets several threads call ``decode`` at once.
    """

    def decode(self, llrs: Any, /) -> Any:
        """Codewords from LLRs log P(0)/P(1): (..., N) floats → (..., N) bits."""
        ...


class BlockDecoder(ABC):
    """A decoder with no state, whose kernel takes frames in blocks."""

    code: MonomialCode
    rule: str
    crc: CRC | None = None
    thread_safe = True

    @property
    @abstractmethod
    def name(self) -> str:
        """The name that results carry."""

    @property
    def ensemble_description(self) -> str | None:
        """Where the permutations come from, for a decoder that has any."""
        return None

    @property
    def batch_blocks(self) -> int:
        """How many blocks to pass to ``decode_blocks`` at a time."""
        return max(1, _BATCH_BYTES // (4 * LANES * self.code.length))

    @abstractmethod
    def decode_blocks(self, llrs: Llrs) -> Words:
        """(blocks, N, 16) LLRs within the limit → (blocks, N) packed words."""

    def _decode_copies(self, llrs: Llrs) -> Words:
        """``decode_blocks`` for one block that holds 16 copies of a frame."""
        return self.decode_blocks(llrs)

    def decode(self, llrs: ArrayLike, *, workers: int | None = None) -> Bits:
        """Codewords from LLRs log P(0)/P(1): (..., N) floats → (..., N) bits.

        A large batch is shared among ``workers`` threads, by default one for each core.
        """
        received = checked_llrs(llrs, self.code.length)
        frames = received.reshape(-1, self.code.length)
        words = np.empty(frames.shape, np.uint8)
        batch = LANES * self.batch_blocks
        run = self._decode_copies if len(frames) == 1 else self.decode_blocks

        def decode_batch(start: int) -> None:
            blocks = as_blocks(frames[start : start + batch])
            layout.from_blocks(run(blocks), words[start : start + batch])

        starts = range(0, len(frames), batch)
        threads = 1 if workers is None and len(starts) < 2 else worker_count(workers)
        if threads == 1:
            for start in starts:
                decode_batch(start)
        else:
            with ThreadPoolExecutor(threads) as pool:
                list(pool.map(decode_batch, starts))
        return words.reshape(received.shape)


class ForeignDecoder(BlockDecoder):
    """A user's decoder, behind the interface of ours."""

    def __init__(self, decoder: Decoder, code: MonomialCode) -> None:
        check_code(code)
        self.decoder, self.code = decoder, code
        self.rule = str(getattr(decoder, "rule", "own"))
        self._lock = None if getattr(decoder, "thread_safe", False) else threading.Lock()

    @property
    def name(self) -> str:
        return str(getattr(self.decoder, "name", type(self.decoder).__name__))

    def decode_blocks(self, llrs: Llrs) -> Words:
        blocks, length, _ = llrs.shape
        if not blocks:
            return np.empty((0, length), np.uint32)
        frames = llrs.transpose(0, 2, 1).astype(np.float64, order="C").reshape(-1, length)
        with self._lock or threading.Lock():
            words = as_bits(self.decoder.decode(frames), f"the output of {self.name}").copy()
        if words.shape != frames.shape:
            raise InputError(
                f"{self.name} returned shape {words.shape} for LLRs of shape {frames.shape}: "
                "decode must return whole codewords, not messages"
            )
        lanes = np.arange(LANES, dtype=np.uint32)[:, None]
        return (words.reshape(blocks, LANES, length) << lanes).sum(axis=1, dtype=np.uint32)

    def __reduce__(self) -> tuple[Any, ...]:
        return ForeignDecoder, (self.decoder, self.code)


def as_block_decoder(decoder: Decoder, code: MonomialCode) -> BlockDecoder:
    """Any decoder for ``code``, with the block interface."""
    if not isinstance(decoder, Decoder) or isinstance(decoder, type | bytes):
        raise InputError(f"{shorten(decoder)} is not a decoder: pass an object with decode(llrs)")
    made_for = getattr(decoder, "code", code)
    if isinstance(made_for, MonomialCode) and made_for != code:
        raise InputError(f"the decoder was made for {made_for}, not for {code}")
    # A subclass that overrides decode means that method to be used.
    ours = isinstance(decoder, BlockDecoder) and type(decoder).decode is BlockDecoder.decode
    return decoder if ours else ForeignDecoder(decoder, code)  # pyright: ignore[reportReturnType]


def check_code(code: MonomialCode) -> None:
    """Refuse what is no code, or too long or short for the kernels."""
    if not isinstance(code, MonomialCode):
        raise InputError(f"{shorten(code)} is not a MonomialCode: make one with parse_code")
    whole_number(code.length, "the length for decoding", 2, MAX_LENGTH)


def checked_llrs(llrs: ArrayLike, length: int) -> NDArray[Any]:
    """A user's LLRs as an array of real numbers of shape (..., length)."""
    try:
        array = np.asarray(llrs)
    except ValueError:
        raise InputError("the LLRs must be a rectangular array, but its rows differ") from None
    if array.dtype.kind not in "fiu":
        raise InputError(f"the LLRs must be real numbers, not {array.dtype}")
    if array.shape[-1:] != (length,):
        raise InputError(f"the LLRs must have shape (..., {length}), not {array.shape}")
    return array


def as_blocks(frames: NDArray[Any]) -> Llrs:
    """Frames as blocks. Copies of the last frame fill the last block."""
    count, length = frames.shape
    llrs = aligned(-(-count // LANES), length, LANES)
    if count % LANES:
        frames = frames.take(np.arange(len(llrs) * LANES), axis=0, mode="clip")
    frames = np.ascontiguousarray(frames, np.float32 if frames.dtype == np.float32 else np.float64)
    if length < 4 or not layout.to_blocks(frames, llrs):
        llrs[:] = _within_range(frames).reshape(-1, LANES, length).transpose(0, 2, 1)
    return llrs


def _within_range(frames: NDArray[Any]) -> NDArray[Any]:
    """Frames clipped to the limit. One that is huge or tiny throughout is first rescaled."""
    frames = frames.astype(np.float64)
    if np.isnan(frames).any():
        raise InputError("the LLRs contain NaN: use 0 for a bit of which nothing is known")
    size = np.abs(frames)
    telling = (size > 0) & (size < np.inf)
    least = size.min(axis=1, keepdims=True, where=telling, initial=np.inf)
    most = size.max(axis=1, keepdims=True, where=telling, initial=0)
    huge = (most > LLR_LIMIT / 2**20) & (least > 2**20)
    tiny = most < LLR_FLOOR
    shift = np.where(huge, 20 - np.frexp(least)[1], np.where(tiny, -20 - np.frexp(most)[1], 0))
    return np.clip(np.ldexp(frames, shift), -LLR_LIMIT, LLR_LIMIT)
