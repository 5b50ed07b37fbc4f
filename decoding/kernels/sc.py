"""Successive cancellation, alone and as the branch of an ensemble.

A vector holds one block of floats, or two or four blocks of integers. The LLRs of the current node
of size s are ``tree[s : 2s]``. The root's are read through an index table, so permuting is free.

The exact rule is first tried in a quick form. A check node passes on the larger error of its inputs
and adds its own, and a variable node adds its inputs' errors, so no LLR is off by more than N/2
times the quick form's error. If a decision is closer than that, the block is decoded again.
"""

import numpy as np
from numpy.typing import NDArray

from ...support import inline, kernel
from .choice import Known, Votes, cast_vote, passing_lanes
from .rules import QUICK_ERROR, exact_rule, flipped, min_sum, node_sum, quick_rule
from .shortcuts import decide
from .simd import (
    ALL_LANES,
    LANES,
    Llrs,
    Numbers,
    Pointer,
    Words,
    aligned,
    as_int32,
    as_lines,
    as_packed,
    as_rows,
    as_same,
    bounded_sum,
    is_float,
    items,
    lane_count,
    magnitude,
    packed,
)
from .steps import COMBINE, FREE, FROZEN, LEFT, PARITY, REPETITION, RIGHT, Steps
from .sums import step_frames
from .tables import Syndromes, Tables, run_bits, table_for
from .words import add_words, fill_words

# For each branch, where its steps start and how many they are: (branches, 2).
Spans = NDArray[np.int64]

_MIN_SUM, _QUICK, _EXACT = range(3)


def scratch_for(llrs: Llrs) -> Llrs:
    """Room for the tree of LLRs with its root, the planes, and three words."""
    length = llrs.shape[1]
    lines = 2 * length + 4 * (length // 32 + 1) + 3 * (length // 8 + 3)
    return aligned(lines, 64 // llrs.itemsize, dtype=llrs.dtype)


@kernel
def decode(
    steps: Steps,
    spans: Spans,
    exact: bool,
    limit: int,
    tables: Tables,
    syndromes: Syndromes,
    known: Known,
    llrs: Llrs,
    words: Words,
    votes: Votes,
    scratch: Llrs,
) -> None:
    """Decode each block as each branch that has a span, and let those branches vote.

    The blocks of one vector must share their tables, and ``votes`` must have room for whole
    vectors. Plain SC has one table, the identity, and no votes. Integers saturate at ±``limit``.
    """
    blocks, length = words.shape
    tree = as_lines(items(scratch))
    word = as_packed(tree + (2 * length + 4 * (length // 32 + 1)))
    best, candidate = word + (length + 8), word + 2 * (length + 8)
    fill_words(candidate + length, 0, LANES)
    together, run = lane_count(tree[0]) // LANES, run_bits(tables, blocks)
    for first in range(0, blocks, together):
        root, count = as_lines(items(llrs)) + first * length, min(together, blocks - first)
        if together > 1:
            root = tree + length
            for k in range(together):
                rows = as_rows(items(llrs)) + (first + min(k, count - 1)) * length
                for j in range(length):
                    as_rows(root + j)[k] = rows[j]
        for branch in range(len(spans)):
            own, size = items(steps) + 3 * spans[branch, 0], spans[branch, 1]
            table = table_for(tables, first * LANES >> run, branch)
            rule = _QUICK if exact and is_float(tree[0]) else _MIN_SUM
            while not _run(own, size, rule, limit, root, table, length, tree, word):
                rule = _EXACT
            if len(votes):
                for j in range(0, length, 2):
                    candidate[table[j]], candidate[table[j + 1]] = word[j], word[j + 1]
                tally = as_same(items(votes) + first * LANES, as_int32(tree))
                valid = passing_lanes(candidate, syndromes, known, tally)
                cast_vote(root, candidate, length, branch == 0, valid, best, tally)
        found = best if len(votes) else word
        for k in range(count):
            for j in range(length):
                words[first + k, j] = found[j] >> k * LANES & ALL_LANES


@inline
def _run(
    steps: Pointer,
    count: int,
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
    step = position = 0
    while step < count:
        operation, size = steps[3 * step], steps[3 * step + 1]
        half = size >> 1
        node, child = tree + size, tree + half
        if operation in (LEFT, RIGHT):
            left = word + (position - half)
            # Written twice, so that each call compiles to loops with no test inside.
            if size == length:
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
        elif decide(
            node[0], node, size, operation == FREE, rule == _MIN_SUM, margin, limit, word + position
        ):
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
