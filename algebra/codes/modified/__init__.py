"""Codes made from another code: by a CRC, a pre-transform, rate matching or another encoder."""

from typing import TYPE_CHECKING

from ....support import attach

if TYPE_CHECKING:
    from .base import ModifiedCode as ModifiedCode
    from .crc import CRC as CRC, CRCAidedCode as CRCAidedCode
    from .matching import (
        MAX_LENGTH as MAX_LENGTH,
        RateMatchedCode as RateMatchedCode,
        punctured_code as punctured_code,
        shortened_code as shortened_code,
    )
    from .precoding import (
        PrecodedCode as PrecodedCode,
        dynamic_frozen_code as dynamic_frozen_code,
        pac_code as pac_code,
        precoded_code as precoded_code,
    )
    from .systematic import SystematicCode as SystematicCode
    from .table import (
        MODIFIERS as MODIFIERS,
        apply_modifier as apply_modifier,
        split_modifiers as split_modifiers,
    )
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
