"""A code's group as a program for GAP or SageMath."""

from textwrap import fill

from ...support import InputError, decimal, shorten
from ..boolean import cycle_notation
from ..codes import Code, MonomialCode, as_linear_code
from ..groups import Group


def _gap(cycles: list[str], length: int) -> str:
    generators = ",\n".join(f"  {cycle}" for cycle in cycles)
    return f"G := Group([\n{generators}\n], ());;"


def _sage(cycles: list[str], length: int) -> str:
    generators = "".join(f'  "{cycle}",\n' for cycle in cycles or ["()"])
    return f"G = PermutationGroup([\n{generators}], domain=list(range(1, {length + 1})))"


# For each system: how it assigns the rows, and how it defines the group.
SYSTEMS = {"gap": ("rows := {};;", _gap), "sage": ("rows = {}", _sage)}


def export_group(code: Code | str, group: Group, system: str) -> str:
    """A program for GAP or SageMath that defines a group as ``G``.

    For a monomial code it also defines the information set as ``rows``. Position j is the point
    j + 1 in both systems. The order stands in a comment only, so that the system computes it anew.

    Parameters
    ----------
    code : any code, or its name
    group : any group on its positions. That it preserves the code is not checked.
    system : ``"gap"`` or ``"sage"``

    Returns
    -------
    The text of the program.

    Raises
    ------
    InputError : if the system is unknown, or the group's length is not N or is over 2^16

    Examples
    --------
    >>> from polaraut.algebra import affine_automorphisms
    >>> code = MonomialCode.from_generators(4, [2])
    >>> print(export_group(code, affine_automorphisms(code), "gap"))
    # Automorphisms of a (4,2) monomial code, from polaraut: a group of order 8.
    # Position j is the point j + 1. Rows count from 0.
    rows := [2, 3];;
    G := Group([
      (1,2)(3,4),
      (2,4)
    ], ());;
    """
    code = as_linear_code(code)
    if not isinstance(system, str) or system not in SYSTEMS:
        raise InputError(f"unknown system {shorten(system)}: use {' or '.join(SYSTEMS)}")
    if not isinstance(group, Group):
        raise InputError(f"{shorten(group)} is not a Group: pass one such as full_group(code)")
    if group.length != code.length:
        raise InputError(f"the group moves {group.length} positions, but N is {code.length}")
    cycles = [cycle_notation(table, first=1) for table in group.tables.tolist()]
    assignment, program = SYSTEMS[system]
    kind = "monomial" if isinstance(code, MonomialCode) else "linear"
    lines = [
        f"# Automorphisms of a ({code.length},{code.dimension}) {kind} code, from polaraut: "
        f"a group of order {decimal(group.order)}."
    ]
    if not getattr(group, "complete", True):
        lines.append("# It may lack some of the code's affine automorphisms.")
    lines.append("# Position j is the point j + 1.")
    if isinstance(code, MonomialCode):
        lines[-1] += " Rows count from 0."
        rows = fill(str(list(code.information_set)), 90, subsequent_indent="  ")
        lines.append(assignment.format(rows))
    return "\n".join([*lines, program(cycles, code.length), ""])
