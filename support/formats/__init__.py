"""The arrays in other tools' files. A reader yields them all, and ``choice`` picks one.

What a list means for a code is left to ``codes/reading``.
"""

from typing import TYPE_CHECKING

from .. import attach

if TYPE_CHECKING:
    from .alists import alist_text as alist_text, is_alist as is_alist, read_alist as read_alist
    from .arrays import Array as Array, number as number
    from .choice import (
        Listing as Listing,
        choose_list as choose_list,
        choose_matrix as choose_matrix,
        split_pick as split_pick,
    )
    from .extensions import check_extension as check_extension
    from .labels import kind_of as kind_of, suits as suits
    from .limits import MAX_BYTES as MAX_BYTES, MAX_ROWS as MAX_ROWS
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
