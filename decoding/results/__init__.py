"""Measured points: their identity, their statistics, and the store that keeps them."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .curves import (
        common_axis as common_axis,
        pool_seeds as pool_seeds,
        split_curves as split_curves,
        tell_apart as tell_apart,
    )
    from .estimates import (
        MIN_LADDERS as MIN_LADDERS,
        Estimate as Estimate,
        EstimateWarning as EstimateWarning,
        Ladder as Ladder,
        warn_of_doubts as warn_of_doubts,
    )
    from .filters import named_points as named_points
    from .identity import Identity as Identity
    from .points import Point as Point, Results as Results, add_tallies as add_tallies
    from .sizes import code_size as code_size, without_payload as without_payload
    from .statistics import clopper_pearson as clopper_pearson
    from .store import Store as Store, StoreError as StoreError
    from .thresholds import Threshold as Threshold, find_thresholds as find_thresholds
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
