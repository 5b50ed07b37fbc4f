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
# The length, the dimension and its tolerance for each search.
SEARCHES = [(64, 16, 2), (64, 32, 0), (64, 48, 2), (128, 32, 4), (128, 64, 0), (128, 96, 4)]
SEARCHES += [(256, 64, 4), (256, 128, 0), (256, 128, 1), (256, 192, 4)]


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
    measure(low := low - STEP_DB, TARGETS[bler])  # a third point shows how the curve bends
    return find_thresholds((points[db] for db in points if low <= db <= high), bler)[0]


def nr_baseline(length: int, payload: int, store: Store) -> tuple[MonomialCode, str, float]:
    """The 5G sequence with the better of its two short CRCs, and what it needs for 1e-3."""
    options = [(nr_code(length, payload + crc), f"scl:8,crc={crc}") for crc in (6, 11)]
    needs = [threshold(*option, 1e-3, store).value or 0 for option in options]
    return *options[needs.index(min(needs))], min(needs)


def best_found(
    length: int, dimension: int, tolerance: int, store: Store
) -> tuple[MonomialCode, Path]:
    """Search the codes, choose an ensemble for each finalist, and save the best one."""
    db = round(nr_baseline(length, dimension, store)[2] / STEP_DB + 1) * STEP_DB
    design = design_code(
        length,
        dimension,
        "aut-sc:8,from=classes",
        db,
        tolerance=tolerance,
        min_order=21 * BLTA.lta(8).order if length == 256 and tolerance else None,
        finalists=3,
        store=store,
    )
    print(f"\n({length},{dimension}) at {db} dB.", *design.notes, sep="\n", flush=True)
    close = [point for point in design.ranking if point.bler < 1.5 * design.ranking[0].bler]
    choices = [choose_ensemble(point.code, "aut-sc:8", db, errors=1000) for point in close]
    for choice in choices:
        print(choice.chosen.code, f"{choice.chosen.bler:.2e}, random {choice.random.bler:.2e}")
    ensemble = min(choices, key=lambda choice: choice.chosen.bler).ensemble
    file = DOCS / "atlas" / f"{length}-{ensemble.code.dimension}.json"
    file.parent.mkdir(exist_ok=True)
    write_ensemble(ensemble, file)
    return ensemble.code, file


def rows(length: int, dimension: int, tolerance: int, store: Store) -> Iterator[str]:
    """The best code with its ensemble and with random ones, the paper's codes, and 5G."""
    half = 2 * dimension == length
    code, file = best_found(length, dimension, tolerance, store)
    nr, nr_decoder, _ = nr_baseline(length, code.dimension, store)
    papers = [parse_code(name) for name in PAPER.get(length, [])] if not tolerance else []
    chosen, link = f"aut-sc:8,file={file}", f"[chosen maps](atlas/{file.name})"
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
        for search in SEARCHES:
            for row in rows(*search, store):
                print(row, flush=True)
                table.append(row)
    page = DOCS / "atlas.md"
    page.write_text("\n".join([page.read_text().split(MARK)[0] + MARK, "", *table, ""]))


if __name__ == "__main__":
    main()
