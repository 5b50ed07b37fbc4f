"""``polaraut study``: the simulations that a TOML file describes."""

from pathlib import Path
from typing import Annotated

import typer

from .. import plot_options as plotting, run_options as options
from ..exports import ExportFile, export_files
from ..output import JsonFlag


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE.toml", help="Codes, decoders and points.")],
    workers: options.Workers = None,
    store: options.StoreFile = None,
    scheduler: options.Scheduler = None,
    export: ExportFile = None,
    plot: plotting.PlotFile = None,
    ml_bound: plotting.MlBound = False,
    union_bound: plotting.UnionBound = False,
    bounds: plotting.Bounds = False,
    published: plotting.Published = None,
    style: plotting.PlotStyle = "screen",
    over_work: plotting.OverWork = False,
    as_json: JsonFlag = False,
) -> None:
    """Run the simulations that a TOML file describes.

    \b
    A study file looks like this:
        codes = ["256:31,57", "256:31,99"]
        decoders = ["sc", "aut-sc:8"]
        ebn0 = "1:3:0.5"
        errors = 200
    """
    from ...decoding import read_study
    from ..running import run_study

    table, tikz = export_files(export)
    picture = plotting.Plot(plot, ml_bound, union_bound, bounds, published, style, over_work, tikz)
    run_study(read_study(file), workers, store, scheduler, picture, table, as_json)
