"""An AFF3CT executable beside us: the same code, random words, min-sum, one core.

AFF3CT is tried in each of several settings with all its fast modules. It is credited with the
fastest whose error rate is compatible with ours, and its own clock leaves out its start-up.
"""

import math
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

from measuring import CODES, EBN0_DB, print_table, rounded
from throughput import chain, stage_seconds

from polaraut.algebra import MonomialCode, write_code
from polaraut.decoding import simulate

_COMMON = (
    "-C POLAR -t 1 -e 1000000000 --enc-fb-gen-method FILE --src-type RAND --src-implem FAST "
    "--chn-implem FAST --mdm-implem FAST --dec-implem FAST --ter-freq 0 --no-colors"
)
_SETTINGS = {
    "sc": {
        "float32, inter": "-D SC --dec-simd INTER -F 8 --mdm-no-sig2",
        "float32, intra": "-D SC --dec-simd INTRA --mdm-no-sig2",
        "int16, inter": "-D SC --dec-simd INTER -F 16 -p 16 --qnt-implem FAST",
        "int8, inter": "-D SC --dec-simd INTER -F 32 -p 8 --qnt-implem FAST",
    },
    "scl:8": {
        "float32": "-D SCL -L 8 --dec-simd INTRA --mdm-no-sig2",
        "int16": "-D SCL -L 8 --dec-simd INTRA -p 16 --qnt-implem FAST",
        "int8": "-D SCL -L 8 --dec-simd INTRA -p 8 --qnt-implem FAST",
    },
}
# The bits to simulate in each run, which takes AFF3CT about a second.
_BITS = {"sc": 1 << 26, "scl:8": 1 << 23}


class Run(NamedTuple):
    """What AFF3CT reports, in frames a second."""

    frames: int
    errors: int
    chain: float
    decoder: float | None


def run_aff3ct(executable: Path, code: MonomialCode, db: float, frames: int, flags: str) -> Run:
    """One run. With ``--sim-stats`` among the flags it times the decoder too."""
    with tempfile.TemporaryDirectory() as folder:
        write_code(code, file := Path(folder, "code.pc"), "ranking")
        job = f"-N {code.length} -K {code.dimension} -m {db} -M {db} -n {frames}"
        command = [executable, *f"{_COMMON} {job} {flags}".split(), "--enc-fb-awgn-path", file]
        lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    table = [line.replace("||", "|").split("|") for line in lines.splitlines()]
    [result] = [row for row in table if len(row) > 8 and not row[0].startswith("#")]
    timed = [float(row[6]) for row in table if len(row) > 8 and "Decoder" in row[0]]
    per_frame = 1e6 / code.dimension  # its speeds are in information megabits a second
    decoder = timed[0] * per_frame if timed else None
    return Run(int(result[2]), int(result[4]), float(result[7]) * per_frame, decoder)


def _rows(executable: Path, code: MonomialCode, decoder: str) -> Iterator[tuple[object, ...]]:
    frames = _BITS[decoder] // code.length
    # Error rates are compared where there are errors to count.
    steps = (db / 2 for db in range(6, -1, -1))
    points = (simulate(code, decoder, db, rule="min-sum", frames=frames)[0] for db in steps)
    ours = next(point for point in points if point.block_errors >= 200)
    honest = {}
    for label, flags in _SETTINGS[decoder].items():
        check = run_aff3ct(executable, code, ours.value, frames, flags)
        gap, spread = check.errors - ours.block_errors, math.sqrt(check.errors + ours.block_errors)
        if abs(gap) < 3 * spread + 0.02 * ours.block_errors:
            runs = [run_aff3ct(executable, code, EBN0_DB, frames, flags) for _ in range(3)]
            alone = run_aff3ct(executable, code, EBN0_DB, frames, f"{flags} --sim-stats").decoder
            honest[label] = median(run.chain for run in runs), alone or 0, check.errors / frames
    if not honest:
        yield code.length, decoder, "no setting reaches our error rate", *[""] * 4
        return
    fastest, leanest = (max(honest, key=lambda label: honest[label][k]) for k in (0, 1))
    rates = f"{ours.bler:.2e} · {honest[fastest][2]:.2e} at {ours.value:g} dB"
    for contender in [decoder, "aut-sc:8"][: 1 + (decoder != "sc")]:
        speed, alone = (
            chain(code, contender, "min-sum")[0],
            stage_seconds(code, contender, "min-sum"),
        )
        yield (
            code.length,
            contender if contender == decoder else f"{contender} against {decoder}",
            f"{rounded(honest[fastest][0])} ({fastest})",
            f"**{speed / honest[fastest][0]:.1f}**",
            f"{rounded(honest[leanest][1])} ({leanest})",
            f"**{1 / alone[2] / honest[leanest][1]:.2f}**",
            rates if contender == decoder else "",
        )


def beside_aff3ct(executable: Path) -> None:
    """Print our speed as a multiple of AFF3CT's, for the chain and for the decoder alone."""
    head = "N", "decoder", "its chain", "ours over it", "its decoder alone", "ours over it"
    rows = (row for c in CODES.values() for d in _SETTINGS for row in _rows(executable, c, d))
    print_table("Beside AFF3CT", (*head, "BLER, ours · its"), rows)
