"""The decoder that runs one branch under each map of an ensemble."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...algebra import LinearCode
from ...algebra.boolean import Bits
from ...support import (
    Description,
    InputError,
    counted,
    describe,
    is_ours,
    real_number,
    warn,
    whole_number,
)
from ..decoders import (
    SHARED_BLOCKS,
    BlockDecoder,
    Decoded,
    Decoder,
    MotherDecoder,
    Mothers,
    Selection,
    as_block_decoder,
    in_whole_blocks,
    syndromes_of,
)
from ..kernels import (
    LANES,
    Llrs,
    Syndromes,
    Tables,
    Words,
    aligned,
    as_blocks,
    checked_llrs,
    choice,
)
from .domains import checks_within, is_lifted
from .maps import FixedEnsemble, RandomEnsemble


class FewClassesWarning(UserWarning):
    """An ensemble has more branches than there are maps that SC can tell apart.

    Two maps are in one class if SC always gives the same candidate under both. A second branch in a
    class costs time and gains nothing.

    Examples
    --------
    >>> import warnings
    >>> from polaraut.decoding import parse_decoder
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     _ = parse_decoder("aut-sc:4,from=lta", "rm:2,5")  # all of LTA is one class
    >>> [warning.category.__name__ for warning in caught]
    ['FewClassesWarning']
    """


@dataclass(frozen=True)
class EnsembleDecoder(BlockDecoder):
    """Decode one permuted copy of the word for each map, and keep the likeliest candidate.

    With SC it is the paper's Aut-M-SC. A candidate that is no codeword, or that fails the code's
    CRC once it is permuted back, loses to any that passes.

    Parameters
    ----------
    branch : any decoder. A user's must decode ``ensemble.domain``, which has no CRC.
    ensemble : the maps
    agree : if given, a frame stops once so many branches have given its best word so far, and that
        passes any CRC
    metric : if given, a frame also stops once its best word passes, and the LLRs that this goes
        against add up to at most so much

    Raises
    ------
    InputError : if the ensemble is no ``RandomEnsemble`` or ``FixedEnsemble``, the branch has a CRC
        or was made for another code, ``agree`` is not from 1 to the ensemble's size, or ``metric``
        is not from 0 to 10^9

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
    agree: int | None = None
    metric: float | None = None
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
        if self.agree is not None:
            agree = whole_number(self.agree, "agree =", 1, self.ensemble.size)
            object.__setattr__(self, "agree", agree)
        if self.metric is not None:
            object.__setattr__(self, "metric", real_number(self.metric, "metric =", 0, 1e9))
        whole = not (self._mothers or len(self._syndromes))
        derived = {
            "_branch": branch,
            "code": code,
            "rule": branch.rule,
            "is_named": branch.is_named,
            "quantizer": branch.quantizer,
            "shared_blocks": SHARED_BLOCKS if branch.quantizer else branch.shared_blocks,
            "gives_codewords": whole and branch.gives_codewords,
        }
        for name, value in derived.items():
            object.__setattr__(self, name, value)
        if branch.absorbs_lta and self.ensemble.size > 1:
            count = self.ensemble.class_count(self.rule)
            if count < self.ensemble.size:
                warn(
                    f"{self.name} on {self.code} has {self.ensemble.size} branches, but {self.rule}"
                    f" SC tells only {counted(count, 'class')} of its maps apart, so "
                    + ("some branches repeat others" if count > 1 else "all branches decide alike"),
                    FewClassesWarning,
                )

    @property
    def name(self) -> str:
        branch, size = self._branch, self.ensemble.size
        stops = (f",{key}={value}".removesuffix(".0") for key, value in self._stops.items())
        own = "".join(stops) + self.ensemble.options
        if not branch.has_branch_name:
            return f"aut-{branch.name}:{size}{own}"
        head, comma, options = branch.name.partition(",")
        family, colon, numbers = head.partition(":")
        return f"aut-{family}:{size}{colon and 'x'}{numbers}{comma}{options}{own}"

    def describe(self) -> Description:
        parts = {"branch": self._branch.describe(), "maps": describe(self.ensemble)}
        return {"family": "ensemble", **parts, **self._stops}

    @property
    def fixed_tables(self) -> bytes | None:
        return self.ensemble.fixed_tables

    @property
    def ensemble_description(self) -> str:
        own = self.ensemble.description_for(SHARED_BLOCKS if self.quantizer else 1)
        inner = self._branch.ensemble_description
        return f"{own}, over {inner}" if inner else own

    @property
    def batch_blocks(self) -> int:
        return self._whole(self._branch.batch_blocks * 8 // max(8, self.ensemble.size))

    def candidates(self, llrs: ArrayLike) -> Bits:
        """Each branch's word for the ``llrs`` of one frame, decoded alone: (N,) → (size, N)."""
        frame = self.unquantized(checked_llrs(llrs, self.code.length))
        if frame.ndim != 1:
            raise InputError(f"the LLRs must have shape {frame.shape[-1:]}: pass one frame")
        blocks = as_blocks(frame[None])
        if self._mothers:
            frame = (blocks := self._mothers.gather(0, blocks))[0, :, 0]
        tables = self.ensemble.tables(self.quantized(blocks))[0]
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
        llrs = self.unquantized(llrs)  # an outer ensemble passes integers
        if not self._mothers:
            return decode(llrs)
        return self._mothers.decode(llrs, lambda _, own: decode(own))

    def decode_counting(self, llrs: Llrs) -> Decoded:
        return self._on_domain(llrs, self._poll)

    def _poll(self, llrs: Llrs) -> Decoded:
        llrs = self.quantized(llrs)
        work = self._branch._vote_as_all(
            selection := self._selection(llrs, self.ensemble.tables(llrs))
        )
        return Decoded(selection.best, work)

    def _selection(self, llrs: Llrs, tables: Tables) -> Selection:
        step = self.quantizer.step if self.quantizer else 1
        bound = None if self.metric is None else self.metric / step
        return Selection(llrs, tables, self._syndromes, self.agree, bound)

    @property
    def _stops(self) -> dict[str, float]:
        """The rules for stopping early that it has."""
        return {key: it for key in ("agree", "metric") if (it := getattr(self, key)) is not None}

    @property
    def draw_count(self) -> int:
        return self.ensemble.draw_count + self.ensemble.size * self._branch.draw_count

    def decode_drawn(self, llrs: Llrs, draws: NDArray[np.int64]) -> Words:
        if not self.draw_count:
            return self.decode_blocks(llrs)
        return self._on_domain(llrs, lambda own: Decoded(self._drawn(own, draws), None)).words

    def _drawn(self, llrs: Llrs, draws: NDArray[np.int64]) -> Words:
        """Each frame has maps of its own here, so all are regrouped."""
        size = self.ensemble.size
        own, inner = np.split(draws, [self.ensemble.draw_count], axis=1)
        selection = self._selection(self.quantized(llrs), self.ensemble.tables_from(own))
        for branch, numbers in enumerate(np.split(inner, size, axis=1)):
            if not len(frames := selection.unfinished()):
                break
            if numbers.size:
                chosen = numbers[in_whole_blocks(frames)]
                words = self._branch.decode_drawn(selection.permuted(branch, frames), chosen)
                selection.cast(branch, words, self._branch.valid_lanes(words), frames)
            else:
                self._branch._vote(selection, branch, frames)
        return selection.best

    def _decode_copies(self, llrs: Llrs) -> Words:
        """A lone frame leaves the lanes free, so the branches take one each."""
        if self._stops or not self.gives_codewords:
            return self.decode_blocks(llrs)
        llrs, length = self.quantized(llrs), self.code.length
        tables = self.ensemble.tables(llrs)
        permuted = aligned(-(-self.ensemble.size // LANES), length, LANES, dtype=llrs.dtype)
        choice.permute_into_lanes(tables, llrs, permuted)
        best, spare = np.empty((1, length), np.uint32), np.zeros(length + 2 * LANES, np.uint32)
        choice.choose_among_lanes(tables, llrs, self._branch.decode_blocks(permuted), best, spare)
        return best
