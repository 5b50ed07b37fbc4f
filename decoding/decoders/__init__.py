"""The decoders, one module for each family, their ensembles, and the table of their names."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .blocks import (
        MAX_LENGTH as MAX_LENGTH,
        BlockDecoder as BlockDecoder,
        Decoded as Decoded,
        Decoder as Decoder,
        Work as Work,
    )
    from .bp import BPDecoder as BPDecoder
    from .ensemble_file import (
        check_replaceable as check_replaceable,
        read_ensemble as read_ensemble,
        write_ensemble as write_ensemble,
    )
    from .ensembles import (
        EnsembleDecoder as EnsembleDecoder,
        FewClassesWarning as FewClassesWarning,
    )
    from .families import (
        FAMILIES as FAMILIES,
        decoder_help as decoder_help,
        family_name as family_name,
        split_name as split_name,
    )
    from .foreign import ForeignDecoder as ForeignDecoder, is_decoder as is_decoder
    from .maps import (
        SOURCES as SOURCES,
        FixedEnsemble as FixedEnsemble,
        RandomEnsemble as RandomEnsemble,
    )
    from .mothers import Mothers as Mothers
    from .names import (
        DecoderLike as DecoderLike,
        is_maker as is_maker,
        make_decoder as make_decoder,
        parse_decoder as parse_decoder,
    )
    from .osd import MLDecoder as MLDecoder, OSDDecoder as OSDDecoder
    from .quantizers import Quantizer as Quantizer
    from .sc import SCDecoder as SCDecoder
    from .scl import SCLDecoder as SCLDecoder
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
