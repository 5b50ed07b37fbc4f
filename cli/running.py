"""Running a study in front of a user: live progress, Ctrl-C, and the results."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import typer
from rich.console import Group
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from ..decoding import (
    Budget,
    ClusterError,
    Interrupted,
    Point,
    Results,
    StoreError,
    Study,
    find_thresholds,
    split_curves,
)
from .exports import export_table
from .output import INTERRUPTED, QUIET_SECONDS, err, note, out
from .plot_options import Plot
from .point_tables import curve_tables, print_points, print_thresholds


def run_study(
    study: Study,
    workers: int | None,
    store: Path | None,
    scheduler: str | None,
    plot: Plot,
    table: Path | None,
    as_json: bool,
) -> None:
    """Run and print. What was gathered is printed also after Ctrl-C or a failure."""
    empty = [task.empty_point() for task, _ in study.jobs]
    plot.check(empty, [task for task, _ in study.jobs])
    budgets = {(_job(p), p.value): budget for p, (_, budget) in zip(empty, study.jobs, strict=True)}
    aimed = {job: budget for (job, _), budget in budgets.items() if budget.target}
    gathered: list[Point] = []
    try:
        with showing_progress(lambda p: aimed.get(_job(p)) or budgets[_job(p), p.value]) as show:

            def remember(points: list[Point]) -> None:
                gathered[:] = Results(points).measured()
                show(points)

            run = study.run(workers=workers, store=store, client=scheduler, progress=remember)
            gathered[:] = run.measured()
    except Interrupted:
        note("Interrupted: these are the counts so far.")
        print_points(gathered, as_json)
        if gathered:
            export_table(table, gathered)
            plot.draw(gathered)
        raise typer.Exit(INTERRUPTED) from None
    except (StoreError, ClusterError):
        if gathered:
            print_points(gathered, as_json)
        raise
    thresholds = [
        find_thresholds(curve, aimed[_job(curve[0])].target or 0)[0]
        for curve in split_curves(point for point in gathered if _job(point) in aimed)
    ]
    if not (thresholds and as_json):
        print_points(gathered, as_json)
    if thresholds:
        out.print(end="" if as_json else "\n")
        print_thresholds(thresholds, gathered, as_json)
    export_table(table, gathered, thresholds or None)
    plot.draw(gathered)


def _job(point: Point) -> tuple[object, ...]:
    """What a point shares with its job, whatever the store knew and however it is measured."""
    return point.identity.code, point.identity.decoder, point.identity.channel, point.axis


@contextmanager
def showing_progress(
    budget_of: Callable[[Point], Budget],
) -> Iterator[Callable[[list[Point]], None]]:
    """A callback that shows the points so far: a live table on a terminal, and lines in a log."""

    def shares(points: list[Point]) -> list[float]:
        # A target's points may have had a smaller budget than the search.
        pairs = ((point, budget_of(point)) for point in points)
        return [1 if b.target and p.stopped_by else min(1, b.share_spent(p)) for p, b in pairs]

    if err.is_terminal:
        with Live(console=err, transient=True, auto_refresh=False, redirect_stdout=False) as live:
            yield lambda points: live.update(_live_view(points, shares(points)), refresh=True)
        return
    logged: set[int] = set()
    last_line = time.monotonic()

    def log(points: list[Point]) -> None:
        nonlocal last_line
        for index, (p, share) in enumerate(zip(points, shares(points), strict=True)):
            overdue = p.frames and time.monotonic() > last_line + QUIET_SECONDS
            if index not in logged and (share == 1 or overdue):
                logged.update([index] if share == 1 else [])
                last_line = time.monotonic()
                note(
                    f"[{len(logged)}/{len(points)}] {p.label} at {p.scale.heading} "
                    f"{p.value:g}: {p.effort}" + ("" if share == 1 else " so far")
                )

    yield log


def _live_view(points: list[Point], shares: list[float]) -> Group:
    """The latest points that fit on the screen, above a bar."""
    started = Results(points).measured()
    shown = started[-max(1, err.height - 6) :]
    while len(shown) > 1 and len(shown) + 4 * len({p.curve for p in shown}) > err.height - 3:
        del shown[0]
    done = Text(f"{shares.count(1)} of {len(points)} points done; Ctrl-C stops and prints", "dim")
    bar = Table.grid()  # a bare bar would not end its line
    bar.add_row(ProgressBar(len(points), sum(shares), width=60))
    return Group(curve_tables(shown), bar, done)
