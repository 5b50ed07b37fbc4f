"""The paper's claims as machine checks, and its tables and figures recomputed."""

from typing import TYPE_CHECKING

from ..support import attach

if TYPE_CHECKING:
    from .checks import (
        CLAIMS as CLAIMS,
        Claim as Claim,
        Counterexample as Counterexample,
        Coverage as Coverage,
        Method as Method,
        Outcome as Outcome,
        Verdict as Verdict,
        check_certificate as check_certificate,
        check_codes as check_codes,
        check_codes_and_permutations as check_codes_and_permutations,
        monomial_family as monomial_family,
        replay as replay,
        verify as verify,
    )
    from .paper import (
        Comparison as Comparison,
        CurveComparison as CurveComparison,
        PointComparison as PointComparison,
        Reproduction as Reproduction,
        reproduce as reproduce,
    )
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
