"""``polaraut info``: a code's invariants."""

from typing import Annotated, Any

import typer
from rich.table import Table

from ...algebra import MonomialCode, automorphism_classes, parse_code
from ...algebra.classes import check_rule
from ...algebra.rowsets import monomial_text
from ...algebra.summary import summarize
from ..output import JsonFlag, out, print_json


def command(
    name: Annotated[str, typer.Argument(metavar="CODE", help="Such as 256:31,57 or 5g:128,64.")],
    classes: Annotated[
        bool, typer.Option("--classes", help="Count the automorphisms that SC tells apart.")
    ] = False,
    rule: Annotated[str, typer.Option(help="The check-node rule: exact or min-sum.")] = "exact",
    as_json: JsonFlag = False,
) -> None:
    """Show a code's generators, symmetry and distance."""
    code = parse_code(name)
    check_rule(rule)
    facts = summarize(code)
    if violation := code.order_violation:
        facts |= {"order_violation": violation, "decreasing_closure": code.decreasing_closure.name}
    if classes:
        found = automorphism_classes(code, rule) if code.is_decreasing else None
        facts["absorbed_profile"] = found and found.absorbed.profile
        facts["class_count"] = found and found.count
    if as_json:
        print_json(facts | {"information_set": code.information_set})
        return
    table = Table.grid(padding=(0, 2))
    table.add_column(style="bold", no_wrap=True)
    table.add_column(overflow="fold")
    for label, text in _lines(code, facts, rule):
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
        order = facts["affine_order"]
        lines += [
            ("decreasing", "yes"),
            ("generators", ", ".join(map(row, code.generators)) or "none"),
            ("profile", ", ".join(map(str, code.profile))),
            ("affine automorphisms", f"{order} ({order:.2e})"),
        ]
    if code.min_distance:
        lines.append(("minimum distance", str(code.min_distance)))
    if facts["min_weight_count"]:
        lines.append((f"words of weight {code.min_distance}", str(facts["min_weight_count"])))
    if facts.get("class_count"):
        lines += [
            (f"absorbed by {rule} SC", ", ".join(map(str, facts["absorbed_profile"]))),
            ("classes", str(facts["class_count"])),
        ]
    elif "class_count" in facts:
        lines.append(("classes", "known for decreasing codes only"))
    return lines
