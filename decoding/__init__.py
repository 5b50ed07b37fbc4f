"""Decoders, channels and error-rate studies."""

from typing import TYPE_CHECKING

from ..support import attach

if TYPE_CHECKING:
    from ..algebra.codes import CRC as CRC
    from .channels import (
        AWGN as AWGN,
        BEC as BEC,
        BSC as BSC,
        QAM as QAM,
        Axis as Axis,
        Bounds as Bounds,
        Channel as Channel,
        ChannelModel as ChannelModel,
        Evolution as Evolution,
        Rayleigh as Rayleigh,
        density_evolution as density_evolution,
        finite_length_bounds as finite_length_bounds,
    )
    from .decoders import (
        BlockDecoder as BlockDecoder,
        BPDecoder as BPDecoder,
        Decoded as Decoded,
        Decoder as Decoder,
        EnsembleDecoder as EnsembleDecoder,
        FewClassesWarning as FewClassesWarning,
        FixedEnsemble as FixedEnsemble,
        MLDecoder as MLDecoder,
        OSDDecoder as OSDDecoder,
        Quantizer as Quantizer,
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
        Estimate as Estimate,
        EstimateWarning as EstimateWarning,
        Identity as Identity,
        Ladder as Ladder,
        Point as Point,
        Results as Results,
        Store as Store,
        StoreError as StoreError,
        Threshold as Threshold,
        clopper_pearson as clopper_pearson,
        find_thresholds as find_thresholds,
        pool_seeds as pool_seeds,
        split_curves as split_curves,
    )
    from .simulation import (
        Budget as Budget,
        Chunk as Chunk,
        ClusterError as ClusterError,
        Interrupted as Interrupted,
        Study as Study,
        Task as Task,
        Typed as Typed,
        read_study as read_study,
        simulate as simulate,
    )
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
