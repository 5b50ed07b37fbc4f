"""Successive cancellation with a list."""

from dataclasses import dataclass
from functools import cached_property

from ...algebra import CRC, CRCAidedCode, LinearCode, Picture
from ...algebra.automorphisms import check_rule
from ...support import Description, InputError, shorten, whole_number
from ..kernels import IS_EXACT, Llrs, Steps, Syndromes, scl
from .blocks import Decoded, decodable, empty_words
from .mothers import MotherDecoder, syndromes_of
from .plans import plan_tree

MAX_LIST_SIZE = 4096
MAX_LIST_CELLS = 1 << 23


@dataclass(frozen=True)
class SCLDecoder(MotherDecoder):
    """SC that follows the likeliest paths, and gives the likeliest that passes any CRC.

    Parameters
    ----------
    code : any code
    list_size : the number of paths
    rule : the check-node rule, ``"exact"`` or ``"min-sum"``
    crc : a CRC or its name, which a simulation then adds to the code, as ``+crc`` does
    check : ``"end"`` tests a CRC on the finished paths. ``"tree"`` computes each check bit from the
        path instead, so that every output passes, and no error is detected.
    """

    code: LinearCode
    list_size: int
    rule: str = "exact"
    crc: CRC | None = None
    check: str = "end"
    has_branch_name = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "code", decodable(self.code))
        check_rule(self.rule)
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
        _ = self._syndromes  # refuses too many

    @property
    def name(self) -> str:
        crc = f",crc={self.crc.name}" if self.crc else ""
        return f"scl:{self.list_size}{crc}" + ",check=tree" * (self.check == "tree")

    def describe(self) -> Description:
        check = {"check": "tree"} if self.check == "tree" else {}
        return {"family": "scl", "list_size": int(self.list_size), "rule": self.rule, **check}

    @property
    def gives_codewords(self) -> bool:
        """Whether no output can fail a check of the code."""
        return self.check == "tree" or super().gives_codewords

    @cached_property
    def _pictures(self) -> list[Picture]:
        own = [CRCAidedCode(self.code, self.crc).picture] if self.crc else self._mothers.pictures
        return [picture.enforced if self.check == "tree" else picture for picture in own]

    @cached_property
    def _plans(self) -> list[Steps]:
        return [plan_tree(picture.tree, for_list=True) for picture in self._pictures]

    @cached_property
    def _syndromes(self) -> list[Syndromes]:
        return [syndromes_of(picture.checks) for picture in self._pictures]

    def _decode_mother(self, segment: int, llrs: Llrs) -> Decoded:
        return self._run(segment, llrs, self._syndromes[segment])

    def decode_preferring(self, llrs: Llrs, syndromes: Syndromes) -> Decoded:
        if not len(syndromes) or len(self._syndromes[0]):
            return self.decode_counting(llrs)
        moved = syndromes if self._mothers.is_plain else self._pictures[0].on_mother(syndromes)
        return self._mothers.decode(llrs, lambda segment, mother: self._run(segment, mother, moved))

    def _run(self, segment: int, llrs: Llrs, syndromes: Syndromes) -> Decoded:
        size, words = int(self.list_size), empty_words(llrs)
        scratch = scl.scratch_for(llrs.shape[1], size)
        run = scl.decode_short_list if size <= 8 else scl.decode
        run(self._plans[segment], IS_EXACT[self.rule], size, syndromes, llrs, words, scratch)
        return Decoded(words, size)
