"""A code and the partial order, as the page shows them."""

from functools import cache
from typing import Any

from ...algebra import Monomial, MonomialCode, automorphism_classes
from ...algebra.boolean import rowsets
from ...algebra.codes import as_code, file_source, split_modifiers, summarize
from ...algebra.densities import check_rule
from ...support import InputError, parse_integer, shorten, whole_number
from ..diagrams import hasse_layout, row_roles

MAX_VARIABLES = 10
MAX_LENGTH = 1 << MAX_VARIABLES


def read_code(name: str) -> MonomialCode:
    """The code of a name in a request. Files and long codes are refused before any work is done.

    >>> read_code("rm:3,20")
    Traceback (most recent call last):
    polaraut.support.errors.InputError: the explorer shows lengths 2 to 1024, and 'rm:3,20' is ...
    """
    if file_source(name):
        raise InputError(
            f"the page cannot read the file in {shorten(name)}: give that name to the command "
            "instead, as in polaraut explore frozen:PATH"
        )
    length = _stated_length(split_modifiers(name)[0])
    if length is not None and not 2 <= length <= MAX_LENGTH:
        raise InputError(
            f"the explorer shows lengths 2 to {MAX_LENGTH}, and {shorten(name)} is outside them: "
            "polaraut info takes other lengths"
        )
    return as_code(name)


def _stated_length(name: str) -> int | None:
    """The length that a name asks for; None if it is malformed, which ``parse_code`` explains."""
    family, _, rest = name.strip().lower().partition(":")
    fields = rest.split(",")
    try:
        if family == "rm":
            return 2 ** min(max(0, parse_integer(fields[-1], "n")), MAX_VARIABLES + 1)
        return parse_integer(family if family.isdigit() else fields[0], "the length")
    except InputError:
        return None


def toggle(code: MonomialCode, row: int) -> MonomialCode:
    """The code with a frozen row and all below it, or without an information row and all above it.

    >>> toggle(as_code("8:3"), 4).name, toggle(as_code("8:3"), 5).name
    ('8:3,4', '8:6')
    """
    below, above = _cones(whole_number(row, "row", 0, code.length - 1), code.n)
    mask = code.row_mask & ~above if code.information_flags[row] else code.row_mask | below
    return MonomialCode(code.length, mask)


def _cones(row: int, n: int) -> tuple[int, int]:
    """The masks of the monomials ≼ and ≽ a row's."""
    return rowsets.down_set(1 << row, n), rowsets.up_set(1 << row, n)


def describe_code(code: MonomialCode, rule: str) -> dict[str, Any]:
    """The code's invariants. Large counts are text, since JavaScript would round them."""
    check_rule(rule)
    facts = summarize(code) | {"n": code.n, "roles": row_roles(code), "class_count": None}
    if code.is_decreasing:
        classes = automorphism_classes(code, rule)
        facts |= {"class_count": classes.count, "absorbed_profile": classes.absorbed.profile}
        generators = (Monomial.from_row(row, code.n) for row in code.generators)
        facts["generator_variables"] = [f.indices for f in generators]
    else:
        facts |= {"violation": code.order_violation, "closure": code.decreasing_closure.name}
    counts = ("affine_order", "min_weight_count", "class_count")
    return facts | {key: str(facts[key]) for key in counts if facts[key] is not None}


@cache
def describe_order(n: int) -> dict[str, Any]:
    """The Hasse diagram: each row's variables, place and cones (hexadecimal masks), and edges."""
    layout = hasse_layout(whole_number(n, "n", 1, MAX_VARIABLES))
    nodes = []
    for row, (offset, level) in sorted(layout.places.items()):
        below, above = _cones(row, n)
        place = {"row": row, "offset": offset, "level": level}
        cones = {"below": hex(below), "above": hex(above)}
        nodes.append(place | cones | {"variables": Monomial.from_row(row, n).indices})
    return {"nodes": nodes, "edges": layout.edges, "width": layout.width, "levels": layout.levels}
