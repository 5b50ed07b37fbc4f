"""A code's invariants as plain values, ready for JSON or a table."""

from typing import Any

import numpy as np

from .linear import LinearCode
from .monomial import as_rows


def summarize(code: LinearCode) -> dict[str, Any]:
    """The name and invariants of a code, with None for those that do not apply to it."""
    plain = as_rows(code)
    ordered = plain if plain and plain.is_decreasing else None
    return {
        "name": code.name,
        "length": code.length,
        "dimension": code.dimension,
        "decreasing": bool(ordered),
        "generators": ordered and list(ordered.generators),
        "profile": ordered and list(ordered.profile),
        "affine_order": ordered and ordered.affine_group.order,
        "min_distance": plain and plain.min_distance,
        "min_weight_count": ordered and ordered.min_weight_count,
    }


def summarize_picture(code: LinearCode) -> dict[str, Any]:
    """How the code is made of polar transforms. With two segments, the counts are of both."""
    pictures = [segment.picture for segment in code.segments]
    counts = np.concatenate([np.bincount(p.sent, minlength=p.mother_length) for p in pictures])
    shortened = sum(int(picture.known.sum()) for picture in pictures)
    return {
        "segments": len(pictures),
        "mother_length": pictures[0].mother_length,
        "shortened": shortened,
        "punctured": int((counts == 0).sum()) - shortened,
        "repeated": int((counts - 1).clip(0).sum()),
        "summed_rows": sum(len(picture.tree.summed) for picture in pictures),
        "crc_bits": sum(len(picture.checks) for picture in pictures),
    }
