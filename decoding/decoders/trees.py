"""What SC and SCL share: a check-node rule in floating point, or min-sum in fixed point."""

from functools import cached_property

import numpy as np

from ...algebra.densities import check_rule
from ...support import Description, InputError
from ..kernels import IS_EXACT, Llrs, Steps, Words, sc
from .blocks import empty_words
from .mothers import MotherDecoder, identity_table
from .quantizers import FIXED_POINT_RULE, Quantizer
from .tree_steps import steps_for

NOTHING = np.empty((0, 0), np.int32)  # no checks, or no votes


class TreeDecoder(MotherDecoder):
    """A decoder that walks the tree of the polar transform once."""

    def _set_arithmetic(self, bits: int | None, step: float | None) -> None:
        check_rule(self.rule)
        if bits is not None:
            object.__setattr__(self, "quantizer", Quantizer(bits, step))
            object.__setattr__(self, "rule", FIXED_POINT_RULE)
        elif step is not None:
            raise InputError("a step belongs to fixed point: give the bits too, as in bits=8")

    @property
    def _arithmetic(self) -> Description:
        return {"rule": self.rule} | (self.quantizer.describe() if self.quantizer else {})

    @property
    def _arithmetic_options(self) -> str:
        return self.quantizer.options if self.quantizer else ""

    @property
    def _rule_and_limit(self) -> tuple[bool, int]:
        """The arithmetic, as the kernels take it."""
        return IS_EXACT[self.rule], self.quantizer.limit if self.quantizer else 0

    @cached_property
    def _sc_steps(self) -> list[Steps]:
        return [steps_for(picture.tree, for_list=False) for picture in self._mothers.pictures]

    def _cancel(self, segment: int, llrs: Llrs) -> Words:
        """What plain SC makes of a mother word."""
        llrs, words = self.quantized(llrs), empty_words(llrs)
        job = identity_table(llrs.shape[1]), 1, NOTHING, llrs, words, NOTHING
        sc.decode(self._sc_steps[segment], *self._rule_and_limit, *job, sc.scratch_for(llrs))
        return words
