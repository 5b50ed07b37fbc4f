"""Sets of automorphisms, and the decoder that runs one branch under each."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from math import factorial, prod

import numpy as np
from numpy.typing import ArrayLike

from ...algebra import (
    BLTA,
    AffineMap,
    AutomorphismClasses,
    MonomialCode,
    NotDecreasingError,
    automorphism_classes,
)
from ...algebra.automorphisms import check_rule
from ...algebra.boolean import Bits, as_affine_map, position_table
from ...support import InputError, check_seed, counted, derive_key, shorten, warn, whole_number
from ..kernels import LANES, Llrs, Tables, Words, aligned, choice, draws
from .blocks import BlockDecoder, Decoder, as_block_decoder, as_blocks, check_code, checked_llrs
from .single import BPDecoder, SCDecoder, SCLDecoder

MAX_BRANCHES = 4096
MAX_TABLE_CELLS = 1 << 24

_SOURCES = {
    "blta": "BLTA",
    "lta": "LTA",
    "stages": "the stage permutations",
    "classes": "distinct classes",
}


class FewClassesWarning(UserWarning):
    """An ensemble has more branches than there are maps that SC can tell apart."""


def check_ensemble_size(size: int, code: MonomialCode) -> int:
    """The number of branches, checked against the limit for this length."""
    check_code(code)
    most = min(MAX_BRANCHES, MAX_TABLE_CELLS // code.length)
    return whole_number(size, "the number of branches", 1, most)


@dataclass(frozen=True)
class RandomEnsemble:
    """``size`` uniform automorphisms of a decreasing code, drawn anew for every 16 frames.

    The ``source`` is ``blta`` (the whole affine group, as in the paper), ``lta``, ``stages`` (the
    permutations of the variables that preserve the code) or ``classes`` (BLTA, with no two maps
    that SC under ``rule`` treats alike, as far as there are enough).
    """

    code: MonomialCode
    size: int
    source: str = "blta"
    rule: str = "exact"
    seed: int = 0

    def __post_init__(self) -> None:
        check_ensemble_size(self.size, self.code)
        check_rule(self.rule)
        object.__setattr__(self, "seed", check_seed(self.seed))
        if self.source not in _SOURCES:
            raise InputError(
                f"unknown source {shorten(self.source)}: use {', '.join(_SOURCES)}, or in a "
                "decoder's name also affine or full"
            )
        try:
            self.code.require_decreasing(f"drawing automorphisms from {_SOURCES[self.source]}")
        except NotDecreasingError as error:
            remedy = "or add ,from=affine to the decoder's name for maps checked on this very code"
            raise NotDecreasingError(f"{error}; use that, {remedy}") from None

    @property
    def options(self) -> str:
        """What follows the decoder's name."""
        return "" if self.source == "blta" else f",from={self.source}"

    @property
    def description(self) -> str:
        """Where the maps come from, as results report it."""
        seed = f" (seed {self.seed})" if self.seed else ""
        return f"redrawn from {_SOURCES[self.source]} every {LANES} frames{seed}"

    def class_count(self, rule: str) -> int:
        """How many of the source's maps SC can tell apart."""
        if self.source == "lta":
            return 1
        classes = automorphism_classes(self.code, rule)
        if self.source == "stages":
            shuffles = (prod(map(factorial, g.profile)) for g in (classes.group, classes.absorbed))
            return next(shuffles) // next(shuffles)
        return classes.count

    def fixed(self, seed: int) -> "FixedEnsemble":
        """One draw, to be used for every frame."""
        seeded = RandomEnsemble(self.code, self.size, self.source, self.rule, seed)
        tables = seeded.tables(np.zeros((1, self.code.length, LANES), np.float32))[0]
        origin = f"fixed from {_SOURCES[self.source]} by seed {seeded.seed}"
        return FixedEnsemble(self.code, tables, f"{self.options},fixed={seeded.seed}", origin)

    @cached_property
    def _parameters(self) -> tuple[int, draws.Integers, draws.Integers, bool, int]:
        group = BLTA.lta(self.code.n) if self.source == "lta" else self.code.affine_group
        absorbed, distinct = group, 0
        if self.source == "classes":
            classes = automorphism_classes(self.code, self.rule)
            absorbed, distinct = classes.absorbed, min(int(self.size), classes.count)
        starts, absorbed_starts = (
            np.array([block.start for block in g.blocks for _ in block], np.int64)
            for g in (group, absorbed)
        )
        key = derive_key(self.seed, "ensemble")
        return key, starts, absorbed_starts, self.source == "stages", distinct

    def tables(self, llrs: Llrs) -> Tables:
        """The index tables for these blocks of frames: (blocks, size, N)."""
        tables = np.empty((len(llrs), self.size, self.code.length), np.uint16)
        labels = np.empty((self.size + 1, self.code.n + 9), np.int64)
        draws.draw_tables(*self._parameters, llrs, tables, labels)
        return tables


class FixedEnsemble:
    """The same maps for every frame: affine maps or index tables, checked to preserve the code.

    >>> code = MonomialCode.from_generators(8, [3])
    >>> FixedEnsemble(code, [range(8), code.affine_group.sample(1)]).size
    2
    """

    def __init__(
        self,
        code: MonomialCode,
        maps: Iterable[AffineMap | ArrayLike],
        options: str = ",given",
        origin: str = "given",
    ) -> None:
        self.code, self.options = code, options
        if not isinstance(maps, Iterable):
            raise InputError(f"the maps must be a list, not {shorten(maps)}: put it in brackets")
        maps = list(maps)
        self.size = check_ensemble_size(len(maps), code)
        tables = np.array([position_table(mapping, code.length) for mapping in maps])
        for number, table in enumerate(tables):
            in_group = code.is_decreasing and table in code.affine_group
            if not (in_group or code.is_preserved_by(table)):
                raise InputError(f"map {number} of the ensemble does not preserve the code {code}")
        self._tables = tables.astype("<u2")[None]
        digest = hashlib.sha256(self._tables.tobytes()).hexdigest()[:16]
        self.description = f"{origin} (digest {digest})"

    @property
    def permutations(self) -> draws.Integers:
        """The index tables, (size, N). Branch m decodes ``llrs[..., permutations[m]]``."""
        return self._tables[0].astype(np.int64)

    def class_count(self, rule: str) -> int:
        """At most how many of the maps SC can tell apart.

        Whatever the set of rows, SC absorbs the maps in LTA that preserve the code.
        """
        if self.code.is_decreasing:
            classes = automorphism_classes(self.code, rule)
        else:
            classes = AutomorphismClasses(BLTA.ga(self.code.n), BLTA.lta(self.code.n))
        maps = ((as_affine_map(table), table.tobytes()) for table in self.permutations)
        return len({classes.representative(affine) if affine else other for affine, other in maps})

    def tables(self, llrs: Llrs) -> Tables:
        """The index tables for any blocks of frames: (1, size, N)."""
        return self._tables

    def __repr__(self) -> str:
        return f"<FixedEnsemble of {self.size} maps for {self.code}: {self.description}>"


@dataclass(frozen=True)
class EnsembleDecoder(BlockDecoder):
    """Decode one permuted copy of the word for each map, and keep the likeliest candidate.

    The branch is any decoder, a user's included. With SC it is the paper's Aut-M-SC.

    >>> code = MonomialCode.from_generators(256, [31, 57])
    >>> EnsembleDecoder(SCDecoder(code), RandomEnsemble(code, 8)).name
    'aut-sc:8'
    """

    branch: Decoder
    ensemble: RandomEnsemble | FixedEnsemble
    code: MonomialCode = field(init=False, repr=False, compare=False)
    rule: str = field(init=False, repr=False, compare=False)
    _branch: BlockDecoder = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if not isinstance(self.ensemble, RandomEnsemble | FixedEnsemble):
            raise InputError("pass a RandomEnsemble, or your own maps as FixedEnsemble(code, maps)")
        branch = as_block_decoder(self.branch, self.ensemble.code)
        for name, value in (("_branch", branch), ("code", branch.code), ("rule", branch.rule)):
            object.__setattr__(self, name, value)
        if branch.crc:
            raise InputError("a permuted word fails its CRC, so a branch cannot have one")
        if isinstance(branch, SCDecoder) and self.ensemble.size > 1:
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
        family, _, parameter = branch.name.partition(":")
        if isinstance(branch, SCLDecoder | BPDecoder):
            return f"aut-{family}:{size}x{parameter}{self.ensemble.options}"
        return f"aut-{branch.name}:{size}{self.ensemble.options}"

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
        tables = self.ensemble.tables(as_blocks(frame[None]))[0]
        return np.take_along_axis(self._branch.decode(frame[tables]), np.argsort(tables), axis=1)

    def decode_blocks(self, llrs: Llrs) -> Words:
        tables = self.ensemble.tables(llrs)
        if isinstance(self._branch, SCDecoder):
            return self._branch.decode_permuted(llrs, tables)
        best, permuted = np.empty(llrs.shape[:2], np.uint32), aligned(*llrs.shape)
        spare = np.empty(self.code.length + LANES, np.uint32)
        for branch in range(self.ensemble.size):
            choice.permute(tables, branch, llrs, permuted)
            choice.choose(tables, branch, llrs, self._branch.decode_blocks(permuted), best, spare)
        return best

    def _decode_copies(self, llrs: Llrs) -> Words:
        """A lone frame leaves the lanes free, so the branches take one each."""
        tables, length = self.ensemble.tables(llrs), self.code.length
        permuted = aligned(-(-self.ensemble.size // LANES), length, LANES)
        choice.permute_into_lanes(tables, llrs, permuted)
        best, spare = np.empty((1, length), np.uint32), np.empty(2 * length + LANES, np.uint32)
        choice.choose_among_lanes(tables, llrs, self._branch.decode_blocks(permuted), best, spare)
        return best
