"""The steps that decode any tree, also one with rows that are sums of earlier rows."""

from collections.abc import Iterator

import numpy as np

from ...algebra import RowForm
from ...algebra.boolean import Bits, gf2, mask_from_flags, polar_transform
from ..kernels import Steps, steps, sums


def steps_for(tree: RowForm, *, for_list: bool) -> Steps:
    """The steps for SC, or for a list decoder. ``kernels/sums.py`` explains those for sums."""
    if not len(tree.summed):
        return steps.root_steps(mask_from_flags(tree.free), len(tree.free), for_list=for_list)
    return np.array([*_StepWriter(tree, for_list).steps()], np.int64)


class _StepWriter:
    def __init__(self, tree: RowForm, for_list: bool) -> None:
        self._free, self._for_list, length = tree.free, for_list, len(tree.free)
        terms = tree.equations & tree.free
        self._last_term = np.full(length, -1)
        self._last_term[tree.summed] = length - 1 - terms[:, ::-1].argmax(axis=1)
        shifted = [node for node in self._nodes(range(length)) if self._has_offset(node)]
        starts = np.cumsum([0, *map(len, shifted)]).tolist()
        self._slots, self._planes = dict(zip(shifted, starts, strict=False)), starts[-1] + 31 >> 5
        rows = np.zeros((length, length), np.uint8)  # what each free row adds to the others
        rows[:, tree.summed] = terms.T
        offsets = [polar_transform(rows[:, node.start : node.stop]) for node in shifted]
        self._offsets = np.pad(np.hstack(offsets), [(0, 0), (0, -starts[-1] % 32)])

    def steps(self) -> Iterator[tuple[int, ...]]:
        yield sums.CLEAR, self._planes, 0
        yield from self._split(range(len(self._free)))

    def _is_simple(self, node: range) -> bool:
        return self._last_term[node.start : node.stop].max() < node.start

    def _has_offset(self, node: range) -> bool:
        return self._last_term[node.start : node.stop].max() >= 0

    def _nodes(self, node: range) -> Iterator[range]:
        for half in _halves(node):
            yield from [half] if self._is_simple(half) else self._nodes(half)

    def _split(self, node: range) -> Iterator[tuple[int, ...]]:
        for operation, half in zip((steps.LEFT, steps.RIGHT), _halves(node), strict=True):
            if self._for_list or self._free[half.start : half.stop].any():
                yield operation, len(node), 0
            yield from self._simple(half) if self._is_simple(half) else self._split(half)
        yield steps.COMBINE, len(node), 0

    def _simple(self, node: range) -> Iterator[tuple[int, ...]]:
        free, slot = self._free[node.start : node.stop], self._slots.get(node)
        if slot is not None and (self._for_list or free.any()):
            yield sums.SHIFT, len(node), slot
        yield from map(tuple, steps.node_steps(mask_from_flags(free), len(node), self._for_list))
        open_slots = [start for other, start in self._slots.items() if other.stop > node.start]
        if self._for_list and free.any() and open_slots:
            yield sums.CARRY, open_slots[0] >> 5, self._planes
        if terms := self._terms(node.start + np.flatnonzero(free)):
            yield from [(sums.TRACK, len(terms), 0), *terms]
        if slot is not None:
            yield sums.UNSHIFT, len(node), slot

    def _terms(self, rows: np.ndarray) -> list[tuple[int, ...]]:
        """What a node's word adds to the slots, by its bits at the positions of its free rows."""
        if not self._offsets[rows].any():
            return []
        among: Bits = (rows[:, None] & rows == rows).astype(np.uint8)  # G on those rows and columns
        flips = gf2.product(gf2.inverse(among), self._offsets[rows])
        masks = np.packbits(flips, axis=1, bitorder="little").copy().view("<i4")
        return [(rows[k], plane, masks[k, plane]) for k, plane in np.argwhere(masks).tolist()]


def _halves(node: range) -> tuple[range, range]:
    return node[: len(node) // 2], node[len(node) // 2 :]
