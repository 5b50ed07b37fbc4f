"""Belief propagation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...algebra import LinearCode
from ...algebra.densities import check_rule
from ...support import Description, InputError, digest, whole_number
from ..kernels import IS_EXACT, LANES, Llrs, bp, in_all_lanes, tanner
from .blocks import Decoded, decodable, empty_words
from .mothers import MotherDecoder

MAX_EDGES = 1 << 20
MAX_IGNORED_SUMS = 8  # the polar graph takes a summed row for a free one, and so loses by each
MAX_ITERATIONS = 10_000


@dataclass(frozen=True)
class BPDecoder(MotherDecoder):
    """Belief propagation, on the graph of the polar transform or else on a code's parity checks.

    On the polar graph, an iteration sweeps from the channel to u and back. A frame stops early once
    its decisions on u encode to its decisions on the word, and the output is the encoding of the
    former. A CRC and 5G's parity-check bits play no part, so the output may fail them.

    A code that is given by a matrix is decoded by flooding on its parity checks, until the hard
    decisions pass them all.

    Parameters
    ----------
    code : any code or its name, unless it is pre-transformed as a PAC code is
    iterations : the most that a frame gets, from 1 to 10,000
    rule : the check-node rule, ``"exact"`` or ``"min-sum"``

    Raises
    ------
    InputError : if N is not from 2 to 65,536, an argument is out of range, more than 8 rows of the
        code are sums of others, or its parity-check matrix has over 2^20 ones

    Examples
    --------
    >>> BPDecoder("rm:1,3", 20).decode([-0.5, 2, 2, 2, -2, -2, -2, -2])  # the first sign is wrong
    array([0, 0, 0, 0, 1, 1, 1, 1], dtype=uint8)
    """

    code: LinearCode
    iterations: int
    rule: str = "exact"
    has_branch_name = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "code", decodable(self.code))
        check_rule(self.rule)
        whole_number(self.iterations, "the number of iterations", 1, MAX_ITERATIONS)
        picture = self._mothers.pictures[0]
        if picture.graph is not None:
            whole_number(int(picture.graph.sum()), "for BP, the number of ones in H", 0, MAX_EDGES)
        elif len(picture.tree.summed) > MAX_IGNORED_SUMS:
            raise InputError(
                f"{len(picture.tree.summed)} rows of {self.code} are sums of others, which the "
                "graph of the polar transform cannot show: use sc, scl, osd or ml"
            )

    @property
    def name(self) -> str:
        return f"bp:{self.iterations}"

    def describe(self) -> Description:
        graph = self._mothers.pictures[0].graph
        checks = {} if graph is None else {"checks": digest(np.packbits(graph).tobytes())}
        return {"family": "bp", "iterations": int(self.iterations), "rule": self.rule, **checks}

    @property
    def gives_codewords(self) -> bool:
        """Whether the polar graph shows the whole code."""
        picture = self._mothers.pictures[0]
        return super().gives_codewords and picture.graph is None and not len(picture.tree.summed)

    @cached_property
    def _edges(self) -> tuple[NDArray[np.int64], NDArray[np.int64]] | None:
        if (graph := self._mothers.pictures[0].graph) is None:
            return None
        starts = np.append(0, np.cumsum(graph.sum(axis=1, dtype=np.int64)))
        return starts, np.nonzero(graph)[1].copy()

    def _decode_mother(self, segment: int, llrs: Llrs) -> Decoded:
        words, used = empty_words(llrs), np.zeros(len(llrs) * LANES, np.uint32)
        job = int(self.iterations), IS_EXACT[self.rule], llrs, words, used
        if self._edges:
            scratch = tanner.scratch_for(llrs.shape[1], len(self._edges[1]))
            tanner.decode(*self._edges, *job, scratch)
        else:
            frozen = in_all_lanes(~self._mothers.pictures[segment].tree.used)
            bp.decode(frozen, *job, bp.scratch_for(llrs.shape[1]))
        return Decoded(words, used)
