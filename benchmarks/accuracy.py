"""The kernels against the float64 twins of the tests, on many more frames than the tests use."""

import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from measuring import print_table

from polaraut.algebra import parse_code
from polaraut.decoding import Study, clopper_pearson, parse_decoder, simulate
from polaraut.proofs.paper.curves import compare_curves, paper_study
from polaraut.proofs.paper.published import error_rates

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
import twins


def near_ties() -> None:
    """How often float32 turns a decision of SC."""

    def rows() -> Iterator[tuple[object, ...]]:
        for name, db, batches in (("256:31,57", 2, 200), ("5g:1024,512", 1.5, 25)):
            code = parse_code(name)
            for rule in ("min-sum", "exact"):
                decoder, differing = parse_decoder("sc", code, rule), 0
                for seed in range(batches):
                    _, llrs = twins.noisy_llrs(code, 2000, db, seed)
                    expected = twins.sc(code.information_flags, llrs, rule)
                    differing += (decoder.decode(llrs) != expected).any(axis=1).sum()
                yield f"`{name}`", db, rule, f"{2000 * batches:,}", differing

    print_table("SC against float64", ("code", "Eb/N0", "rule", "frames", "differing"), rows())


def differing_curve() -> None:
    """The one curve that differs from the paper, by a chain that shares no kernel with ours."""
    code, rng = parse_code("128:27,56"), np.random.default_rng(1)
    flags, published = code.information_flags, error_rates()[code.name, "aut-sc:8"]

    def rows() -> Iterator[tuple[object, ...]]:
        for db, batches in ((1, 50), (2, 150), (3, 1000)):
            errors = 0
            for seed in range(batches):
                words, llrs = twins.noisy_llrs(code, 100, db, seed)
                tables = [code.affine_group.sample(rng).permutation for _ in range(8)]
                found = np.array(
                    [twins.sc(flags, llrs[:, p], "exact")[:, np.argsort(p)] for p in tables]
                )
                best = found[twins.cost(found, llrs).argmin(axis=0), np.arange(100)]
                errors += int((best != words).any(axis=1).sum())
            naive = "{:.2e}–{:.2e}".format(*clopper_pearson(errors, 100 * batches))
            ours = [simulate(code, f"aut-sc:{m}", db, errors=10_000)[0].bler for m in (8, 4)]
            yield db, f"{published[db]:.2e}", naive, *(f"{rate:.2e}" for rate in ours)

    head = "Eb/N0", "published", "naive Aut-8-SC, 95 %", "`aut-sc:8`", "`aut-sc:4`"
    print_table(f"{code} beside the paper", head, rows())


def verdicts() -> None:
    """The paper's curves at other seeds and under min-sum, and the scatter of its points.

    The scatter is about each curve's own level, less our noise, over the rates from 1e-3 up.
    """

    def rows() -> Iterator[tuple[object, ...]]:
        for rule, seed in [("exact", seed) for seed in range(5)] + [("min-sum", 0), ("min-sum", 1)]:
            jobs = []
            for task, budget in paper_study(full=False).jobs:
                with warnings.catch_warnings(action="ignore"):
                    decoder = parse_decoder(task.decoder.name, task.code, rule)
                jobs.append((replace(task, decoder=decoder, seed=seed), budget))
            curves, squares, freedom = compare_curves(Study(tuple(jobs)).run()), 0.0, 0
            for curve in curves:
                points = [p for p in curve.points if p.published >= 1e-3 and not p.is_rough]
                ours = np.mean([(1 - p.ours.bler) / p.ours.block_errors for p in points if p.ours])
                scatter = np.log([point.ratio for point in points if point.ratio]).var(ddof=1)
                squares += (len(points) - 1) * (scatter - ours)
                freedom += len(points) - 1
            statuses = Counter(curve.status for curve in curves)
            counts = (statuses[it] for it in ("agrees", "known difference", "differs", "undecided"))
            yield rule, seed, *counts, f"{np.sqrt(squares / freedom):.1%}"

    head = "rule", "seed", "agree", "known difference", "differ", "undecided", "scatter"
    print_table("The verdicts on the paper's curves", head, rows())
