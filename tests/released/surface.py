"""What a program can be written against: names, arguments, flags, JSON keys and routes.

``python surface.py > interface-VERSION.json``, with a release installed, records that release.
"""

import contextlib
import importlib
import inspect
import io
import json
import pkgutil
import re
import tempfile
from dataclasses import fields, is_dataclass
from pathlib import Path

from polaraut.cli import main
from polaraut.views.explorer.app import create_app

PACKAGES = ["", ".algebra", ".decoding", ".proofs", ".views", ".cli"]
LAYERS = ["support", "algebra", "decoding", "proofs", "views"]
# Not exported, but needed to call what was.
OTHERS = [
    "polaraut.algebra.errors:shorten",
    "polaraut.algebra.groups:all_profiles",
    "polaraut.decoding.budget:Budget",
    "polaraut.decoding.channels:Channel",
    "polaraut.decoding.points:clopper_pearson",
]
COMMANDS = [
    "info 16:6 --weights --classes --full-group",
    "info mask:8,a8 --full-group",
    "enumerate 16 8",
    "enumerate 16 --count",
    "enumerate 16 --by-dimension",
    "enumerate 16 8 --stats",
    "verify algorithm-1 --max-n 2",
    "verify --list",
    "simulate 8:3 --ebn0 0,4 --errors 50 --store s.db",
    "study s.toml",
    "results s.db",
    "results s.db --target 0.05",
    "design 16 8 --ebn0 2 --errors 20",
    "ensemble 64:13 --decoder aut-sc:2 --ebn0 1 --training-frames 64 --errors 20",
    "convert 8:3 frozen:rows.txt",
    "info nr-uci:12,54",
    "simulate 8:3 --target 0.01 --precision 0.5",
    "design 16 8 --target 0.01 --precision 0.5 --finalists 1",
    "bounds 16 8 --ebn0 2",
    "evolve 8:3 --ebn0 2",
]
REQUESTS = [
    "/api/order/2",
    "/api/code?code=16:6",
    "/api/code?code=mask:8,a8",
    "/api/trace?code=8:3",
]
MEASURE = {"code": "8:3", "decoder": "sc", "rule": "exact", "ebn0_db": 0, "frames": 0}


def find(place):
    module, name = place.split(":")
    return getattr(importlib.import_module(module), name)


def places():
    """Each public name, where it is exported and where it is defined."""
    for package in PACKAGES:
        module = importlib.import_module(f"polaraut{package}")
        for name in module.__all__:
            home = getattr(getattr(module, name), "__module__", "")
            yield f"{module.__name__}:{name}", home if home.startswith("polaraut.") else None
    yield from ((place, None) for place in OTHERS)


def modules():
    """Each module, which a pickle may name."""
    packages = (importlib.import_module(f"polaraut.{name}") for name in LAYERS)
    found = (pkgutil.walk_packages(it.__path__, f"{it.__name__}.") for it in packages)
    return sorted(module.name for modules in found for module in modules)


def arguments(function):
    """Each parameter as text: ``*`` marks one given by keyword only, and ``=`` a default."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    listed = []
    for p in parameters:
        simple = isinstance(p.default, str | int | float | None)
        default = "" if p.default is p.empty else f"={p.default!r}" if simple else "=…"
        stars = {p.KEYWORD_ONLY: "*", p.VAR_POSITIONAL: "…", p.VAR_KEYWORD: "*…"}
        listed.append(stars.get(p.kind, "") + p.name + default)
    return " ".join(listed)


def members(kind):
    """The public attributes that polaraut gives a class, with the arguments of its methods."""
    ours = [base for base in kind.__mro__ if base.__module__.startswith("polaraut.")]
    names = {name for base in ours for name in vars(base)}
    names |= {field.name for field in fields(kind)} if is_dataclass(kind) else set()
    found = {name: getattr(kind, name, None) for name in sorted(names) if name[0] != "_"}
    return {name: arguments(it) if inspect.isroutine(it) else None for name, it in found.items()}


def run(*words):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        main(words)
    return out.getvalue()


def keys(value, path=""):
    """The paths of all keys in a JSON value."""
    if isinstance(value, list):
        return {key for item in value for key in keys(item, path)}
    if isinstance(value, dict):
        below = (keys(item, f"{path}{key}.") for key, item in value.items())
        return {path + key for key in value}.union(*below)
    return set()


def flags():
    commands = re.findall(r"^  (\w+) ", run("--help").split("Commands:")[1], re.MULTILINE)
    pages = {"": run("--help")} | {name: run(name, "--help") for name in commands}
    return {
        name: re.findall(r"^  (?:-\w, )?(--[\w-]+)", page, re.MULTILINE)
        for name, page in pages.items()
    }


def json_keys():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("s.toml").write_text('codes = "8:3"\ndecoders = "sc"\nbsc = 0.1')
        answers = {line: json.loads(run(*line.split(), "--json")) for line in COMMANDS}
    client = create_app().test_client()
    answers |= {address: client.get(address).json for address in REQUESTS}
    answers["/api/measure"] = client.post("/api/measure", json=MEASURE | {"block_errors": 0}).json
    return {asked: sorted(keys(answer)) for asked, answer in answers.items()}


def routes():
    rules = create_app().url_map.iter_rules()
    return sorted(f"{method} {rule}" for rule in rules for method in rule.methods & {"GET", "POST"})


if __name__ == "__main__":
    names = {}
    for place, home in places():
        thing = find(place)
        names[place] = {"home": home, "arguments": arguments(thing)}
        names[place]["members"] = members(thing) if isinstance(thing, type) else {}
    lists = {"flags": flags(), "keys": json_keys(), "routes": {"": routes()}}
    lists = {kind: {k: " | ".join(v) for k, v in found.items()} for kind, found in lists.items()}
    print(json.dumps({"names": names, "modules": modules()} | lists, indent=1, ensure_ascii=False))
