"""Searches and measures the atlas, and writes docs/atlas.csv and the table behind atlas:N,K.

python benchmarks/atlas.py [--store FILE]

Sizes that the CSV file already has are kept, so delete it to start anew. ``atlas_page.py`` then
draws the picture and the tables.
"""

import argparse
import csv
import warnings
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from polaraut.algebra import BLTA, CRC, MonomialCode, parse_code
from polaraut.algebra.codes.constructions import beta_expansion_ranking
from polaraut.decoding import (
    Channel,
    Store,
    Task,
    design_code,
    find_thresholds,
    finite_length_bounds,
    parse_decoder,
    simulate,
)
from polaraut.decoding.simulation import locate

ROOT = Path(__file__).parent.parent
DATA, WINNERS = ROOT / "docs" / "atlas.csv", ROOT / "algebra" / "codes" / "atlas.txt"
SIZES = [(length, length * quarters // 4) for length in (64, 128, 256) for quarters in (1, 2, 3)]
TARGETS = 1e-3, 1e-6, 1e-9
ENSEMBLE, LIST = "aut-sc:16,bits=8,from=classes,fixed=1", "scl:8,bits=8"
# A primitive polynomial of each degree up to 8 for the ensembles, and longer ones for the lists.
SHORT_CRCS = [None, "0x3", "0x7", "0xb", "0x13", "0x25", "6", "0x89", "0x11d"]
LIST_CRCS = ["6", "0x11d", "11", "16", "24a"]
STEP_DB = 0.3
SEED = 1  # no search uses it

Row = dict[str, Any]


def best_ensemble(length: int, payload: int, store: Store) -> str:
    """The code that needs the least for the deepest target."""
    symmetry = (21 if length == 256 else 1) * BLTA.lta(length.bit_length() - 1).order
    job = {"crc": SHORT_CRCS, "min_order": symmetry, "finalists": 2, "precision": 0.5}
    design = design_code(
        length, payload, ENSEMBLE, target=TARGETS[-1], store=store, workers=1, **job
    )
    print(*design.notes, *(f"{t.code}: {t.value}" for t in design.thresholds), sep="\n", flush=True)
    return design.best.name


def rough_need(name: str, decoder: str, target: float) -> float:
    """The Eb/N0 for a target, from one trial run."""
    return locate(Task(parse_decoder(decoder, name), Channel("ebn0_db", 3), 0), target)[0]


def best_crc(length: int, payload: int, decoder: str) -> str:
    """The 5G sequence with the CRC that needs the least for the deepest target."""
    need = partial(rough_need, decoder=decoder, target=TARGETS[-1])
    sizes = {crc: payload + CRC(crc).width for crc in LIST_CRCS}
    return min((f"5g:{length},{k}+crc={crc}" for crc, k in sizes.items() if k < length), key=need)


def pac(length: int, payload: int) -> str:
    """The usual profile: the greatest distance, and then the most reliable rows."""
    ranking = beta_expansion_ranking(length)
    weights = np.bitwise_count(ranking)
    rows = ranking[weights >= np.sort(weights)[-payload]][-payload:]
    return MonomialCode.from_information_set(length, rows).name + "+pac=133"


def usual_metric(name: str, ebn0_db: float) -> int:
    """The metric that the word sent stays within in 97 % of all frames."""
    code = parse_code(name)
    mean = 4 * code.rate * 10 ** (ebn0_db / 10)
    llrs = np.random.default_rng(0).normal(mean, np.sqrt(2 * mean), (20_000, code.length))
    return round(np.percentile(-np.minimum(llrs, 0).sum(axis=1), 97))


def measured(role: str, name: str, decoder: str, store: Store) -> Iterator[Row]:
    """What one code and decoder need for each target."""
    code, run = (
        parse_code(name),
        partial(simulate, name, decoder, seed=SEED, store=store, workers=1),
    )
    # One ladder passes through both of the deep targets.
    first, last = (round(rough_need(name, decoder, target) / STEP_DB) for target in TARGETS[1:])
    deep = run(
        [round(k * STEP_DB, 2) for k in range(first - 1, last + 2)], rare=True, precision=0.4
    )
    for target in TARGETS:
        points, precision = (deep, 0.4) if target != TARGETS[0] else (deep[:1], 0.1)
        while not (
            (found := find_thresholds(points, target)[0]).value and found.low and found.high
        ):
            points, precision = run(target=target, precision=precision), precision / 2
        works = np.array([p.work for p in points], float)
        work = np.interp(found.value, [p.value for p in points], works)
        rcu = finite_length_bounds(code.length, code.dimension, target=target).rcu
        numbers = {"ebn0_db": found.value, "low": found.low, "high": found.high, "rcu": rcu}
        yield {
            **{"length": code.length, "payload": code.dimension, "role": role},
            **{"code": name, "decoder": decoder, "target": target},
            **{key: it and round(it, 3) for key, it in (numbers | {"work": work}).items()},
            **{"doubt": found.doubt or "", "errors": "", "frames": ""},
        }


def rows_for(length: int, payload: int, store: Store) -> list[Row]:
    """The ensemble, 5G and PAC. The ensemble's Eb/N0 for 1e-6 is confirmed by a count."""
    winner, measure = best_ensemble(length, payload, store), partial(measured, store=store)
    rows = list(measure("ensemble", winner, ENSEMBLE))
    [count] = simulate(
        winner,
        ENSEMBLE,
        rows[1]["ebn0_db"],
        errors=200,
        frames=10**9,
        seed=SEED,
        store=store,
        workers=1,
    )
    rows[1] |= {"errors": count.block_errors, "frames": count.frames}
    chain, adaptive = f"nr-uci:{payload},{length}", f"{LIST},adaptive"
    stopping = f"{ENSEMBLE},metric={usual_metric(winner, rows[-1]['ebn0_db'])}"
    for entry in [
        ("5G", chain, LIST),
        ("best CRC", best_crc(length, payload, LIST), LIST),
        ("PAC", pac(length, payload), "scl:32,bits=8"),
        ("ensemble, stopping", winner, stopping),
        ("5G, stopping", chain, adaptive),
        ("best CRC, stopping", best_crc(length, payload, adaptive), adaptive),
    ]:
        rows += measure(*entry)
        print(*entry, *(row["ebn0_db"] for row in rows[-3:]), flush=True)
    return rows


def size_of(row: Row) -> tuple[int, int]:
    """The length and the payload."""
    return int(row["length"]), int(row["payload"])


def read_rows() -> list[Row]:
    """The rows so far, as text."""
    return list(csv.DictReader(DATA.read_text().splitlines())) if DATA.exists() else []


def rows_in_process(size: tuple[int, int], path: str) -> list[Row]:
    """Each size has a process of its own, since short ladders keep Python busy."""
    warnings.simplefilter("ignore")  # doubts go into the rows
    with Store(path) as store:
        return rows_for(*size, store)


def main() -> None:
    """Add each size that is missing."""
    parser = argparse.ArgumentParser(description="Search and measure the atlas.")
    parser.add_argument("--store", default="atlas.db", help="results are kept here, and resumed")
    path, rows = parser.parse_args().store, read_rows()
    missing = set(SIZES) - set(map(size_of, rows))
    with ProcessPoolExecutor() as pool:
        jobs = [pool.submit(rows_in_process, size, path) for size in sorted(missing, reverse=True)]
        for job in as_completed(jobs):
            rows = sorted(rows + job.result(), key=size_of)
            with DATA.open("w", newline="") as file:
                writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
                writer.writeheader()
                writer.writerows(rows)
    best = (row for row in read_rows() if row["role"] == "ensemble")
    lines = dict.fromkeys(f"{row['length']},{row['payload']} {row['code']}\n" for row in best)
    WINNERS.write_text("# N,K and the code, as benchmarks/atlas.py found them.\n" + "".join(lines))


if __name__ == "__main__":
    main()
