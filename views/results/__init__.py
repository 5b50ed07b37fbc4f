"""Error-rate curves as plots, and results as tables for other programs."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .curves import (
        common_axis as common_axis,
        draw_curve as draw_curve,
        plot_bler as plot_bler,
        style_axes as style_axes,
    )
    from .tables import (
        csv_table as csv_table,
        latex_table as latex_table,
        pgfplots_figure as pgfplots_figure,
    )
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
