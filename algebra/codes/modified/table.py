"""The table of what may follow a code's name after a plus sign."""

import re
from collections.abc import Callable
from typing import NamedTuple

from ....support import InputError, parse_integer, shorten
from ..linear import LinearCode
from .crc import CRC, CRCAidedCode
from .matching import punctured_code, shortened_code
from .precoding import pac_code
from .systematic import SystematicCode

MAX_MODIFIERS = 16


class Modifier(NamedTuple):
    """One way to make a code from another."""

    example: str
    """Its value, or nothing if it takes none."""
    apply: Callable[[LinearCode, str], LinearCode]


MODIFIERS = {
    "crc": Modifier("11", lambda code, value: CRCAidedCode(code, CRC(value))),
    "pac": Modifier("133", pac_code),
    "shorten": Modifier("8", lambda code, value: shortened_code(code, parse_integer(value, "S"))),
    "puncture": Modifier("8", lambda code, value: punctured_code(code, parse_integer(value, "P"))),
    "systematic": Modifier("", lambda code, _: SystematicCode(code)),
}
# A plus sign in a number is followed by a digit, and one in a path by a dot or a slash.
_LAST = re.compile(r"\+\s*([a-z]+\s*(=[^+=./\\]*)?)$", re.IGNORECASE)


def split_modifiers(name: str) -> tuple[str, list[str]]:
    """The name of the first code, and the modifiers after it.

    >>> split_modifiers("ga:128,64,+1+crc=6+systematic")
    ('ga:128,64,+1', ['crc=6', 'systematic'])
    """
    name, modifiers = name.strip(), []
    while found := _LAST.search(name):
        name, modifiers = name[: found.start()].strip(), [found[1], *modifiers]
        if len(modifiers) > MAX_MODIFIERS:
            raise InputError(f"a name may have at most {MAX_MODIFIERS} modifiers")
    return name, modifiers


def apply_modifier(code: LinearCode, text: str) -> LinearCode:
    """The code that one modifier, such as ``crc=11``, makes of another."""
    key, _, value = (part.strip() for part in text.lower().partition("="))
    if key not in MODIFIERS:
        raise InputError(f"unknown modifier {shorten(key)}: use {', '.join(map(_form, MODIFIERS))}")
    if bool(value) != bool(MODIFIERS[key].example):
        raise InputError(f"write the modifier like {_form(key)}")
    return MODIFIERS[key].apply(code, value)


def _form(key: str) -> str:
    return f"+{key}={MODIFIERS[key].example}".removesuffix("=")
