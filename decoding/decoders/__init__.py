"""The decoders, one module for each family, and the table of their names."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .blocks import (
        MAX_LENGTH as MAX_LENGTH,
        BlockDecoder as BlockDecoder,
        Decoded as Decoded,
        Decoder as Decoder,
        Work as Work,
        decodable as decodable,
    )
    from .bp import BPDecoder as BPDecoder
    from .families import (
        ENSEMBLE_OPTIONS as ENSEMBLE_OPTIONS,
        FAMILIES as FAMILIES,
        STOP_OPTIONS as STOP_OPTIONS,
        DecoderFamily as DecoderFamily,
        DecoderName as DecoderName,
        decoder_help as decoder_help,
        family_name as family_name,
        split_name as split_name,
    )
    from .foreign import (
        ForeignDecoder as ForeignDecoder,
        as_block_decoder as as_block_decoder,
        is_decoder as is_decoder,
    )
    from .mothers import (
        MAX_CHECKS as MAX_CHECKS,
        MotherDecoder as MotherDecoder,
        Mothers as Mothers,
        outer_checks as outer_checks,
        syndromes_of as syndromes_of,
    )
    from .osd import MLDecoder as MLDecoder, OSDDecoder as OSDDecoder
    from .quantizers import FIXED_POINT_RULE as FIXED_POINT_RULE, Quantizer as Quantizer
    from .sc import SCDecoder as SCDecoder
    from .scl import SCLDecoder as SCLDecoder
    from .selection import (
        SHARED_BLOCKS as SHARED_BLOCKS,
        Selection as Selection,
        in_whole_blocks as in_whole_blocks,
    )
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
