"""What all pictures share: colours, axes, legends and saving."""

from typing import TYPE_CHECKING

from ...support import attach

if TYPE_CHECKING:
    from .axes import PlotAxes as PlotAxes
    from .basics import (
        COLOURS as COLOURS,
        FAINT as FAINT,
        FORMATS as FORMATS,
        INK as INK,
        axes_or_new as axes_or_new,
        figure_format as figure_format,
        literal as literal,
        new_figure as new_figure,
        render as render,
        save_figure as save_figure,
    )
    from .drawing import (
        BLUE as BLUE,
        GREEN as GREEN,
        MUTED as MUTED,
        ORANGE as ORANGE,
        canvas as canvas,
        code_title as code_title,
        frame as frame,
        legend_below as legend_below,
        tint as tint,
    )
else:
    __getattr__, __dir__, __all__ = attach(__name__, __file__)
