"""SC on a whole node in which every row is free, or every row but the first."""

from ...support import inline
from .rules import min_sum
from .simd import (
    Flags,
    Floats,
    Ints,
    Pointer,
    bounded_sum,
    by_lane_type,
    magnitude,
    minimum,
    packed,
    where,
)


@inline
def _by_hard_decisions(
    first: Floats,
    node: Pointer,
    size: int,
    free: bool,
    is_min_sum: bool,
    margin: float,
    limit: int,
    word: Pointer,
) -> bool:
    """Hard decisions that form a codeword are what SC finds under either rule.

    If their parity is odd, min-sum SC flips the least reliable one. A tie is left to SC itself.
    """
    least = magnitude(first)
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
    if not is_min_sum:
        return False
    changed = tied = 0
    for i in range(size):
        flip = packed(magnitude(node[i]) == least) & odd
        word[i] ^= flip
        tied |= flip & changed
        changed |= flip
    return tied == 0


@inline
def _in_registers(
    first: Ints,
    node: Pointer,
    size: int,
    free: bool,
    is_min_sum: bool,
    margin: float,
    limit: int,
    word: Pointer,
) -> bool:
    """Among so many integers there is usually a tie, so a small node gets SC with no branch."""
    if size == 4:
        word[0], word[1], word[2], word[3] = _packed(
            _four(node[0], node[1], node[2], node[3], free, limit)
        )
        return True
    if size != 8:
        return _by_hard_decisions(first, node, size, free, is_min_sum, margin, limit, word)
    a, b, c, d, e, f, g, h = node[0], node[1], node[2], node[3], node[4], node[5], node[6], node[7]
    p, q, r, s = _four(min_sum(a, e), min_sum(b, f), min_sum(c, g), min_sum(d, h), free, limit)
    a, b = _given(p, a, e, limit), _given(q, b, f, limit)
    c, d = _given(r, c, g, limit), _given(s, d, h, limit)
    t, u, v, w = _four(a, b, c, d, True, limit)
    word[0], word[1], word[2], word[3] = _packed((p ^ t, q ^ u, r ^ v, s ^ w))
    word[4], word[5], word[6], word[7] = _packed((t, u, v, w))
    return True


@inline
def _packed(flags: tuple[Flags, ...]) -> tuple[int, int, int, int]:
    return packed(flags[0]), packed(flags[1]), packed(flags[2]), packed(flags[3])


@inline
def _given(bit: Flags, a: Ints, b: Ints, limit: int) -> Ints:
    return bounded_sum(b, where(bit, -a, a), limit)


@inline
def _four(a: Ints, b: Ints, c: Ints, d: Ints, free: bool, limit: int) -> tuple[Flags, ...]:
    p, q = _two(min_sum(a, c), min_sum(b, d), free, limit)
    r, s = _two(_given(p, a, c, limit), _given(q, b, d, limit), True, limit)
    return p ^ r, q ^ s, r, s


@inline
def _two(a: Ints, b: Ints, free: bool, limit: int) -> tuple[Flags, Flags]:
    u = min_sum(a, b) < (0 if free else -limit)  # nothing is below −limit
    v = _given(u, a, b, limit) < 0
    return u ^ v, v


# It writes the node's word if that is sure to equal SC's, and says whether it did.
decide = by_lane_type(_by_hard_decisions, _in_registers)
