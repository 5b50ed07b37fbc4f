"""Successive cancellation."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ...algebra import LinearCode, MonomialCode
from ...algebra.automorphisms import check_rule
from ...support import Description, counted, warn
from ..kernels import IS_EXACT, Llrs, Steps, Syndromes, Tables, Words, sc
from .blocks import Decoded, decodable, empty_words
from .mothers import MotherDecoder
from .plans import plan_tree


@dataclass(frozen=True)
class SCDecoder(MotherDecoder):
    """Successive cancellation: decide u_0, u_1, … in turn, each given those before it.

    An LLR of exactly zero decides for 0.

    Parameters
    ----------
    code : any code. A CRC plays no part, so a word may fail it.
    rule : the check-node rule, ``"exact"`` or ``"min-sum"``

    Examples
    --------
    >>> SCDecoder("4:1").decode([2.0, -0.5, 1.5, 3.0])
    array([0, 0, 0, 0], dtype=uint8)
    """

    code: LinearCode
    rule: str = "exact"
    absorbs_lta = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "code", decodable(self.code))
        check_rule(self.rule)
        if not isinstance(self.code, MonomialCode) and (
            blind := sum(int(picture.blind_rows.sum()) for picture in self._mothers.pictures)
        ):
            warn(
                f"puncturing leaves SC to guess {counted(blind, 'row')} of {self.code}, so it "
                "fails even without noise: use a list decoder or osd"
            )

    @property
    def name(self) -> str:
        return "sc"

    def describe(self) -> Description:
        return {"family": "sc", "rule": self.rule}

    @cached_property
    def _plans(self) -> list[Steps]:
        return [plan_tree(picture.tree, for_list=False) for picture in self._mothers.pictures]

    def _decode_mother(self, segment: int, llrs: Llrs) -> Decoded:
        return Decoded(self._run(segment, llrs, *_alone(llrs.shape[1])), 1)

    def decode_as_branch(self, llrs: Llrs, tables: Tables, syndromes: Syndromes) -> Decoded:
        """All branches in one pass over the blocks, where the bits sent are the mother word."""
        if not (self._mothers.is_plain and self.gives_codewords):
            return super().decode_as_branch(llrs, tables, syndromes)
        return Decoded(self._run(0, llrs, tables, syndromes), tables.shape[1])

    def decode_permuted(self, llrs: Llrs, tables: Tables) -> Words:
        """The likeliest of the words found under each index table."""
        return self.decode_as_branch(llrs, tables, _alone(self.code.length)[1]).words

    def _run(self, segment: int, llrs: Llrs, tables: Tables, syndromes: Syndromes) -> Words:
        words, scratch = empty_words(llrs), sc.scratch_for(llrs.shape[1])
        steps = self._plans[segment]
        sc.decode(steps, IS_EXACT[self.rule], tables, syndromes, llrs, words, scratch)
        return words


@lru_cache(maxsize=16)
def _alone(length: int) -> tuple[Tables, Syndromes]:
    """The identity as the only map, and no checks."""
    return np.arange(length, dtype=np.uint16).reshape(1, 1, -1), np.empty((0, length), np.int32)
