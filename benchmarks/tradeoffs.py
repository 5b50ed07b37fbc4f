"""What fewer bits and early stopping cost in error rate, and what they save."""

import math
from collections.abc import Iterator
from functools import partial
from statistics import median

from measuring import CODES, EBN0_DB, in_turns, print_table
from throughput import stage_seconds

from polaraut.algebra import LinearCode, parse_code
from polaraut.decoding import find_thresholds, simulate

WIDTHS = 3, 4, 5, 6, 7, 8
# Each code and decoder, with the error rate at which the loss is measured.
LOSSES = [
    ("256:31,57", "sc", 1e-3),
    ("256:31,57", "aut-sc:8", 1e-3),
    ("5g:256,139+crc=11", "scl:8", 1e-2),
    (CODES[8192].name, "scl:8", 1e-1),
    ("pw:4096,32", "sc", 1e-2),
    ("pw:4096,32", "sc,step=auto", 1e-2),
]
STOPS = ["", ",agree=4", ",agree=3", ",agree=2", ",metric=29", ",metric=32", ",metric=35"]


def bits() -> None:
    """The loss in dB against min-sum in floating point."""

    def rows() -> Iterator[tuple[object, ...]]:
        for code, decoder, target in LOSSES:
            job = {"target": target, "errors": 2000 if target < 0.1 else 300, "rule": "min-sum"}
            names = decoder.partition(",")[0], *(f"{decoder},bits={width}" for width in WIDTHS)
            plain, *fixed = (find_thresholds(simulate(code, it, **job), target)[0] for it in names)
            losses = (f"{(found.value or math.nan) - (plain.value or 0):.2f}" for found in fixed)
            shown = f"`{code}`" if len(code) < 20 else f"length {parse_code(code).length}"
            yield shown, f"`{decoder}`", f"{target:g}", f"{plain.value:.2f}", *losses

    head = "code", "decoder", "BLER", "Eb/N0 in floating point", *(f"{w} bits" for w in WIDTHS)
    print_table("The loss of fixed point, in dB", head, rows())


def stopping() -> None:
    """The error rate, the work and the decoder's time of each rule, beside those of no rule."""
    jobs = [("256:31,57", "aut-sc:8", STOPS), ("5g:256,139+crc=11", "scl:8", ["", ",adaptive"])]

    def rows() -> Iterator[tuple[object, ...]]:
        for name, decoder, options in jobs:
            code = parse_code(name)
            for option in options:
                [point] = simulate(code, decoder + option, EBN0_DB, rule="min-sum", errors=1000)
                times = [
                    _relative_time(code, decoder + width, option, rule) if option else "1"
                    for width, rule in (("", "exact"), ("", "min-sum"), (",bits=8", "min-sum"))
                ]
                yield (
                    f"`{name}`",
                    f"`{point.decoder}`",
                    f"{point.bler:.2e}",
                    f"{point.work:.2f}",
                    *times,
                )

    head = "code", "decoder", "BLER", "work", "time, exact", "min-sum", "8 bits"
    print_table(f"Stopping early at {EBN0_DB:g} dB", head, rows())


def _relative_time(code: LinearCode, decoder: str, option: str, rule: str) -> str:
    names = decoder + option, decoder
    own, full = in_turns(*(partial(stage_seconds, code, name, rule) for name in names))
    return f"{median(own[:, 2] / full[:, 2]):.2f}"
