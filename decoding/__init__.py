"""Decoders, channels and error-rate studies."""

from typing import TYPE_CHECKING

from ..support import attach

if TYPE_CHECKING:
    from .decoders import (
        CRC as CRC,
        BPDecoder as BPDecoder,
        Decoder as Decoder,
        EnsembleDecoder as EnsembleDecoder,
        FewClassesWarning as FewClassesWarning,
        FixedEnsemble as FixedEnsemble,
        MLDecoder as MLDecoder,
        OSDDecoder as OSDDecoder,
        RandomEnsemble as RandomEnsemble,
        SCDecoder as SCDecoder,
        SCLDecoder as SCLDecoder,
        parse_decoder as parse_decoder,
        read_ensemble as read_ensemble,
        write_ensemble as write_ensemble,
    )
    from .design import (
        Design as Design,
        EnsembleChoice as EnsembleChoice,
        choose_ensemble as choose_ensemble,
        design_code as design_code,
    )
    from .results import (
        Point as Point,
        Results as Results,
        Store as Store,
        StoreError as StoreError,
        Threshold as Threshold,
        find_thresholds as find_thresholds,
        pool_seeds as pool_seeds,
    )
    from .simulation import (
        Interrupted as Interrupted,
        Study as Study,
        read_study as read_study,
        simulate as simulate,
    )
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
