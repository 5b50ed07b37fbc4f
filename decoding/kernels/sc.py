"""Successive cancellation, alone and as the branch of an ensemble.

The LLRs of the current node of size s are ``tree[s : 2s]``. The root's stay where they are and are
read through an index table, so permuting a word costs no copy.

The exact rule is first tried in a quick form. A check node passes on the larger error of its inputs
and adds its own, and a variable node adds its inputs' errors, so no LLR is off by more than N/2
times the quick form's error. If a decision is closer than that, the block is decoded again.
"""

from ...support import inline, kernel
from .choice import Syndromes, Tables, keep_likelier, passing_lanes
from .plan import COMBINE, FREE, FROZEN, LEFT, PARITY, REPETITION, RIGHT, Steps
from .rules import QUICK_ERROR, box_plus, min_sum, node_sum, quick_box_plus, sign_bits
from .simd import (
    LANES,
    Floats,
    Llrs,
    Pointer,
    Words,
    aligned,
    as_float_vectors,
    as_int_vectors,
    as_words,
    items,
    magnitude,
    minimum,
    packed,
)
from .sums import step_frames
from .words import add_words, fill_words

_MIN_SUM, _QUICK, _EXACT = range(3)


def scratch_for(length: int) -> Llrs:
    """Room for the tree of LLRs, the planes, a candidate, and what ``keep_likelier`` needs."""
    return aligned((length + length // 32 + 1) * LANES + 2 * length + LANES)


@kernel
def decode(
    steps: Steps,
    exact: bool,
    tables: Tables,
    syndromes: Syndromes,
    llrs: Llrs,
    words: Words,
    scratch: Llrs,
) -> None:
    """Decode each block once for each of its index tables, and keep the likeliest words.

    Words that pass the checks come first. Plain SC is the case of one table, the identity.
    """
    blocks, length = words.shape
    branches = tables.shape[1]
    tree = as_float_vectors(items(scratch))
    candidate = as_words(tree + (length + length // 32 + 1))
    for block in range(blocks):
        root = as_float_vectors(items(llrs)) + block * length
        best, found = items(words) + block * length, 0
        for branch in range(branches):
            table = items(tables) + (block % len(tables) * branches + branch) * length
            rule = _QUICK if exact else _MIN_SUM
            while not _run(items(steps), len(steps), rule, root, table, length, tree, candidate):
                rule = _EXACT
            valid = (
                passing_lanes(candidate, table, items(syndromes), length) if len(syndromes) else 0
            )
            keep_likelier(
                root, table, candidate, length, branch == 0, valid, found, best, candidate + length
            )
            found |= valid


@inline
def _run(
    steps: Pointer,
    step_count: int,
    rule: int,
    root: Pointer,
    table: Pointer,
    length: int,
    tree: Pointer,
    word: Pointer,
) -> bool:
    """Decode one block into ``word``, or give up at a decision too close for the quick form."""
    margin = QUICK_ERROR * length / 2 if rule == _QUICK else 0.0
    step = position = 0
    while step < step_count:
        operation, size = steps[3 * step], steps[3 * step + 1]
        half = size >> 1
        node, child = tree + size, tree + half
        if operation in (LEFT, RIGHT):
            left = word + (position - half)
            # Written twice, so that each call compiles to loops with no test inside.
            if size == length:
                _descend(operation, rule, root, table, True, half, left, child)
            else:
                _descend(operation, rule, node, table, False, half, left, child)
        elif operation == COMBINE:
            add_words(word + (position - size), word + (position - half), half)
        elif operation == FROZEN:
            fill_words(word + position, 0, size)
            position += size
        elif operation == REPETITION:
            total = node_sum(tree, size, 1)
            if packed(magnitude(total) < margin):
                return False
            fill_words(word + position, packed(total < 0.0), size)
            position += size
        elif operation > PARITY:
            step += step_frames(
                steps + 3 * step, as_int_vectors(tree + length), tree, word, position
            )
        elif _decide_at_once(node, size, operation == FREE, rule, margin, word + position):
            position += size
            step += steps[3 * step + 2]
        step += 1
    return True


@inline
def _descend(
    operation: int,
    rule: int,
    node: Pointer,
    table: Pointer,
    permuted: bool,
    half: int,
    left: Pointer,
    child: Pointer,
) -> None:
    """The LLRs of the left child, or of the right child given the left one's word."""

    def pair(i: int) -> tuple[Floats, Floats]:
        return (node[table[i]], node[table[i + half]]) if permuted else (node[i], node[i + half])

    if operation == RIGHT:
        for i in range(half):
            a, b = pair(i)
            child[i] = b + (a ^ sign_bits(a, left[i]))
    elif rule == _MIN_SUM:
        for i in range(half):
            child[i] = min_sum(*pair(i))
    elif rule == _QUICK:
        for i in range(half):
            child[i] = quick_box_plus(*pair(i))
    else:
        for i in range(half):
            child[i] = box_plus(*pair(i))


@inline
def _decide_at_once(
    node: Pointer, size: int, free: bool, rule: int, margin: float, word: Pointer
) -> bool:
    """Try a shortcut for a free or a parity node, and say whether it is sure to equal SC.

    Hard decisions that form a codeword are what SC finds under either rule. If their parity is
    odd, min-sum SC flips the least reliable one.
    """
    least = magnitude(node[0])
    odd = 0
    for i in range(size):
        bits = packed(node[i] < 0.0)
        word[i] = bits
        odd ^= bits
        least = minimum(least, magnitude(node[i]))
    if packed(least <= margin):
        return False
    if free or odd == 0:
        return True
    if rule != _MIN_SUM:
        return False
    flipped = tied = 0
    for i in range(size):
        flip = packed(magnitude(node[i]) == least) & odd
        word[i] ^= flip
        tied |= flip & flipped
        flipped |= flip
    return tied == 0
