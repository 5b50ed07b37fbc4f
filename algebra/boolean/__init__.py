"""GF(2) and its affine maps, sets of rows, monomials, polynomials and the partial order."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from . import gf2 as gf2, rowsets as rowsets
    from .affine import (
        AffineMap as AffineMap,
        as_affine_map as as_affine_map,
        codeword_table as codeword_table,
        position_table as position_table,
    )
    from .gf2 import (
        Bits as Bits,
        as_bits as as_bits,
        latex_matrix as latex_matrix,
        polar_transform as polar_transform,
    )
    from .order import down_set as down_set, hasse_diagram as hasse_diagram, up_set as up_set
    from .permutations import cycle_notation as cycle_notation, images_of as images_of
    from .polynomials import (
        BooleanFunction as BooleanFunction,
        Monomial as Monomial,
        Polynomial as Polynomial,
        as_monomials as as_monomials,
        variables as variables,
    )
    from .rowsets import (
        MAX_VARIABLES as MAX_VARIABLES,
        checked_n as checked_n,
        complements as complements,
        mask_from_flags as mask_from_flags,
        monomial_text as monomial_text,
        swap_variables as swap_variables,
    )
    from .shears import Shear as Shear
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
