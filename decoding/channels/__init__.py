"""The channels, one class each, and the axes along which they vary."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .channel import Channel as Channel, Values as Values, choose_channels as choose_channels
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
