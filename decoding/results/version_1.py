"""What can be told of a point from its names, which is all that store version 1 kept.

The spellings here are those of release 0.1.0, and must not follow later changes.
"""

import json
import re
from collections.abc import Iterable
from typing import Any

from ...algebra import CRC
from ...support import Description, derive_key, digest
from .identity import Identity

_SOURCES = {
    "BLTA": "blta",
    "LTA": "lta",
    "the stage permutations": "stages",
    "distinct classes": "classes",
}
_CHANNELS = {"ebn0_db": "awgn", "esn0_db": "awgn"}
_DRAWN = rf"redrawn from ({'|'.join(_SOURCES)}) every 16 frames(?: \(seed (\d+)\))?"
_CRC = r"scl:\d+,crc=(6|11|16|24[abc])"
_LIKELY_SEEDS = range(1000)


def identity_from_names(point: Any) -> Identity:
    """The identity of a point. A decoder that is not recognisably ours is known by name alone."""
    rows = point.row_mask or 0
    code: Description = {"family": "monomial", "length": point.length, "rows": f"{rows:x}"}
    name, payload = point.decoder, rows.bit_count()
    if found := re.fullmatch(_CRC, name):
        crc = CRC(found[1])
        # A user's subclass of SCL kept the CRC in its name, but was sent words without one.
        if point.payload_bits == payload - crc.width:
            code["modifiers"], name = [{"crc": hex(crc.polynomial)}], name.partition(",")[0]
    ours = point.rule in ("exact", "min-sum") and _decoder(name, point.rule, point.ensemble)
    decoder = ours or unverified(point)
    channel = {"family": _CHANNELS.get(point.axis, point.axis)}
    return Identity.of(code, decoder, channel)._replace(revision=1)


def unverified(point: Any) -> Description:
    """The description of a decoder of which only the names are known."""
    names = {"name": point.decoder, "rule": point.rule, "ensemble": point.ensemble}
    return {"family": "unverified", **names}


def is_unverified(point: Any) -> bool:
    """Whether a point's decoder is known by its name alone."""
    return json.loads(point.identity.decoder).get("family") == "unverified"


def former_key(point: Any) -> str:
    """The key under which version 1 filed a point of these names."""
    decoder = re.sub(r"^aut-osd:(\d+)x(\d+)", r"aut-osd:\2:\1", point.decoder)
    names = point.length, f"{point.row_mask or 0:x}", decoder, point.rule, point.ensemble
    return digest(json.dumps([*names, point.axis, point.value, point.seed]))


def race_seeds(seeds: Iterable[int]) -> set[int]:
    """The seeds of the design races that belong to these seeds, or to a small one.

    Version 1 did not mark a race's points, but it stored the finalists under the user's seed.
    """
    return {derive_key(seed, "race") for seed in {*seeds, *_LIKELY_SEEDS}}


def constant_work(decoder: Description) -> int | None:
    """The work for each frame, where the description decides it."""
    if decoder["family"] == "ensemble":
        each = constant_work(decoder["branch"])
        return each and each * decoder["maps"]["size"]
    return 1 if decoder["family"] == "sc" else decoder.get("list_size")


def _decoder(name: str, rule: str, ensemble: str | None) -> Description | None:
    if ensemble:
        return _ensemble(name, rule, ensemble)
    if found := re.fullmatch(r"(scl|bp|osd):(\d+)", name):
        family, number = found[1], int(found[2])
        parameter = {"scl": "list_size", "bp": "iterations", "osd": "order"}[family]
        return {"family": family, parameter: number} | ({} if family == "osd" else {"rule": rule})
    return {"sc": {"family": "sc", "rule": rule}, "ml": {"family": "ml"}}.get(name)


def _ensemble(name: str, rule: str, ensemble: str) -> Description | None:
    origin, _, inner = ensemble.partition(", over ")
    if found := re.fullmatch(r"aut-(scl|bp):(\d+)x(\d+)(,.*)?", name, re.DOTALL):
        size, branch_name = int(found[2]), f"{found[1]}:{found[3]}"
    elif found := re.fullmatch(rf"aut-(.+{'' if inner else '?'}):(\d+)(,.*)?", name, re.DOTALL):
        size, branch_name = int(found[2]), found[1]
    else:
        return None
    if drawn := re.fullmatch(_DRAWN, origin):
        maps: Description = {"source": _SOURCES[drawn[1]], "seed": int(drawn[2] or 0)}
        maps |= {"rule": rule} if maps["source"] == "classes" else {}
    elif fixed := re.search(r"\(digest (\w+)\)$", origin):
        maps = {"digest": fixed[1]}
    else:
        return None
    branch = _decoder(branch_name, rule, inner)
    return branch and {"family": "ensemble", "branch": branch, "maps": maps | {"size": size}}
