"""``polaraut info``: a code's invariants."""

from decimal import Decimal
from typing import Annotated, Any

import typer
from rich.table import Table

from ...algebra import MonomialCode, automorphism_classes, parse_code
from ...algebra.automorphisms import check_rule
from ...algebra.boolean import cycle_notation, monomial_text
from ...algebra.codes import summarize
from ...support import decimal
from ..code_options import BitReversed, CodeName, Length, OneBased
from ..output import JsonFlag, err, out, print_json
from ..run_options import Rule


def command(
    name: CodeName,
    weights: Annotated[
        bool, typer.Option("--weights", help="Count the words of each weight, or of the lowest.")
    ] = False,
    full_group: Annotated[
        bool, typer.Option("--full-group", help="Find all automorphisms, non-affine ones too.")
    ] = False,
    shear_group: Annotated[
        bool,
        typer.Option("--shear-group", help="Find the group of the maps x_i -> x_i + monomial."),
    ] = False,
    classes: Annotated[
        bool, typer.Option("--classes", help="Count the automorphisms that SC tells apart.")
    ] = False,
    rule: Rule = "exact",
    length: Length = None,
    one_based: OneBased = False,
    bit_reversed: BitReversed = False,
    as_json: JsonFlag = False,
) -> None:
    """Show a code's generators, symmetry and distance."""
    code = parse_code(name, length=length, one_based=one_based, bit_reversed=bit_reversed)
    check_rule(rule)
    facts = summarize(code)
    facts |= {"self_orthogonal": code.is_self_orthogonal, "self_dual": code.is_self_dual}
    if violation := code.order_violation:
        facts |= {"order_violation": violation, "decreasing_closure": code.decreasing_closure.name}
    if classes:
        found = automorphism_classes(code, rule) if code.is_decreasing else None
        facts["absorbed_profile"] = found and found.absorbed.profile
        facts["class_count"] = found and found.count
    if shear_group:
        from ...algebra.automorphisms import summarize_shears

        facts |= summarize_shears(code)
    if full_group:
        from ...algebra.automorphisms import summarize_groups

        with err.status("Searching for automorphisms"):  # another group to show is worth a warning
            facts |= summarize_groups(code, required=code.is_decreasing and not shear_group)
    if weights:
        from ...algebra.weights import summarize_weights

        with err.status("Counting words"):
            facts |= summarize_weights(code)
    if as_json:
        print_json(facts | {"information_set": code.information_set})
        return
    table = Table.grid(padding=(0, 2))
    table.add_column(style="bold", no_wrap=True)
    table.add_column(overflow="fold")
    for label, text in [*_lines(code, facts, rule), *_group_lines(facts), *_weight_lines(facts)]:
        table.add_row(label, text)
    out.print(table)


def _lines(code: MonomialCode, facts: dict[str, Any], rule: str) -> list[tuple[str, str]]:
    def row(index: int) -> str:
        return f"{index} ({monomial_text(index, code.n)})"

    lines = [
        ("code", code.name),
        ("length", str(code.length)),
        ("dimension", f"{code.dimension} (rate {code.rate:.4g})"),
    ]
    if violation := code.order_violation:
        closure = code.decreasing_closure
        has, lacks = map(row, violation)
        lines += [
            ("decreasing", f"no: it has row {has} but lacks the more reliable row {lacks}"),
            ("decreasing closure", f"{closure.name} (dimension {closure.dimension})"),
        ]
    else:
        lines += [
            ("decreasing", "yes"),
            ("generators", ", ".join(map(row, code.generators)) or "none"),
            ("profile", ", ".join(map(str, code.profile))),
            ("affine automorphisms", _order_text(facts["affine_order"])),
        ]
    if facts["self_orthogonal"] and code.dimension:
        lines.append(("self-dual" if facts["self_dual"] else "self-orthogonal", "yes"))
    if code.min_distance:
        lines.append(("minimum distance", str(code.min_distance)))
    if facts["min_weight_count"] and "weights" not in facts:
        lines.append((f"words of weight {code.min_distance}", str(facts["min_weight_count"])))
    if facts.get("class_count"):
        lines += [
            (f"absorbed by {rule} SC", ", ".join(map(str, facts["absorbed_profile"]))),
            ("classes", str(facts["class_count"])),
        ]
    elif "class_count" in facts:
        lines.append(("classes", "known for decreasing codes only"))
    return lines


def _group_lines(facts: dict[str, Any]) -> list[tuple[str, str]]:
    lines = []
    if "affine_complete" in facts:
        order = _order_text(facts["affine_subgroup_order"])
        text = f"{order}, complete" if facts["affine_complete"] else f"{order} found, perhaps more"
        lines.append(("affine automorphisms", text))
    if order := facts.get("shear_order"):
        affine = facts["affine_order"] if facts["decreasing"] else None  # or it may not be within
        lines.append(("shear group", _beside_affine(order, affine)))
        lines += _generator_lines(facts["shears"], "shears")
    if order := facts.get("full_order"):
        lines.append(("all automorphisms", _beside_affine(order, facts["affine_order"])))
        if order == facts.get("shear_order"):
            lines.append(("generated by", "the shears"))
        else:
            cycles = [cycle_notation(table) for table in facts["full_generators"]]
            lines += _generator_lines(cycles, "permutations")
    elif "full_order" in facts:
        lines += [("all automorphisms", "past the limit")]
    return lines


def _beside_affine(order: int, affine: int | None) -> str:
    if not affine:
        return _order_text(order)
    ratio = "all affine" if order == affine else f"{decimal(order // affine)} times the affine"
    return f"{_order_text(order)}, {ratio}"


def _generator_lines(texts: list[str], kind: str) -> list[tuple[str, str]]:
    if sum(map(len, texts)) > 1500:
        texts = [f"{len(texts)} {kind}; --json lists them"]
    return [("" if index else "generated by", text) for index, text in enumerate(texts)]


def _weight_lines(facts: dict[str, Any]) -> list[tuple[str, str]]:
    if "weights" not in facts:
        return []
    extent = f"partial: all up to {facts['weights_known_up_to']}"
    counts = [(f"  {weight}", str(count)) for weight, count in facts["weights"].items()]
    return [("words by weight", "complete" if facts["weights_complete"] else extent), *counts]


def _order_text(order: int) -> str:
    return f"{decimal(order)} ({Decimal(order):.2e})" if order >= 10**6 else str(order)
