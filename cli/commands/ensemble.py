"""``polaraut ensemble``: choose an ensemble's maps, and save them."""

from pathlib import Path
from typing import Annotated

import typer

from ...algebra import parse_code
from .. import run_options as options
from ..code_options import BitReversed, CodeName, Length, OneBased
from ..output import JsonFlag, note, out, print_json, showing_status


def command(
    name: CodeName,
    ebn0: Annotated[float, typer.Option(help="The Eb/N0 in dB to choose and test at.")],
    decoder: Annotated[str, typer.Option(help="The ensemble to fill.")] = "aut-sc:8",
    file: Annotated[
        Path | None, typer.Option("--out", metavar="FILE", help="Save the maps as JSON.")
    ] = None,
    candidates: Annotated[int, typer.Option(help="How many maps to choose from.")] = 256,
    training_frames: Annotated[int, typer.Option(help="How many hard frames to use.")] = 20_000,
    errors: Annotated[int, typer.Option(help="The block errors of each test.")] = 2000,
    rule: options.Rule = "exact",
    seed: options.Seed = 0,
    workers: options.Workers = None,
    length: Length = None,
    one_based: OneBased = False,
    bit_reversed: BitReversed = False,
    as_json: JsonFlag = False,
) -> None:
    """Choose the maps that correct most together, and test them against random ones.

    Use the saved maps with: simulate CODE --decoder aut-sc:8,file=FILE
    """
    from ...decoding import choose_ensemble, write_ensemble
    from ...decoding.ensembles import check_replaceable
    from ..point_tables import print_points

    if file:
        check_replaceable(file)
    code = parse_code(name, length=length, one_based=one_based, bit_reversed=bit_reversed)
    with showing_status() as show:
        found = choose_ensemble(
            code,
            decoder,
            ebn0,
            candidates=candidates,
            training_frames=training_frames,
            errors=errors,
            rule=rule,
            seed=seed,
            workers=workers,
            progress=show,
        )
    if file:
        write_ensemble(found.ensemble, file)
        note(f"Wrote {file}")
    if as_json:
        gain = dict(zip(("gain", "gain_low", "gain_high"), found.gain or [None] * 3, strict=True))
        tests = {"chosen": found.chosen.to_dict(), "random": found.random.to_dict()}
        tables = found.ensemble.permutations.tolist()
        print_json(
            gain | tests | {"training_frames": found.training_frames, "permutations": tables}
        )
        return
    print_points([found.chosen, found.random], as_json=False)
    if found.gain:
        out.print("\nRandom over chosen BLER: {:.2f} ({:.2f} to {:.2f})".format(*found.gain))
