"""Keeps the modules of release 0.1.0 importable, as programs and pickles name them.

A module that became a folder of the same name needs no line here: the folder lists its names.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# For each module that is gone, the modules that now hold its names.
MOVED = {
    "algebra.affine": "algebra.boolean.affine",
    "algebra.classes": "algebra.automorphisms.classes",
    "algebra.constructions": (
        "algebra.codes.constructions.information_sets algebra.codes.constructions.rankings"
    ),
    "algebra.cycles": "algebra.stabilizing.cycles",
    "algebra.errors": "support.errors support.limits algebra.codes.monomial",
    "algebra.factorization": "algebra.groups.factorization",
    "algebra.files.conventions": "algebra.codes.reading.conventions",
    "algebra.files.group_export": "algebra.automorphisms.export",
    "algebra.files.reading": "algebra.codes.reading.readers",
    "algebra.files.writing": "algebra.codes.writing",
    "algebra.formulas": "algebra.groups.formulas",
    "algebra.monomials": "algebra.boolean.polynomials",
    "algebra.names": "algebra.codes.names",
    "algebra.order": "algebra.boolean.order",
    "algebra.paternosters": "algebra.stabilizing.paternosters",
    "algebra.polynomials": "algebra.boolean.polynomials",
    "algebra.position_groups": "algebra.groups.position_groups",
    "algebra.stabilizers": "algebra.stabilizing.stabilizers",
    "algebra.surveys": "algebra.enumeration.surveys",
    "algebra.whole_groups": "algebra.automorphisms.whole_groups",
    "decoding.blocks": "decoding.decoders.blocks decoding.decoders.foreign",
    "decoding.budget": "decoding.simulation.budget",
    "decoding.crc": "algebra.codes.modified.crc",
    "decoding.ensemble_file": "decoding.decoders.ensemble_file",
    "decoding.ensembles": "decoding.decoders.ensembles decoding.decoders.maps",
    "decoding.names": "decoding.decoders.names",
    "decoding.points": "decoding.results.points decoding.results.curves",
    "decoding.scheduling": "decoding.simulation.scheduling",
    "decoding.store": "decoding.results.store",
    "decoding.study_file": "decoding.simulation.study_file",
    "decoding.tasks": "decoding.simulation.tasks",
    "decoding.thresholds": "decoding.results.thresholds",
    "decoding.training": "decoding.design.training",
    "proofs.catalog": "proofs.checks.catalog",
    "proofs.census": "proofs.checks.census",
    "proofs.claims": "proofs.checks.claims",
    "proofs.conjectures": "proofs.checks.conjectures",
    "proofs.traces": "proofs.checks.traces",
    "views.blocks": "views.diagrams.blocks",
    "views.branches": "views.diagrams.branches",
    "views.curves": "views.results.curves",
    "views.cycles": "views.diagrams.cycles",
    "views.hasse": "views.diagrams.hasse",
    "views.paternosters": "views.diagrams.paternosters",
    "views.tables": "views.results.tables",
    "views.trees": "views.diagrams.trees",
}


class _OldModules:
    """Finds and loads the modules in the table. Each gets the names of its successors."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        package, _dot, module = name.partition(".")
        loader: Any = self
        return ModuleSpec(name, loader) if package == "polaraut" and module in MOVED else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for home in reversed(MOVED[module.__name__.removeprefix("polaraut.")].split()):
            names = vars(import_module(f"polaraut.{home}"))
            vars(module).update({name: names[name] for name in names if not name.startswith("__")})


def keep_old_modules() -> None:
    """Let ``import`` find the old modules, after it has failed to find a real one."""
    sys.meta_path.append(_OldModules())
