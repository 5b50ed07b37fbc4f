"""The channels, one class each, and their axes."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .awgn import AWGN as AWGN
    from .axes import (
        AXES as AXES,
        EBN0 as EBN0,
        ESN0 as ESN0,
        USUAL_CHANNELS as USUAL_CHANNELS,
        Axis as Axis,
        axis_named as axis_named,
        check_target as check_target,
    )
    from .channel import (
        Channel as Channel,
        as_model as as_model,
        choose_channels as choose_channels,
    )
    from .discrete import BEC as BEC, BSC as BSC
    from .fading import Rayleigh as Rayleigh
    from .model import ChannelModel as ChannelModel
    from .qam import QAM as QAM
    from .table import CHANNELS as CHANNELS
    from .values import Values as Values
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
