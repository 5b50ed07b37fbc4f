"""A permutation's cycles, and the intervals into which they interlock."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch, Patch
from matplotlib.path import Path

from ...algebra import (
    cycle_decomposition,
    interval_disjoint_decomposition,
    parking_cycles,
    permutation_interval,
)
from ...algebra.boolean import images_of
from ...algebra.stabilizing import PermutationLike, cycle_text
from ...support import whole_number
from ..figures import BLUE, COLOURS, GREEN, INK, MUTED, ORANGE, PlotAxes, canvas, legend_below, tint

MAX_INDICES = 32
_TRANSIT, _BAND = (BLUE, GREEN, COLOURS[3]), tint(MUTED, 0.13)
_DASHES = (0, (2.5, 1.5))
_RADIUS = 0.3


def plot_cycles(permutation: PermutationLike, ax: Axes | None = None) -> PlotAxes:
    """Draw a permutation π of the variables, with an arc from each i to π(i).

    Arcs to a higher index run above the line, the others below. A cycle's interval runs from its
    least to its greatest index. If that lies inside another's, it is a parking cycle and dashed,
    and otherwise a transit cycle and solid. Overlapping intervals merge into those of T(π), the
    bands.

    Parameters
    ----------
    permutation : a SymPy permutation, or the images of 0, …, n − 1
    ax : the axes to draw on; by default those of a new figure

    Returns
    -------
    The Matplotlib axes.

    Raises
    ------
    InputError : if it is no permutation or has over 32 indices, or ``ax`` is not one ``Axes``

    Examples
    --------
    >>> from sympy.combinatorics import Permutation
    >>> plot_cycles(Permutation([[1, 5, 2], [3, 7], [6, 10], [8, 9]])).get_title()
    'π = (1,5,2)(3,7)(6,10)(8,9)'
    """
    images = images_of(permutation)
    n = whole_number(len(images), "for a picture of cycles, the number of indices", 0, MAX_INDICES)
    reach = _height(max((abs(j - i) for i, j in enumerate(images)), default=0)) + 0.15
    scale = min(0.55, 11 / max(n, 1))
    size = max(4.6, scale * n + 0.4), 2 * scale * reach + 1
    ax = canvas(ax, size, f"π = {cycle_text(images)}")
    for rho in interval_disjoint_decomposition(images):
        interval = permutation_interval(rho)
        corner, shape = (interval.start, 0), "round,pad=0.43"
        ax.add_patch(FancyBboxPatch(corner, len(interval) - 1, 0, shape, fc=_BAND, lw=0))
    cycles, parking = cycle_decomposition(images), parking_cycles(images)
    transit = [sigma for sigma in cycles if sigma not in parking]
    colours: dict[int, str] = {}
    for sigma in cycles:
        colour = ORANGE if sigma in parking else _TRANSIT[transit.index(sigma) % len(_TRANSIT)]
        for i in sigma.support():
            colours[i] = colour
            _draw_arc(ax, i, images[i], colour, dashed=sigma in parking)
    for i in range(n):
        disc = {"fc": colours.get(i, "white"), "ec": colours.get(i, MUTED), "lw": 0.8, "zorder": 3}
        ax.add_patch(FancyBboxPatch((i, 0), 0, 0, f"circle,pad={_RADIUS}", **disc))
        ink = "white" if i in colours else INK
        ax.text(i, 0, str(i), ha="center", va="center_baseline", color=ink, size=18 * scale)
    middle, half = (n - 1) / 2, (size[0] - 0.1) / scale / 2
    ax.set(xlim=(middle - half, middle + half), ylim=(-reach, reach), aspect="equal")
    keys = [
        (transit, Line2D([], [], color=INK, label="transit cycle")),
        (parking, Line2D([], [], color=ORANGE, ls=_DASHES, label="parking cycle")),
        (cycles, Patch(color=_BAND, label="interval of T(π)")),
    ]
    legend_below(ax, [key for shown, key in keys if shown])
    return ax


def _height(distance: int) -> float:
    """How far an arc over ``distance`` places rises: a longer arc clears a shorter one."""
    return 0.3 + 0.55 * distance**0.6


def _draw_arc(ax: Axes, start: int, end: int, colour: str, dashed: bool) -> None:
    """Half an ellipse from one disc's rim to the other's, with a head that is never dashed."""
    angle = np.linspace(0, np.pi, 200)
    x = start + (end - start) * (1 - np.cos(angle)) / 2
    y = np.sign(end - start) * _height(abs(end - start)) * np.sin(angle)
    points = np.column_stack([x, y])[np.abs(y) > _RADIUS]
    shaft = points[np.hypot(*(points - points[-1]).T) > 0.12]
    ax.plot(*shaft.T, color=colour, lw=1.6, ls=_DASHES if dashed else "-")
    head = Path([shaft[-1], points[-1]])
    ax.add_patch(FancyArrowPatch(path=head, arrowstyle="-|>", mutation_scale=13, fc=colour, lw=0))
