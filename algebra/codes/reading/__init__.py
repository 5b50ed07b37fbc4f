"""What the arrays in a file mean for a code: a set, a ranking, scores or a matrix."""

from typing import TYPE_CHECKING

from ....support import attach

if TYPE_CHECKING:
    from .conventions import Rows as Rows, bit_reversal as bit_reversal
    from .kinds import FORMS as FORMS, Kind as Kind
    from .matrices import MATRIX_KINDS as MATRIX_KINDS
    from .readers import read_code as read_code, read_ranked_code as read_ranked_code
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
