"""The decoders, one module for each family, their ensembles, and the table of their names."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .blocks import (
        BlockDecoder as BlockDecoder,
        Decoder as Decoder,
        ForeignDecoder as ForeignDecoder,
        as_block_decoder as as_block_decoder,
    )
    from .crc import CRC as CRC
    from .ensemble_file import (
        check_replaceable as check_replaceable,
        read_ensemble as read_ensemble,
        write_ensemble as write_ensemble,
    )
    from .ensembles import (
        EnsembleDecoder as EnsembleDecoder,
        FewClassesWarning as FewClassesWarning,
        FixedEnsemble as FixedEnsemble,
        RandomEnsemble as RandomEnsemble,
    )
    from .names import parse_decoder as parse_decoder
    from .single import (
        BPDecoder as BPDecoder,
        MLDecoder as MLDecoder,
        OSDDecoder as OSDDecoder,
        SCDecoder as SCDecoder,
        SCLDecoder as SCLDecoder,
    )
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
