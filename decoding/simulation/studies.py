"""Error rates by Monte Carlo simulation."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

from ...algebra import MonomialCode
from ...algebra.automorphisms import check_rule
from ...algebra.codes import as_code
from ...support import InputError, PathLike, Seed, check_seed
from ..channels import Channel, Values, choose_channels
from ..decoders import (
    BlockDecoder,
    Decoder,
    EnsembleDecoder,
    ForeignDecoder,
    as_block_decoder,
    parse_decoder,
)
from ..results import Results, Store
from .budget import Budget
from .scheduling import Progress, run_tasks
from .tasks import Task
from .workers import Workers, open_workers

MAX_POINTS = 100_000

Job = tuple[Task, Budget]


@dataclass(frozen=True)
class Study:
    """Points to measure, each with its budget."""

    jobs: tuple[Job, ...]

    @classmethod
    def grid(
        cls,
        codes: Sequence[MonomialCode | str],
        decoders: Sequence[Decoder | str],
        channels: Sequence[Channel],
        budget: Budget,
        rule: str = "exact",
        seed: Seed = 0,
    ) -> "Study":
        """Every code under every decoder on every channel."""
        if (count := len(codes) * len(decoders) * len(channels)) > MAX_POINTS:
            raise InputError(f"a study of {count} points is past the limit of {MAX_POINTS}")
        rule, seed = check_rule(rule), check_seed(seed)
        parsed = [as_code(code) for code in codes]
        built = [make_decoder(decoder, code, rule) for code in parsed for decoder in decoders]
        return cls(tuple((Task(one, c, seed), budget) for one in built for c in channels))

    def run(
        self,
        *,
        workers: int | None = None,
        store: Store | PathLike | None = None,
        client: Any = None,
        progress: Progress | None = None,
    ) -> Results:
        """Measure the points. The arguments are those of ``simulate``."""
        if store is not None:
            require_names(task.decoder for task, _ in self.jobs)
        with open_resources(workers, store, client) as (pool, opened):
            return Results(run_tasks(self.jobs, pool, opened, progress))


def simulate(
    code: MonomialCode | str,
    decoder: Decoder | str,
    ebn0_db: Values | None = None,
    *,
    esn0_db: Values | None = None,
    bsc: Values | None = None,
    bec: Values | None = None,
    errors: int | None = None,
    frames: int | None = None,
    seconds: float | None = None,
    rule: str = "exact",
    seed: Seed = 0,
    workers: int | None = None,
    store: Store | PathLike | None = None,
    client: Any = None,
    progress: Progress | None = None,
) -> Results:
    """Send random codewords, decode them and count the errors, at each point of one axis.

    A point stops at ``errors`` block errors, ``frames`` frames or ``seconds``, whichever comes
    first; with none of them given, at 200 errors or 10^7 frames. Unless time stops it, its counts
    depend on the seed alone: not on ``workers`` (threads, by default one for each core), on
    ``client`` (a Dask client or a scheduler's address), or on what ``store`` already held.

    ``rule`` applies to a decoder given by name. ``progress`` is called with the points so far.
    Ctrl-C raises ``Interrupted``, which holds them too.

    >>> [point] = simulate("256:31,57", "sc", ebn0_db=2.5, errors=2000, seed=1)
    >>> point.block_errors, round(point.bler, 1)
    (2000, 0.2)
    """
    channels = choose_channels(ebn0_db=ebn0_db, esn0_db=esn0_db, bsc=bsc, bec=bec)
    study = Study.grid([code], [decoder], channels, Budget.of(errors, frames, seconds), rule, seed)
    return study.run(workers=workers, store=store, client=client, progress=progress)


def make_decoder(decoder: Decoder | str, code: MonomialCode, rule: str) -> BlockDecoder:
    """The decoder that a name or a user's object stands for."""
    if isinstance(decoder, str):
        return parse_decoder(decoder, code, rule)
    return as_block_decoder(decoder, code)


def require_names(decoders: Iterable[BlockDecoder]) -> None:
    """A store tells decoders apart by name, and a class name says nothing of the parameters."""
    for decoder in decoders:
        inner: Any = decoder
        while isinstance(inner, EnsembleDecoder | ForeignDecoder):
            inner = inner.branch if isinstance(inner, EnsembleDecoder) else inner.decoder
        if not hasattr(inner, "name"):
            raise InputError(
                f"to store results of {decoder.name}, give it an attribute `name` that differs "
                "whenever its decisions do"
            )


@contextmanager
def open_resources(
    workers: int | None, store: Store | PathLike | None, client: Any
) -> Iterator[tuple[Workers, Store | None]]:
    """The workers and the store for a run. What is opened here is closed here."""
    with ExitStack() as stack:
        pool = stack.enter_context(open_workers(workers, client))
        if store is not None and not isinstance(store, Store):
            store = stack.enter_context(Store(store))
        yield pool, store
