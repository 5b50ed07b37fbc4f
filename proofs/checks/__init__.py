"""The claims, and the checks that run them from their definitions."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .catalog import CLAIMS as CLAIMS, find_claim as find_claim, verify as verify
    from .census import monomial_family as monomial_family
    from .certificates import check_certificate as check_certificate
    from .claims import (
        Claim as Claim,
        Counterexample as Counterexample,
        Coverage as Coverage,
        Method as Method,
        Outcome as Outcome,
        Verdict as Verdict,
    )
    from .conjectures import (
        check_codes as check_codes,
        check_codes_and_permutations as check_codes_and_permutations,
    )
    from .traces import replay as replay
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
