"""A code's invariants as plain values, ready for JSON or a table."""

from typing import Any

from .monomial import MonomialCode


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
