"""The paper's figures, with its values drawn beside ours."""

from collections.abc import Sequence
from dataclasses import replace

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...algebra import BLTA
from ...decoding.channels import EBN0
from ...proofs import Comparison, CurveComparison, Reproduction
from ...proofs.paper import example_permutation, orders_by_erasure, published
from ..diagrams import plot_blocks, plot_cycles
from ..figures import COLOURS, FAINT, INK, new_figure
from ..results import BLER, SOLID, Chart, Series, curve_series, draw_chart, scale_of

_PUBLISHED = {"ls": "none", "marker": "o", "ms": 8, "mfc": "none", "mew": 0.9}


def paper_figures(result: Reproduction) -> dict[str, tuple[str, Figure]]:
    """Each figure under its file's name, with a caption."""
    blocks, cycles = new_figure((4.6, 4.2)), new_figure((7.5, 3))
    plot_blocks(BLTA([2, 2, 1, 3]), blocks.add_subplot())
    plot_cycles(example_permutation(), cycles.add_subplot())
    return {
        "blocks": ("Figure 1. A block lower-triangular matrix.", blocks),
        "order-by-erasure": (
            "Figure 2. The affine group of the (128,64) Bhattacharyya code, by design point.",
            _erasure_figure(),
        ),
        "order-by-generators": (
            "Figure 3. The affine groups of all (128,64) decreasing codes.",
            _generator_figure([value for value in result.values if value.source == "Figure 3"]),
        ),
        "bler-256": ("Figure 4. The (256,128) codes.", _curve_figure(result.curves, 256)),
        "interlocked-cycles": ("Figure 5. Interlocked cycles.", cycles),
        "bler-128": ("Figure 6. The (128,64) codes.", _curve_figure(result.curves, 128)),
    }


def _order_axes(figure: Figure, xlabel: str) -> Axes:
    ax = figure.add_subplot(xlabel=xlabel, ylabel="Affine automorphisms", yscale="log")
    ax.grid(color=FAINT, lw=0.6)
    for name, group in (("LTA(2,7)", BLTA.lta(7)), ("GA(2,7)", BLTA.ga(7))):
        ax.axhline(float(group.order), color="grey", lw=0.8, ls=":")
        place = {"xycoords": ax.get_yaxis_transform(), "va": "center", "fontsize": 8}
        ax.annotate(f" |{name}|", (1, float(group.order)), **place)
    return ax


def _erasure_figure() -> Figure:
    figure = new_figure((6.4, 3.8))
    ax = _order_axes(figure, "Design erasure probability ε")
    for orders, style in [
        (orders_by_erasure(), {"color": COLOURS[0], "label": "computed"}),
        (published.ORDER_BY_ERASURE, {"color": INK, "label": "published", **_PUBLISHED}),
    ]:
        ax.semilogx(list(orders), list(map(float, orders.values())), **style)
    ax.legend(loc="center right", edgecolor=FAINT)
    return figure


def _generator_figure(values: Sequence[Comparison]) -> Figure:
    figure = new_figure((6.4, 3.8))
    ax = _order_axes(figure, r"Number of generators $|I_\mathrm{min}|$")
    x = list(published.ORDER_BY_GENERATORS)
    for which, colour, marker in zip(("greatest", "mean", "least"), COLOURS, "^ov", strict=False):
        row = [value for value in values if value.quantity == f"{which} order"]
        ax.plot(x, [float(v.computed) for v in row], marker, color=colour, ms=4, label=which)
        label = "published" if which == "least" else None
        ax.plot(x, [float(v.published) for v in row], color=INK, label=label, **_PUBLISHED)
    ax.legend(loc="upper right", bbox_to_anchor=(1, 0.92), edgecolor=FAINT)
    return figure


def _curve_figure(curves: Sequence[CurveComparison], length: int) -> Figure:
    """One panel for each code: lines are ours, and rings the published values."""
    curves = [curve for curve in curves if curve.code.startswith(f"{length}:")]
    codes = list(dict.fromkeys(curve.code for curve in curves))
    rows = 1 + len(codes) // 4
    figure = new_figure((10.5, 4.2 * rows))
    panels = figure.subplots(rows, len(codes) // rows, sharey=True, squeeze=False).ravel()
    for code, ax in zip(codes, panels, strict=True):
        draw_chart(_curve_chart([curve for curve in curves if curve.code == code]), ax)
        ax.set_title(code, fontsize=10)
        ax.set_ylabel(ax.get_ylabel() if ax.get_subplotspec().is_first_col() else "")
        ax.legend(loc="lower left", fontsize=8.5, edgecolor=FAINT)
    return figure


def _curve_chart(curves: Sequence[CurveComparison]) -> Chart:
    series: list[Series] = []
    rings = Series([], color=INK, marker="o", size=8, fill="none")
    for curve, color in zip(curves, COLOURS, strict=False):
        ours = [point.ours for point in curve.points if point.ours]
        theirs = [(point.ebn0_db, point.published) for point in curve.points]
        series += curve_series(
            ours, curve.decoder, {"color": color, "marker": ".", "dashes": SOLID}
        )
        series.append(replace(rings, places=theirs, color=color))
    return Chart(scale_of(EBN0), BLER, series, keys=[replace(rings, label="published")])
