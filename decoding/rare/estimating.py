"""Measuring a curve with rare errors: counts where those are cheap, and ladders below them.

Ladders are numbered as frames are, and taken in order. So no result depends on the workers.
"""

import math
from collections.abc import Set as AbstractSet
from dataclasses import replace
from functools import partial

from ..results import Estimate, Ladder, Point
from ..tasks import Budget, Count, Errand, Task, Workers
from .floors import Modes
from .frames import Trials
from .ladders import Plan, Rung, run_ladder, scout
from .rungs import plan_ladders

COUNTED_RATE = 1e-4
"""Points with a higher error rate are counted."""


class Descent:
    """The tasks of one curve on their way to one budget.

    First a plan is made, which also tells the points to count. Then scouts go out for each of the
    others, and then ladders follow until all of those are precise enough.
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
        # Which points are estimates. Until there is a plan, those that the store has finished.
        self._rare = [k for k, point in enumerate(estimates) if budget.is_spent(point)]
        self._plan: Plan | None = None
        self._modes: dict[float, Modes] = {}
        self._scouted: AbstractSet[float] = set()
        self._early: dict[int, list[Ladder]] = {}
        self._next = self._handed_out = 0
        channels = [task.channel for task in tasks if task.channel.is_inner]
        self._planned = not channels or all(map(budget.is_spent, self.points))
        plan = Errand(tasks[0], partial(plan_ladders, tasks[0], channels), self._take_plan)
        self._waiting = [] if self._planned else [plan]

    @property
    def points(self) -> list[Point]:
        """The points as they stand."""
        counts = (count.point for count in self._counts)
        return [self._estimates[k] if k in self._rare else it for k, it in enumerate(counts)]

    @property
    def finished(self) -> bool:
        """Whether every point has spent the budget."""
        return self._planned and all(map(self._budget.is_spent, self.points))

    def next_errand(self, workers: Workers) -> Errand | None:
        """The next piece of work, or None while those under way are likely to be enough."""
        if self._waiting or not self._planned:
            return self._waiting.pop(0) if self._waiting else None
        for k, count in enumerate(self._counts):
            if (
                k not in self._rare
                and not count.finished
                and (errand := count.next_errand(workers))
            ):
                return errand
        unfinished = self._unfinished()
        if not (self._plan and unfinished) or self._modes.keys() != self._scouted:
            return None
        needed = max(p.ladders / max(0.05, self._budget.share_spent(p)) for p in unfinished)
        if self._handed_out >= max(math.ceil(needed), self._next + workers.count):
            return None
        number, self._handed_out = self._handed_out, self._handed_out + 1
        plan = self._plan._replace(rungs=self._needed_rungs())
        job = partial(run_ladder, self._tasks[0], plan, self._modes, number)
        return Errand(self._tasks[0], job, partial(self._take_ladder, number, workers.count))

    def _unfinished(self) -> list[Estimate]:
        points = (self._estimates[k] for k in self._rare)
        return [point for point in points if not self._budget.is_spent(point)]

    def _needed_rungs(self) -> list[Rung]:
        """Those down to the deepest unfinished point. The points above it gain at no cost."""
        rungs = self._plan.rungs if self._plan else []
        values = {point.value for point in self._unfinished()}
        wanted = [k for k, rung in enumerate(rungs) if rung.channel.value in values]
        return rungs[: max(wanted, default=-1) + 1]

    def _take_plan(self, plan: Plan) -> None:
        rates = {
            rung.channel.value: rate for rung, rate in zip(plan.rungs, plan.rates, strict=True)
        }
        deep = {value for value, rate in rates.items() if rate < COUNTED_RATE}
        self._plan, self._planned = plan, True
        self._rare = [
            k
            for k, count in enumerate(self._counts)
            if k in self._rare or (count.point.value in deep and not count.finished)
        ]
        self._next = self._handed_out = min((p.ladders for p in self._unfinished()), default=0)
        scouted = {self._tasks[k].channel.value: self._tasks[k] for k in self._rare}
        self._scouted = scouted.keys()
        for value, task in scouted.items() if self._unfinished() else ():
            job = partial(scout, task, rates.get(value, 1))
            self._waiting.append(Errand(task, job, partial(self._modes.__setitem__, value)))

    def _take_ladder(self, number: int, workers: int, results: list[Ladder]) -> None:
        self._early[number] = results
        while self._next in self._early and self._unfinished():
            needed = {rung.channel.value for rung in self._needed_rungs()}
            found = {it.value: it for it in self._early.pop(self._next) if it.value in needed}
            for k in self._rare:
                point = self._estimates[k]
                if point.ladders == self._next and (ladder := found.get(point.value)):
                    scouting = 0 if point.ladders else self._modes[point.value].decodes
                    ladder = ladder._replace(decodes=ladder.decodes + scouting)
                    point = point.with_ladder(ladder, ladder.seconds / workers)
                    self._estimates[k] = replace(point, stopped_by=self._budget.limit_of(point))
            self._next += 1
