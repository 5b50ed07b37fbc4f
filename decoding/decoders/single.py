"""The single decoders: SC, SCL, BP, OSD and ML. Each checks its parameters and calls a kernel."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import comb

import numpy as np

from ...algebra import MonomialCode
from ...algebra.automorphisms import check_rule
from ...algebra.boolean import polar_transform
from ...support import InputError, whole_number
from ..kernels import ALL_LANES, Llrs, Steps, Tables, Words, bp, osd, plan_steps, sc, scl
from .blocks import BlockDecoder, check_code
from .crc import CRC

MAX_LIST_SIZE = 4096
MAX_LIST_CELLS = 1 << 23
MAX_ITERATIONS = 10_000
MAX_OSD_CELLS = 1 << 21
MAX_OSD_PATTERNS = 1 << 28
MAX_ML_DIMENSION = 24


def _words_for(llrs: Llrs) -> Words:
    return np.empty(llrs.shape[:2], np.uint32)


@dataclass(frozen=True)
class SCDecoder(BlockDecoder):
    """Successive cancellation: decide u_0, u_1, … in turn, each given those before it.

    An LLR of exactly zero decides for 0.

    >>> SCDecoder(MonomialCode.from_generators(4, [1])).decode([2.0, -0.5, 1.5, 3.0])
    array([0, 0, 0, 0], dtype=uint8)
    """

    code: MonomialCode
    rule: str = "exact"

    def __post_init__(self) -> None:
        check_code(self.code)
        check_rule(self.rule)

    @property
    def name(self) -> str:
        return "sc"

    @cached_property
    def _steps(self) -> Steps:
        return plan_steps(self.code.row_mask, self.code.length, for_list=False)

    @cached_property
    def _identity(self) -> Tables:
        return np.arange(self.code.length, dtype=np.uint16).reshape(1, 1, -1)

    def decode_blocks(self, llrs: Llrs) -> Words:
        return self.decode_permuted(llrs, self._identity)

    def decode_permuted(self, llrs: Llrs, tables: Tables) -> Words:
        """The likeliest of the words found under each index table, in one pass over the blocks."""
        words, scratch = _words_for(llrs), sc.scratch_for(self.code.length)
        sc.decode(self._steps, self.rule == "exact", tables, llrs, words, scratch)
        return words


@dataclass(frozen=True)
class SCLDecoder(BlockDecoder):
    """SC that follows the ``list_size`` likeliest paths, and gives the likeliest at the end.

    With a ``crc``, it prefers paths whose last information bits are the CRC of the others.
    """

    code: MonomialCode
    list_size: int
    rule: str = "exact"
    crc: CRC | None = None

    def __post_init__(self) -> None:
        check_code(self.code)
        check_rule(self.rule)
        most = min(MAX_LIST_SIZE, MAX_LIST_CELLS // self.code.length)
        whole_number(self.list_size, "list size", 1, most)
        if self.crc is not None and not isinstance(self.crc, CRC):
            object.__setattr__(self, "crc", CRC(self.crc))
        if self.crc and self.crc.width >= self.code.dimension:
            raise InputError(
                f"CRC {self.crc.name} leaves no payload in {self.code.dimension} information "
                "bits: use a shorter CRC or a larger dimension"
            )

    @property
    def name(self) -> str:
        return f"scl:{self.list_size}" + (f",crc={self.crc.name}" if self.crc else "")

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

    def decode_blocks(self, llrs: Llrs) -> Words:
        size, words = int(self.list_size), _words_for(llrs)
        scratch = scl.scratch_for(self.code.length, size)
        run = scl.decode_short_list if size <= 8 else scl.decode
        run(self._steps, self.rule == "exact", size, self._syndromes, llrs, words, scratch)
        return words


@dataclass(frozen=True)
class BPDecoder(BlockDecoder):
    """Belief propagation. An iteration sweeps from the channel to u and back.

    A frame stops early once its decisions on u encode to its decisions on the word. The output is
    the encoding of the decisions on u, so it is always a codeword.
    """

    code: MonomialCode
    iterations: int
    rule: str = "exact"

    def __post_init__(self) -> None:
        check_code(self.code)
        check_rule(self.rule)
        whole_number(self.iterations, "the number of iterations", 1, MAX_ITERATIONS)

    @property
    def name(self) -> str:
        return f"bp:{self.iterations}"

    def decode_blocks(self, llrs: Llrs) -> Words:
        frozen = np.where(self.code.information_flags, 0, ALL_LANES).astype(np.uint32)
        words, scratch = _words_for(llrs), bp.scratch_for(self.code.length)
        bp.decode(frozen, int(self.iterations), self.rule == "exact", llrs, words, scratch)
        return words


@dataclass(frozen=True)
class OSDDecoder(BlockDecoder):
    """Ordered statistics: the likeliest codeword that differs from the hard decisions in at most
    ``order`` of the K most reliable independent positions. Its pruning never changes the result.
    """

    code: MonomialCode
    order: int
    rule = "exact"

    def __post_init__(self) -> None:
        check_code(self.code)
        dimension = self.code.dimension
        most = MAX_OSD_CELLS // self.code.length
        whole_number(dimension, f"at length {self.code.length}, the dimension for OSD", 0, most)
        patterns = accumulate(comb(dimension, weight) for weight in range(dimension + 1))
        too_high = next((w for w, count in enumerate(patterns) if count > MAX_OSD_PATTERNS), None)
        whole_number(self.order, f"at K = {dimension}, OSD order", 0, too_high and too_high - 1)

    @property
    def name(self) -> str:
        return f"osd:{self.order}"

    @cached_property
    def _generator(self) -> osd.Limbs:
        rows = self.code.encode(np.eye(self.code.dimension, dtype=np.uint8))
        padded = np.pad(rows, [(0, 0), (0, -self.code.length % 64)])
        return np.packbits(padded, axis=1, bitorder="little").view("<i8").T.copy()

    def decode_blocks(self, llrs: Llrs) -> Words:
        words = _words_for(llrs)
        osd.decode(self._generator, min(int(self.order), self.code.dimension), llrs, words)
        return words


class MLDecoder(OSDDecoder):
    """Maximum likelihood: the search of OSD, over all 2^K codewords."""

    def __init__(self, code: MonomialCode) -> None:
        check_code(code)
        if code.dimension > MAX_ML_DIMENSION:
            raise InputError(
                f"ML decoding searches 2^K words, and K = {code.dimension} is past its limit of "
                f"{MAX_ML_DIMENSION}: use osd:4, or the ML bound that every simulation counts"
            )
        super().__init__(code, code.dimension)

    @property
    def name(self) -> str:
        return "ml"
