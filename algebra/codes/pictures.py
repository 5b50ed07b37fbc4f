"""The one picture in which every code is decoded.

A *mother word* is the polar transform u·G of a vector u, in which each row is free, zero, or a sum
of earlier rows. A list then says which positions of the mother word are sent, and how often. CRCs,
PAC codes, shortening, puncturing, 5G and any generator matrix are data in this picture.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..boolean import Bits, gf2, polar_transform, rowsets

Flags = NDArray[np.bool_]
Positions = NDArray[np.intp]
_Integer = TypeVar("_Integer", bound=np.integer)


class RowForm(NamedTuple):
    """A code as the words u·G in which each row of u is a message bit, zero, or a sum of others."""

    free: Flags
    """The rows that the message fills, in ascending order."""
    summed: Positions
    """The rows that are sums of earlier rows. All others are zero."""
    equations: Bits
    """For each summed row, the rows that add up to zero with it: (sums, N)."""

    @classmethod
    def plain(cls, free: Flags) -> Self:
        """The form in which the ``free`` rows are free, and all others zero."""
        return cls(free, np.empty(0, np.intp), np.empty((0, len(free)), np.uint8))

    @property
    def used(self) -> Flags:
        """The rows that are not always zero."""
        return self.free | np.isin(np.arange(len(self.free)), self.summed)

    def restricted(self, equations: Bits) -> "RowForm":
        """The words that also satisfy ``equations`` on u, each of which fixes its last free row.

        This form's sums must have only free rows as terms, and so do those of the result.
        """
        new = (equations ^ gf2.product(equations[:, self.summed], self.equations)) & self.free
        reduced, pivots = gf2.row_reduce(new[:, ::-1])
        new, fixed = reduced[: len(pivots), ::-1], len(self.free) - 1 - np.array(pivots, np.intp)
        old = self.equations ^ gf2.product(self.equations[:, fixed], new)
        free, summed = self.free.copy(), np.concatenate([self.summed, fixed])
        free[fixed] = False
        both = np.vstack([old, new])
        kept = [k for k in np.argsort(summed) if both[k].sum() > 1]  # the others are zero
        return RowForm(free, summed[kept], both[kept])


@dataclass(frozen=True, eq=False)
class Picture:
    """A code as mother words, and the positions of them that are sent."""

    tree: RowForm
    """What a decoder enforces row by row. Each sum has only free rows as terms."""
    checks: Bits
    """Equations on the mother word that a decoder may leave to the end, as a CRC's: (count, M)."""
    sent: Positions
    """For each bit of a codeword, its position in the mother word."""
    known: Flags
    """The positions that are not sent because they are zero in every word."""
    envelope: Flags
    """The rows of a monomial code around the mother words, whose symmetries an ensemble can use."""
    graph: Bits | None = None
    """Parity checks on the mother word, for a code that the polar transform does not suit."""

    @classmethod
    def of_rows(cls, form: RowForm) -> Self:
        """The code of a row form, with every position sent once."""
        length, plain = len(form.free), RowForm.plain(form.used)
        tree = plain.restricted(form.equations) if len(form.summed) else plain
        return cls(tree, plain.equations, np.arange(length), np.zeros(length, np.bool_), plain.free)

    @classmethod
    def of_generator(cls, generator: Bits) -> Self:
        """The span of independent words, which are padded with zeros to a power of two."""
        length = generator.shape[1]
        padding = max(2, 1 << (length - 1).bit_length()) - length
        reduced, pivots = gf2.row_reduce(polar_transform(np.pad(generator, [(0, 0), (0, padding)])))
        positions, used = np.arange(length + padding), np.asarray(reduced.any(axis=0))
        free = np.isin(positions, pivots)
        summed = np.flatnonzero(used & ~free)
        equations = (summed[:, None] == positions).astype(np.uint8)
        equations[:, pivots] = reduced[:, summed].T
        tree = RowForm(free, summed, equations)
        return cls(tree, equations[:0], np.arange(length), positions >= length, used)

    @property
    def mother_length(self) -> int:
        """M, a power of two."""
        return len(self.known)

    @cached_property
    def is_whole(self) -> bool:
        """Whether a codeword is the mother word as it stands."""
        return np.array_equal(self.sent, np.arange(self.mother_length))

    @property
    def envelope_mask(self) -> int:
        """The envelope as one integer, whose bit l stands for row l."""
        return rowsets.mask_from_flags(self.envelope)

    @cached_property
    def blind_rows(self) -> Flags:
        """The free rows at which SC has an LLR of zero in every frame, because of puncturing."""
        seen = (self.known | np.isin(np.arange(self.mother_length), self.sent))[None]
        while seen.shape[1] > 1:
            a, b = np.split(seen, 2, axis=1)
            seen = np.stack([a & b, a | b], axis=1).reshape(-1, a.shape[1])
        return self.tree.free & ~seen.ravel()

    @cached_property
    def enforced(self) -> "Picture":
        """The same code, with its checks enforced in the tree."""
        return replace(self.restricted(self.checks), checks=self.checks[:0])

    def restricted(self, equations: Bits) -> "Picture":
        """The subcode whose mother words satisfy some ``equations``, which the tree enforces."""
        if not len(equations):
            return self
        return replace(self, tree=self.tree.restricted(transposed_transform(equations)))

    def on_mother(self, equations: NDArray[_Integer]) -> NDArray[_Integer]:
        """Equations on the bits sent, as equations on the mother word: (..., N) → (..., M)."""
        moved = np.zeros((self.mother_length, *equations.shape[:-1]), equations.dtype)
        np.bitwise_xor.at(moved, self.sent, np.moveaxis(equations, -1, 0))
        return np.ascontiguousarray(np.moveaxis(moved, 0, -1))


def transposed_transform(equations: Bits) -> Bits:
    """Equations on a word u·G as equations on u, and the other way round. Gᵀ is G mirrored."""
    return polar_transform(equations[..., ::-1])[..., ::-1].copy()
