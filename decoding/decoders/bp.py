"""Belief propagation."""

from dataclasses import dataclass

import numpy as np

from ...algebra import MonomialCode
from ...algebra.automorphisms import check_rule
from ...support import Description, whole_number
from ..kernels import ALL_LANES, IS_EXACT, LANES, Llrs, bp
from .blocks import BlockDecoder, Decoded, empty_words, polar_code

MAX_ITERATIONS = 10_000


@dataclass(frozen=True)
class BPDecoder(BlockDecoder):
    """Belief propagation. An iteration sweeps from the channel to u and back.

    A frame stops early once its decisions on u encode to its decisions on the word. The output is
    the encoding of the decisions on u, so it is always a codeword.

    Parameters
    ----------
    code : any set of rows of the polar transform
    iterations : the most that a frame gets
    rule : the check-node rule, ``"exact"`` or ``"min-sum"``
    """

    code: MonomialCode  # pyright: ignore[reportIncompatibleVariableOverride]
    iterations: int
    rule: str = "exact"
    has_branch_name = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "code", polar_code(self.code, "BP"))
        check_rule(self.rule)
        whole_number(self.iterations, "the number of iterations", 1, MAX_ITERATIONS)

    @property
    def name(self) -> str:
        return f"bp:{self.iterations}"

    def describe(self) -> Description:
        return {"family": "bp", "iterations": int(self.iterations), "rule": self.rule}

    def decode_counting(self, llrs: Llrs) -> Decoded:
        frozen = np.where(self.code.information_flags, 0, ALL_LANES).astype(np.uint32)
        words, used = empty_words(llrs), np.zeros(len(llrs) * LANES, np.uint32)
        scratch = bp.scratch_for(self.code.length)
        bp.decode(frozen, int(self.iterations), IS_EXACT[self.rule], llrs, words, used, scratch)
        return Decoded(words, used)
