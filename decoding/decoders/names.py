"""The names of decoders, as the command line, study files and results spell them."""

import re

from ...algebra import MonomialCode
from ...algebra.automorphisms import check_rule
from ...algebra.codes import as_code
from ...support import InputError, Seed, check_seed, parse_integer, shorten
from .blocks import BlockDecoder, check_code
from .crc import CRC
from .ensemble_file import read_ensemble
from .ensembles import EnsembleDecoder, FixedEnsemble, RandomEnsemble, check_ensemble_size
from .single import BPDecoder, MLDecoder, OSDDecoder, SCDecoder, SCLDecoder

_ENSEMBLE_OPTIONS = ("from", "fixed", "file")
_GROUPS = {"affine": "the affine maps that preserve the code", "full": "the whole group"}
# For each family: an example, which shows how many numbers it takes, and its options.
_FAMILIES = {
    "sc": ("sc", ()),
    "scl": ("scl:8", ("crc",)),
    "bp": ("bp:50", ()),
    "osd": ("osd:4", ()),
    "ml": ("ml", ()),
    "aut-sc": ("aut-sc:8", _ENSEMBLE_OPTIONS),
    "aut-scl": ("aut-scl:4x2", _ENSEMBLE_OPTIONS),
    "aut-bp": ("aut-bp:8x50", _ENSEMBLE_OPTIONS),
}


def parse_decoder(
    name: str, code: MonomialCode | str, rule: str = "exact", seed: Seed = 0
) -> BlockDecoder:
    """The decoder for ``code`` that a name such as ``sc``, ``aut-sc:8`` or ``scl:8,crc=11`` means.

    ``seed`` seeds an ensemble's draws. The option ``fixed=SEED`` keeps one draw for all frames.

    >>> code = MonomialCode.from_generators(256, [31, 57])
    >>> parse_decoder("aut-scl:4x2,from=classes", code).ensemble_description
    'redrawn from distinct classes every 16 frames'
    """
    if not isinstance(name, str):
        raise InputError(f"a decoder's name must be text such as 'aut-sc:8', not {shorten(name)}")
    check_code(code := as_code(code))
    check_rule(rule)
    seed = check_seed(seed)
    try:
        family, numbers, options = _split(name)
        if not family.startswith("aut-"):
            return _single(family, numbers, options, code, rule)
        branch = _single(family.removeprefix("aut-"), numbers[1:], {}, code, rule)
        return EnsembleDecoder(branch, _ensemble(numbers[0], options, code, rule, seed))
    except InputError as error:
        raise type(error)(f"decoder {shorten(name)}: {error}") from None


def _split(name: str) -> tuple[str, list[int], dict[str, str]]:
    """A name's family, numbers and options. A file's path is all that follows ``file=``."""
    name, has_file, path = name.strip().partition(",file=")
    head, *settings = name.lower().split(",")
    family, colon, parameters = head.partition(":")
    if family not in _FAMILIES:
        raise InputError(f"unknown; use one of {', '.join(e for e, _ in _FAMILIES.values())}")
    example, allowed = _FAMILIES[family]
    fields = parameters.split("x") if colon else []
    if len(fields) != len(re.findall(r"\d+", example)):
        raise InputError(f"write it like {example}")
    options: dict[str, str] = {}
    for setting in [*settings, *([f"file={path}"] if has_file else [])]:
        key, _, value = setting.partition("=")
        if key.strip().partition(":")[0] in _FAMILIES:
            raise InputError("it names several decoders: give each its own --decoder")
        if key not in allowed or key in options or not value:
            takes = ", ".join(f"{option}=…" for option in allowed) or "no option"
            raise InputError(f"cannot use the option {shorten(setting)}: {family} takes {takes}")
        options[key] = value
    return family, [parse_integer(field, "its size") for field in fields], options


def _single(
    family: str, numbers: list[int], options: dict[str, str], code: MonomialCode, rule: str
) -> BlockDecoder:
    match family:
        case "sc":
            return SCDecoder(code, rule)
        case "scl":
            return SCLDecoder(code, numbers[0], rule, CRC(options["crc"]) if options else None)
        case "bp":
            return BPDecoder(code, numbers[0], rule)
        case "osd":
            return OSDDecoder(code, numbers[0])
        case _:
            return MLDecoder(code)


def _ensemble(
    size: int, options: dict[str, str], code: MonomialCode, rule: str, seed: int
) -> RandomEnsemble | FixedEnsemble:
    if "file" in options:
        if len(options) > 1:
            raise InputError("file= gives all the maps, so it takes no other option")
        ensemble = read_ensemble(options["file"], code)
        if ensemble.size != size:
            raise InputError(f"the file holds {ensemble.size} maps, not {size}: correct the size")
        return ensemble
    source = options.get("from", "blta")
    if "fixed" in options:
        seed = check_seed(parse_integer(options["fixed"], "the seed in fixed="))
    if source in _GROUPS:
        return _from_group(size, source, code, seed)
    ensemble = RandomEnsemble(code, size, source, rule, seed)
    return ensemble.fixed(seed) if "fixed" in options else ensemble


def _from_group(size: int, source: str, code: MonomialCode, seed: int) -> FixedEnsemble:
    """One draw from a group that is computed for this very code, decreasing or not."""
    from ...algebra import affine_automorphisms, full_group

    check_ensemble_size(size, code)
    find = full_group if source == "full" else affine_automorphisms
    tables = find(code).sample(size, rng=seed)
    origin = f"fixed from {_GROUPS[source]} by seed {seed}"
    return FixedEnsemble(code, tables, f",from={source},fixed={seed}", origin)
