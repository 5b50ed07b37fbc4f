"""The decoder protocol, and the base of the decoders that work on blocks of 16 frames."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...algebra import CRC, Code, LinearCode
from ...algebra.boolean import Bits
from ...algebra.codes import ModifiedCode, as_linear_code
from ...support import Description, whole_number, worker_count
from ..kernels import (
    ALL_LANES,
    LANES,
    Llrs,
    Syndromes,
    Words,
    as_blocks,
    checked_llrs,
    layout,
    pack_words,
    unpack_words,
)
from .quantizers import Quantizer
from .selection import Frames, Selection

MAX_LENGTH = 1 << 16
# The LLRs that one call of a kernel handles: enough to hide Python, few enough to stay in cache.
_BATCH_BYTES = 1 << 21

# SC passes, paths or iterations: one number for all frames, one for each, or None if unknown.
Work = int | NDArray[Any] | None


@runtime_checkable
class Decoder(Protocol):
    """Anything with a ``decode`` method runs in ``simulate`` and as the branch of an ensemble.

    All else is optional. ``name`` labels the results, and ``describe()`` gives its parameters as
    a dictionary; a store needs one of the two. ``crc`` names a CRC that the words sent must have.
    ``decode_with_work(llrs)`` returns the words and each frame's work. ``thread_safe = True`` lets
    several threads call it at once.

    Examples
    --------
    >>> class Repetition:
    ...     def decode(self, llrs):
    ...         return np.broadcast_to(llrs.sum(axis=-1, keepdims=True) < 0, llrs.shape)
    >>> from polaraut import simulate
    >>> [point] = simulate("rm:0,3", Repetition(), ebn0_db=0, errors=20)
    >>> point.block_errors, point.ml_errors  # ML decoding would have made them all
    (20, 20)
    """

    def decode(self, llrs: Any, /) -> Any:
        """Codewords from ``llrs``, which are log P(0)/P(1): (..., N) floats → (..., N) bits."""
        ...


class Decoded(NamedTuple):
    """The words found for some blocks of frames, and the work that it took.

    Examples
    --------
    >>> from polaraut.decoding import SCLDecoder
    >>> llrs = as_blocks(np.full((32, 8), 2.0))  # 32 frames are 2 blocks
    >>> words, work = SCLDecoder("rm:1,3", 4).decode_counting(llrs)
    >>> words.shape, unpack_words(words).shape, work
    ((2, 8), (32, 8), 4)
    """

    words: Words
    """Integers of shape (blocks, N). Bit k of each belongs to frame k of its block."""
    work: Work
    """SC passes, paths or iterations: one number for all frames, one for each, or None."""


class BlockDecoder(ABC):
    """The base of all built-in decoders, which keep no state and work on blocks of 16 frames.

    ``decode`` takes ordinary arrays. The other methods take blocks, in which each frame has one of
    16 lanes: LLRs are 32-bit floats of shape (blocks, N, 16), and words are packed as in
    ``Decoded``. A decoder of your own need not derive from this class: see ``Decoder``.

    Examples
    --------
    >>> from polaraut.decoding import parse_decoder
    >>> decoder = parse_decoder("scl:2", "rm:1,3")
    >>> isinstance(decoder, BlockDecoder), decoder.decode(np.full((5, 3, 8), 2.0)).shape
    (True, (5, 3, 8))
    """

    code: LinearCode
    rule: str
    crc: CRC | None = None
    quantizer: Quantizer | None = None
    """Its arithmetic, if that is fixed-point."""
    thread_safe = True
    gives_codewords = True
    """Whether every output is sure to be a codeword."""
    shared_blocks = 1
    """A frame's output may depend on so many blocks, so a call must start at a multiple of it."""
    absorbs_lta = False
    """Whether it tells only the classes of maps apart that SC does."""
    has_branch_name = False
    """Whether an ensemble's size goes in front of its own numbers, as in ``aut-scl:4x2``."""
    is_named = True
    """Whether a reader of a store could tell what it is."""

    @property
    @abstractmethod
    def name(self) -> str:
        """The name that results carry."""

    @abstractmethod
    def describe(self) -> Description:
        """All that decides its output, apart from the code and its CRC, as plain values."""

    def describe_whole(self) -> Description:
        """The same with the code and the CRC, for where it is a part of a user's decoder."""
        return self.describe() | {"code": self.code.describe(), "crc": self.crc and self.crc.name}

    @abstractmethod
    def decode_counting(self, llrs: Llrs) -> Decoded:
        """The packed words and the work for ``llrs``, (blocks, N, 16), which are not checked."""

    @property
    def ensemble_description(self) -> str | None:
        """Where the permutations come from, for a decoder that has any."""
        return None

    @property
    def fixed_tables(self) -> bytes | None:
        """Permutations that serve all frames, as little-endian 16-bit integers, if it has any."""
        return None

    @property
    def batch_blocks(self) -> int:
        """How many blocks to pass to ``decode_blocks`` at a time."""
        return self._whole(_BATCH_BYTES // (4 * LANES * self.code.length))

    def _whole(self, blocks: int) -> int:
        return max(1, blocks // self.shared_blocks) * self.shared_blocks

    def decode_blocks(self, llrs: Llrs) -> Words:
        """The packed words, (blocks, N), for ``llrs`` of shape (blocks, N, 16)."""
        return self.decode_counting(llrs).words

    @property
    def draw_count(self) -> int:
        """How many random numbers decide its output, beside a frame's LLRs."""
        return 0

    def decode_drawn(self, llrs: Llrs, draws: NDArray[np.int64]) -> Words:
        """``decode_blocks`` of ``llrs``, with the random numbers ``draws``, a line a frame."""
        return self.decode_blocks(llrs)

    def valid_lanes(self, words: Words) -> Words:
        """For each block of its packed output ``words``, the lanes that hold a codeword."""
        if self.gives_codewords:
            return np.full(len(words), ALL_LANES, np.uint32)
        return pack_words(self.code.is_codeword(unpack_words(words))[:, None]).ravel()

    def decode_preferring(self, llrs: Llrs, checks: Callable[[], Syndromes]) -> Decoded:
        """``decode_counting`` of ``llrs``. A list prefers words that pass the ``checks`` too."""
        return self.decode_counting(llrs)

    def _vote(self, selection: Selection, branch: int, frames: Frames | None = None) -> Work:
        """Decode as one ``branch`` of a ``selection``: all blocks, or some ``frames`` regrouped."""
        checks = partial(selection.checks, branch, frames)
        words, work = self.decode_preferring(selection.permuted(branch, frames), checks)
        selection.cast(branch, words, self.valid_lanes(words), frames)
        return work

    def _vote_as_all(self, selection: Selection) -> Work:
        """Decode as one branch after another, until each frame of the ``selection`` is finished."""
        first = selection.sure_branches
        works: list[Any] = [self._vote(selection, branch) for branch in range(first)]
        work: Any = None if works[0] is None else sum(works)
        if first < selection.size and work is not None:
            work = np.full(selection.votes.size, work, np.float64)
        for branch in range(first, selection.size):
            frames = selection.unfinished()
            if len(selection.llrs) and not len(
                frames
            ):  # no blocks at all still compile every kernel
                break
            more: Any = self._vote(selection, branch, frames)
            if work is not None:
                work[frames] += more[: len(frames)] if np.ndim(more) else more
        return work

    def quantized(self, llrs: Llrs) -> Llrs:
        """Blocks of ``llrs`` in the numbers that it works in."""
        return self.quantizer.on_blocks(llrs) if self.quantizer else llrs

    def unquantized(self, llrs: NDArray[Any]) -> NDArray[Any]:
        """What ``llrs`` of any shape stand for. In fixed point, integers count its steps."""
        return self.quantizer.as_floats(llrs) if self.quantizer else llrs

    def _decode_copies(self, llrs: Llrs) -> Words:
        """``decode_blocks`` for one block that holds 16 copies of a frame."""
        return self.decode_blocks(llrs)

    def decode(self, llrs: ArrayLike, *, workers: int | None = None) -> Bits:
        """Codewords from ``llrs``, which are log P(0)/P(1): (..., N) floats → (..., N) bits.

        A large batch is shared among ``workers`` threads, by default one for each core. A
        fixed-point decoder takes an array of integers as already quantised. Another shape, or a
        NaN, raises ``InputError``.
        """
        received = self.unquantized(checked_llrs(llrs, self.code.length))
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


def empty_words(llrs: Llrs) -> Words:
    """Room for the words of these blocks."""
    return np.empty(llrs.shape[:2], np.uint32)


def decodable(code: Code | str) -> LinearCode:
    """Any code, checked to be neither too long nor too short for the kernels."""
    code = as_linear_code(code)
    whole_number(code.length, "the length for decoding", 2, MAX_LENGTH)
    if isinstance(code, ModifiedCode):
        whole_number(code.picture.mother_length, "the mother length for decoding", 2, MAX_LENGTH)
    return code
