"""The tree that successive cancellation walks."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from numpy.typing import NDArray

from ...algebra import MonomialCode
from ...algebra.codes import as_code
from ...support import whole_number
from ..figures import (
    BLUE,
    GREEN,
    MUTED,
    ORANGE,
    PlotAxes,
    canvas,
    code_title,
    frame,
    legend_below,
    tint,
)

MAX_LENGTH = 1024
# For each kind of node: its marker, its fill and its outline.
_LOOKS = {
    "frozen": ("o", "white", MUTED),
    "repetition": ("D", ORANGE, ORANGE),
    "parity check": ("s", GREEN, GREEN),
    "information": ("o", BLUE, BLUE),
    "mixed": ("o", tint(MUTED, 0.5), MUTED),
}


class _Node(NamedTuple):
    start: int
    size: int
    kind: str

    @property
    def place(self) -> tuple[float, int]:
        return self.start + (self.size - 1) / 2, self.size.bit_length() - 1


def plot_tree(code: MonomialCode | str, ax: Axes | None = None, *, pruned: bool = True) -> PlotAxes:
    """Draw the SC decoding tree over the code's rows, which SC decides from left to right.

    A node is frozen or information if all its rows are, a repetition code if only the last carries
    information, and a parity check if only the first is frozen. Such nodes can be decided at once.

    Parameters
    ----------
    code : any set of rows of the polar transform, or its name
    ax : the axes to draw on; by default those of a new figure
    pruned : whether the tree stops at such nodes

    Returns
    -------
    The Matplotlib axes.

    Raises
    ------
    InputError : if the code is no plain set of rows or is longer than 1024, or ``ax`` is not one
        ``Axes``

    Examples
    --------
    >>> legend = plot_tree("rm:1,3").get_legend()
    >>> legend and [key.get_text() for key in legend.get_texts()]
    ['repetition', 'parity check', 'mixed']
    """
    code = as_code(code)
    whole_number(code.length, "for a picture of the tree, the length", 1, MAX_LENGTH)
    size = min(11.0, max(6.2, 2.4 + 1.1 * code.n)), 1.7 + 0.36 * code.n
    ax = canvas(ax, size, f"SC tree of {code_title(code)}")
    margin = 0.5 + code.length / 100
    across, _ = frame(ax, (-margin, code.length - 1 + margin), (-0.85, code.n + 0.35))
    flags = code.information_flags
    nodes = list(_walk(flags, 0, pruned))
    edges = []
    for node in nodes:
        x, y = node.place
        if y and (node.kind == "mixed" or not pruned):
            edges += [[(x, y), (x + side * node.size / 4, y - 1)] for side in (-1, 1)]
        elif y:
            corners = [(x, y), (x - node.size / 2, -0.4), (x + node.size / 2, -0.4)]
            ax.add_patch(Polygon(corners, fc=tint(_LOOKS[node.kind][2], 0.17), lw=0))
    ax.add_collection(LineCollection(edges, colors=tint(MUTED, 0.7), lw=0.9, zorder=2))
    keys = []
    for kind, (marker, fill, edge) in _LOOKS.items():
        if chosen := [node for node in nodes if node.kind == kind]:
            x, y = zip(*(node.place for node in chosen), strict=True)
            areas = [min(7 if marker in "Ds" else 8, across * node.size) ** 2 for node in chosen]
            ax.scatter(x, y, areas, fill, marker=marker, ec=edge, lw=0.8, zorder=3, label=kind)
            keys.append(Line2D([], [], ls="", marker=marker, mfc=fill, mec=edge, label=kind))
    colours = [BLUE if flag else tint(MUTED, 0.2) for flag in flags]
    ax.bar(range(code.length), 0.34, 0.86 if across > 3 else 1, -0.78, color=colours, lw=0)
    rows = [*range(0, code.length - 1, max(1, code.length // (16 if code.n < 5 else 8)))]
    ax.set_xticks([*rows, code.length - 1])
    ax.set_yticks(range(code.n + 1), [str(1 << level) for level in range(code.n + 1)])
    ax.tick_params(labelsize=8.5, labelcolor=MUTED)
    ax.set_ylabel("rows under a node", color=MUTED, size=9)
    legend_below(ax, keys, gap=1.8)
    return ax


def _walk(flags: NDArray[np.bool_], start: int, pruned: bool) -> Iterator[_Node]:
    """The node over these rows and those below it, in the order in which SC enters them."""
    node = _Node(start, len(flags), _kind(flags))
    yield node
    if (half := node.size // 2) and (node.kind == "mixed" or not pruned):
        yield from _walk(flags[:half], start, pruned)
        yield from _walk(flags[half:], start + half, pruned)


def _kind(flags: NDArray[np.bool_]) -> str:
    if not flags[:-1].any():
        return "frozen" if not flags[-1] else "repetition" if len(flags) > 1 else "information"
    if flags[1:].all():
        return "information" if flags[0] else "parity check"
    return "mixed"
