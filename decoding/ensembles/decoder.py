"""The decoder that runs one branch under each map of an ensemble."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...algebra import LinearCode
from ...algebra.boolean import Bits
from ...support import Description, InputError, counted, describe, real_number, warn, whole_number
from ..decoders import (
    SHARED_BLOCKS,
    Batch,
    BlockDecoder,
    Decoded,
    Decoder,
    Matching,
    Receiver,
    syndromes_of,
)
from ..kernels import LANES, checked_llrs, unpack_words
from .branches import branches_of, for_domain
from .domains import checks_within, hides_sums, is_lifted
from .maps import FixedEnsemble, RandomEnsemble
from .selection import Rules, Selection
from .shortcuts import FusedSC, in_lanes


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
    branch : any decoder, or a list with one for each map. A user's must decode ``ensemble.domain``,
        which has no CRC.
    ensemble : the maps
    agree : if given, a frame stops once so many branches have given its best word so far, and that
        passes any CRC
    metric : if given, a frame also stops once its best word passes, and the LLRs that this goes
        against add up to at most so much

    Raises
    ------
    InputError : if the ensemble is no ``RandomEnsemble`` or ``FixedEnsemble``, a branch has a CRC
        or was made for another code, a list has the wrong length, ``agree`` is not from 1 to the
        ensemble's size, or ``metric`` is not from 0 to 10^9

    Examples
    --------
    >>> from polaraut.decoding import SCDecoder
    >>> from polaraut.algebra import parse_code
    >>> code = parse_code("256:31,57")
    >>> EnsembleDecoder(SCDecoder(code), RandomEnsemble(code, 8)).name
    'aut-sc:8'
    """

    branch: Decoder | Sequence[Decoder]
    ensemble: RandomEnsemble | FixedEnsemble
    agree: int | None = None
    metric: float | None = None
    code: LinearCode = field(init=False, repr=False, compare=False)
    rule: str = field(init=False, repr=False, compare=False)
    _branch: BlockDecoder | list[BlockDecoder] = field(init=False, repr=False, compare=False)
    """``branch``, made for the domain."""
    has_branch_name = False

    def __post_init__(self) -> None:
        maps = self.ensemble
        if not isinstance(maps, RandomEnsemble | FixedEnsemble):
            raise InputError("pass a RandomEnsemble, or your own maps as FixedEnsemble(code, maps)")
        if isinstance(self.branch, list | tuple):
            if len(self.branch) != maps.size:
                raise InputError(
                    f"there are {counted(maps.size, 'map')}: give one decoder for each"
                )
            self._set(
                branch=tuple(self.branch), _branch=[for_domain(it, maps) for it in self.branch]
            )
        else:
            self._set(_branch=for_domain(self.branch, maps))
        if self.agree is not None:
            self._set(agree=whole_number(self.agree, "agree =", 1, maps.size))
        if self.metric is not None:
            self._set(metric=real_number(self.metric, "metric =", 0, 1e9))
        kinds, rules = self._kinds, self._rules
        quantizer = kinds[0].quantizer if len({kind.quantizer for kind in kinds}) == 1 else None
        needs_test = is_lifted(maps.code, maps.domain) or len(rules.syndromes)
        self._set(
            code=maps.code,
            rule="/".join(dict.fromkeys(kind.rule for kind in kinds)),
            is_named=all(kind.is_named for kind in kinds),
            quantizer=quantizer,
            shared_blocks=SHARED_BLOCKS if quantizer else max(kind.shared_blocks for kind in kinds),
            gives_codewords=not needs_test and all(kind.gives_codewords for kind in kinds),
        )
        self._warn_of_repeats()

    def _set(self, **members: object) -> None:
        vars(self).update(members)

    def _warn_of_repeats(self) -> None:
        maps, size, (first, *others) = self.ensemble, self.ensemble.size, self._kinds
        # The classes are those of the domain, and say nothing of branches that decode other codes.
        if others or size == 1 or not first.absorbs_lta or hides_sums(maps.code, maps.domain):
            return
        if (count := maps.class_count(self.rule)) < size:
            warn(
                f"{self.name} on {self.code} has {size} branches, but {self.rule} SC tells only "
                f"{counted(count, 'class')} of its maps apart, so "
                + ("some branches repeat others" if count > 1 else "all branches decide alike"),
                FewClassesWarning,
            )

    @property
    def name(self) -> str:
        size, (branch, *others) = self.ensemble.size, self._kinds
        stops = (f",{key}={value}".removesuffix(".0") for key, value in self._stops.items())
        own = "".join(stops) + self.ensemble.options
        if others:
            return f"aut-({'|'.join(dict.fromkeys(kind.name for kind in self._kinds))}):{size}{own}"
        if not branch.has_branch_name:
            return f"aut-{branch.name}:{size}{own}"
        head, comma, options = branch.name.partition(",")
        family, colon, numbers = head.partition(":")
        return f"aut-{family}:{size}{colon and 'x'}{numbers}{comma}{options}{own}"

    def describe(self) -> Description:
        first, *others = described = [kind.describe() for kind in self._kinds]
        branches = (
            {"branches": described} if any(it != first for it in others) else {"branch": first}
        )
        return {"family": "ensemble", **branches, "maps": describe(self.ensemble), **self._stops}

    @property
    def fixed_tables(self) -> bytes | None:
        return self.ensemble.fixed_tables

    @property
    def ensemble_description(self) -> str:
        own = self.ensemble.description_for(SHARED_BLOCKS if self._quantizes else 1)
        inner = dict.fromkeys(kind.ensemble_description for kind in self._kinds)
        return ", over ".join([own, *filter(None, inner)])

    @property
    def batch_blocks(self) -> int:
        fewest = min(kind.batch_blocks for kind in self._kinds)
        return self._whole(fewest * 8 // max(8, self.ensemble.size))

    @property
    def draw_count(self) -> int:  # pyright: ignore[reportIncompatibleVariableOverride]
        return self.ensemble.draw_count + sum(branch.draw_count for branch in self._branches)

    def candidates(self, llrs: ArrayLike) -> Bits:
        """Each branch's word for the ``llrs`` of one frame, decoded alone: (N,) → (size, N)."""
        frame = checked_llrs(llrs, self.code.length)
        if frame.ndim != 1:
            raise InputError(f"the LLRs must have shape {frame.shape[-1:]}: pass one frame")

        def one_to_a_block(_: int, batch: Batch) -> Decoded:
            selection = Selection(batch, self.ensemble.tables(batch.llrs), self._rules)
            found = [it.decode_batch(selection.seen_by(k)) for k, it in enumerate(self._branches)]
            words = np.concatenate([decoded.words for decoded in found])
            return Decoded(np.take_along_axis(words, np.argsort(selection.tables[0]), 1), None)

        words, _ = self._receiver.decode(self._batch(frame[None], True), one_to_a_block)
        return unpack_words(words)[::LANES]

    def decode_batch(self, batch: Batch) -> Decoded:
        return self._receiver.decode(batch, self._choose)

    def _choose(self, _: int, batch: Batch) -> Decoded:
        if batch.draws is not None and batch.draws.size:
            counts = [self.ensemble.draw_count, *(branch.draw_count for branch in self._branches)]
            own, *parts = np.split(batch.draws, np.cumsum(counts[:-1]), axis=1)
            selection = Selection(batch, self.ensemble.tables_from(own), self._rules)
            work = selection.run(self._branches, [part if part.size else None for part in parts])
            return Decoded(selection.best, work)
        tables = self.ensemble.tables(batch.llrs)
        if batch.is_lone and self._fits_lanes:
            return Decoded(in_lanes(self._branches[0], batch, tables), None)
        selection, fused = Selection(batch, tables, self._rules), self._fused
        work = (
            fused.run(selection)
            if fused and fused.serves(selection)
            else selection.run(self._branches)
        )
        return Decoded(selection.best, work)

    @property
    def _kinds(self) -> list[BlockDecoder]:
        """One decoder for all branches, or one for each."""
        return self._branch if isinstance(self._branch, list) else [self._branch]

    @cached_property
    def _branches(self) -> list[BlockDecoder]:
        return branches_of(self._kinds * (self.ensemble.size // len(self._kinds)), self.ensemble)

    @cached_property
    def _rules(self) -> Rules:
        equations, known = checks_within(self.ensemble.code, self.ensemble.domain)
        return Rules(syndromes_of(equations), known, self.agree or self.ensemble.size, self.metric)

    @property
    def _stops(self) -> dict[str, float]:
        """The rules for stopping early that it has."""
        return {key: it for key in ("agree", "metric") if (it := getattr(self, key)) is not None}

    @cached_property
    def _quantizes(self) -> bool:
        """Whether it rounds the LLRs for its branches: not if those still add up repeated ones."""
        sent = (
            [segment.picture.sent for segment in self.ensemble.domain.segments]
            if self.quantizer
            else []
        )
        return bool(sent) and all(len(np.unique(own)) == len(own) for own in sent)

    @cached_property
    def _receiver(self) -> Receiver:
        matching = Matching(self.code) if is_lifted(self.code, self.ensemble.domain) else None
        return Receiver(matching, self.quantizer if self._quantizes else None)

    @cached_property
    def _fused(self) -> FusedSC | None:
        return FusedSC.of(self._branches)

    @cached_property
    def _fits_lanes(self) -> bool:
        return self.gives_codewords and not self._stops and len(set(map(id, self._branches))) == 1
