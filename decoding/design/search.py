"""The search for the decreasing code that a decoder does best with."""

import time
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ...algebra import DecreasingCodes, MonomialCode
from ...algebra.automorphisms import check_rule
from ...algebra.boolean import rowsets
from ...support import InputError, PathLike, Seed, check_seed, derive_key, whole_number
from ..channels import Channel
from ..decoders import BlockDecoder, Decoder, FewClassesWarning, is_maker, make_decoder
from ..results import Point, Results, Store
from ..simulation import (
    DEFAULT_FRAMES,
    Budget,
    Interrupted,
    Task,
    Workers,
    check_seconds,
    open_resources,
    require_names,
    run_tasks,
)
from .candidates import choose_candidates
from .forecasts import SC_SLACK, UNION_SLACK, Forecaster

MAX_FINALISTS = 1000
# A code that survives one heat is measured on to the next count of errors.
_HEATS = (4, 16, 64)
_SEMIFINAL = 256
_LARGEST_BATCH = 2048
# The shares of a time budget after which listing ends, and racing ends.
_LISTING_SHARE, _RACING_SHARE = 0.4, 0.75

# Why a candidate did not reach the final, and what that may have missed.
FATES = {
    "density evolution": "dropped by density evolution, which may miss a code whose SC error rate "
    f"it overestimates by more than a factor of {SC_SLACK}",
    "union bound": "dropped by the union bound, which may miss a code whose lightest words "
    f"overestimate its ML error rate by more than a factor of {UNION_SLACK}",
    "race": "outrun on common noise, which drops a code as good as the last finalist with a "
    f"probability of about 2.5 % or less in each of {len(_HEATS)} heats",
    "semifinal": f"ranked below the finalists after up to {_SEMIFINAL} errors each, which may miss "
    "a code within about 15 % of the last finalist",
    "time": "not tried within the time budget, and any of them may be better",
}


@dataclass(frozen=True)
class Design:
    """The outcome of a search."""

    ranking: Results
    """The finalists, measured on noise that played no part in choosing them, best first."""
    searched: str
    """Which codes were candidates."""
    candidates: int
    dropped: dict[str, int]
    """How many candidates each shortcut dropped."""

    @property
    def best(self) -> MonomialCode:
        """The code with the lowest measured error rate."""
        return MonomialCode(self.ranking[0].length, self.ranking[0].row_mask or 0)

    @property
    def notes(self) -> list[str]:
        """What was searched, and what each shortcut may have missed, in sentences."""
        fates = [f"{count:,} {FATES[fate]}." for fate, count in self.dropped.items()]
        return [f"Candidates: the {self.searched}, {self.candidates:,} in all.", *fates]

    def _repr_html_(self) -> str:
        return self.ranking._repr_html_() + "".join(f"<p>{note}</p>" for note in self.notes)


def design_code(
    length: int,
    dimension: int,
    decoder: str | Callable[[MonomialCode], Decoder],
    ebn0_db: float,
    *,
    tolerance: int = 0,
    min_order: int | None = None,
    min_profile: Iterable[int] | None = None,
    finalists: int = 5,
    errors: int | None = 500,
    frames: int | None = DEFAULT_FRAMES,
    seconds: float | None = None,
    rule: str = "exact",
    seed: Seed = 0,
    workers: int | None = None,
    store: Store | PathLike | None = None,
    client: Any = None,
    progress: Callable[[str], object] = lambda status: None,
) -> Design:
    """Rank the decreasing codes of dimension within ``tolerance`` for a decoder at one Eb/N0.

    ``decoder`` is a name, or a function that makes a decoder for a code. All codes are candidates
    if there are at most a million, and otherwise the most symmetric ones; ``min_order`` and
    ``min_profile`` set the least symmetry instead. Each finalist is measured to ``errors`` errors,
    and no measurement exceeds ``frames``. ``seconds`` bounds the whole search.

    >>> design_code(32, 16, "aut-sc:8", 4, finalists=2).best.name
    '32:7'
    """
    started, allowed = time.monotonic(), check_seconds(seconds)
    if not (isinstance(decoder, str) or is_maker(decoder)):
        raise InputError("each code needs its own decoder: pass a name, or a function of the code")
    rowsets.variable_count(length)
    whole_number(dimension, "dimension", 1, length)
    whole_number(tolerance, "the tolerance", 0, length)
    whole_number(finalists, "the number of finalists", 1, MAX_FINALISTS)
    final, channel = Budget.of(errors, frames, None), Channel("ebn0_db", ebn0_db)
    rule, seed = check_rule(rule), check_seed(seed)
    dimensions = range(max(1, dimension - tolerance), min(length, dimension + tolerance) + 1)

    def build(code: MonomialCode) -> BlockDecoder:
        return make_decoder(decoder, code, rule)

    with (
        warnings.catch_warnings(action="ignore", category=FewClassesWarning),
        open_resources(workers, store, client) as (pool, opened),
    ):
        progress("choosing the candidates")
        family, searched = choose_candidates(length, dimensions, min_order, min_profile)
        # A decoder may refuse a dimension, as a CRC or ML does: find that out before the race.
        present = [k for k, count in family.counts_by_dimension().items() if count]
        ends = [build(next(iter(replace(family, dimension=k)))) for k in (present[0], present[-1])]
        require_names(ends if opened else [])
        total, forecaster = family.count(), Forecaster(ends[0], channel.value)
        field = _forecast(family, forecaster, started + _LISTING_SHARE * allowed, progress)

        race = _Race(finalists, final.frames, pool, opened, started + _RACING_SHARE * allowed)
        race_seed = derive_key(seed, "race")
        try:
            for batch in _batches(field):
                if race.contenders and race.is_over:
                    break
                codes = (MonomialCode(length, mask) for mask in race.admit(batch))
                tasks = [Task(build(code), channel, race_seed, race=True) for code in codes]
                race.run_heats(tasks, lambda: progress(race.status(total)))
            leaders = race.run_semifinal(lambda: progress(race.status(total)))
        except KeyboardInterrupt:
            raise Interrupted([point for _, point in race.leaders()]) from None

        progress("measuring the finalists on fresh noise")
        share = max(0.01, started + allowed - time.monotonic()) / len(leaders)
        jobs = [
            (replace(task, seed=seed, race=False), replace(final, seconds=share))
            for task in leaders
        ]
        ranking = sorted(run_tasks(jobs, pool, opened), key=lambda p: (p.bler, p.ci_high))
    race.dropped["time"] = total - race.dropped.total() - len(ranking)
    dropped = {fate: race.dropped[fate] for fate in FATES if race.dropped[fate]}
    return Design(Results(ranking), searched, total, dropped)


class _Candidate(NamedTuple):
    guess: float
    sc_floor: float
    union_floor: float
    row_mask: int


def _forecast(
    family: DecreasingCodes,
    forecaster: Forecaster,
    deadline: float,
    progress: Callable[[str], object],
) -> list[_Candidate]:
    """The candidates, most promising first."""
    field, total = [], family.count()
    for code in family:
        field.append(_Candidate(*forecaster(code), code.row_mask))
        if len(field) % _LARGEST_BATCH == 0:
            progress(f"{len(field):,} of {total:,} codes forecast")
            if time.monotonic() > deadline:
                break
    return sorted(field)


def _batches(field: list[_Candidate]) -> Iterator[list[_Candidate]]:
    """Small batches first, so that a good bar is set before many codes must clear it."""
    start = 0
    while start < len(field):
        size = min(max(start, 16), _LARGEST_BATCH)
        yield field[start : start + size]
        start += size


class _Race:
    """The codes that may still be among the best ``places``, all measured on the same noise."""

    def __init__(
        self, places: int, frames: int, workers: Workers, store: Store | None, deadline: float
    ) -> None:
        self._places, self._frames, self._deadline = places, frames, deadline
        self._workers, self._store = workers, store
        self.contenders: list[tuple[Task, Point]] = []
        self.dropped: Counter[str] = Counter()
        self._bar = 1.0  # a rate that ``places`` codes are known to reach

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

    def admit(self, batch: list[_Candidate]) -> Iterator[int]:
        """The row masks of the candidates whose forecasts leave them a chance."""
        for candidate in batch:
            if candidate.sc_floor > self._bar:
                self.dropped["density evolution"] += 1
            elif candidate.union_floor > self._bar:
                self.dropped["union bound"] += 1
            else:
                yield candidate.row_mask

    def run_heats(self, tasks: list[Task], report: Callable[[], object]) -> None:
        entries = [(task, task.empty_point()) for task in tasks]
        for errors in _HEATS:
            entries = self._survivors(self._measured(entries, errors, report))
        self.contenders += entries
        if len(self.contenders) >= self._places:
            self._bar = self.leaders()[-1][1].ci_high
            self.contenders = self._survivors(self.contenders)

    def run_semifinal(self, report: Callable[[], object]) -> list[Task]:
        if len(self.contenders) > self._places:
            self.contenders = self._measured(self.contenders, _SEMIFINAL, report)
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
        kept = [entry for entry in entries if entry[1].ci_low <= self._bar]
        self.dropped["race"] += len(entries) - len(kept)
        return kept
