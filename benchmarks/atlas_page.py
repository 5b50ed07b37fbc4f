"""Draws the atlas's picture from docs/atlas.csv, times its decoders, and rewrites its tables.

python benchmarks/atlas_page.py
"""

import warnings
from collections.abc import Iterator
from functools import partial
from itertools import groupby

import numpy as np
from atlas import ENSEMBLE, ROOT, Row, read_rows, size_of
from matplotlib.figure import Figure
from measuring import in_turns
from throughput import stage_seconds

from polaraut.algebra import parse_code
from polaraut.views.results.styles import look_of

PAGE, PICTURE = ROOT / "docs" / "concepts" / "atlas.md", ROOT / "docs" / "images" / "atlas.png"
MARK = "<!-- benchmarks/atlas_page.py writes all that follows -->"
DRAWN = {
    "ensemble": "Ensemble of 16 SC",
    "5G": "5G uplink, SCL-8",
    "best CRC": "5G sequence with its best CRC, SCL-8",
    "PAC": "PAC, SCL-32",
}

Curves = dict[str, list[Row]]


def by_size() -> dict[tuple[int, int], Curves]:
    """For each size and role, the rows of the three targets."""
    sizes = groupby(read_rows(), size_of)
    return {
        size: {role: list(own) for role, own in groupby(rows, lambda row: row["role"])}
        for size, rows in sizes
    }


def draw(sizes: dict[tuple[int, int], Curves]) -> None:
    """One panel for each size."""
    figure = Figure((9, 7.6), layout="constrained")
    panels = figure.subplots(3, 3, sharey=True)
    for ax, (size, curves) in zip(panels.flat, sizes.items(), strict=False):
        targets = [float(row["target"]) for row in curves["5G"]]
        for number, (role, label) in enumerate(DRAWN.items()):
            places = [float(row["ebn0_db"]) for row in curves[role]]
            ax.plot(places, targets, label=label, lw=1.2 if number else 2.4, **look_of(number, 0))
        bound = [float(row["rcu"] or "nan") for row in curves["5G"]]
        ax.plot(bound, targets, "k--", lw=1, marker="|", label="RCU bound")
        ax.set(title=f"({size[0]},{size[1]})", yscale="log", yticks=targets)
        ax.grid(alpha=0.3)
    figure.supylabel("Block error rate")
    panels[-1, 1].set_xlabel("$E_b/N_0$ [dB]", size="large")
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    figure.savefig(PICTURE, dpi=110)


def table(curves: Curves) -> Iterator[str]:
    """The lines of one size's table. Times are those at the Eb/N0 for the deepest target."""
    deepest = [rows[-1] for rows in curves.values()]
    jobs = [(parse_code(r["code"]), r["decoder"], "min-sum", float(r["ebn0_db"])) for r in deepest]
    stages = in_turns(*(partial(stage_seconds, *job) for job in jobs), rounds=5)
    times = dict(zip(curves, (stage[:, 2] for stage in stages), strict=True))
    yield "| | code, or rule | 1e-3 | 1e-6 | 1e-9 | work | time |"
    yield "|" + " --- |" * 7
    for role, rows in curves.items():
        code, decoder = rows[0]["code"], rows[0]["decoder"]
        shown = decoder.removeprefix(ENSEMBLE) if role == "ensemble, stopping" else code
        needs = [
            f"{float(r['ebn0_db']):.2f}{'?' if r['doubt'] else ''}"
            + (f" ({float(r['ebn0_db']) - float(r['rcu']):+.2f})" if r["rcu"] else "")
            for r in rows
        ]
        works = [f"{float(row['work']):.1f}".removesuffix(".0") for row in rows]
        works = works if len(set(works)) > 1 else works[:1]
        time = f"{np.median(times[role] / times['5G']):.2f}"
        yield f"| {' | '.join([role, f'`{shown}`', *needs, ', '.join(works), time])} |"
    count = curves["ensemble"][1]
    errors, frames = int(count["errors"]), int(count["frames"])
    rate = f"{errors / frames:.1e}".replace("e-0", "e-")
    yield f"\nAt the ensemble's Eb/N0 for 1e-6, a count of {errors} errors gave {rate}."


def main() -> None:
    """Rewrite the picture, and the page from its mark down."""
    warnings.simplefilter("ignore")
    draw(sizes := by_size())
    lines = [PAGE.read_text().split(MARK)[0] + MARK]
    for (length, payload), curves in sizes.items():
        lines += [f"\n### ({length},{payload})\n", *table(curves)]
    PAGE.write_text("\n".join([*lines, ""]))


if __name__ == "__main__":
    main()
