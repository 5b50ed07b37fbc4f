"""Sifting codes by their error rates at one Eb/N0, all on the same noise."""

import time
from collections import Counter
from collections.abc import Callable

from ..results import Point, Store
from ..simulation import run_tasks
from ..tasks import Budget, Task, Workers

# A code that survives one round is measured on to the next count of errors.
ROUNDS = (4, 16, 64)
SEMIFINAL = 256


class Race:
    """The codes that may still be among the best ``places``, all measured on the same noise."""

    def __init__(
        self, places: int, frames: int, workers: Workers, store: Store | None, deadline: float
    ) -> None:
        self._places, self._frames, self._deadline = places, frames, deadline
        self._workers, self._store = workers, store
        self.contenders: list[tuple[Task, Point]] = []
        self.dropped: Counter[str] = Counter()
        self._cutoff = 1.0  # a rate that ``places`` codes are known to reach

    @property
    def is_over(self) -> bool:
        return time.monotonic() > self._deadline

    def status(self, total: int) -> str:
        done = self.dropped.total() + len(self.contenders)
        best = [f"; best so far {p.code} at {p.bler:.2e}" for _, p in self.leaders()[:1]]
        return "".join([f"{done:,} of {total:,} codes judged", *best])

    def leaders(self) -> list[tuple[Task, Point]]:
        """Ranked by the upper ends of their intervals, so that luck in few frames does not lead."""
        return sorted(self.contenders, key=lambda entry: entry[1].ci_high)[: self._places]

    def admits(self, sc_floor: float, union_floor: float) -> bool:
        """Whether a candidate's forecast leaves it a chance."""
        if max(sc_floor, union_floor) > self._cutoff:
            self.dropped["density evolution" if sc_floor > self._cutoff else "union bound"] += 1
        return max(sc_floor, union_floor) <= self._cutoff

    def run_rounds(self, tasks: list[Task], report: Callable[[], object]) -> None:
        entries = [(task, task.empty_point()) for task in tasks]
        for errors in ROUNDS:
            entries = self._survivors(self._measured(entries, errors, report))
        self.contenders += entries
        if len(self.contenders) >= self._places:
            self._cutoff = self.leaders()[-1][1].ci_high
            self.contenders = self._survivors(self.contenders)

    def run_semifinal(self, report: Callable[[], object]) -> list[Task]:
        if len(self.contenders) > self._places:
            self.contenders = self._measured(self.contenders, SEMIFINAL, report)
        unplaced = sum(point.frames > 0 for _, point in self.contenders) - self._places
        self.dropped["semifinal"] = max(0, unplaced)
        return [task for task, _ in self.leaders()]

    def _measured(
        self, entries: list[tuple[Task, Point]], errors: int, report: Callable[[], object]
    ) -> list[tuple[Task, Point]]:
        tasks, start = [task for task, _ in entries], [point for _, point in entries]
        jobs = [(task, Budget(errors, self._frames)) for task in tasks]
        points = run_tasks(
            jobs, self._workers, self._store, lambda _: report(), start, self._deadline
        )
        return list(zip(tasks, points, strict=True))

    def _survivors(self, entries: list[tuple[Task, Point]]) -> list[tuple[Task, Point]]:
        kept = [entry for entry in entries if entry[1].ci_low <= self._cutoff]
        self.dropped["race"] += len(entries) - len(kept)
        return kept
