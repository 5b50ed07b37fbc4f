"""A code's invariants as plain values, ready for JSON or a table."""

from typing import Any

from .codes import MonomialCode
from .errors import TooLargeError, warn


def summarize(code: MonomialCode) -> dict[str, Any]:
    """The name and invariants of a code, with None for those that do not apply to it."""
    decreasing = code.is_decreasing
    return {
        "name": code.name,
        "length": code.length,
        "dimension": code.dimension,
        "decreasing": decreasing,
        "generators": list(code.generators) if decreasing else None,
        "profile": list(code.profile) if decreasing else None,
        "affine_order": code.affine_group.order if decreasing else None,
        "min_distance": code.min_distance,
        "min_weight_count": code.min_weight_count if decreasing else None,
    }


def summarize_weights(code: MonomialCode) -> dict[str, Any]:
    """The weight distribution, and how far it is known."""
    from .weights import weight_distribution

    found = weight_distribution(code)
    return {
        "weights": dict(found.counts),
        "weights_complete": found.complete,
        "weights_known_up_to": found.known_up_to,
    }


def summarize_groups(code: MonomialCode) -> dict[str, Any]:
    """The whole group and, for a set that is not decreasing, the affine maps that preserve it.

    Such a set has its affine maps to show even if the whole group is past the limit, so in that
    case this warns instead of raising, and the whole group's keys are None.
    """
    from .whole_groups import affine_automorphisms, full_group

    facts: dict[str, Any] = {}
    try:
        group = full_group(code)
        facts |= {"full_order": group.order, "full_generators": group.generators.tolist()}
    except TooLargeError as error:
        if code.is_decreasing:
            raise
        warn(str(error))
        facts |= {"full_order": None, "full_generators": None}
    if not code.is_decreasing:
        affine = affine_automorphisms(code)
        facts |= {
            "affine_order": affine.order if affine.complete else None,
            "affine_subgroup_order": affine.order,
            "affine_complete": affine.complete,
            "affine_generators": affine.generators.tolist(),
        }
    return facts
