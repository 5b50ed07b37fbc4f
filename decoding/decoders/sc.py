"""Successive cancellation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...algebra import MonomialCode
from ...algebra.automorphisms import check_rule
from ...support import Description
from ..kernels import IS_EXACT, Llrs, Steps, Tables, Words, plan_steps, sc
from .blocks import BlockDecoder, Decoded, empty_words, polar_code


@dataclass(frozen=True)
class SCDecoder(BlockDecoder):
    """Successive cancellation: decide u_0, u_1, … in turn, each given those before it.

    An LLR of exactly zero decides for 0.

    Parameters
    ----------
    code : any set of rows of the polar transform
    rule : the check-node rule, ``"exact"`` or ``"min-sum"``

    Examples
    --------
    >>> SCDecoder(MonomialCode.from_generators(4, [1])).decode([2.0, -0.5, 1.5, 3.0])
    array([0, 0, 0, 0], dtype=uint8)
    """

    code: MonomialCode  # pyright: ignore[reportIncompatibleVariableOverride]
    rule: str = "exact"
    absorbs_lta = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "code", polar_code(self.code, "SC"))
        check_rule(self.rule)

    @property
    def name(self) -> str:
        return "sc"

    def describe(self) -> Description:
        return {"family": "sc", "rule": self.rule}

    @cached_property
    def _steps(self) -> Steps:
        return plan_steps(self.code.row_mask, self.code.length, for_list=False)

    @cached_property
    def _identity(self) -> Tables:
        return np.arange(self.code.length, dtype=np.uint16).reshape(1, 1, -1)

    def decode_blocks(self, llrs: Llrs) -> Words:
        return self.decode_permuted(llrs, self._identity)

    def decode_counting(self, llrs: Llrs) -> Decoded:
        return Decoded(self.decode_blocks(llrs), 1)

    def decode_as_branch(self, llrs: Llrs, tables: Tables) -> Decoded:
        return Decoded(self.decode_permuted(llrs, tables), tables.shape[1])

    def decode_permuted(self, llrs: Llrs, tables: Tables) -> Words:
        """The likeliest of the words found under each index table, in one pass over the blocks."""
        words, scratch = empty_words(llrs), sc.scratch_for(self.code.length)
        sc.decode(self._steps, IS_EXACT[self.rule], tables, llrs, words, scratch)
        return words
