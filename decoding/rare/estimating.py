"""Measuring a curve with rare errors: counts where those are cheap, and ladders below them.

Ladders are numbered as frames are, and taken in order. So no result depends on the workers.
"""

import math
from collections.abc import Set as AbstractSet
from dataclasses import replace
from functools import partial

from ..results import Estimate, Ladder, Point
from ..tasks import Budget, Count, Task, Workers, WorkItem
from .floors import Modes
from .frames import Trials
from .ladders import Layout, Rung, run_ladder, search_floors
from .rungs import place_rungs

COUNTED_RATE = 1e-4
"""Points with a higher error rate are counted."""


class Estimation:
    """The tasks of one curve on their way to one budget.

    First the rungs are placed, which also tells the points to count. Each of the others is then
    searched for error floors, and ladders follow until all of those are precise enough.
    """

    def __init__(
        self, tasks: list[Task], budget: Budget, counts: list[Point], estimates: list[Estimate]
    ) -> None:
        self._tasks, self._budget, self._estimates = tasks, budget, estimates
        self._counts = [
            Count(task, budget, count) for task, count in zip(tasks, counts, strict=True)
        ]
        trials = Trials(tasks[0], 0)
        trials.llrs(trials.fresh(1), tasks[0].channel)  # refuses a channel that cannot serve
        # Which points are estimates. Until there is a layout, those that the store has finished.
        self._rare = [k for k, point in enumerate(estimates) if budget.is_spent(point)]
        self._layout: Layout | None = None
        self._modes: dict[float, Modes] = {}
        self._searched: AbstractSet[float] = set()
        self._early: dict[int, list[Ladder]] = {}
        self._next = self._handed_out = 0
        channels = [task.channel for task in tasks if task.channel.is_inner]
        self._has_layout = not channels or all(map(budget.is_spent, self.points))
        layout = WorkItem(tasks[0], partial(place_rungs, tasks[0], channels), self._take_layout)
        self._waiting = [] if self._has_layout else [layout]

    @property
    def points(self) -> list[Point]:
        """The points as they stand."""
        counts = (count.point for count in self._counts)
        return [self._estimates[k] if k in self._rare else it for k, it in enumerate(counts)]

    @property
    def finished(self) -> bool:
        """Whether every point has spent the budget."""
        return self._has_layout and all(map(self._budget.is_spent, self.points))

    def next_item(self, workers: Workers) -> WorkItem | None:
        """The next piece of work, or None while those under way are likely to be enough."""
        if self._waiting or not self._has_layout:
            return self._waiting.pop(0) if self._waiting else None
        for k, count in enumerate(self._counts):
            if k not in self._rare and not count.finished and (item := count.next_item(workers)):
                return item
        unfinished = self._unfinished()
        if not (self._layout and unfinished) or self._modes.keys() != self._searched:
            return None
        needed = max(p.ladders / max(0.05, self._budget.share_spent(p)) for p in unfinished)
        if self._handed_out >= max(math.ceil(needed), self._next + workers.count):
            return None
        number, self._handed_out = self._handed_out, self._handed_out + 1
        layout = self._layout._replace(rungs=self._needed_rungs())
        job = partial(run_ladder, self._tasks[0], layout, self._modes, number)
        return WorkItem(self._tasks[0], job, partial(self._take_ladder, number, workers.count))

    def _unfinished(self) -> list[Estimate]:
        points = (self._estimates[k] for k in self._rare)
        return [point for point in points if not self._budget.is_spent(point)]

    def _needed_rungs(self) -> list[Rung]:
        """Those down to the deepest unfinished point. The points above it gain at no cost."""
        rungs = self._layout.rungs if self._layout else []
        values = {point.value for point in self._unfinished()}
        wanted = [k for k, rung in enumerate(rungs) if rung.channel.value in values]
        return rungs[: max(wanted, default=-1) + 1]

    def _take_layout(self, layout: Layout) -> None:
        rates = {
            rung.channel.value: rate for rung, rate in zip(layout.rungs, layout.rates, strict=True)
        }
        deep = {value for value, rate in rates.items() if rate < COUNTED_RATE}
        self._layout, self._has_layout = layout, True
        self._rare = [
            k
            for k, count in enumerate(self._counts)
            if k in self._rare or (count.point.value in deep and not count.finished)
        ]
        self._next = self._handed_out = min((p.ladders for p in self._unfinished()), default=0)
        searched = {self._tasks[k].channel.value: self._tasks[k] for k in self._rare}
        self._searched = searched.keys()
        for value, task in searched.items() if self._unfinished() else ():
            job = partial(search_floors, task, rates.get(value, 1))
            self._waiting.append(WorkItem(task, job, partial(self._modes.__setitem__, value)))

    def _take_ladder(self, number: int, workers: int, results: list[Ladder]) -> None:
        self._early[number] = results
        while self._next in self._early and self._unfinished():
            needed = {rung.channel.value for rung in self._needed_rungs()}
            found = {it.value: it for it in self._early.pop(self._next) if it.value in needed}
            for k in self._rare:
                point = self._estimates[k]
                if point.ladders == self._next and (ladder := found.get(point.value)):
                    searching = 0 if point.ladders else self._modes[point.value].decodes
                    ladder = ladder._replace(decodes=ladder.decodes + searching)
                    point = point.with_ladder(ladder, ladder.seconds / workers)
                    self._estimates[k] = replace(point, stopped_by=self._budget.limit_of(point))
            self._next += 1
