"""Successive cancellation with a list."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...algebra import CRC, CRCAidedCode, LinearCode, Picture
from ...support import Description, InputError, shorten, whole_number
from ..kernels import LANES, Llrs, Steps, Syndromes, Words, regrouping, scl
from .blocks import Decoded, decodable, empty_words
from .mothers import identity_table, syndromes_of
from .selection import regrouped
from .tree_steps import steps_for
from .trees import TreeDecoder

MAX_LIST_SIZE = 4096
MAX_LIST_CELLS = 1 << 23


@dataclass(frozen=True)
class SCLDecoder(TreeDecoder):
    """SC that follows the likeliest paths, and gives the likeliest that passes any CRC.

    Parameters
    ----------
    code : any code or its name
    list_size : the number of paths, from 1 to 4096, with ``list_size``·N at most 2^23
    rule : the check-node rule, ``"exact"`` or ``"min-sum"``
    crc : a CRC or its name, which a simulation then adds to the code, as ``+crc`` does
    check : ``"end"`` tests a CRC on the finished paths. ``"tree"`` computes each check bit from the
        path instead, so that every output passes, and no error is detected.
    bits, step : for fixed point, as in ``Quantizer``. The rule is then min-sum.
    adaptive : whether to try SC first, and then lists of 2, 4, …, until a word passes the CRC

    Raises
    ------
    InputError : as ``SCDecoder`` does, and if the list size is out of range, ``crc`` is given for a
        code that has one, ``check="tree"`` has no CRC, ``adaptive`` has none that is tested at the
        end, or over 32 bits are to be tested there

    Examples
    --------
    >>> SCLDecoder("rm:1,3", 4).decode([-0.5, 2, 2, 2, -2, -2, -2, -2])  # the first sign is wrong
    array([0, 0, 0, 0, 1, 1, 1, 1], dtype=uint8)
    >>> SCLDecoder("rm:2,5", 8, crc="6", adaptive=True).name
    'scl:8,crc=6,adaptive'
    """

    code: LinearCode
    list_size: int
    rule: str = "exact"
    crc: CRC | None = None
    check: str = "end"
    bits: int | None = None
    step: float | None = None
    adaptive: bool = False
    has_branch_name = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "code", decodable(self.code))
        self._set_arithmetic(self.bits, self.step)
        if self.crc is not None and not isinstance(self.crc, CRC):
            object.__setattr__(self, "crc", CRC(self.crc))
        if self.crc and not super().gives_codewords:
            raise InputError(f"{self.code} already has a CRC: leave out crc={self.crc.name}")
        if self.check not in ("end", "tree"):
            raise InputError(
                f"a CRC is checked at the end or in the tree, not {shorten(self.check)}"
            )
        if self.check == "tree" and not self.crc and super().gives_codewords:
            raise InputError(f"{self.code} has no CRC to check in the tree: add one, as in +crc=11")
        most = min(MAX_LIST_SIZE, MAX_LIST_CELLS // self._pictures[0].mother_length)
        whole_number(self.list_size, "list size", 1, most)
        if not len(self._syndromes[0]) and self.adaptive:  # the first also refuses too many
            raise InputError(
                "an adaptive list needs a CRC that is tested at the end: add one, as in +crc=11"
            )

    @property
    def name(self) -> str:
        crc = f",crc={self.crc.name}" if self.crc else ""
        check = ",check=tree" if self.check == "tree" else ""
        adaptive = ",adaptive" if self.adaptive else ""
        return f"scl:{self.list_size}{crc}{self._arithmetic_options}{check}{adaptive}"

    def describe(self) -> Description:
        check = {"check": "tree"} if self.check == "tree" else {}
        adaptive = {"adaptive": True} if self.adaptive else {}
        return {
            "family": "scl",
            "list_size": int(self.list_size),
            **self._arithmetic,
            **check,
            **adaptive,
        }

    @property
    def gives_codewords(self) -> bool:
        """Whether no output can fail a check of the code."""
        return self.check == "tree" or super().gives_codewords

    @cached_property
    def _pictures(self) -> list[Picture]:
        own = [CRCAidedCode(self.code, self.crc).picture] if self.crc else self._mothers.pictures
        return [picture.enforced if self.check == "tree" else picture for picture in own]

    @cached_property
    def _list_steps(self) -> list[Steps]:
        return [steps_for(picture.tree, for_list=True) for picture in self._pictures]

    @cached_property
    def _syndromes(self) -> list[Syndromes]:
        return [syndromes_of(picture.checks) for picture in self._pictures]

    def _decode_mother(self, segment: int, llrs: Llrs) -> Decoded:
        size, syndromes = int(self.list_size), self._syndromes[segment]
        if not self.adaptive:
            return Decoded(self._run(segment, llrs, size, syndromes), size)
        llrs = self.quantized(llrs)
        words = found = self._cancel(segment, llrs)
        frames, work = np.arange(len(llrs) * LANES), np.ones(len(llrs) * LANES, np.int32)
        for paths in (min(size, 2 << k) for k in range((size - 1).bit_length())):
            regrouping.failing(syndromes, found, fails := np.empty(len(found) * LANES, np.bool_))
            frames = frames[fails[: len(frames)]]
            if len(llrs) and not len(frames):  # no blocks at all still compile every kernel
                break
            left = regrouped(llrs, frames, identity_table(llrs.shape[1]))
            regrouping.restore(frames, found := self._run(segment, left, paths, syndromes), words)
            work[frames] += paths
        return Decoded(words, work)

    def decode_preferring(self, llrs: Llrs, checks: Callable[[], Syndromes]) -> Decoded:
        if len(self._syndromes[0]) or not len(syndromes := checks()):
            return self.decode_counting(llrs)
        moved = syndromes if self._mothers.is_plain else self._pictures[0].on_mother(syndromes)
        size = int(self.list_size)
        return self._on_mothers(llrs, lambda k, own: Decoded(self._run(k, own, size, moved), size))

    def _run(self, segment: int, llrs: Llrs, size: int, syndromes: Syndromes) -> Words:
        run, lane_bits = (scl.decode_short_list, 8) if size <= 8 else (scl.decode, 16)
        llrs = self.quantizer.on_blocks(llrs, lane_bits) if self.quantizer else llrs
        words, scratch = empty_words(llrs), scl.scratch_for(llrs, size)
        run(self._list_steps[segment], *self._rule_and_limit, size, syndromes, llrs, words, scratch)
        return words
