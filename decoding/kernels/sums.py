"""Rows that are sums of earlier rows, as the steps of a plan.

Cut the tree into the largest nodes in which no row is a sum of the node's own rows. The words of
such a node are those of a plain node, plus an *offset* that earlier nodes have decided. So it flips
its LLRs by the offset, decodes as a plain node with all its shortcuts, and flips the word back.

Each bit of an offset has a *slot*, and 32 slots make a *plane*: one vector of integers, with a
frame or a path in each lane. A finished node adds its share to the slots of all later offsets.
"""

from ...support import inline
from .rules import sign_bits
from .simd import (
    SIGN,
    Ints,
    Pointer,
    as_int_octets,
    as_ints,
    filled,
    gathered,
    packed,
    permuted,
    where,
)

# Each step has two numbers beside its operation.
CLEAR = 7  # set so many planes to zero
SHIFT = 8  # flip a node of this size by the offset that starts at this slot
CARRY = 9  # let the planes from one number to the other follow the paths' new lanes
TRACK = 10  # so many terms follow, each as a step of (position, plane, slots to flip if it is one)
UNSHIFT = 11  # add the offset to the word of the node that has just ended


@inline
def follow(row: Pointer, origin: Ints, width: int) -> Ints:
    """Eight paths' values in a row that was written when they had the lanes ``origin``."""
    if width == 1:
        return permuted(as_int_octets(row)[0], origin)
    return gathered(as_ints(row), origin)


@inline
def _offset(planes: Pointer, slot: int, width: int) -> Ints:
    """One slot, as sign bits."""
    return planes[(slot >> 5) * width] << 31 - (slot & 31) & SIGN


@inline
def step_frames(step: Pointer, planes: Pointer, tree: Pointer, word: Pointer, position: int) -> int:
    """Run one of these steps with frames in the lanes. Return how many steps to skip."""
    operation, size, slot = step[0], step[1], step[2]
    zero = filled(planes[0], 0)
    if operation == TRACK:
        for k in range(1, size + 1):
            term = step + 3 * k
            planes[term[1]] ^= where(
                sign_bits(tree[0], word[term[0]]) < 0, filled(zero, term[2]), zero
            )
        return size
    for i in range(size):
        if operation == SHIFT:
            tree[size + i] ^= _offset(planes, slot + i, 1)
        elif operation == UNSHIFT:
            word[position - size + i] ^= packed(_offset(planes, slot + i, 1) < 0)
        else:
            planes[i] = zero
    return 0


@inline
def step_paths(
    step: Pointer,
    planes: Pointer,
    tree: Pointer,
    word: Pointer,
    position: int,
    origin: Pointer,
    spare: Pointer,
    width: int,
) -> int:
    """The same with paths in the lanes, where a row is ``width`` vectors."""
    operation, size, slot = step[0], step[1], step[2]
    zero = filled(planes[0], 0)
    if operation == TRACK:
        for k in range(1, size + 1):
            term = step + 3 * k
            for w in range(width):
                flips = where(word[term[0] * width + w] < 0, filled(zero, term[2]), zero)
                planes[term[1] * width + w] ^= flips
        return size
    if operation == CARRY:
        for plane in range(size, slot):
            for w in range(width):
                spare[w] = follow(planes + plane * width, origin[w], width)
            for w in range(width):
                planes[plane * width + w] = spare[w]
        return 0
    for i in range(size):
        for w in range(width):
            if operation == SHIFT:
                tree[(size + i) * width + w] ^= _offset(planes + w, slot + i, width)
            elif operation == UNSHIFT:
                word[(position - size + i) * width + w] ^= _offset(planes + w, slot + i, width)
            else:
                planes[i * width + w] = zero
    return 0
