"""The paper's proof of Theorem 1: cycles, the stabiliser Stab(I), and the paternoster."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .cycles import (
        PermutationLike as PermutationLike,
        are_interlocked as are_interlocked,
        are_interval_disjoint as are_interval_disjoint,
        cycle_decomposition as cycle_decomposition,
        cycle_text as cycle_text,
        interval_disjoint_decomposition as interval_disjoint_decomposition,
        interval_profile as interval_profile,
        parking_cycles as parking_cycles,
        permutation_interval as permutation_interval,
        transit_cycles as transit_cycles,
    )
    from .paternosters import (
        PaternosterTrace as PaternosterTrace,
        Step as Step,
        paternoster as paternoster,
        paternoster_bound as paternoster_bound,
    )
    from .stabilizers import stabilizer as stabilizer, stabilizes as stabilizes
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
