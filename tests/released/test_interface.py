"""Every name, argument, flag, JSON key and route of release 0.1.0 is still there."""

import json
from pathlib import Path

import pytest
from released import surface

RELEASED = json.loads(Path(__file__).with_name("interface.json").read_text("utf-8"))


def assert_same_calls_work(old, new):
    """Positions and defaults stay, an argument may gain a default, and whatever is new has one."""
    if old is None:
        return
    old = old.split()
    new = [
        name.partition("=")[0] if name.partition("=")[0] in old else name for name in new.split()
    ]
    positional = [name for name in old if not name.startswith("*")]
    assert new[: len(positional)] == positional
    assert set(old) <= set(new)
    assert all("=" in name or "…" in name for name in set(new) - set(old))


@pytest.mark.parametrize("place", RELEASED["names"])
def test_a_name_keeps_its_places_its_arguments_and_its_members(place):
    released, thing = RELEASED["names"][place], surface.find(place)
    if released["home"]:
        assert surface.find(f"{released['home']}:{place.split(':')[1]}") is thing
    assert_same_calls_work(released["arguments"], surface.arguments(thing))
    members = surface.members(thing) if isinstance(thing, type) else {}
    for name, arguments in released["members"].items():
        assert_same_calls_work(arguments, members[name])


@pytest.mark.parametrize(
    ("kind", "collect"),
    [
        ("flags", surface.flags),
        ("keys", surface.json_keys),
        ("routes", lambda: {"": surface.routes()}),
    ],
)
def test_flags_json_keys_and_routes_stay(kind, collect):
    now = collect()
    for subject, listed in RELEASED[kind].items():
        assert set(listed.split(" | ")) <= set(now[subject]), subject
