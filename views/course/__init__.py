"""The course: its lessons as notebooks, and the checks of their exercises."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .checking import check as check
    from .notebooks import write_lessons as write_lessons
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
