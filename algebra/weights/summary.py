"""A code's weights as plain values, ready for JSON or a table."""

from typing import Any

from ..codes import MonomialCode
from .distributions import weight_distribution


def summarize_weights(code: MonomialCode) -> dict[str, Any]:
    """The weight distribution, and how far it is known."""
    found = weight_distribution(code)
    return {
        "weights": dict(found.counts),
        "weights_complete": found.complete,
        "weights_known_up_to": found.known_up_to,
    }
