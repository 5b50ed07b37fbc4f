"""The reproduction of the paper as a page with figures."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .page import write_report as write_report
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
