"""The check-node rules, and density evolution: the distribution of each row's LLR under SC."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .evolution import (
        error_probabilities as error_probabilities,
        exact_check_node as exact_check_node,
        of_unlike as of_unlike,
        row_error_probabilities as row_error_probabilities,
        variable_node as variable_node,
    )
    from .grid import (
        Density as Density,
        discrete_density as discrete_density,
        gaussian_density as gaussian_density,
    )
    from .rules import Rule as Rule, check_rule as check_rule
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
