"""Sharing tasks among workers, so that the counts do not depend on how the work was shared.

Workers simulate runs of frames in any order. A point takes them in frame order and stops at the
very frame that spends its budget; what was simulated beyond it is dropped. So a point is always
frames 0 to F − 1 of its task, which is also what makes resuming and merging safe.
"""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import replace
from typing import Any

from ...support import InputError, describe, package_version, shorten, watching
from ..kernels import LANES
from ..results import Point, Results, Store, add_tallies, tell_apart
from .budget import Budget
from .cluster import ClusterError
from .tasks import Chunk, Task
from .workers import Workers

Progress = Callable[[list[Point]], object]

_MAX_CHUNK_FRAMES = 1 << 19
_REPORT_SECONDS = 0.1
_SAVE_SECONDS = 1.0


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a run. ``points`` holds what was gathered until then."""

    def __init__(self, points: list[Point]) -> None:
        super().__init__()
        self.points = Results(point for point in points if point.frames)


class _Measurement:
    """One task on its way to its budget."""

    def __init__(self, task: Task, budget: Budget, point: Point) -> None:
        self.task, self.budget, self.point = task, budget, point
        self._handed_out = point.frames
        self._early: dict[int, Chunk] = {}
        self._speed = 0.0  # frames a second of one worker

    @property
    def finished(self) -> bool:
        return self.budget.is_spent(self.point)

    def next_frames(self, workers: Workers) -> range:
        """The next run to hand out; empty while those under way are likely to be enough."""
        point, budget, start = self.point, self.budget, self._handed_out
        if self._speed:
            frames_per_error = point.frames / max(1, point.block_errors)
            for_errors = 1.1 * frames_per_error * (budget.errors - point.block_errors)
            for_time = self._speed * workers.count * (budget.seconds - point.seconds)
            needed = max(LANES, min(for_errors, for_time, budget.frames - point.frames))
        else:
            needed = 1  # one block, to learn the speed
        if start >= point.frames + needed:
            return range(0)
        size = min(needed / workers.count, self._speed * workers.chunk_seconds, _MAX_CHUNK_FRAMES)
        self._handed_out = min(budget.frames, (int(start + size) // LANES + 1) * LANES)
        return range(start, self._handed_out)

    def take(self, chunk: Chunk, workers: int) -> None:
        """Count a chunk once all the frames before it have been counted."""
        self._speed = max(LANES, len(chunk.frames)) / max(chunk.seconds, 1e-6)
        self._early[chunk.frames.start] = chunk
        while not self.finished and self.point.frames in self._early:
            point, chunk = self.point, self._early.pop(self.point.frames)
            missing = self.budget.errors - point.block_errors
            errors = chunk.errors[:missing]
            stop = int(errors[-1, 0]) + 1 if len(errors) == missing else chunk.frames.stop
            work = chunk.work_until(stop)
            tallies = {} if work is None else {"work": (work, stop - point.frames)}
            wrong, seconds = (
                point.block_errors + len(errors),
                point.seconds + chunk.seconds / workers,
            )
            self.point = replace(
                point,
                frames=stop,
                block_errors=wrong,
                bit_errors=point.bit_errors + int(errors[:, 1].sum()),
                ml_errors=point.ml_errors + int(errors[:, 2].sum()),
                seconds=seconds,
                tallies=add_tallies(point.tallies, tallies),
                stopped_by=self.budget.limit_reached(wrong, stop, seconds),
                version=package_version(),
            )


def run_tasks(
    jobs: Sequence[tuple[Task, Budget]],
    workers: Workers,
    store: Store | None = None,
    progress: Progress | None = None,
    start: Sequence[Point] | None = None,
    deadline: float = float("inf"),
) -> list[Point]:
    """Measure each task to its budget, going on from the ``start`` points or what the store holds.

    At the ``deadline``, a value of ``time.monotonic()``, the points are returned as they stand.
    """
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function of the points, not {shorten(progress)}")
    decoders = {id(task.decoder): task.decoder for task, _ in jobs}.values()
    models = {id(task.channel.model): task.channel.model for task, _ in jobs}.values()
    with watching(lambda: [describe(thing) for thing in (*decoders, *models)]):
        return _run(jobs, workers, store, progress, start, deadline)


def _run(
    jobs: Sequence[tuple[Task, Budget]],
    workers: Workers,
    store: Store | None,
    progress: Progress | None,
    start: Sequence[Point] | None,
    deadline: float,
) -> list[Point]:
    points = start or tell_apart([task.empty_point() for task, _ in jobs])
    if store:
        points = store.resume(points)
    measurements = [_Measurement(*job, point) for job, point in zip(jobs, points, strict=True)]
    waiting = (measurement for measurement in measurements if not measurement.finished)
    active: list[_Measurement] = []
    running: dict[Future[Any], _Measurement] = {}
    unsaved: set[_Measurement] = set()

    def hand_out() -> None:
        active[:] = [measurement for measurement in active if not measurement.finished]
        index = 0
        while len(running) < 2 * workers.count:
            if index == len(active):
                if (opened := next(waiting, None)) is None:
                    return
                active.append(opened)
            measurement = active[index]
            if frames := measurement.next_frames(workers):
                missing = measurement.budget.errors - measurement.point.block_errors
                future = workers.submit(measurement.task, frames, missing)
                running[future] = measurement
            else:
                index += 1

    def save() -> None:
        if store and unsaved:
            store.save([each.point for each in measurements if each in unsaved])
        unsaved.clear()

    def gathered() -> list[Point]:
        return [measurement.point for measurement in measurements]

    reported = saved = -float("inf")
    try:
        hand_out()
        while active and time.monotonic() < deadline:
            for future in wait(running, _REPORT_SECONDS, FIRST_COMPLETED).done:
                measurement = running.pop(future)
                measurement.take(workers.result(future), workers.count)
                unsaved.add(measurement)
            hand_out()
            now = time.monotonic()
            if progress and now > reported + _REPORT_SECONDS:
                reported = now
                progress(gathered())
            if unsaved and now > saved + _SAVE_SECONDS:
                saved = now
                save()
    except KeyboardInterrupt:
        raise Interrupted(gathered()) from None
    except ClusterError as error:
        error.points = Results(point for point in gathered() if point.frames)
        raise
    finally:
        for future in running:
            future.cancel()
        if progress:
            progress(gathered())
        save()
    return gathered()
