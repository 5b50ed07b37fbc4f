"""Seeds, and the keys of the independent random streams that one seed stands for."""

import hashlib

import numpy as np

from .limits import whole_number

Seed = int | np.random.Generator


def check_seed(seed: Seed) -> int:
    """The seed as an integer; a generator gives its next one."""
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**63))
    return whole_number(seed, "seed", 0, 2**128 - 1)


def derive_key(seed: int, purpose: str) -> int:
    """A 63-bit key. Different seeds or purposes give unrelated keys."""
    return int.from_bytes(hashlib.sha256(f"{seed} {purpose}".encode()).digest()[:8]) >> 1
