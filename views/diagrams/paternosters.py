"""A paternoster trace, as riders on their way through the floors."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ...algebra import PaternosterTrace, interval_disjoint_decomposition, permutation_interval
from ...algebra.boolean import images_of
from ...algebra.stabilizing import cycle_text
from ...support import expect, whole_number
from ..figures import BLUE, INK, MUTED, ORANGE, PlotAxes, canvas, frame, legend_below, tint
from .layouts import rider_floors

MAX_STEPS = 200
_CABIN = {"color": tint(MUTED, 0.35), "lw": 0.9}
_RIDE = {"color": BLUE, "lw": 2.2}
_DROP = {"color": ORANGE, "lw": 2.2, "ls": (0, (1.8, 1.1))}
_STAY = {"color": tint(BLUE, 0.5), "lw": 2.2}


def plot_paternoster(trace: PaternosterTrace, ax: Axes | None = None) -> PlotAxes:
    """Draw a trace, the chain of monomials in the proof of Theorem 1, from left to right.

    Each column is a monomial, whose variables are riders in a lift with one floor for each index. A
    π step carries every cabin from floor i to π(i). An order step lets riders drop to empty cabins.

    Parameters
    ----------
    trace : as ``paternoster`` gives it
    ax : the axes to draw on; by default those of a new figure

    Returns
    -------
    The Matplotlib axes.

    Raises
    ------
    InputError : if it is no ``PaternosterTrace`` or has over 200 steps, or ``ax`` is not one
        ``Axes``

    Examples
    --------
    >>> from polaraut.algebra import Monomial, paternoster
    >>> plot_paternoster(paternoster([2, 3, 0, 1], Monomial([0], n=4))).get_title()
    'From $x_{0}$ to $x_{3}$ under π = (0,2)(1,3)'
    """
    expect(trace, PaternosterTrace, "make one with paternoster(pi, monomial)")
    steps = whole_number(len(trace.steps), "for a picture, the number of steps", 0, MAX_STEPS)
    n, pitch = trace.start.n, max(0.6, 0.2 + 0.17 * trace.start.degree)
    images = images_of(trace.permutation, n)
    title = f"From ${trace.start.latex}$ to ${trace.target.latex}$ under π = {cycle_text(images)}"
    ax = canvas(ax, (min(16.0, max(5.2, 0.8 + pitch * (steps + 1))), 1.6 + 0.34 * n), title)
    across, up = frame(ax, (-0.5, steps + 0.5), (-0.55, max(n, 1) + 0.1))
    dot = min(10.0, 0.6 * across, 0.6 * up)
    for rho in interval_disjoint_decomposition(images):
        floors = permutation_interval(rho)
        ax.axhspan(floors[0] - 0.42, floors[-1] + 0.42, fc=tint(MUTED, 0.08), lw=0, zorder=0)
    for time, (kind, _) in enumerate(trace.steps):
        sign, colour = ("π", BLUE) if kind == "pi" else ("≽", ORANGE)
        ax.text(time + 0.5, n - 0.2, sign, ha="center", va="center", color=colour, size=dot + 1)
        for floor in range(n if kind == "pi" else 0):
            _draw_move(ax, time, floor, images[floor], _CABIN)
    cabins = np.mgrid[: steps + 1, :n].reshape(2, -1)
    ax.plot(*cabins, "o", ms=dot / 2, mfc="white", mec=tint(MUTED, 0.6), mew=0.8, zorder=3)
    for path in rider_floors(trace):
        for time, (kind, _) in enumerate(trace.steps[: len(path) - 1]):
            look = _RIDE if kind == "pi" else _STAY if path[time] == path[time + 1] else _DROP
            _draw_move(ax, time, path[time], path[time + 1], look | {"zorder": 2.5})
        ax.plot(path, "o", ms=dot, color=BLUE, mec="white", zorder=4, gid="rider")
        if len(path) <= steps:  # the order also lets a rider leave
            ax.plot(len(path) - 0.6, path[-1], "x", ms=0.7 * dot, mew=2, color=ORANGE)
    crowded = across < 9 * trace.start.degree
    shown = range(0, steps + 1, 1 + int(11 / across))
    names = [f"${trace.monomials[time].latex}$" for time in shown]
    ax.set_xticks(shown, names, size=9, rotation=90 * crowded, color=INK)
    ax.set_yticks(range(n), [f"$x_{{{i}}}$" for i in range(n)])
    keys = {"ride with π": _RIDE, "drop by the order": _DROP, "empty cabin": _CABIN}
    gap = 1 + (1.2 * trace.start.degree if crowded else 1)
    legend_below(ax, [Line2D([], [], label=label, **look) for label, look in keys.items()], gap)
    return ax


def _draw_move(ax: Axes, time: int, start: int, end: int, look: dict) -> None:
    """An S-curve from one floor to another."""
    t = np.linspace(0, 1, 24)
    ax.plot(time + t, start + (end - start) * t * t * (3 - 2 * t), **look)
