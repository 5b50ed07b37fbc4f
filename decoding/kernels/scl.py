"""Successive cancellation list decoding, one frame at a time, with one path in each lane.

A row of values, one for each path, is ``width`` vectors of 8 lanes. Nothing is copied when paths
fork. A finished node leaves ``origin``, the lane that each path had when the node began, and its
parent reads its own older rows through that.

A path's metric is minus the log of its probability; a lane with no path yet has an infinite one.
Words are rows of sign bits.
"""

import numpy as np

from ...support import inline, kernel
from .choice import Syndromes
from .plan import COMBINE, FREE, FROZEN, LEFT, PARITY, RIGHT, Steps
from .rules import box_plus, doubt, min_sum, node_sum
from .simd import (
    LANES,
    SIGN,
    Floats,
    Ints,
    Llrs,
    Pointer,
    Words,
    aligned,
    as_float_octets,
    as_floats,
    as_int_octets,
    as_ints,
    bit_pattern,
    filled,
    from_bit_pattern,
    items,
    lane_numbers,
    least_lane,
    logarithm,
    lowest_one,
    magnitude,
    maximum,
    minimum,
    packed,
    where,
)
from .sums import follow, step_paths

_EXTRA_ROWS = 6 + 16  # six named rows, and one saved origin for each level


def scratch_for(length: int, list_size: int) -> Llrs:
    """Room for the tree of LLRs, the words, the rows that describe the list, and the planes."""
    return aligned(3 * length + _EXTRA_ROWS + length // 32 + 1, -(-list_size // 8), 8)


@kernel
def decode_short_list(
    steps: Steps,
    exact: bool,
    list_size: int,
    syndromes: Syndromes,
    llrs: Llrs,
    words: Words,
    scratch: Llrs,
) -> None:
    """``decode`` for up to 8 paths, where a row is one register and its loops compile away."""
    _decode(steps, exact, list_size, syndromes, llrs, words, scratch, 1)


@kernel
def decode(
    steps: Steps,
    exact: bool,
    list_size: int,
    syndromes: Syndromes,
    llrs: Llrs,
    words: Words,
    scratch: Llrs,
) -> None:
    """Give each frame's likeliest path, among those that pass the CRC if any does.

    The frames share the lines of ``syndromes`` in equal runs.
    """
    _decode(steps, exact, list_size, syndromes, llrs, words, scratch, scratch.shape[1])


@inline
def _decode(
    steps: Steps,
    exact: bool,
    list_size: int,
    syndromes: Syndromes,
    llrs: Llrs,
    words: Words,
    scratch: Llrs,
    width: int,
) -> None:
    blocks, length = words.shape
    tree = as_float_octets(items(scratch))
    word = as_int_octets(tree + 2 * length * width)
    metric = tree + 3 * length * width
    for frame in range(blocks * LANES):
        block, lane = frame >> 4, frame & LANES - 1
        received = items(llrs) + (block * length * LANES + lane)
        for j in range(length):
            for w in range(width):
                tree[(length + j) * width + w] = filled(tree[0], received[j * LANES])
        _run(items(steps), len(steps), exact, list_size, width, tree, word, metric)
        line = items(syndromes) + frame * len(syndromes) // (blocks * LANES) * length
        checked = length if len(syndromes) else 0
        chosen = as_ints(word) + _best_path(word, metric, line, checked, list_size, width)
        output = items(words) + block * length
        for j in range(length):
            earlier = output[j] if lane else 0
            output[j] = earlier | (chosen[j * width * 8] < 0) << lane


@inline
def _run(
    steps: Pointer,
    step_count: int,
    exact: bool,
    list_size: int,
    width: int,
    tree: Pointer,
    word: Pointer,
    metric: Pointer,
) -> None:
    rival, ceiling = metric + width, metric + 2 * width
    origin = as_int_octets(metric + 3 * width)
    choice, spare, saved = origin + width, origin + 2 * width, origin + 3 * width
    lanes, infinite = lane_numbers(tree[0]), filled(tree[0], np.inf)
    for w in range(width):
        metric[w] = where(lanes + 8 * w == 0, filled(infinite, 0.0), infinite)
        ceiling[w] = where(lanes + 8 * w < list_size, infinite, -infinite)
    step = position = 0
    while step < step_count:
        operation, size = steps[3 * step], steps[3 * step + 1]
        half = size >> 1
        node, child = tree + size * width, tree + half * width
        if operation == LEFT:
            if exact:
                for i in range(half * width):
                    child[i] = box_plus(node[i], node[half * width + i])
            else:
                for i in range(half * width):
                    child[i] = min_sum(node[i], node[half * width + i])
        elif operation == RIGHT:
            for w in range(width):
                source = origin[w]
                saved[lowest_one(half) * width + w] = source
                for i in range(half):
                    a = follow(node + i * width, source, width)
                    b = follow(node + (half + i) * width, source, width)
                    a ^= word[(position - half + i) * width + w]
                    child[i * width + w] = from_bit_pattern(b) + from_bit_pattern(a)
        elif operation == COMBINE:
            for i in range(position - size, position - half):
                for w in range(width):
                    spare[w] = follow(word + i * width, origin[w], width)
                for w in range(width):
                    word[i * width + w] = spare[w] ^ word[(i + half) * width + w]
            for w in range(width):
                origin[w] = follow(saved + lowest_one(half) * width, origin[w], width)
        elif operation > PARITY:
            planes = as_int_octets(metric + _EXTRA_ROWS * width)
            step += step_paths(steps + 3 * step, planes, tree, word, position, origin, spare, width)
        else:
            for w in range(width):
                origin[w] = lanes + 8 * w
            leaf = word + position * width
            if operation == FREE:
                if _keep_hard_decisions(node, size, exact, width, metric, rival, ceiling, leaf):
                    position += size
                    step += steps[3 * step + 2]
            else:
                if operation == FROZEN:
                    for w in range(width):
                        choice[w] = filled(lanes, 0)
                        metric[w] += _penalty(node + w, size, width, choice[w], exact)
                else:
                    for w in range(width):
                        total = node_sum(tree + w, size, width)
                        choice[w] = where(total < 0.0, filled(lanes, SIGN), filled(lanes, 0))
                        metric[w] += _penalty(node + w, size, width, choice[w], exact)
                        rival[w] = metric[w] + magnitude(total)
                    _fork(metric, rival, ceiling, origin, choice, spare, width)
                for i in range(size):
                    for w in range(width):
                        leaf[i * width + w] = choice[w]
                position += size
        step += 1


@inline
def _penalty(node: Pointer, size: int, width: int, sign: Ints, exact: bool) -> Floats:
    """What a word of equal bits adds to the metric. It is the sum over the node's leaves."""
    total = filled(node[0], 0.0)
    for i in range(size):
        total -= minimum(node[i * width] ^ sign, 0.0)
    return total + _doubts(node, size, width) if exact else total


@inline
def _doubts(node: Pointer, size: int, width: int) -> Floats:
    """What the hard decisions add to the metric under the exact rule."""
    total = filled(node[0], 0.0)
    for i in range(size):
        total += doubt(node[i * width])
    return total


@inline
def _extremes(
    metric: Pointer, rival: Pointer, ceiling: Pointer, width: int
) -> tuple[Floats, Floats]:
    """The worst metric in the list and the best rival, each in every lane."""
    worst, best = minimum(metric[0], ceiling[0]), rival[0]
    for w in range(1, width):
        worst = maximum(worst, minimum(metric[w], ceiling[w]))
        best = minimum(best, rival[w])
    return -least_lane(-worst), least_lane(best)


@inline
def _first_lane(row: Pointer, value: Floats, width: int) -> int:
    w = 0
    while w < width - 1 and not packed(row[w] == value):
        w += 1
    return 8 * w + lowest_one(packed(row[w] == value))


@inline
def _fork(
    metric: Pointer,
    rival: Pointer,
    ceiling: Pointer,
    origin: Pointer,
    choice: Pointer,
    flips: Pointer,
    width: int,
) -> None:
    """Keep the best half of the paths and their rivals, which took the other decision.

    The best rival replaces the worst path for as long as it is better, which is seldom for long.
    """
    lanes = lane_numbers(metric[0])
    for w in range(width):
        flips[w] = choice[w] ^ SIGN
    while True:
        worst, best = _extremes(metric, rival, ceiling, width)
        if not packed(best < worst):
            return
        slot, source = _first_lane(metric, worst, width), _first_lane(rival, best, width)
        w = 0 if width == 1 else slot >> 3
        here = lanes == slot & 7
        metric[w] = where(here, best, metric[w])
        origin[w] = where(here, filled(lanes, source), origin[w])
        choice[w] = where(here, filled(lanes, as_ints(flips)[source]), choice[w])
        w = 0 if width == 1 else source >> 3
        rival[w] = where(lanes == source & 7, filled(best, np.inf), rival[w])


@inline
def _keep_hard_decisions(
    node: Pointer,
    size: int,
    exact: bool,
    width: int,
    metric: Pointer,
    rival: Pointer,
    ceiling: Pointer,
    leaf: Pointer,
) -> bool:
    """Decide a free node at once if no path can fork in it, and say whether that was so.

    A rival that leaves the hard decisions pays at least the least |LLR| under min-sum. Under the
    exact rule its probability is at most the sum of the doubts. A zero LLR is a tie, left to SC.
    """
    final = ceiling + 3 * width  # the spare row
    tied = 0
    for w in range(width):
        least = magnitude(node[w])
        for i in range(size):
            least = minimum(least, magnitude(node[i * width + w]))
            leaf[i * width + w] = bit_pattern(node[i * width + w]) & SIGN
        tied |= packed(least == 0.0) & packed(metric[w] < np.inf)
        final[w], rival[w] = metric[w], metric[w] + least
    worst, best = _extremes(final, rival, ceiling, width)
    if tied or packed(best < worst):
        return False
    if exact:
        for w in range(width):
            doubts = _doubts(node + w, size, width)
            final[w], rival[w] = metric[w] + doubts, metric[w] - logarithm(doubts)
        worst, best = _extremes(final, rival, ceiling, width)
        if packed(best < worst):
            return False
        for w in range(width):
            metric[w] = final[w]
    return True


@inline
def _best_path(
    word: Pointer, metric: Pointer, syndromes: Pointer, length: int, list_size: int, width: int
) -> int:
    """The lane of the likeliest path that passes the CRC, or else of the likeliest."""
    remainder = as_int_octets(metric + width)
    for w in range(width):
        zero = total = filled(word[0], 0)
        for j in range(length):
            total ^= where(word[j * width + w] < 0, filled(zero, syndromes[j]), zero)
        remainder[w] = total
    metrics, remainders = as_floats(metric), as_ints(remainder)
    best = passing = -1
    for path in range(list_size):
        if best < 0 or metrics[path] < metrics[best]:
            best = path
        bar = np.inf if passing < 0 else metrics[passing]
        if remainders[path] == 0 and metrics[path] < bar:
            passing = path
    return best if passing < 0 else passing
