"""Error-rate curves as plots, and results as tables for other programs."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .curves import (
        bler_axes as bler_axes,
        draw_curve as draw_curve,
        plot_bler as plot_bler,
        style_axes as style_axes,
    )
    from .published import (
        PublishedCurve as PublishedCurve,
        published_curves as published_curves,
        read_published as read_published,
    )
    from .references import check_bounds as check_bounds
    from .styles import style_named as style_named
    from .tables import (
        csv_table as csv_table,
        latex_table as latex_table,
        pgfplots_figure as pgfplots_figure,
    )
    from .work import plot_work as plot_work
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
