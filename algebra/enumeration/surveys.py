"""Sorting a stream of codes, and summing it up by number of generators."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from heapq import nsmallest
from typing import Any, NamedTuple

from ...support import InputError, shorten, whole_number
from ..codes import MonomialCode

SORT_KEYS: dict[str, Callable[[MonomialCode], Any]] = {
    "dimension": lambda code: code.dimension,
    "order": lambda code: code.affine_group.order,
    "distance": lambda code: code.min_distance or code.length + 1,
    "words": lambda code: code.min_weight_count or 0,
    "generators": lambda code: len(code.generators),
    "profile": lambda code: code.profile,
    "name": lambda code: code.generators,
}


def sort_key(keys: str) -> Callable[[MonomialCode], tuple[Any, ...]]:
    """The key function for names from ``SORT_KEYS`` between commas. A leading − sorts downwards."""
    parts = []
    for text in keys.split(","):
        name = text.strip().removeprefix("-")
        if name not in SORT_KEYS:
            raise InputError(f"cannot sort by {shorten(text)}: use {', '.join(SORT_KEYS)}")
        parts.append((SORT_KEYS[name], text.strip().startswith("-")))
    return lambda code: tuple(_negated(key(code)) if down else key(code) for key, down in parts)


def _negated(value: int | tuple[int, ...]) -> int | tuple[int, ...]:
    return -value if isinstance(value, int) else (*(-item for item in value), 1)


def sorted_codes(
    codes: Iterable[MonomialCode], keys: str, limit: int | None = None
) -> list[MonomialCode]:
    """The codes in the order of ``keys``. With a ``limit``, only that many are ever held.

    >>> from polaraut.algebra import DecreasingCodes
    >>> [code.name for code in sorted_codes(DecreasingCodes(128, 64), "-order,words", limit=3)]
    ['128:15', '128:64', '128:63,65']
    """
    key = sort_key(keys)
    if limit is not None:
        return nsmallest(whole_number(limit, "the limit"), codes, key=key)
    # Masks are kept in place of the codes, whose cached invariants take far more room.
    entries = sorted(((key(c), c.length, c.row_mask) for c in codes), key=lambda entry: entry[0])
    return [MonomialCode(length, mask) for _, length, mask in entries]


class GeneratorStatistics(NamedTuple):
    """The affine group orders of all codes with one number of generators."""

    generators: int
    codes: int
    min_order: int
    mean_order: Fraction
    max_order: int


def generator_statistics(codes: Iterable[MonomialCode]) -> list[GeneratorStatistics]:
    """The number of codes and their least, mean and greatest group order, for each |I_min|.

    >>> from polaraut.algebra import DecreasingCodes
    >>> [row.codes for row in generator_statistics(DecreasingCodes(128, 64))]
    [4, 27, 141, 242, 334, 213, 45, 1]
    """
    tallies: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for code in codes:
        tallies[len(code.generators)][code.affine_group.order] += 1
    rows = []
    for generators, orders in sorted(tallies.items()):
        mean = Fraction(sum(order * times for order, times in orders.items()), orders.total())
        rows.append(GeneratorStatistics(generators, orders.total(), min(orders), mean, max(orders)))
    return rows
