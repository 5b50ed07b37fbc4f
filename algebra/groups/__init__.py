"""Groups in themselves, apart from any code: BLTA, its formulas, and groups of positions."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .blta import (
        BLTA as BLTA,
        Profile as Profile,
        all_profiles as all_profiles,
        group_of as group_of,
        stabilizer_profile as stabilizer_profile,
    )
    from .factorization import Factorization as Factorization, factorize as factorize
    from .formulas import (
        blt_probability as blt_probability,
        gl_probability as gl_probability,
        order_formula as order_formula,
    )
    from .position_groups import PositionGroup as PositionGroup, Tables as Tables
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
