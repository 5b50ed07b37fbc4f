"""Between the bits that are sent and the mother words."""

from itertools import accumulate

import numpy as np

from ...algebra import LinearCode
from ..kernels import LANES, LLR_LIMIT, Llrs, Words, aligned, in_all_lanes, layout


class Matching:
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
