"""What a user waits for: ``decode`` on an array, one frame, and start-up."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial

import numpy as np
from measuring import CODES, EBN0_DB, in_turns, print_table, rounded, seconds
from throughput import JOBS, decoder_alone

from polaraut.decoding import parse_decoder

_COMMAND = [sys.executable, "-m", "polaraut"]
_SIMULATE = ["simulate", CODES[256].name, "--decoder", "sc", "--decoder", "aut-sc:8", "--ebn0", "1"]


def arrays() -> None:
    """``decoder.decode`` on one thread against the kernel, and on single frames."""
    code, rng = CODES[256], np.random.default_rng(0)
    mean = 4 * code.rate * 10 ** (EBN0_DB / 10)
    words = code.encode(rng.integers(0, 2, (50_000, code.dimension)))
    llrs = (1 - 2.0 * words) * rng.normal(mean, np.sqrt(2 * mean), words.shape)
    batches = llrs.astype(np.float32), llrs

    def rows() -> Iterator[tuple[object, ...]]:
        for name, rule in JOBS:
            decode = parse_decoder(name, code, rule).decode
            kernel, *times = in_turns(
                decoder_alone(code, name, rule),
                *(partial(seconds, partial(decode, batch, workers=1)) for batch in batches),
            )
            ratios = [rounded(each * kernel / len(llrs)) for each in times]
            single = [1e6 * seconds(partial(decode, frame)) for frame in llrs[:5000]]
            yield name, rule, *ratios, rounded(single)

    head = "decoder", "rule", "float32 over kernel", "float64 over kernel", "one frame, µs"
    print_table(f"decode on {len(llrs):,} frames of {code}", head, rows())


def start_up() -> None:
    """Whole commands in new processes; the first has an empty cache."""
    with tempfile.TemporaryDirectory() as cache:

        def run(arguments: list[str]) -> None:
            environment = os.environ | {"NUMBA_CACHE_DIR": cache}
            subprocess.run(
                [*_COMMAND, *arguments], env=environment, capture_output=True, check=True
            )

        first = seconds(partial(run, _SIMULATE))
        commands = _SIMULATE, ["info", CODES[256].name], ["--help"]
        later = in_turns(*(partial(seconds, partial(run, command)) for command in commands))
    head = "first `simulate`", *(f"`{command[0]}`" for command in commands)
    print_table("Start-up, in seconds", head, [list(map(rounded, (first, *later)))])
