"""The candidates of an ensemble's branches, and the best of them so far."""

import numpy as np
from numpy.typing import NDArray

from ..kernels import LANES, Llrs, Syndromes, Tables, Words, aligned, choice, regrouping

Frames = NDArray[np.intp]
SHARED_BLOCKS = 4
"""So many blocks of 8-bit LLRs fill a vector, and so must be permuted alike."""


class Selection:
    """The running result of an ensemble: each frame's best word, and how many branches gave it.

    A branch is asked about all blocks of 16 frames, or about a list of ``frames`` in new blocks. A
    frame is finished once its best word passes the checks, and has ``agree`` votes or a metric
    within the ``bound``. The metric is the sum of the LLRs' magnitudes where the word goes against
    their signs. ``EnsembleDecoder`` makes a selection for each batch.

    Parameters
    ----------
    llrs : the received blocks, (blocks, N, 16)
    tables : the branches' index tables, (lines, size, N). One line may serve all blocks.
    syndromes : what a one at each position adds to the checks, as the bits of an integer: (1, N),
        or (0, N) if there is no check
    agree : the votes that finish a frame; by default those of all branches
    bound : the metric that finishes a frame; by default none does
    """

    def __init__(
        self,
        llrs: Llrs,
        tables: Tables,
        syndromes: Syndromes,
        agree: int | None = None,
        bound: float | None = None,
    ) -> None:
        self.llrs, self.tables, self.syndromes = llrs, tables, syndromes
        self.size = tables.shape[1]
        """The number of branches."""
        self.agree, self.bound = int(agree or self.size), -1.0 if bound is None else bound
        self.best: Words = np.zeros(llrs.shape[:2], np.uint32)
        self.votes = np.zeros((len(llrs) + SHARED_BLOCKS, LANES), np.int32)[: len(llrs)]
        """A word that fails the checks has none. A kernel may write past the last block."""
        self._metrics = np.full(self.votes.shape, np.inf, np.float32)
        self._spare = np.zeros(2 * (llrs.shape[1] + LANES), np.uint32)

    @property
    def sure_branches(self) -> int:
        """How many branches every frame needs."""
        return self.agree if self.bound < 0 else 1

    def unfinished(self) -> Frames:
        """The frames that need a further branch."""
        frames = np.empty(self.votes.size, np.intp)
        return regrouping.unfinished(self.votes, self.agree, self._metrics, self.bound, frames)

    def permuted(self, branch: int, frames: Frames | None = None) -> Llrs:
        """The LLRs as a ``branch`` sees them, (blocks, N, 16): all, or just these ``frames``."""
        if frames is not None:
            return regrouped(self.llrs, frames, self.tables, branch)
        permuted = aligned(*self.llrs.shape, dtype=self.llrs.dtype)
        choice.permute(self.tables, branch, self.llrs, permuted)
        return permuted

    def checks(self, branch: int, frames: Frames | None = None) -> Syndromes:
        """The checks as a ``branch`` sees them, in lines for runs of its ``frames``."""
        if not len(self.syndromes):
            return self.syndromes
        tables = self.tables[:, branch]
        if frames is not None and len(tables) > 1:
            run_bits = ((self.votes.size - 1) // len(tables)).bit_length()
            tables = tables[in_whole_blocks(frames) >> run_bits]
        return self.syndromes[0].take(tables)

    def cast(self, branch: int, words: Words, valid: Words, frames: Frames | None = None) -> None:
        """Count the packed ``words``, (blocks, N), of a ``branch``, for all or some ``frames``.

        For each block, the bits of ``valid`` flag the codewords.
        """
        state = self.syndromes, self.llrs, words, valid, self.best, self.votes
        if frames is None:
            choice.choose(self.tables, branch, *state, self._spare)
        else:
            regrouping.choose(self.tables, branch, frames, *state, self._metrics, self._spare)
        if branch == 0 and self.bound >= 0:
            regrouping.measure(self.llrs, self.best, self._metrics)


def in_whole_blocks(frames: Frames) -> Frames:
    """The frame in each lane of ``regrouped``, where the last one fills the last block."""
    return np.pad(frames, (0, -len(frames) % LANES), mode="edge")


def regrouped(llrs: Llrs, frames: Frames, tables: Tables, branch: int = 0) -> Llrs:
    """Some frames in new blocks, permuted for a branch."""
    permuted = aligned(-(-len(frames) // LANES), llrs.shape[1], LANES, dtype=llrs.dtype)
    regrouping.permute(tables, branch, frames, llrs, permuted)
    return permuted
