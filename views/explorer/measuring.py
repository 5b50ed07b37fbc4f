"""Error rates in short slices. The page holds the counts, so the server keeps no state.

A point's frames are numbered and seeded, so slices add up to just what ``simulate`` counts.
"""

from dataclasses import replace
from typing import Any

from ...algebra import MonomialCode
from ...decoding import BlockDecoder, Budget, Channel, EnsembleDecoder, Task, parse_decoder
from ...decoding.decoders import FAMILIES, family_name, split_name
from ...decoding.ensembles import SOURCES
from ...decoding.simulation import run_tasks
from ...decoding.tasks import open_workers
from ...support import InputError, shorten, whole_number

MAX_SIZE = 32
SLICE = Budget(errors=400, frames=10**6, seconds=0.2)
_OFFERED = {name: family for name, family in FAMILIES.items() if family.title}


def describe_decoders() -> list[dict[str, Any]]:
    """The families that the page offers. A size is null for one that takes none."""
    return [
        {
            "family": name,
            "title": family.title,
            "size": family.numbers[0].name.replace("_", " ") if family.numbers else None,
        }
        for name, family in _OFFERED.items()
    ]


def read_decoder(name: str, code: MonomialCode, rule: str) -> BlockDecoder:
    """The decoder of a name in a request. It needs no file, and is quick to build and to run."""
    offered = family_name(name) in _OFFERED and split_name(name)
    if not offered or not offered.options.items() <= {("from", source) for source in SOURCES}:
        raise InputError(
            f"the explorer does not run the decoder {shorten(name)}: use "
            f"{', '.join(family.example for family in _OFFERED.values())}, or polaraut simulate "
            "for the others and for maps from a file"
        )
    for size in offered.numbers:
        whole_number(size, "in the explorer, a decoder's size", 1, MAX_SIZE)
    if offered.family.is_ensemble:
        code.require_decreasing("Aut-SC")
    return parse_decoder(name, code, rule)


def measure(decoder: BlockDecoder, ebn0_db: float, frames: int, errors: int) -> dict[str, Any]:
    """Go on for one slice of time with a point that has ``errors`` in its first ``frames``.

    >>> from polaraut.algebra import parse_code
    >>> point = measure(read_decoder("sc", parse_code("8:3"), "exact"), 0.0, 0, 0)
    >>> point["frames"] > 0, point["ci_low"] <= point["bler"] <= point["ci_high"]
    (True, True)
    """
    frames = whole_number(frames, "frames", 0, SLICE.frames)
    errors = whole_number(errors, "block_errors", 0, min(frames, SLICE.errors))
    task = Task(decoder, Channel("ebn0_db", ebn0_db), seed=0)
    start = replace(task.empty_point(), frames=frames, block_errors=errors)
    with open_workers(1, None) as workers:
        [point] = run_tasks([(task, SLICE)], workers, start=[start])
    keys = ("frames", "block_errors", "bler", "ci_low", "ci_high")
    return {key: getattr(point, key) for key in keys} | {
        "finished": SLICE.is_spent(replace(point, seconds=0)),
        "limits": {"errors": SLICE.errors, "frames": SLICE.frames},
        "note": _repeats(decoder),
    }


def _repeats(decoder: BlockDecoder) -> str | None:
    """A remark for an ensemble that has more branches than SC can tell maps apart."""
    if not isinstance(decoder, EnsembleDecoder):
        return None
    if (count := decoder.ensemble.class_count(decoder.rule)) >= decoder.ensemble.size:
        return None
    return f"only {count} classes of maps" if count > 1 else "SC absorbs all these maps"
