"""Frames a second: the whole chain and its stages, growth with N, threads, and Dask."""

import math
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from statistics import median
from typing import Any

import numpy as np
from measuring import (
    CODES,
    EBN0_DB,
    in_turns,
    normal_samples_per_second,
    print_table,
    rounded,
    seconds,
)

from polaraut.algebra import LinearCode, MonomialCode, parse_code
from polaraut.decoding import Channel, Task, parse_decoder, simulate
from polaraut.decoding.kernels import aligned

JOBS = [(name, rule) for name in ("sc", "aut-sc:8", "scl:8") for rule in ("min-sum", "exact")]
FIXED_POINT = [(f"{name},bits=8", "min-sum") for name in ("sc", "aut-sc:8", "scl:8")]


# Each code with a decoder, and the plain code of the same mother length that it is held against.
MODIFIED = [
    ("rm:3,7+pac=133", "scl:32", "rm:3,7"),
    ("rm:3,7+pac=133", "sc", "rm:3,7"),
    ("rm:3,7+crc=6", "aut-sc:8", "rm:3,7"),
    ("nr-uci:32,108", "scl:8", "5g:128,43"),
    ("nr-uci:16,120", "scl:8", "5g:128,25"),
    ("nr-uci:256,864", "scl:8", "5g:1024,267"),
    ("nr-uci:256,864", "sc", "5g:1024,267"),
    ("nr-dci:40,108", "scl:8", "5g:128,64"),
    ("nr-bch", "scl:8", "5g:512,56"),
]


def chain(
    code: LinearCode, decoder: str, rule: str, workers: int = 1, duration: float = 0.3
) -> Callable[[], float]:
    """A measure of the frames a second of ``simulate``, that takes about ``duration`` seconds."""
    run = partial(simulate, code, decoder, EBN0_DB, rule=rule, workers=workers)
    frames = run(seconds=duration)[0].frames
    return lambda: frames / seconds(partial(run, frames=frames))


def stage_seconds(code: LinearCode, decoder: str, rule: str, db: float = EBN0_DB) -> list[float]:
    """The time a frame spends in the source and encoder, the channel, the decoder and the count."""
    task = Task(parse_decoder(decoder, code, rule), Channel("ebn0_db", db), 0)
    blocks = task.decoder.batch_blocks
    llrs, laps = aligned(blocks, task.decoder.code.length, 16), []
    for first in range(0, 5 * blocks, blocks):
        clock = [time.perf_counter()]
        sent = task.send(first, blocks)
        clock.append(time.perf_counter())
        task.receive(first, sent, llrs)
        clock.append(time.perf_counter())
        decoded = task.decoder.decode_blocks(llrs)
        clock.append(time.perf_counter())
        task.compare(llrs, sent, decoded)
        laps.append([*clock, time.perf_counter()])
    return [median(lap[k + 1] - lap[k] for lap in laps) / (16 * blocks) for k in range(4)]


def decoder_alone(code: MonomialCode, decoder: str, rule: str) -> Callable[[], float]:
    """A measure of the decoder's frames a second. In fixed point, its input is already integers."""
    task = Task(parse_decoder(decoder, code, rule), Channel("ebn0_db", EBN0_DB), 0)
    blocks = task.decoder.batch_blocks
    llrs = aligned(blocks, code.length, 16)

    def lap(number: int) -> float:
        task.receive(number * blocks, task.send(number * blocks, blocks), llrs)
        return seconds(partial(task.decoder.decode_blocks, task.decoder.quantized(llrs)))

    return lambda: 16 * blocks / median(map(lap, range(9)))


def peak_megabytes(code: MonomialCode, decoder: str, rule: str, frames: int) -> float:
    """The most memory that a simulation holds, beyond the loaded program."""
    tracemalloc.start()
    simulate(code, decoder, EBN0_DB, rule=rule, frames=frames, workers=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def one_core() -> None:
    """The chain and the decoder alone, at every length."""

    yardsticks: list[float] = []

    def rows() -> Iterator[tuple[object, ...]]:
        for length, code in CODES.items():
            extra = {128: [("osd:4", "exact")], 256: [("aut-sc:8,bits=8,agree=3", "min-sum")]}
            for name, rule in JOBS + FIXED_POINT + extra.get(length, []):
                job = code, name, rule
                speed, alone, normal, stages = in_turns(
                    chain(*job, duration=0.15),
                    decoder_alone(*job),
                    normal_samples_per_second,
                    partial(stage_seconds, *job),
                    rounds=5,
                )
                yardsticks.extend(normal)
                shares = np.median(stages / stages.sum(axis=1, keepdims=True), axis=0)
                split = " / ".join(f"{100 * share:.0f}" for share in shares)
                speeds = map(rounded, (speed, speed * length / normal, alone))
                memory = f"{peak_megabytes(*job, int(speed[0] / 4)):.1f}"
                yield length, name, rule, *speeds, split, memory

    head = "N", "decoder", "rule", "chain", "yardsticks", "decoder alone"
    split = "% in source / channel / decoder / count"
    print_table("Frames a second on one core", (*head, split, "peak MB"), rows())
    low, middle, high = np.percentile(yardsticks, [5, 50, 95]) / 1e6
    print(
        f"\nThe yardstick: {middle:.0f} million a second; {low:.0f} to {high:.0f} in 90 % of runs."
    )


def modified() -> None:
    """What a CRC, a pre-transform or a chain of 5G costs, beside the plain code."""

    def rows() -> Iterator[tuple[object, ...]]:
        for name, decoder, plain in MODIFIED:
            codes, costs = [parse_code(name), parse_code(plain)], []
            for rule in ("min-sum", "exact"):
                own, other = in_turns(*(chain(c, decoder, rule, duration=0.15) for c in codes))
                costs.append(rounded(other / own))
            yield f"`{name}`", f"`{decoder}`", f"`{plain}`", *costs

    head = "code", "decoder", "plain code", "min-sum", "exact"
    print_table("The chain's time over that of the plain code", head, rows())


def scaling() -> None:
    """Two workers against one, N = 8192 against N = 256, and memory as frames grow."""

    def rows() -> Iterator[tuple[object, ...]]:
        for job in JOBS + FIXED_POINT:
            cases = (256, 1), (256, 2), (8192, 1)
            one, two, long = in_turns(*(chain(CODES[n], *job, w, duration=0.5) for n, w in cases))
            growth = one / long / (8192 * math.log(8192) / (256 * math.log(256)))
            yield *job, rounded(two / one), rounded(growth)

    head = "decoder", "rule", "two workers over one", "time over N log N, 8192 against 256"
    print_table("Scaling", head, rows())
    sizes = [10**5, 10**6, 10**7]
    memory = [(f"{n:,}", f"{peak_megabytes(CODES[256], 'sc', 'min-sum', n):.1f}") for n in sizes]
    print_table("Memory as frames grow", ("frames", "peak MB"), memory)


def dask() -> None:
    """A minute's job on two threads, and on two Dask worker processes on loopback."""
    from distributed import Client, LocalCluster

    frames = int(60 * chain(CODES[256], "aut-sc:8", "exact", 2, duration=3)())
    local_ports: dict[str, Any] = {
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    outcomes = set()

    def run(**where: Any) -> float:
        job = partial(simulate, CODES[256], "aut-sc:8", EBN0_DB, frames=frames, **where)
        return seconds(lambda: outcomes.update(job()))

    def on_new_cluster() -> float:
        with (
            LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", **local_ports) as c,
            Client(c) as client,
        ):
            return run(client=client)

    threads, processes = np.transpose([(run(workers=2), on_new_cluster()) for _ in range(3)])
    row = *map(rounded, (threads, processes, processes / threads)), len(outcomes) == 1
    print_table("Dask", ("threads, s", "Dask, s", "ratio", "same counts"), [row])
