"""``polaraut verify``: machine checks of the paper's claims."""

from textwrap import fill
from typing import TYPE_CHECKING, Annotated

import typer
from rich.text import Text

from ...support import counted, whole_number
from ..output import JsonFlag, out, print_json, showing_status

if TYPE_CHECKING:
    from ...proofs import Verdict


def command(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[CLAIM]...", help="Such as theorem-1. By default, all."),
    ] = None,
    max_n: Annotated[
        int | None,
        typer.Option("--max-n", metavar="n", help="Check up to n variables, or a claim's reach."),
    ] = None,
    listing: Annotated[
        bool, typer.Option("--list", help="Show the claims and their reach, and check nothing.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Check the paper's claims, and our own, from their definitions."""
    if max_n is not None:
        whole_number(max_n, "--max-n", 1)
    from ...proofs import CLAIMS
    from ...proofs.checks import find_claim

    claims = list(dict.fromkeys(find_claim(name) for name in names or CLAIMS))
    if listing:
        if as_json:
            print_json([claim.to_dict() for claim in claims])
        for claim in [] if as_json else claims:
            reaches = [f"{m.covers}: n ≤ {m.default_n}, at most {m.reach}" for m in claim.methods]
            _print_section(Text(claim.name, "bold"), [claim.statement, *reaches])
        return
    verdicts = []
    for claim in claims:
        with showing_status() as show:
            verdicts.append(claim.check(max_n, show))
        if not as_json:
            _print_verdict(verdicts[-1])
    failed = sum(not verdict.holds for verdict in verdicts)
    if as_json:
        print_json([verdict.to_dict() for verdict in verdicts])
    elif len(verdicts) > 1:
        out.print(f"{len(verdicts) - failed} of {len(verdicts)} claims hold.")
    if failed:
        raise typer.Exit(1)


def _print_verdict(verdict: "Verdict") -> None:
    result = ("holds", "green") if verdict.holds else ("FAILS", "bold red")
    remark = f" ({'sampled, ' if verdict.sampled else ''}{verdict.seconds:.1f} s)"
    lines = [verdict.statement]
    for method in verdict.methods:
        cap = " (capped at its reach)" if method.capped and verdict.holds else ""
        lines.append(f"n ≤ {method.max_n}{cap}: {method.covers}, {counted(method.cases, 'case')}")
    if verdict.undecided:
        lines.append(f"Undecided: {' '.join(verdict.undecided)}.")
    if verdict.counterexample:
        lines.append(f"Smallest counterexample: {verdict.counterexample}.")
    _print_section(Text.assemble((verdict.claim, "bold"), " ", result, remark), lines)


def _print_section(title: Text, lines: list[str]) -> None:
    out.print(title)
    for line in lines:
        print(fill(line, max(out.width, 40), initial_indent="  ", subsequent_indent="    "))
