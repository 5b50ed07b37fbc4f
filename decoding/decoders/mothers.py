"""Between the bits that are sent and the mother words that the polar decoders work on."""

from abc import abstractmethod
from collections.abc import Callable
from functools import cached_property, lru_cache
from itertools import accumulate

import numpy as np

from ...algebra import LinearCode, Picture
from ...algebra.boolean import Bits
from ...algebra.codes import transposed_transform
from ...support import InputError
from ..kernels import (
    LANES,
    LLR_LIMIT,
    Llrs,
    Syndromes,
    Tables,
    Words,
    aligned,
    in_all_lanes,
    layout,
)
from .blocks import BlockDecoder, Decoded

MAX_CHECKS = 32


class Mothers:
    """One code's rate matching, segments and offset: all that lies outside the decoding tree."""

    def __init__(self, code: LinearCode) -> None:
        self.pictures = [segment.picture for segment in code.segments]
        self._starts = [*accumulate((len(picture.sent) for picture in self.pictures), initial=0)]
        offset = code.with_offset(np.zeros(code.length, np.uint8))
        self._offset, self._signs = in_all_lanes(offset), 1 - 2 * offset.astype(np.float32)
        self._priors = [LLR_LIMIT * picture.known.astype(np.float32) for picture in self.pictures]
        first = self.pictures[0]
        self.is_plain = first.is_whole and len(first.sent) == code.length and not offset.any()
        """Whether the bits sent are one mother word as it stands."""

    def gather(self, segment: int, llrs: Llrs) -> Llrs:
        """A mother word's LLRs: repeated ones add up, missing ones are 0, and known bits sure."""
        picture, start = self.pictures[segment], self._starts[segment]
        mother = aligned(len(llrs), picture.mother_length, LANES)
        layout.gather(picture.sent, start, self._signs, self._priors[segment], llrs, mother)
        return mother

    def select(self, mothers: list[Words]) -> Words:
        """The words sent for one mother word of each segment."""
        if self.is_plain:
            return mothers[0]
        words = np.empty((len(mothers[0]), len(self._offset)), np.uint32)
        words[:, self._starts[-1] :] = 0
        for start, picture, mother in zip(self._starts, self.pictures, mothers, strict=False):
            layout.select(picture.sent, start, self._offset, mother, words)
        return words

    def decode(self, llrs: Llrs, decode_mother: Callable[[int, Llrs], Decoded]) -> Decoded:
        """Decode each segment's mother word. The work is the mean over the segments."""
        if self.is_plain:
            return decode_mother(0, llrs)
        words, works = zip(
            *(decode_mother(k, self.gather(k, llrs)) for k in range(len(self.pictures))),
            strict=True,
        )
        work = works[0] if len(works) == 1 or np.ndim(works[0]) == 0 else np.mean(works, axis=0)
        return Decoded(self.select(list(words)), work)


class MotherDecoder(BlockDecoder):
    """A decoder of mother words. Through the code's picture, that serves any code."""

    @abstractmethod
    def _decode_mother(self, segment: int, llrs: Llrs) -> Decoded: ...

    @cached_property
    def _mothers(self) -> Mothers:
        return Mothers(self.code)

    @property
    def gives_codewords(self) -> bool:  # pyright: ignore[reportIncompatibleVariableOverride]
        """Whether the code has no checks that an output could fail."""
        return not any(len(picture.checks) for picture in self._mothers.pictures)

    def decode_counting(self, llrs: Llrs) -> Decoded:
        return self._on_mothers(llrs, self._decode_mother)

    def _on_mothers(self, llrs: Llrs, decode: Callable[[int, Llrs], Decoded]) -> Decoded:
        if not self._mothers.is_plain:
            llrs = self.unquantized(llrs)  # an ensemble passes integers
        return self._mothers.decode(llrs, decode)


@lru_cache(maxsize=16)
def identity_table(length: int) -> Tables:
    """The identity, as the only map of an ensemble."""
    return np.arange(length, dtype=np.uint16).reshape(1, 1, -1)


def syndromes_of(checks: Bits) -> Syndromes:
    """What a one at each position adds to the checks, as bits: (1, N), or (0, N) for no check."""
    if len(checks) > MAX_CHECKS:
        raise InputError(f"{len(checks)} bits are too many to test at the end: use {MAX_CHECKS}")
    numbers = (1 << np.arange(len(checks))) @ checks
    return numbers.astype(np.int32)[None][: len(checks)]


def outer_checks(picture: Picture) -> Bits:
    """The equations that tell the mother words from the other words of the envelope."""
    return np.vstack([transposed_transform(picture.tree.equations), picture.checks])
