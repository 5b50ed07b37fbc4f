"""The lists of numbers in other tools' files. What they mean for a code is left to ``codes``."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .columns import FLAGS as FLAGS, MAX_ROWS as MAX_ROWS, Kind as Kind
    from .listing import Listing as Listing, is_mask as is_mask, read_listing as read_listing
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
