"""An AFF3CT executable beside us: the same code, min-sum, one core.

AFF3CT is tried in each of several settings with all its fast modules. It is credited with the
fastest whose error rate is compatible with ours, and its own clock leaves out its start-up. We
always send random words; one row lets it send the all-zero word, which needs no encoder.
"""

import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

from measuring import CODES, EBN0_DB, in_turns, print_table, rounded
from throughput import chain, decoder_alone

from polaraut.algebra import MonomialCode, write_code
from polaraut.decoding import simulate

_COMMON = (
    "-C POLAR -t 1 -e 1000000000 --enc-fb-gen-method FILE --src-implem FAST "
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


def _rows(
    executable: Path, code: MonomialCode, decoder: str, source: str
) -> Iterator[tuple[object, ...]]:
    frames = _BITS[decoder] // code.length
    # Error rates are compared where there are errors to count.
    steps = (db / 2 for db in range(6, -1, -1))
    points = (simulate(code, decoder, db, rule="min-sum", frames=frames)[0] for db in steps)
    ours = next(point for point in points if point.block_errors >= 200)
    run = partial(run_aff3ct, executable, code)
    settings = {key: f"{flags} --src-type {source}" for key, flags in _SETTINGS[decoder].items()}
    honest = {}
    for label, flags in settings.items():
        try:
            errors = run(ours.value, frames, flags).errors
        except subprocess.CalledProcessError as error:  # such as int8 inter below N = 256
            print(
                f"AFF3CT refuses {label} at N = {code.length}:", error.stderr[:99], file=sys.stderr
            )
            continue
        gap, spread = errors - ours.block_errors, math.sqrt(errors + ours.block_errors)
        if abs(gap) < 3 * spread + 0.02 * ours.block_errors:
            honest[label] = errors / frames
    if not honest:
        yield code.length, decoder, "no setting reaches our error rate", *[""] * 4
        return

    def speeds(label: str) -> tuple[float, float | None]:
        plain, timed = (run(EBN0_DB, frames, settings[label] + s) for s in ("", " --sim-stats"))
        return plain.chain, timed.decoder

    contenders = [decoder, "aut-sc:8"][: 1 + (decoder != "sc")]
    own = [kind(code, name, "min-sum") for name in contenders for kind in (chain, decoder_alone)]
    results = in_turns(*own, *(partial(speeds, label) for label in honest), rounds=5)
    theirs = dict(zip(honest, results[len(own) :], strict=True))
    fastest = [max(theirs, key=lambda label: median(theirs[label][:, k])) for k in (0, 1)]
    rates = f"{ours.bler:.2e} · {honest[fastest[0]]:.2e} at {ours.value:g} dB"
    for index, name in enumerate(contenders):
        cells, title = [], f"{name} against {decoder}" if index else name
        title += ", against its all-zero word" * (source == "AZCW")
        for k, label in enumerate(fastest):
            its = theirs[label][:, k]
            cells += [f"{rounded(its)} ({label})", f"**{rounded(results[2 * index + k] / its)}**"]
        yield code.length, title, *cells, "" if index else rates


def beside_aff3ct(executable: Path) -> None:
    """Print our speed as a multiple of AFF3CT's, for the chain and for the decoder alone."""
    head = "N", "decoder", "its chain", "ours over it", "its decoder alone", "ours over it"
    jobs = ("sc", "RAND"), ("sc", "AZCW"), ("scl:8", "RAND")
    rows = (row for code in CODES.values() for job in jobs for row in _rows(executable, code, *job))
    print_table("Beside AFF3CT", (*head, "BLER, ours · its"), rows)
