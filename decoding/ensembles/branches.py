"""An ensemble's branches: for each map, a decoder of the code as that map shows it."""

from collections.abc import Sequence
from typing import Any

from ...algebra import LinearCode
from ...support import InputError
from ..decoders import BlockDecoder, as_block_decoder
from .domains import code_under
from .maps import FixedEnsemble, RandomEnsemble

Maps = RandomEnsemble | FixedEnsemble


def for_domain(given: Any, maps: Maps) -> BlockDecoder:
    """A decoder that was made for the code or for the domain, as a decoder of the domain."""
    code, domain = maps.code, maps.domain
    made_for = getattr(given, "code", None)
    is_for_code = isinstance(made_for, LinearCode) and made_for == code != domain
    moved = as_block_decoder(given, code).for_code(domain) if is_for_code else None
    decoder = moved or as_block_decoder(given, domain)
    if decoder.code.dimension != domain.dimension:
        raise InputError(f"the branch was made for {decoder.code}, not for {domain}")
    if decoder.crc:
        raise InputError(
            "a permuted word fails its CRC, so a branch cannot have one: give it to the code, "
            "as in rm:3,7+crc=6"
        )
    return decoder


def branches_of(decoders: Sequence[BlockDecoder], maps: Maps) -> list[BlockDecoder]:
    """The ``decoders`` of the domain, each moved to a smaller code where its map allows one."""
    codes = code_under(maps.code, maps.domain, maps.constant_tables)
    pairs = zip(decoders, codes, strict=True)
    return [(code and decoder.for_code(code)) or decoder for decoder, code in pairs]
