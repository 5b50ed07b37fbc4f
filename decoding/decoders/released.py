"""The members of ``BlockDecoder`` that a new decoder need not know.

Earlier releases had callers use these methods, and subclasses override them. Each is a thin form
of ``decode_in_blocks``. A class that overrides one gets a ``decode_in_blocks`` that calls it.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ...support import Description
from ..kernels import ALL_LANES, LANES, Llrs, Syndromes, Tables, Words, aligned, choice
from .batches import Batch, Decoded, Draws, codeword_lanes, empty_words, no_checks

if TYPE_CHECKING:
    from ...algebra import CRC, LinearCode
    from .quantizers import Quantizer

_METHODS = "decode_blocks", "decode_counting", "decode_drawn", "decode_preferring"


class ReleasedMembers:
    """The base of ``BlockDecoder``, which holds those members."""

    if TYPE_CHECKING:
        code: LinearCode | Any
        crc: CRC | Any | None
        quantizer: Quantizer | None
        gives_codewords: bool

        def describe(self) -> Description: ...

    thread_safe = True
    absorbs_lta = False
    """Whether it tells only the classes of maps apart that SC does."""
    has_branch_name = True
    """Whether an ensemble's size goes in front of its own numbers, as in ``aut-scl:4x2``."""
    is_named = True
    """Whether a reader of a store could tell what it is."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "decode_in_blocks" not in vars(cls) and vars(cls).keys() & _METHODS:
            setattr(cls, "decode_in_blocks", _through_overrides)  # noqa: B010

    @property
    def ensemble_description(self) -> str | None:
        """Where the permutations come from, for a decoder that has any."""
        return None

    @property
    def fixed_tables(self) -> bytes | None:
        """Permutations that serve all frames, as little-endian 16-bit integers, if it has any."""
        return None

    def describe_whole(self) -> Description:
        """``describe`` with the code and the CRC, for where it is a part of a user's decoder."""
        return self.describe() | {"code": self.code.describe(), "crc": self.crc and self.crc.name}

    def decode_counting(self, llrs: Llrs) -> Decoded:
        """The packed words and the work for ``llrs``, (blocks, N, 16), which are not checked."""
        return _inherited(self, Batch(llrs))

    def decode_blocks(self, llrs: Llrs) -> Words:
        """The packed words, (blocks, N), for ``llrs`` of shape (blocks, N, 16)."""
        return self.decode_counting(llrs).words

    def decode_drawn(self, llrs: Llrs, draws: Draws) -> Words:
        """``decode_blocks`` of ``llrs``, with the random numbers ``draws``, a line a frame."""
        if not draws.size:
            return self.decode_blocks(llrs)
        return _inherited(self, Batch(llrs, draws=draws)).words

    def decode_preferring(self, llrs: Llrs, checks: Callable[[], Syndromes]) -> Decoded:
        """``decode_counting`` of ``llrs``. A list prefers words that pass the ``checks`` too."""
        return _inherited(self, Batch(llrs, checks))

    def valid_lanes(self, words: Words) -> Words:
        """For each block of its packed output ``words``, the lanes that hold a codeword."""
        if self.gives_codewords:
            return np.full(len(words), ALL_LANES, np.uint32)
        return codeword_lanes(self.code, words)

    def quantized(self, llrs: Llrs) -> Llrs:
        """Blocks of ``llrs`` in the numbers that it works in."""
        return self.quantizer.on_blocks(llrs) if self.quantizer else llrs

    def unquantized(self, llrs: NDArray[Any]) -> NDArray[Any]:
        """What ``llrs`` of any shape stand for. In fixed point, integers count its steps."""
        return self.quantizer.as_floats(llrs) if self.quantizer else llrs


def overrides(kind: type, method: str) -> bool:
    """Whether a subclass has its own version of one of these methods."""
    return getattr(kind, method) is not getattr(ReleasedMembers, method)


def has_overrides(kind: type) -> bool:
    """Whether any method of an earlier release decides a class's output."""
    return any(overrides(kind, name) for name in (*_METHODS, "quantized", "unquantized"))


def own_rounding(decoder: ReleasedMembers) -> Callable[[Llrs], Llrs] | None:
    """A subclass's ``quantized``, which its receiver then calls."""
    return decoder.quantized if overrides(type(decoder), "quantized") else None


def _through_overrides(self: Any, batch: Batch) -> Decoded:
    kind = type(self)
    if batch.draws is not None and overrides(kind, "decode_drawn"):
        return Decoded(self.decode_drawn(batch.llrs, batch.draws), None)
    if batch.checks is not no_checks and overrides(kind, "decode_preferring"):
        return self.decode_preferring(batch.llrs, batch.checks)
    return _plainly(self, batch) or _inherited(self, batch)


def _plainly(self: Any, batch: Batch) -> Decoded | None:
    if overrides(type(self), "decode_blocks"):
        return Decoded(self.decode_blocks(batch.llrs), None)
    return self.decode_counting(batch.llrs) if overrides(type(self), "decode_counting") else None


def _inherited(self: Any, batch: Batch) -> Decoded:
    """What the classes below all overrides make of a batch. If they are abstract, the overrides."""
    found = None
    for kind in reversed(type(self).__mro__):
        if (method := vars(kind).get("decode_in_blocks", found)) is _through_overrides:
            break
        found = method
    if found and not getattr(found, "__isabstractmethod__", False):
        return found(self, batch)
    if decoded := _plainly(self, batch):
        return decoded
    raise TypeError(f"{type(self).__name__} needs the method decode_in_blocks")


def best_under(decoder: Any, llrs: Llrs, tables: Tables) -> Words:
    """``SCDecoder.decode_permuted``: an ensemble of one decoder under the index ``tables``."""
    llrs = decoder.quantized(llrs)
    best, votes = empty_words(llrs), np.zeros((len(llrs), LANES), np.int32)
    permuted, spare = aligned(*llrs.shape, dtype=llrs.dtype), np.zeros(best.shape[1] + LANES, "u4")
    for branch in range(tables.shape[1]):
        choice.permute(tables, branch, llrs, permuted)
        words = decoder.decode_blocks(permuted)
        found = llrs, words, decoder.valid_lanes(words), best, votes, spare
        choice.choose(tables, branch, no_checks(), np.empty(0, np.uint8), *found)
    return best
