"""The decoder that runs one branch under each map of an ensemble."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...algebra import LinearCode
from ...algebra.boolean import Bits
from ...support import Description, InputError, counted, describe, is_ours, warn
from ..kernels import LANES, Llrs, Syndromes, Words, aligned, as_blocks, checked_llrs, choice
from .blocks import BlockDecoder, Decoded, Decoder, permuted_syndromes
from .domains import checks_within, is_lifted
from .foreign import as_block_decoder
from .maps import FixedEnsemble, RandomEnsemble
from .mothers import MotherDecoder, Mothers, syndromes_of


class FewClassesWarning(UserWarning):
    """An ensemble has more branches than there are maps that SC can tell apart."""


@dataclass(frozen=True)
class EnsembleDecoder(BlockDecoder):
    """Decode one permuted copy of the word for each map, and keep the likeliest candidate.

    With SC it is the paper's Aut-M-SC. A candidate that is no codeword, or that fails the code's
    CRC once it is permuted back, loses to any that passes.

    Parameters
    ----------
    branch : any decoder. A user's must decode ``ensemble.domain``, which has no CRC.
    ensemble : the maps

    Examples
    --------
    >>> from polaraut.decoding import SCDecoder
    >>> from polaraut.algebra import parse_code
    >>> code = parse_code("256:31,57")
    >>> EnsembleDecoder(SCDecoder(code), RandomEnsemble(code, 8)).name
    'aut-sc:8'
    """

    branch: Decoder
    ensemble: RandomEnsemble | FixedEnsemble
    code: LinearCode = field(init=False, repr=False, compare=False)
    rule: str = field(init=False, repr=False, compare=False)
    _branch: BlockDecoder = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if not isinstance(self.ensemble, RandomEnsemble | FixedEnsemble):
            raise InputError("pass a RandomEnsemble, or your own maps as FixedEnsemble(code, maps)")
        code, domain, given = self.ensemble.code, self.ensemble.domain, self.branch
        if is_ours(type(given)) and isinstance(given, MotherDecoder) and given.code == code:
            given = given if code == domain else replace(given, code=domain)  # pyright: ignore
        branch = as_block_decoder(given, domain)
        if branch.code.dimension != domain.dimension:
            raise InputError(f"the branch was made for {branch.code}, not for {domain}")
        if branch.crc:
            raise InputError(
                "a permuted word fails its CRC, so a branch cannot have one: give it to the code, "
                "as in rm:3,7+crc=6"
            )
        whole = not (self._mothers or len(self._syndromes))
        values = {"_branch": branch, "code": code, "rule": branch.rule, "is_named": branch.is_named}
        for name, value in (values | {"gives_codewords": whole and branch.gives_codewords}).items():
            object.__setattr__(self, name, value)
        if branch.absorbs_lta and self.ensemble.size > 1:
            count = self.ensemble.class_count(self.rule)
            if count < self.ensemble.size:
                warn(
                    f"{self.name} on {self.code} has {self.ensemble.size} branches, but {self.rule}"
                    f" SC tells only {counted(count, 'class')} of its maps apart, so some "
                    "branches repeat others",
                    FewClassesWarning,
                )

    @property
    def name(self) -> str:
        branch, size = self._branch, self.ensemble.size
        if not branch.has_branch_name:
            return f"aut-{branch.name}:{size}{self.ensemble.options}"
        head, comma, options = branch.name.partition(",")
        family, colon, numbers = head.partition(":")
        return f"aut-{family}:{size}{colon and 'x'}{numbers}{comma}{options}{self.ensemble.options}"

    def describe(self) -> Description:
        maps = describe(self.ensemble)
        return {"family": "ensemble", "branch": self._branch.describe(), "maps": maps}

    @property
    def fixed_tables(self) -> bytes | None:
        return self.ensemble.fixed_tables

    @property
    def ensemble_description(self) -> str:
        inner = self._branch.ensemble_description
        return self.ensemble.description + (f", over {inner}" if inner else "")

    @property
    def batch_blocks(self) -> int:
        return max(1, self._branch.batch_blocks * 8 // max(8, self.ensemble.size))

    def candidates(self, llrs: ArrayLike) -> Bits:
        """What each branch makes of one frame when ``decode`` gets it alone: (N,) → (size, N)."""
        frame = checked_llrs(llrs, self.code.length)
        if frame.ndim != 1:
            raise InputError(f"the LLRs must have shape {frame.shape[-1:]}: pass one frame")
        blocks = as_blocks(frame[None])
        if self._mothers:
            frame = (blocks := self._mothers.gather(0, blocks))[0, :, 0]
        tables = self.ensemble.tables(blocks)[0]
        found = np.take_along_axis(self._branch.decode(frame[tables]), np.argsort(tables), axis=1)
        return self.code.with_offset(found[:, self.code.picture.sent]) if self._mothers else found

    @cached_property
    def _mothers(self) -> Mothers | None:
        """The way to the mother word, if the maps act on that."""
        code = self.ensemble.code
        return Mothers(code) if is_lifted(code, self.ensemble.domain) else None

    @cached_property
    def _syndromes(self) -> Syndromes:
        return syndromes_of(checks_within(self.ensemble.code, self.ensemble.domain))

    def _on_domain(self, llrs: Llrs, decode: Callable[[Llrs], Decoded]) -> Decoded:
        if not self._mothers:
            return decode(llrs)
        return self._mothers.decode(llrs, lambda _, own: decode(own))

    def decode_counting(self, llrs: Llrs) -> Decoded:
        def decode(own: Llrs) -> Decoded:
            return self._branch.decode_as_branch(own, self.ensemble.tables(own), self._syndromes)

        return self._on_domain(llrs, decode)

    @property
    def draw_count(self) -> int:
        return self.ensemble.draw_count + self.ensemble.size * self._branch.draw_count

    def decode_drawn(self, llrs: Llrs, draws: NDArray[np.int64]) -> Words:
        if not self.draw_count:
            return self.decode_blocks(llrs)
        return self._on_domain(llrs, lambda own: Decoded(self._drawn(own, draws), None)).words

    def _drawn(self, llrs: Llrs, draws: NDArray[np.int64]) -> Words:
        """Each frame has maps of its own here, so the lanes are permuted one by one."""
        size, length, syndromes = self.ensemble.size, llrs.shape[1], self._syndromes
        own, inner = np.split(draws, [self.ensemble.draw_count], axis=1)
        tables, permuted = self.ensemble.tables_from(own), aligned(*llrs.shape)
        unmoved = np.tile(np.arange(length, dtype=np.uint16), (1, size, 1))
        best, restored = (np.zeros(llrs.shape[:2], np.uint32) for _ in range(2))
        found, spare = np.zeros(len(llrs), np.uint32), np.zeros(length + LANES, np.uint32)
        for branch, numbers in enumerate(np.split(inner, size, axis=1)):
            choice.permute_frames(tables, branch, llrs, permuted)
            if numbers.size:
                words = self._branch.decode_drawn(permuted, numbers)
            else:
                checks = permuted_syndromes(syndromes, tables, branch)
                words = self._branch.decode_preferring(permuted, checks).words
            choice.restore_frames(tables, branch, words, restored)
            valid = self._branch.valid_lanes(words)
            if len(syndromes):
                choice.keep_passing(unmoved, branch, syndromes, restored, valid)
            choice.choose(unmoved, branch, llrs, restored, valid, best, found, spare)
        return best

    def _decode_copies(self, llrs: Llrs) -> Words:
        """A lone frame leaves the lanes free, so the branches take one each."""
        if not self.gives_codewords or self.code.length.bit_count() != 1:
            return self.decode_blocks(llrs)
        tables, length = self.ensemble.tables(llrs), self.code.length
        permuted = aligned(-(-self.ensemble.size // LANES), length, LANES)
        choice.permute_into_lanes(tables, llrs, permuted)
        best, spare = np.empty((1, length), np.uint32), np.empty(2 * length + LANES, np.uint32)
        choice.choose_among_lanes(tables, llrs, self._branch.decode_blocks(permuted), best, spare)
        return best
