"""Points of GF(2)^n. Position j is the point whose x_i is bit i of j."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import whole_number
from .gf2 import Bits, as_bits


def positions_of(points: Any, n: int) -> NDArray[np.int64]:
    """The position of each point, (..., n) → (...). One integer is a position already."""
    if isinstance(points, int | np.integer):
        return np.array(whole_number(points, "position", 0, (1 << n) - 1))
    return np.asarray(as_bits(points, "a point", n) @ (1 << np.arange(n)))


def points_at(positions: NDArray[np.int64], n: int) -> Bits:
    """The coordinates of each position, (...) → (..., n)."""
    return (positions[..., None] >> np.arange(n) & 1).astype(np.uint8)
