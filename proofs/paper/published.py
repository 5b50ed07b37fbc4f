"""The numbers in Geiselhart, Elkelesh, Ebada, Cammerer and ten Brink, arXiv:2101.09679."""

import csv
from pathlib import Path
from typing import NamedTuple


class TableRow(NamedTuple):
    """One code of Table I or II, under our name for its construction."""

    code: str
    generators: tuple[int, ...]
    profile: tuple[int, ...]
    order: float
    distance: int
    words: int


TABLES = {
    "Table I": [
        TableRow(
            "bhattacharyya:256,128,1",
            (59, 79, 105, 149, 163, 224),
            (2, 1, 1, 1, 1, 1, 1),
            2.06e11,
            8,
            96,
        ),
        TableRow("256:31,99", (31, 99), (5, 3), 1.41e16, 16, 69936),
        TableRow("256:31,57", (31, 57), (3, 5), 1.41e16, 16, 69936),
    ],
    "Table II": [
        TableRow(
            "bhattacharyya:128,64,1", (31, 45, 51, 71, 84, 97), (2, 2, 1, 1, 1), 2.42e9, 8, 688
        ),
        TableRow("128:27,56", (27, 56), (3, 4), 1.78e12, 8, 240),
        TableRow("128:23,112", (23, 112), (4, 3), 1.78e12, 8, 16),
        TableRow("rm:3,7", (15,), (7,), 2.10e16, 16, 94488),
    ],
}

# Figure 2: the group order of the (128,64) Bhattacharyya code at the ends of each step. The figure
# was sampled at these erasure probabilities, and they are printed to four digits.
ERASURE_GRID = [0.01 * 50 ** (k / 100) for k in range(101)]
ORDER_BY_ERASURE = {
    0.01: 20972799094947840,
    0.02557: 20972799094947840,
    0.02659: 1775700541440,
    0.05815: 1775700541440,
    0.06047: 50734301184,
    0.1487: 50734301184,
    0.1546: 2415919104,
    0.2199: 2415919104,
    0.2287: 268435456,
    0.2781: 268435456,
    0.2891: 2415919104,
    0.5: 2415919104,
}

# Figure 3: the least, mean and greatest order among the (128,64) codes, by number of generators.
CODE_COUNT = 1007
ORDER_BY_GENERATORS = {
    1: (1775700541440, 5286894690631680, 20972799094947840),
    2: (805306368, 12943987514481, 165140150353920),
    3: (268435456, 99128835166, 7863816683520),
    4: (268435456, 5406423192, 253671505920),
    5: (268435456, 1687767837, 84557168640),
    6: (268435456, 676759811, 5637144576),
    7: (268435456, 340018244, 805306368),
    8: (268435456, 268435456, 268435456),
}

# Figure 5: the example of interlocked cycles, on 13 variables.
EXAMPLE_CYCLES = [[1, 5, 2], [3, 7], [6, 10], [8, 9]]
EXAMPLE_PARKING = [[8, 9]]


def error_rates() -> dict[tuple[str, str], dict[float, float]]:
    """Figures 4 and 6: for each code and decoder, the BLER by Eb/N0 in dB."""
    _, *lines = Path(__file__).with_name("bler.csv").read_text().splitlines()
    curves: dict[tuple[str, str], dict[float, float]] = {}
    for row in csv.DictReader(lines):
        code = f"{row['length']}:{row['imin'].replace(' ', ',')}"
        curves.setdefault((code, row["decoder"]), {})[float(row["ebn0_db"])] = float(row["bler"])
    return curves
