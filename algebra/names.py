"""The names of codes, as the command line, study files and results spell them."""

import re
from collections.abc import Callable

from . import constructions
from .codes import MonomialCode
from .errors import InputError, parse_integer, parse_real, shorten


def _parse_hexadecimal(text: str, what: str) -> int:
    if not re.fullmatch("[0-9a-fA-F]+", text.strip()):
        raise InputError(f"{what} must be hexadecimal digits, not {shorten(text)}")
    return int(text, 16)


# For each family: its constructor, and the fields that follow the colon.
_FAMILIES: dict[str, tuple[Callable[..., MonomialCode], str]] = {
    "rm": (constructions.reed_muller_code, "ORDER,n"),
    "bec": (constructions.bec_code, "N,K,EPSILON"),
    "bhattacharyya": (constructions.bhattacharyya_code, "N,K,DB"),
    "ga": (constructions.gaussian_code, "N,K,DB"),
    "pw": (constructions.beta_expansion_code, "N,K"),
    "5g": (constructions.nr_code, "N,K"),
    "mask": (MonomialCode, "N,HEX"),
}
_READERS = {"EPSILON": parse_real, "DB": parse_real, "HEX": _parse_hexadecimal}


def parse_code(
    name: str, *, length: int | None = None, one_based: bool = False, bit_reversed: bool = False
) -> MonomialCode:
    """The code that a name such as ``256:31,57``, ``rm:3,7`` or ``5g:128,64`` stands for.

    >>> parse_code("rm:3,7") == parse_code("128:15")
    True
    """
    if not isinstance(name, str):
        raise InputError(f"a code's name must be text such as '256:31,57', not {shorten(name)}")
    try:
        return _parse(name)
    except InputError as error:
        raise InputError(f"code {shorten(name)}: {error}") from None


def _parse(name: str) -> MonomialCode:
    family, colon, rest = name.strip().partition(":")
    family = family.lower()
    values = rest.split(",") if rest else []
    if colon and family.removeprefix("-").isdigit():
        rows = (parse_integer(value, "a generator row") for value in values)
        return MonomialCode.from_generators(parse_integer(family, "the length"), rows)
    if family not in _FAMILIES:
        forms = ", ".join(f"{known}:{fields}" for known, (_, fields) in _FAMILIES.items())
        raise InputError(f"unknown form; use N:ROW,ROW,… (as in 256:31,57) or one of {forms}")
    construct, form = _FAMILIES[family]
    fields = form.split(",")
    if len(values) != len(fields):
        raise InputError(f"expected {len(fields)} values; write {family}:{form}")
    pairs = zip(values, fields, strict=True)
    return construct(*(_READERS.get(field, parse_integer)(value, field) for value, field in pairs))
