"""Listing, counting and sampling the decreasing codes."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .families import (
        MAX_LENGTH as MAX_LENGTH,
        MAX_LISTED as MAX_LISTED,
        DecreasingCodes as DecreasingCodes,
    )
    from .surveys import (
        GeneratorStatistics as GeneratorStatistics,
        generator_statistics as generator_statistics,
        sort_key as sort_key,
        sorted_codes as sorted_codes,
    )
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
