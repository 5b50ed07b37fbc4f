"""Seeds, and the keys of the independent random streams that one seed stands for."""

import hashlib

import numpy as np

from .errors import InputError, shorten
from .limits import whole_number

Seed = int | np.random.Generator


def check_seed(seed: Seed) -> int:
    """The seed as an integer; a generator gives its next one."""
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**63))
    return whole_number(seed, "seed", 0, 2**128 - 1)


def random_generator(seed: Seed | None) -> np.random.Generator:
    """NumPy's generator for a seed, or with None one that differs each time."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise InputError(
            f"rng must be a whole number from 0 up or a NumPy generator, not {shorten(seed)}"
        ) from None


def derive_key(seed: int, purpose: str) -> int:
    """A 63-bit key. Different seeds or purposes give unrelated keys."""
    return int.from_bytes(hashlib.sha256(f"{seed} {purpose}".encode()).digest()[:8]) >> 1
