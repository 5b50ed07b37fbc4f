"""Regenerates the table of docs/atlas.md and the ensembles in docs/atlas/.

python benchmarks/atlas.py [--store FILE]
"""

import argparse
import warnings
from collections.abc import Iterator
from pathlib import Path

from polaraut.algebra import BLTA, MonomialCode, nr_code, parse_code
from polaraut.decoding import (
    Decoder,
    FewClassesWarning,
    Store,
    Threshold,
    choose_ensemble,
    design_code,
    find_thresholds,
    simulate,
    write_ensemble,
)

DOCS = Path(__file__).parent.parent / "docs"
MARK = "<!-- benchmarks/atlas.py writes the table below -->"
PAPER = {128: ["128:15", "128:23,112", "128:27,56"], 256: ["256:31,57", "256:31,99"]}
# The errors at each of the two points around a target, and a seed that no search has used.
TARGETS, SEED = {1e-3: 1000, 1e-4: 300}, 1
STEP_DB = 0.25


def threshold(code: MonomialCode, decoder: Decoder | str, bler: float, store: Store) -> Threshold:
    """Walk up to the target on few errors, then measure until the interval is bracketed."""

    def measure(db: float, errors: int) -> float:
        [points[db]] = simulate(code, decoder, db, errors=errors, seed=SEED, store=store)
        return points[db].bler

    points, high = {}, 2.0
    while measure(high, 20) > bler:
        high += STEP_DB
    low = high - STEP_DB
    while measure(low, TARGETS[bler]) < bler or points[low].ci_low < bler:
        low -= STEP_DB
    while measure(high, TARGETS[bler]) > bler or points[high].ci_high > bler:
        high += STEP_DB
    return find_thresholds((points[db] for db in points if low <= db <= high), bler)[0]


def nr_baseline(length: int, payload: int, store: Store) -> tuple[MonomialCode, str, float]:
    """The 5G sequence with the better of its two short CRCs, and what it needs for 1e-3."""
    options = [(nr_code(length, payload + crc), f"scl:8,crc={crc}") for crc in (6, 11)]
    needs = [threshold(*option, 1e-3, store).value or 0 for option in options]
    return *options[needs.index(min(needs))], min(needs)


def best_found(length: int, dimension: int, store: Store) -> tuple[MonomialCode, str]:
    """Search the codes, choose an ensemble for each finalist, and save the best one."""
    db = round(nr_baseline(length, dimension, store)[2] / STEP_DB + 1) * STEP_DB
    half = 2 * dimension == length
    design = design_code(
        length,
        dimension,
        "aut-sc:8,from=classes",
        db,
        tolerance=0 if half else min(4, length // 32),
        min_order=21 * BLTA.lta(8).order if length == 256 and not half else None,
        finalists=3,
        store=store,
    )
    print(f"\n({length},{dimension}) at {db} dB.", *design.notes, sep="\n", flush=True)
    close = [point for point in design.ranking if point.bler < 1.5 * design.ranking[0].bler]
    choices = [choose_ensemble(point.code, "aut-sc:8", db, errors=1000) for point in close]
    for choice in choices:
        print(choice.chosen.code, f"{choice.chosen.bler:.2e}, random {choice.random.bler:.2e}")
    ensemble = min(choices, key=lambda choice: choice.chosen.bler).ensemble
    file = DOCS / "atlas" / f"{length}-{dimension}.json"
    file.parent.mkdir(exist_ok=True)
    write_ensemble(ensemble, file)
    return ensemble.code, f"aut-sc:8,file={file}"


def rows(length: int, dimension: int, store: Store) -> Iterator[str]:
    """The best code with its ensemble and with random ones, the paper's codes, and 5G."""
    half = 2 * dimension == length
    code, chosen = best_found(length, dimension, store)
    nr, nr_decoder, _ = nr_baseline(length, code.dimension, store)
    papers = [parse_code(name) for name in PAPER.get(length, [])] if half else []
    link = f"[chosen maps](atlas/{length}-{dimension}.json)"
    entries = [(f"**({length},{code.dimension})** best found", code, code.name, chosen, link)]
    for other in dict.fromkeys([code, *papers]):
        role = "the paper's" if other in papers else "the same"
        entries.append((role, other, other.name, "aut-sc:8", "`aut-sc:8`"))
    entries.append(("5G", nr, nr.origin or "", nr_decoder, f"`{nr_decoder}`"))
    for role, member, name, decoder, shown in entries:
        cells = [role, f"`{name}`", shown, "", ""]
        for column, bler in enumerate(list(TARGETS)[: 1 + half], 3):
            found = threshold(member, decoder, bler, store)
            cells[column] = f"{found.value:.2f} ({found.low:.2f}–{found.high:.2f})"
        yield f"| {' | '.join(cells)} |"


def main() -> None:
    """Search, measure, and rewrite the page from its mark down."""
    parser = argparse.ArgumentParser(description="Regenerate the atlas of best codes.")
    parser.add_argument("--store", default="atlas.db", help="results are kept here, and resumed")
    warnings.simplefilter("ignore", FewClassesWarning)
    table = ["| | code | decoder | Eb/N0 for 1e-3 | for 1e-4 |", "| --- | --- | --- | --- | --- |"]
    with Store(parser.parse_args().store) as store:
        for length in (64, 128, 256):
            for quarters in (1, 2, 3):
                for row in rows(length, length * quarters // 4, store):
                    print(row, flush=True)
                    table.append(row)
    page = DOCS / "atlas.md"
    page.write_text("\n".join([page.read_text().split(MARK)[0] + MARK, "", *table, ""]))


if __name__ == "__main__":
    main()
