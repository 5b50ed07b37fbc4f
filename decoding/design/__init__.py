"""The searches for the best code for a decoder, and the best maps for a code."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .search import Design as Design, design_code as design_code
    from .training import EnsembleChoice as EnsembleChoice, choose_ensemble as choose_ensemble
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
