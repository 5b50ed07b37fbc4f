"""The size of a code as every table of results shows it, and whether its name hides that size."""

import json
import re
from functools import lru_cache

from ...algebra import NRCode


@lru_cache(maxsize=256)
def code_size(length: int, payload_bits: int, description: str) -> str:
    """(N,K) with the payload as K, then the degree of each CRC in the code's ``description``.

    >>> code_size(128, 53, '{"modifiers": [{"crc": "0xe21"}]}')
    '(128,53) CRC-11'
    """
    return " ".join([f"({length},{payload_bits})", *(f"CRC-{d}" for d in _degrees(description))])


def hides_payload(name: str, size: str) -> bool:
    """Whether a CRC makes the payload less than a name suggests, by the code's ``code_size``.

    >>> hides_payload("5g:128,64+crc=11", "(128,53) CRC-11"), hides_payload("32:7", "(32,16)")
    (True, False)
    """
    numbers, has_crc, _ = size.partition(" CRC")
    return bool(has_crc) and not re.match(rf"(?i)nr-|[\w-]+:{numbers[1:-1]}\b", name)


def payload_remark(payload_bits: int) -> str:
    """What ends a label whose name hides the payload."""
    return f" [K={payload_bits}]"


def without_payload(label: str) -> str:
    """A label without that remark."""
    return re.sub(r" \[K=\d+\]$", "", label)


def _degrees(description: str) -> list[int]:
    code = json.loads(description)
    family, degrees = str(code.get("family")), []
    if family in ("nr-uci", "nr-dci", "nr-bch"):
        chain = NRCode(family.removeprefix("nr-"), code["dimension"], code["length"])
        degrees = [segment.crc.width for segment in chain.segments]
    polynomials = [step["crc"] for step in code.get("modifiers", []) if "crc" in step]
    return degrees + [int(polynomial, 16).bit_length() - 1 for polynomial in polynomials]
