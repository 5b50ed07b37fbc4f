"""The symmetries of polar codes: exact algebra, machine checks and fast decoding.

The most used names are here, and the others in ``algebra``, ``decoding``, ``proofs`` and ``views``.
"""

from typing import TYPE_CHECKING, Any

from . import support
from .moved import keep_old_modules

# The other folders lie beside this one in the clone, so only their full names lead to them there.
if TYPE_CHECKING:
    from polaraut.algebra import (
        BLTA as BLTA,
        AffineMap as AffineMap,
        DecreasingCodes as DecreasingCodes,
        InputError as InputError,
        MatrixCode as MatrixCode,
        MonomialCode as MonomialCode,
        parse_code as parse_code,
    )
    from polaraut.decoding import (
        Axis as Axis,
        Budget as Budget,
        Channel as Channel,
        ChannelModel as ChannelModel,
        Results as Results,
        Store as Store,
        Study as Study,
        density_evolution as density_evolution,
        design_code as design_code,
        find_thresholds as find_thresholds,
        finite_length_bounds as finite_length_bounds,
        parse_decoder as parse_decoder,
        read_study as read_study,
        simulate as simulate,
    )
    from polaraut.proofs import reproduce as reproduce, verify as verify
    from polaraut.views import plot_bler as plot_bler

    from . import algebra as algebra, decoding as decoding, proofs as proofs, views as views

    __version__: str
else:
    _listed, __dir__, __all__ = support.attach(__name__, __file__)

    def __getattr__(name: str) -> Any:
        return support.package_version() if name == "__version__" else _listed(name)


keep_old_modules()
