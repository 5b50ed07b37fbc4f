"""A code's decoding tree, flattened into a table of steps that one compiled loop runs.

A step is (operation, node size, skip). Leaves come in order, so a running position tells where a
step acts. A *shortcut* decides a whole node at once and jumps over the ``skip`` steps that follow.
Where it cannot prove that it gives what those steps would, as at a tie, it falls through to them.
"""

import struct
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

Steps = NDArray[np.int64]

LEFT = 0  # compute the LLRs of the left child: f
RIGHT = 1  # compute the LLRs of the right child from the left child's word: g
COMBINE = 2  # join the children's words
FROZEN = 3  # a leaf with no information row
REPETITION = 4  # a leaf whose last row alone carries information
FREE = 5  # a shortcut for a node with no frozen row
PARITY = 6  # a shortcut for a node whose first row alone is frozen
# Greater numbers are the operations of ``sums``.


def root_steps(row_mask: int, length: int, *, for_list: bool) -> Steps:
    """The steps that decode a code. A list decoder needs the LLRs of frozen nodes too."""
    return np.frombuffer(_split(row_mask, length, for_list), np.int64).reshape(-1, 3).copy()


def node_steps(row_mask: int, size: int, for_list: bool) -> Steps:
    """The steps for one node below the root."""
    return np.frombuffer(_node(row_mask, size, for_list), np.int64).reshape(-1, 3)


def _step(operation: int, size: int, skip: int = 0) -> bytes:
    return struct.pack("=3q", operation, size, skip)


def _split(rows: int, size: int, for_list: bool) -> bytes:
    half = size // 2
    left, right = rows & (1 << half) - 1, rows >> half
    return b"".join(
        [
            _step(LEFT, size) if left or for_list else b"",
            _node(left, half, for_list),
            _step(RIGHT, size),
            _node(right, half, for_list),
            _step(COMBINE, size),
        ]
    )


@lru_cache(maxsize=1024)
def _node(rows: int, size: int, for_list: bool) -> bytes:
    if rows == 0:
        return _step(FROZEN, size)
    if rows == 1 << size - 1:
        return _step(REPETITION, size)
    steps = _split(rows, size, for_list)
    frozen = rows ^ (1 << size) - 1
    if frozen == 0 or (frozen == 1 and not for_list):
        return _step(PARITY if frozen else FREE, size, len(steps) // len(_step(0, 0))) + steps
    return steps
