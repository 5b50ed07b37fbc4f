"""What the diagrams share: a bare canvas, tints, legends and titles."""

from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_hex, to_rgb

from ...algebra import MonomialCode
from .axes import PlotAxes
from .basics import COLOURS, INK, axes_or_new, literal

BLUE, ORANGE, GREEN = COLOURS[:3]
MUTED = "#66727f"


def canvas(ax: Axes | None, size: tuple[float, float], title: str) -> PlotAxes:
    """Axes with a title and no frame or ticks."""
    ax = axes_or_new(ax, size)
    ax.set(xticks=[], yticks=[], frame_on=False)
    ax.tick_params(length=0, labelcolor=INK)
    ax.set_title(title, color=INK, fontsize=11, pad=10)
    return ax


def tint(colour: str, strength: float) -> str:
    """``colour`` mixed with white: opaque, so that it hides the lines behind it."""
    red, green, blue = (1 - strength * (1 - part) for part in to_rgb(colour))
    return to_hex((red, green, blue))


def legend_below(ax: Axes, handles: Sequence[Artist], gap: float = 0.5) -> None:
    """One row of keys, ``gap`` lines of text under the axes."""
    ax.legend(
        handles=handles,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        borderaxespad=gap,
        ncols=max(1, len(handles)),
        frameon=False,
        fontsize=9,
        labelcolor=INK,
        columnspacing=1.4,
        handletextpad=0.5,
    )


def frame(ax: Axes, x: tuple[float, float], y: tuple[float, float]) -> tuple[float, float]:
    """Set the limits. Returns about how many points one unit spans across and up, to size text."""
    ax.set(xlim=x, ylim=y)
    box, points = ax.get_window_extent(), 72 / ax.figure.dpi
    return box.width * points / abs(x[1] - x[0]), box.height * points / abs(y[1] - y[0])


def code_title(code: MonomialCode) -> str:
    """The code's name, or its length if the name is too long for a title, and its dimension."""
    name = code.name if len(code.name) <= 40 else f"N = {code.length}"
    return f"{literal(name)},  K = {code.dimension}"
