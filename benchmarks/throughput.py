"""Frames a second: the whole chain and its stages, growth with N, threads, and Dask."""

import math
import time
import tracemalloc
from collections.abc import Iterator
from functools import cache
from statistics import median

from measuring import (
    CODES,
    EBN0_DB,
    median_seconds,
    normal_samples_per_second,
    print_table,
    rounded,
)

from polaraut.algebra import MonomialCode
from polaraut.decoding import Point, parse_decoder, simulate
from polaraut.decoding.channels import Channel
from polaraut.decoding.kernels.memory import aligned
from polaraut.decoding.tasks import Task

JOBS = [(name, rule) for name in ("sc", "aut-sc:8", "scl:8") for rule in ("min-sum", "exact")]


@cache
def chain(code: MonomialCode, decoder: str, rule: str, workers: int = 1) -> tuple[float, Point]:
    """The median frames a second of ``simulate``, in runs of half a second, and its counts."""
    job = {"ebn0_db": EBN0_DB, "rule": rule, "workers": workers}
    frames = simulate(code, decoder, seconds=0.5, **job)[0].frames
    points: list[Point] = []
    seconds = median_seconds(lambda: points.extend(simulate(code, decoder, frames=frames, **job)))
    return frames / seconds, points[0]


def stage_seconds(code: MonomialCode, decoder: str, rule: str) -> list[float]:
    """The time a frame spends in the source and encoder, the channel, the decoder and the count."""
    task = Task(parse_decoder(decoder, code, rule), Channel("ebn0_db", EBN0_DB), 0)
    blocks = task.decoder.batch_blocks
    llrs, laps = aligned(blocks, task.decoder.code.length, 16), []
    for first in range(0, 15 * blocks, blocks):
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


def peak_megabytes(code: MonomialCode, decoder: str, rule: str, frames: int) -> float:
    """The most memory that a simulation holds, beyond the loaded program."""
    tracemalloc.start()
    simulate(code, decoder, EBN0_DB, rule=rule, frames=frames, workers=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def one_core() -> None:
    """The chain and the decoder alone, at every length."""

    def rows() -> Iterator[tuple[object, ...]]:
        for length, code in CODES.items():
            for decoder, rule in JOBS + [("osd:4", "exact")] * (length == 128):
                speed, point = chain(code, decoder, rule)
                yardsticks = speed * length / normal_samples_per_second()
                stages = stage_seconds(code, decoder, rule)
                split = " / ".join(f"{100 * stage / sum(stages):.0f}" for stage in stages)
                speeds = map(rounded, (speed, yardsticks, 1 / stages[2]))
                memory = f"{peak_megabytes(code, decoder, rule, point.frames):.1f}"
                yield length, decoder, rule, *speeds, split, memory

    head = "N", "decoder", "rule", "chain", "yardsticks", "decoder alone"
    split = "% in source / channel / decoder / count"
    print_table("Frames a second on one core", (*head, split, "peak MB"), rows())
    print(f"\nThe yardstick is {normal_samples_per_second() / 1e6:.0f} million samples a second.")


def scaling() -> None:
    """Two workers against one, N = 8192 against N = 256, and memory as frames grow."""

    def rows() -> Iterator[tuple[object, ...]]:
        for job in JOBS:
            one, two, long = (
                chain(CODES[length], *job, workers)[0]
                for length, workers in ((256, 1), (256, 2), (8192, 1))
            )
            growth = one / long / (8192 * math.log(8192) / (256 * math.log(256)))
            yield *job, f"{two / one:.2f}", f"{growth:.2f}"

    head = "decoder", "rule", "two workers over one", "time over N log N, 8192 against 256"
    print_table("Scaling", head, rows())
    sizes = [10**5, 10**6, 10**7]
    memory = [(f"{n:,}", f"{peak_megabytes(CODES[256], 'sc', 'min-sum', n):.1f}") for n in sizes]
    print_table("Memory as frames grow", ("frames", "peak MB"), memory)


def dask() -> None:
    """A minute's job on two threads, and on two Dask worker processes on loopback."""
    from distributed import Client, LocalCluster

    job = {"code": CODES[256], "decoder": "aut-sc:8", "ebn0_db": EBN0_DB}
    frames = int(60 * chain(CODES[256], "aut-sc:8", "exact", 2)[0])
    local_ports = {"dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    started = time.perf_counter()
    local = simulate(**job, frames=frames, workers=2)
    threads = time.perf_counter() - started
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", **local_ports) as cluster,
        Client(cluster) as client,
    ):
        started = time.perf_counter()
        remote = simulate(**job, frames=frames, client=client)
        processes = time.perf_counter() - started
    row = f"{threads:.1f}", f"{processes:.1f}", f"{processes / threads - 1:+.1%}", local == remote
    print_table("Dask", ("threads, s", "Dask, s", "cost", "same counts"), [row])
