"""The code on which an ensemble's maps act, which its branches decode.

A permuted word fails its CRC, and has its missing positions elsewhere. So the branches decode a
larger code that the maps do preserve, and each candidate is tested once it is permuted back.
"""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from ...algebra import LinearCode, MonomialCode
from ...algebra.boolean import Bits
from ...algebra.codes import CRCAidedCode
from ...support import InputError
from ..decoders import MAX_CHECKS, outer_checks

_Result = TypeVar("_Result")
# A branch takes a summed row for a free one, which only a few, such as 5G's three, leave harmless.
_IGNORED_SUMS = 3


def envelope(code: LinearCode, purpose: str) -> MonomialCode:
    """The monomial code around the mother words: the code before any CRC or rate matching."""
    if isinstance(code, MonomialCode):
        return code
    if len(code.segments) > 1:
        raise InputError(f"{purpose} needs one code block, and {code} has two")
    picture = code.picture
    sums, known = len(picture.tree.summed), picture.known.sum()
    too_many = sums > _IGNORED_SUMS + known or sums + len(picture.checks) > MAX_CHECKS
    if picture.graph is not None or too_many:
        raise InputError(
            f"{purpose} needs a code that is close to one spanned by rows of the polar transform, "
            f"and {code} is not: add ,from=full for its own automorphisms"
        )
    return MonomialCode.from_information_mask(picture.envelope)


def possible_domains(code: LinearCode) -> list[LinearCode]:
    """Where given maps may act: on the code's own positions, or else on its mother word's."""
    found = [code.unchecked] if code.segments == (code,) else []
    try:
        around = envelope(code, "an ensemble")
    except InputError:
        if not found:
            raise
        return found
    return found if around in found else [*found, around]


def first_that_fits(options: list[LinearCode], attempt: Callable[[LinearCode], _Result]) -> _Result:
    """The result for the first domain that raises no ``InputError``."""
    causes = []
    for domain in options:
        try:
            return attempt(domain)
        except InputError as error:
            causes.append(str(error))
    raise InputError("; and as maps of the mother word: ".join(dict.fromkeys(causes)))


def is_lifted(code: LinearCode, domain: LinearCode) -> bool:
    """Whether the domain's positions are those of the mother word, and not the code's own."""
    return domain != code.unchecked and not (code.picture.is_whole and code.offset is None)


def checks_within(code: LinearCode, domain: LinearCode) -> Bits:
    """The equations that a word of the domain must pass to stand for a word of the code."""
    if domain != code.unchecked:
        return outer_checks(code.picture)
    return code.checks if isinstance(code, CRCAidedCode) else np.empty((0, code.length), np.uint8)
