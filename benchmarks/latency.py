"""What a user waits for: ``decode`` on an array, one frame, and start-up."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from statistics import median

import numpy as np
from measuring import CODES, EBN0_DB, median_seconds, print_table, rounded
from throughput import JOBS, stage_seconds

from polaraut.decoding import parse_decoder

_COMMAND = [sys.executable, "-m", "polaraut.cli"]
_SIMULATE = ["simulate", CODES[256].name, "--decoder", "sc", "--decoder", "aut-sc:8", "--ebn0", "1"]


def arrays() -> None:
    """``decoder.decode`` on one thread against the kernel, and on single frames."""
    code, rng = CODES[256], np.random.default_rng(0)
    mean = 4 * code.rate * 10 ** (EBN0_DB / 10)
    words = code.encode(rng.integers(0, 2, (50_000, code.dimension)))
    llrs = (1 - 2.0 * words) * rng.normal(mean, np.sqrt(2 * mean), words.shape)

    def rows() -> Iterator[tuple[object, ...]]:
        for name, rule in JOBS:
            decode = parse_decoder(name, code, rule).decode
            kernel = stage_seconds(CODES[256], name, rule)[2] * len(llrs)
            ratios = [
                f"{median_seconds(partial(decode, batch, workers=1)) / kernel:.2f}"
                for batch in (llrs.astype(np.float32), llrs)
            ]
            single = median(median_seconds(partial(decode, frame), 1) for frame in llrs[:500])
            yield name, rule, *ratios, rounded(single * 1e6)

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

        started = time.perf_counter()
        run(_SIMULATE)
        rows = [("first `simulate`", time.perf_counter() - started)]
        for arguments in (_SIMULATE, ["info", CODES[256].name], ["--help"]):
            rows.append((f"`{arguments[0]}`", median_seconds(partial(run, arguments))))
    print_table("Start-up", ("command", "seconds"), [(name, f"{s:.2f}") for name, s in rows])
