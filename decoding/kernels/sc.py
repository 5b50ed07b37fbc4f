"""Successive cancellation, alone and as the branch of an ensemble.

A *pass* decodes one block under one index table. A vector of floats holds one pass, and a vector of
integers two or four. The LLRs of the current node of size s are ``tree[s : 2s]``. Floats of the root
stay where they are and are read through the table, so permuting them costs no copy.

The exact rule is first tried in a quick form. A check node passes on the larger error of its inputs
and adds its own, and a variable node adds its inputs' errors, so no LLR is off by more than N/2
times the quick form's error. If a decision is closer than that, the block is decoded again.
"""

from ...support import inline, kernel
from .choice import Syndromes, Tables, Votes, cast_vote, passing_lanes
from .plan import COMBINE, FREE, FROZEN, LEFT, PARITY, REPETITION, RIGHT, Steps
from .rules import QUICK_ERROR, exact_rule, flipped, min_sum, node_sum, quick_rule
from .simd import (
    ALL_LANES,
    LANES,
    Llrs,
    Numbers,
    Pointer,
    Words,
    aligned,
    as_int32,
    as_int_vectors,
    as_lines,
    as_packed,
    as_rows,
    as_words,
    bounded_sum,
    is_float,
    items,
    lane_count,
    magnitude,
    minimum,
    packed,
)
from .sums import step_frames
from .words import add_words, fill_words

_MIN_SUM, _QUICK, _EXACT = range(3)


def scratch_for(llrs: Llrs) -> Llrs:
    """Lines for the tree of LLRs, the planes, the words, and what ``cast_vote`` needs."""
    length = llrs.shape[1]
    lines = 2 * length + 4 * (length // 32 + 1) + 2 * (length // 8 + 2)
    return aligned(lines, 64 // llrs.itemsize, dtype=llrs.dtype)


@kernel
def decode(
    steps: Steps,
    exact: bool,
    limit: int,
    tables: Tables,
    branches: int,
    syndromes: Syndromes,
    llrs: Llrs,
    words: Words,
    votes: Votes,
    scratch: Llrs,
) -> None:
    """Decode each block under each of its first index tables, and let the passes vote.

    Plain SC has one table, the identity, and no line of votes. Integers saturate at ±``limit``.
    """
    blocks, length = words.shape
    tree = as_lines(items(scratch))
    room = tree + (2 * length + 4 * (length // 32 + 1))
    word, spare = as_packed(room), as_words(room + (length // 8 + 2))
    fill_words(spare + length, 0, LANES)
    together, passes = lane_count(tree[0]) // LANES, blocks * branches
    for first in range(0, passes, together):
        root, table = _pass(first, branches, tables, llrs)
        for k in range(0 if is_float(tree[0]) else together):
            root, table = _pass(min(first + k, passes - 1), branches, tables, llrs)
            rows = as_rows(tree + length) + k
            for j in range(0, length, 2):
                rows[j * together], rows[(j + 1) * together] = root[table[j]], root[table[j + 1]]
        rule = _QUICK if exact and is_float(tree[0]) else _MIN_SUM
        while not _run(steps, rule, limit, as_lines(root), table, length, tree, word):
            rule = _EXACT
        for k in range(min(together, passes - first)):
            block, shift = (first + k) // branches, k * LANES
            best = items(words) + block * length
            if not len(votes):
                for j in range(length):
                    best[j] = word[j] >> shift & ALL_LANES
                continue
            root, table = _pass(first + k, branches, tables, llrs)
            for j in range(0, length, 2):
                spare[table[j]] = word[j] >> shift & ALL_LANES
                spare[table[j + 1]] = word[j + 1] >> shift & ALL_LANES
            valid = passing_lanes(spare, syndromes)
            count = as_int_vectors(items(votes)) + block
            cast_vote(root, spare, length, first + k == block * branches, valid, best, count)


@inline
def _pass(number: int, branches: int, tables: Tables, llrs: Llrs) -> tuple[Pointer, Pointer]:
    """The rows of a pass's block, and its table."""
    lines, size, length = tables.shape
    block = number // branches
    line = block if lines > 1 else 0
    table = items(tables) + (line * size + number - block * branches) * length
    return as_rows(items(llrs)) + block * length, table


@inline
def _run(
    plan: Steps,
    rule: int,
    limit: int,
    root: Pointer,
    table: Pointer,
    length: int,
    tree: Pointer,
    word: Pointer,
) -> bool:
    """Decode into ``word``, or give up at a decision too close for the quick form."""
    margin = QUICK_ERROR * length / 2 if rule == _QUICK else 0.0
    steps, step, position = items(plan), 0, 0
    while step < len(plan):
        operation, size = steps[3 * step], steps[3 * step + 1]
        half = size >> 1
        node, child = tree + size, tree + half
        if operation in (LEFT, RIGHT):
            left = word + (position - half)
            # Written twice, so that each call compiles to loops with no test inside.
            if size == length and is_float(tree[0]):
                _descend(operation, rule, limit, root, table, True, half, left, child)
            else:
                _descend(operation, rule, limit, node, table, False, half, left, child)
        elif operation == COMBINE:
            add_words(word + (position - size), word + (position - half), half)
        elif operation == FROZEN:
            fill_words(word + position, 0, size)
            position += size
        elif operation == REPETITION:
            total = node_sum(tree, size, 1, limit)
            if packed(magnitude(total) < margin):
                return False
            fill_words(word + position, packed(total < 0.0), size)
            position += size
        elif operation > PARITY:
            step += step_frames(steps + 3 * step, as_int32(tree + 2 * length), tree, word, position)
        elif _decide_at_once(node, size, operation == FREE, rule, margin, word + position):
            position += size
            step += steps[3 * step + 2]
        step += 1
    return True


@inline
def _descend(
    operation: int,
    rule: int,
    limit: int,
    node: Pointer,
    table: Pointer,
    permuted: bool,
    half: int,
    left: Pointer,
    child: Pointer,
) -> None:
    """The LLRs of the left child, or of the right child given the left one's word."""

    def pair(i: int) -> tuple[Numbers, Numbers]:
        return (node[table[i]], node[table[i + half]]) if permuted else (node[i], node[i + half])

    if operation == RIGHT:
        for i in range(half):
            a, b = pair(i)
            child[i] = bounded_sum(b, flipped(a, left[i]), limit)
    elif rule == _MIN_SUM:
        for i in range(half):
            child[i] = min_sum(*pair(i))
    elif rule == _QUICK:
        for i in range(half):
            child[i] = quick_rule(*pair(i))
    else:
        for i in range(half):
            child[i] = exact_rule(*pair(i))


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
    changed = tied = 0
    for i in range(size):
        flip = packed(magnitude(node[i]) == least) & odd
        word[i] ^= flip
        tied |= flip & changed
        changed |= flip
    return tied == 0
