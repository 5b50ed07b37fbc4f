"""All of GL(n, 2) for n ≤ 5, as packed matrices."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from ...algebra import BLTA, AffineMap
from ...algebra.boolean import mask_from_flags
from ...algebra.groups import Profile
from ...support import whole_number
from ..kernels import Packed, invertible_among

_BATCH = 1 << 20


@cache
def invertible_batches(n: int) -> list[Packed]:
    """The invertible ones among all 2^(n²) matrices, in batches that each take a moment."""
    stop = 1 << whole_number(n, "for all of GL(n, 2), n", 1, 5) ** 2
    starts = range(0, stop, _BATCH)
    return [invertible_among(start, min(start + _BATCH, stop), n).copy() for start in starts]


def invertible_within(pattern: int, n: int) -> list[Packed]:
    """The invertible matrices that are zero outside ``pattern``, in batches."""
    return [batch[batch & ~pattern == 0] for batch in invertible_batches(n)]


def lower_pattern(profile: Profile) -> int:
    """The entries a_ij that a block lower-triangular matrix may have: j < γ_k(i) + s_k(i)."""
    ends = np.array([block.stop for block in BLTA(profile).blocks for _ in block])
    return pack(np.arange(len(ends)) < ends[:, None])


def pack(matrix: NDArray[np.uint8] | NDArray[np.bool_]) -> int:
    """A matrix as one integer, with a_ij at bit n·i + j."""
    return mask_from_flags(matrix.ravel() != 0)


def unpack(matrix: int, n: int) -> AffineMap:
    """The linear map of a packed matrix."""
    return AffineMap(matrix >> np.arange(n * n).reshape(n, n) & 1)
