"""Which decreasing codes a design search looks at."""

from collections.abc import Iterable
from dataclasses import replace

from ...algebra import BLTA, DecreasingCodes
from ...support import InputError, TooLargeError

MAX_CANDIDATES = 5_000_000
# Unless the user sets the least symmetry: all codes if they are this few, else this many.
_ALL_UP_TO = 1_000_000
_SYMMETRIC_UP_TO = 20_000


def choose_candidates(
    length: int, dimensions: range, min_order: int | None, min_profile: Iterable[int] | None
) -> tuple[DecreasingCodes, str]:
    """All codes where that is feasible, else the most symmetric ones; and a phrase saying which."""
    family = DecreasingCodes(length, dimensions, min_order=min_order, min_profile=min_profile)
    if min_order is not None or min_profile is not None:
        family.require_at_most(MAX_CANDIDATES, "ask for more symmetry, or a smaller tolerance")
    elif not _has_at_most(family, _ALL_UP_TO):
        family = _most_symmetric(family)
    span = f"{dimensions[0]}" + (f" to {dimensions[-1]}" if len(dimensions) > 1 else "")
    which = f"decreasing codes of length {length} and dimension {span}"
    if family.min_profile:
        which += f" whose group contains BLTA({','.join(map(str, family.min_profile))})"
    if family.min_order:
        which += f" with at least {family.min_order} affine automorphisms"
    if not family.count():
        raise InputError(f"there are no {which}: ask for less symmetry, or allow a tolerance")
    return family, which


def _has_at_most(family: DecreasingCodes, limit: int) -> bool:
    try:
        family.require_at_most(limit)
    except TooLargeError:
        return False
    return True


def _most_symmetric(family: DecreasingCodes) -> DecreasingCodes:
    """Admit ever smaller groups, a few more each time, while the codes stay few."""
    orders = sorted({BLTA(profile).order for profile in family.profiles}, reverse=True)
    chosen, index = replace(family, min_order=orders[0]), 0
    while (index := index + 1 + index // 2) < len(orders):
        wider = replace(family, min_order=orders[index])
        if not _has_at_most(wider, _SYMMETRIC_UP_TO):
            break
        chosen = wider
    return chosen
