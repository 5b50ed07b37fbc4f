"""Successive cancellation."""

from dataclasses import dataclass

from ...algebra import LinearCode, MonomialCode
from ...support import Description, counted, warn
from ..kernels import Llrs, Tables, Words, sc, stopping
from .blocks import Decoded, Work, decodable
from .selection import SHARED_BLOCKS, Selection
from .trees import NOTHING, TreeDecoder


@dataclass(frozen=True)
class SCDecoder(TreeDecoder):
    """Successive cancellation: decide u_0, u_1, … in turn, each given those before it.

    An LLR of exactly zero decides for 0.

    Parameters
    ----------
    code : any code. A CRC plays no part, so a word may fail it.
    rule : the check-node rule, ``"exact"`` or ``"min-sum"``
    bits, step : for fixed point, as in ``Quantizer``. The rule is then min-sum.

    Raises
    ------
    InputError : if N is not from 2 to 65,536, the rule is unknown, ``Quantizer`` refuses the bits
        or the step, or there is a step without bits

    Examples
    --------
    >>> SCDecoder("4:1").decode([2.0, -0.5, 1.5, 3.0])
    array([0, 0, 0, 0], dtype=uint8)
    """

    code: LinearCode
    rule: str = "exact"
    bits: int | None = None
    step: float | None = None
    absorbs_lta = True
    has_branch_name = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "code", decodable(self.code))
        self._set_arithmetic(self.bits, self.step)
        if not isinstance(self.code, MonomialCode) and (
            blind := sum(int(picture.blind_rows.sum()) for picture in self._mothers.pictures)
        ):
            warn(
                f"puncturing leaves SC to guess {counted(blind, 'row')} of {self.code}, so it "
                "fails even without noise: use a list decoder or osd"
            )

    @property
    def name(self) -> str:
        return "sc" + self._arithmetic_options

    def describe(self) -> Description:
        return {"family": "sc"} | self._arithmetic

    def _decode_mother(self, segment: int, llrs: Llrs) -> Decoded:
        return Decoded(self._cancel(segment, llrs), 1)

    def _vote_as_all(self, selection: Selection) -> Work:
        """In one kernel if the bits sent are the mother word: Python would cost more than SC."""
        lines = len(selection.tables) - 1
        is_shared = not self.quantizer or lines * SHARED_BLOCKS < max(1, len(selection.llrs))
        if not (self._mothers.is_plain and self.gives_codewords and is_shared):
            return super()._vote_as_all(selection)
        first, llrs = selection.sure_branches, selection.llrs
        job = self._sc_steps[0], *self._rule_and_limit, selection.tables, first, selection.syndromes
        state = llrs, selection.best, selection.votes, sc.scratch_for(llrs)
        if first == selection.size:
            sc.decode(*job, *state)
            return first
        return stopping.decode(
            *job, *state, selection.agree, selection.bound, stopping.room_for(llrs)
        )

    def decode_permuted(self, llrs: Llrs, tables: Tables) -> Words:
        """For blocks of ``llrs``, the likeliest of the words found under the index ``tables``."""
        self._vote_as_all(selection := Selection(self.quantized(llrs), tables, NOTHING))
        return selection.best
