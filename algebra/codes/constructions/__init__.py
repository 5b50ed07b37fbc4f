"""The known ways to build a code: information sets at any length, 5G's chains, and BCH codes."""

from typing import TYPE_CHECKING

from ....support import attach

if TYPE_CHECKING:
    from .any_length import Pattern as Pattern
    from .bch import BCHCode as BCHCode, extended_bch_code as extended_bch_code
    from .gaussian import log_mean_llrs as log_mean_llrs
    from .information_sets import (
        bec_code as bec_code,
        beta_expansion_code as beta_expansion_code,
        bhattacharyya_code as bhattacharyya_code,
        bsc_code as bsc_code,
        density_evolution_code as density_evolution_code,
        gaussian_code as gaussian_code,
        nr_code as nr_code,
        reed_muller_code as reed_muller_code,
    )
    from .nr import (
        NRCode as NRCode,
        nr_bch_code as nr_bch_code,
        nr_dci_code as nr_dci_code,
        nr_uci_code as nr_uci_code,
    )
    from .rankings import (
        RANKINGS as RANKINGS,
        Ranking as Ranking,
        beta_expansion_ranking as beta_expansion_ranking,
        ranked_code as ranked_code,
    )
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
