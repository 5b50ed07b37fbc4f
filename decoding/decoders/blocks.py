"""The decoder protocol, and the base of the decoders that work on blocks of 16 frames."""

from abc import ABC, abstractmethod
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import Any, Protocol, Union, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...algebra import CRC, Code, CRCAidedCode, LinearCode
from ...algebra.boolean import Bits
from ...algebra.codes import ModifiedCode, as_linear_code
from ...support import Converted, Description, whole_number, worker_count
from ..kernels import LANES, as_blocks, checked_llrs, layout
from .batches import Batch, Decoded
from .families import family_of
from .quantizers import Quantizer
from .released import ReleasedMembers
from .spelling import name_of

MAX_LENGTH = 1 << 16
# The LLRs that one call of a kernel handles: enough to hide Python, few enough to stay in cache.
_BATCH_BYTES = 1 << 21

DecodableCode = Converted[LinearCode, Code | str]
"""A dataclass's field that takes any code or its name, and holds what ``decodable`` makes of it."""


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


class BlockDecoder(ReleasedMembers, ABC):
    """The base of all built-in decoders, which keep no state and work on blocks of 16 frames.

    ``decode`` takes ordinary arrays. A decoder of your own need not derive from this class: see
    ``Decoder``.

    Examples
    --------
    >>> from polaraut.decoding import parse_decoder
    >>> decoder = parse_decoder("scl:2", "rm:1,3")
    >>> isinstance(decoder, BlockDecoder), decoder.decode(np.full((5, 3, 8), 2.0)).shape
    (True, (5, 3, 8))
    """

    # Any lets a subclass declare these as converted fields. Jedi reads it only in a Union.
    code: Union[LinearCode, Any]  # noqa: UP007
    rule: str
    crc: Union[CRC, Any, None] = None  # noqa: UP007
    """A CRC that is named with the decoder, and belongs to the code."""
    quantizer: Quantizer | None = None
    """Its arithmetic, if that is fixed-point."""
    gives_codewords = False
    """Whether every output is sure to be a codeword."""
    draw_count = 0
    """How many random numbers decide its output, beside a frame's LLRs."""
    shared_blocks = 1
    """A frame's output may depend on so many blocks, so a batch must start at a multiple of it."""

    def __init_subclass__(cls) -> None:
        """A class that decodes in its own way makes its own claims."""
        if "decode_in_blocks" in vars(cls) and "gives_codewords" not in vars(cls):
            cls.gives_codewords = False
        super().__init_subclass__()

    @abstractmethod
    def decode_in_blocks(self, batch: Batch) -> Decoded:
        """The words and the work for a ``batch`` of the LLRs that were received."""

    @property
    def name(self) -> str:
        """The name that results carry, and that ``parse_decoder`` reads back."""
        return name_of(self)

    def describe(self) -> Description:
        """All that decides its output, apart from the code and its CRC, as plain values."""
        if (family := family_of(type(self))) is None:
            return {}
        arithmetic = self.quantizer.describe() if self.quantizer else {}
        settings = {key: it for key, it in family.settings(self).items() if key != "crc"}
        return {"family": family.name} | settings | arithmetic

    @cached_property
    def sent_code(self) -> LinearCode:
        """The code whose words are sent: ``code``, with any ``crc`` added as ``+crc`` adds it."""
        return CRCAidedCode(self.code, self.crc) if self.crc else self.code

    def moved_to(self, code: LinearCode) -> "BlockDecoder | None":
        """The same decoder for another ``code``, or None if it serves its own alone."""
        return None

    @property
    def batch_blocks(self) -> int:
        """How many blocks a batch should have."""
        return self._whole(_BATCH_BYTES // (4 * LANES * self.code.length))

    def _whole(self, blocks: int) -> int:
        return max(1, blocks // self.shared_blocks) * self.shared_blocks

    def decode(self, llrs: ArrayLike, *, workers: int | None = None) -> Bits:
        """Codewords from ``llrs``, which are log P(0)/P(1): (..., N) floats → (..., N) bits.

        A large batch is shared among ``workers`` threads, by default one for each core. A
        fixed-point decoder takes an array of integers as already quantised. Another shape, or a
        NaN, raises ``InputError``.
        """
        received = checked_llrs(llrs, self.code.length)
        frames = received.reshape(-1, self.code.length)
        words = np.empty(frames.shape, np.uint8)
        if len(frames) == 1 and workers is None:
            layout.from_blocks(self.decode_in_blocks(as_batch(self, frames, True)).words, words)
            return words.reshape(received.shape)
        size = LANES * self.batch_blocks

        def decode_part(start: int) -> None:
            batch = as_batch(self, frames[start : start + size], len(frames) == 1)
            layout.from_blocks(self.decode_in_blocks(batch).words, words[start : start + size])

        starts = range(0, len(frames), size)
        threads = 1 if workers is None and len(starts) < 2 else worker_count(workers)
        if threads == 1:
            for start in starts:
                decode_part(start)
        else:
            with ThreadPoolExecutor(threads) as pool:
                list(pool.map(decode_part, starts))
        return words.reshape(received.shape)


def as_batch(decoder: BlockDecoder, frames: NDArray[Any], is_lone: bool) -> Batch:
    """A user's ``frames``, of shape (count, N), as a batch for a ``decoder``."""
    if decoder.quantizer and decoder.quantizer.step == "auto" and frames.dtype.kind != "f":
        return Batch(decoder.quantizer.rounded(as_blocks(frames), 1.0), is_lone=is_lone)
    return Batch(as_blocks(decoder.unquantized(frames)), is_lone=is_lone)


def decodable(code: Code | str) -> LinearCode:
    """Any code, checked to be neither too long nor too short for the kernels."""
    code = as_linear_code(code)
    whole_number(code.length, "the length for decoding", 2, MAX_LENGTH)
    if isinstance(code, ModifiedCode):
        whole_number(code.picture.mother_length, "the mother length for decoding", 2, MAX_LENGTH)
    return code
