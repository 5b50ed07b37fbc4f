"""The block structure of a BLTA group."""

from itertools import product

from matplotlib.axes import Axes
from matplotlib.patches import Patch, Rectangle

from ...algebra import BLTA
from ...support import expect
from ..figures import BLUE, INK, MUTED, PlotAxes, canvas, legend_below, tint

_ANY, _ZERO = tint(BLUE, 0.24), tint(MUTED, 0.08)


def plot_blocks(group: BLTA, ax: Axes | None = None) -> PlotAxes:
    """Draw the maps x ↦ A·x + b of a group: which entries are free, and which blocks invertible.

    Parameters
    ----------
    group : a block lower-triangular affine group, such as a code's ``affine_group``
    ax : the axes to draw on; by default those of a new figure

    Returns
    -------
    The Matplotlib axes.

    Raises
    ------
    InputError : if the group is no ``BLTA``, or ``ax`` is not one ``Axes``

    Examples
    --------
    >>> plot_blocks(BLTA([3, 5])).get_title()
    'BLTA([3, 5], 8)\\norder 14,091,959,496,867,840'
    """
    expect(group, BLTA, "pass code.affine_group, or BLTA([3, 5])")
    n, side = group.n, min(8.0, max(3.2, 2.0 + 0.26 * group.n))
    order = f"{group.order:,}" if group.order < 10**24 else f"{group.order:.3e}"
    ax = canvas(ax, (side, side + 0.7), f"BLTA({list(group.profile)}, {n})\norder {order}")
    size = 10 if n <= 12 else 7
    for block in group.blocks:
        for i, j in product(block, [*range(n), n + 0.5]):
            if j not in block:
                zero = block.stop <= j < n
                _fill(ax, i, j, 1, _ZERO if zero else _ANY)
                if zero:
                    ax.text(j, i, "0", ha="center", va="center", color=MUTED, size=size - 1)
        _fill(ax, block.start, block.start, len(block), BLUE)
        middle = block.start + (len(block) - 1) / 2
        label = f"GL({len(block)}, 2)" if len(block) > 1 else "1"
        ax.text(middle, middle, label, ha="center", va="center", color="white", size=size)
    ax.set(xlim=(-0.6, n + 1.1), ylim=(n - 0.4, -0.6), aspect="equal")
    ax.set_xticks([*range(n), n + 0.5], [*(f"$x_{{{i}}}$" for i in range(n)), "$b$"], size=size)
    ax.set_yticks(range(n), [f"$x_{{{i}}}'$" for i in range(n)], size=size, color=INK)
    ax.tick_params(labeltop=True, labelbottom=False)
    keys = {"invertible": BLUE, "any bit": _ANY, "zero": _ZERO}
    legend_below(ax, [Patch(color=colour, label=label) for label, colour in keys.items()])
    return ax


def _fill(ax: Axes, row: float, column: float, side: int, colour: str) -> None:
    """A square of cells, with a white seam around it."""
    ax.add_patch(Rectangle((column - 0.47, row - 0.47), side - 0.06, side - 0.06, fc=colour, lw=0))
