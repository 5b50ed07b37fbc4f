"""The partial order, with a code marked in it."""

from typing import Literal, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Patch

from ...algebra import Monomial, MonomialCode
from ...algebra.codes import as_code
from ...support import InputError, shorten, whole_number
from ..figures import (
    BLUE,
    INK,
    MUTED,
    ORANGE,
    PlotAxes,
    canvas,
    code_title,
    frame,
    legend_below,
    tint,
)
from .layouts import hasse_layout, row_roles

MAX_LENGTH = 1024
_SMALLEST_TEXT = 4.5


class _Look(NamedTuple):
    label: str
    fill: str
    edge: str
    ink: str
    dashes: str = "-"


_LOOKS = {
    "generator": _Look("generator", BLUE, BLUE, "white"),
    "information": _Look("information", tint(BLUE, 0.2), tint(BLUE, 0.6), INK),
    "missing": _Look("frozen against the order", tint(ORANGE, 0.12), ORANGE, INK, "--"),
    "frozen": _Look("frozen", "white", tint(MUTED, 0.4), MUTED),
}


def plot_hasse(
    code: MonomialCode | str,
    ax: Axes | None = None,
    *,
    labels: Literal["both", "monomials", "rows"] = "both",
) -> PlotAxes:
    """Draw the order ≼, most reliable at the bottom, with a code's rows and generators marked.

    f ≼ g says that the row of the monomial f is at least as reliable as that of g on every
    symmetric channel. In a set that is not decreasing, the frozen rows that the order asks for
    stand out.

    Parameters
    ----------
    code : any set of rows of the polar transform, or its name
    ax : the axes to draw on; by default those of a new figure
    labels : whether to show ``"monomials"``, the numbers of the ``"rows"``, or ``"both"``. Where
        they would not be legible, rows are dots and only generators are named.

    Returns
    -------
    The Matplotlib axes.

    Raises
    ------
    InputError : if the code is no plain set of rows or is longer than 1024, the labels are unknown,
        or ``ax`` is not one ``Axes``

    Examples
    --------
    >>> plot_hasse("128:27,56").get_title()
    '128:27,56,  K = 64'
    """
    code = as_code(code)
    whole_number(code.length, "for a Hasse diagram, the length", 1, MAX_LENGTH)
    if labels not in ("both", "monomials", "rows"):
        raise InputError(f"unknown labels {shorten(labels)}: use both, monomials or rows")
    places, edges, width, levels = hasse_layout(code.n)
    # The room that a label needs, in multiples of the font size.
    room = {"both": 3.6, "monomials": 1.6, "rows": 3.4}[labels]
    room += 0 if labels == "rows" else 1.05 * (code.n // 2 + 1)
    size = min(14.0, max(4.2, 0.135 * room * width)), min(14.0, 1.2 + 0.39 * levels)
    ax = canvas(ax, size if code.n <= 8 else (9, 10), code_title(code))
    across, up = frame(ax, (-width / 2, width / 2), (-0.6, levels - 0.4))
    font = min(10.0, 1.15 * across / room, up / 2.7)
    legible = font >= _SMALLEST_TEXT
    # An edge joins two labels' rims, so that it never passes behind a third.
    rim = np.array([0, 0.72 * font / up * legible])
    roles, inside = row_roles(code), code.information_flags
    for within, colour in ((False, tint(MUTED, 0.36)), (True, tint(BLUE, 0.65))):
        pairs = [(f, g) for f, g in edges if (inside[f] and inside[g]) == within]
        lines = [(places[f] + rim, places[g] - rim) for f, g in pairs]
        ax.add_collection(LineCollection(lines, colors=colour, lw=min(0.9, up / 20), zorder=1))
    keys = []
    for role, look in _LOOKS.items():
        if not (rows := [row for row in places if roles[row] == role]):
            continue
        style = {"fc": look.fill, "ec": look.edge, "ls": look.dashes, "lw": 0.8}
        keys.append(Patch(label=look.label, **style))
        if not legible and role != "generator":
            x, y = zip(*(places[row] for row in rows), strict=True)
            ax.scatter(x, y, (0.6 * min(across, up)) ** 2, look.fill, edgecolors=look.edge, lw=0.7)
            continue
        for row in rows:
            text = _label(row, code.n, labels if legible else "rows")
            ax.text(
                *places[row],
                text,
                ha="center",
                va="center",
                size=font if legible else 6.5,
                color=look.ink,
                bbox={"boxstyle": "round,pad=0.28,rounding_size=0.6", **style},
                gid=f"{role}-{row}",
                in_layout=False,
            )
    legend_below(ax, keys)
    return ax


def _label(row: int, n: int, labels: str) -> str:
    monomial = f"${Monomial.from_row(row, n).latex}$"
    return {"both": f"{row}: {monomial}", "monomials": monomial, "rows": str(row)}[labels]
