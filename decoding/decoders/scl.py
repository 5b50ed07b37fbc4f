"""Successive cancellation with a list."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...algebra import CRC, CRCAidedCode, MonomialCode
from ...algebra.automorphisms import check_rule
from ...algebra.boolean import polar_transform
from ...support import Description, whole_number
from ..kernels import IS_EXACT, Llrs, Steps, plan_steps, scl
from .blocks import BlockDecoder, Decoded, empty_words, polar_code

MAX_LIST_SIZE = 4096
MAX_LIST_CELLS = 1 << 23


@dataclass(frozen=True)
class SCLDecoder(BlockDecoder):
    """SC that follows the likeliest paths, and gives the likeliest at the end.

    Parameters
    ----------
    code : any set of rows of the polar transform
    list_size : the number of paths
    rule : the check-node rule, ``"exact"`` or ``"min-sum"``
    crc : a CRC or its name, to prefer paths whose last information bits are the CRC of the others
    """

    code: MonomialCode  # pyright: ignore[reportIncompatibleVariableOverride]
    list_size: int
    rule: str = "exact"
    crc: CRC | None = None
    has_branch_name = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "code", polar_code(self.code, "SCL"))
        check_rule(self.rule)
        most = min(MAX_LIST_SIZE, MAX_LIST_CELLS // self.code.length)
        whole_number(self.list_size, "list size", 1, most)
        if self.crc is not None and not isinstance(self.crc, CRC):
            object.__setattr__(self, "crc", CRC(self.crc))
        if self.crc:
            CRCAidedCode(self.code, self.crc)  # refuses a CRC that leaves no payload

    @property
    def name(self) -> str:
        return f"scl:{self.list_size}" + (f",crc={self.crc.name}" if self.crc else "")

    def describe(self) -> Description:
        return {"family": "scl", "list_size": int(self.list_size), "rule": self.rule}

    @cached_property
    def _steps(self) -> Steps:
        return plan_steps(self.code.row_mask, self.code.length, for_list=True)

    @cached_property
    def _syndromes(self) -> scl.Syndromes:
        if not self.crc:
            return np.empty(0, np.int32)
        by_row = (1 << np.arange(self.crc.width)) @ self.crc.row_equations(self.code)
        # u = c·G, so the equations on the word are G times those on u; Gᵀ is G mirrored.
        return polar_transform(by_row[::-1])[::-1].astype(np.int32)

    def decode_counting(self, llrs: Llrs) -> Decoded:
        size, words = int(self.list_size), empty_words(llrs)
        scratch = scl.scratch_for(self.code.length, size)
        run = scl.decode_short_list if size <= 8 else scl.decode
        run(self._steps, IS_EXACT[self.rule], size, self._syndromes, llrs, words, scratch)
        return Decoded(words, size)
