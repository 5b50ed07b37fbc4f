"""The hot loops of the checks, compiled by Numba. Tests hold each against a readable twin."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .matrices import (
        Packed as Packed,
        factors as factors,
        invertible_among as invertible_among,
        products as products,
        tally_automorphisms as tally_automorphisms,
    )
    from .reachability import Indices as Indices, reached_swaps as reached_swaps
    from .row_sweep import count_by_rows as count_by_rows
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
