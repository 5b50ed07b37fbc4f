"""Telling a user's parameters from her state, such as a count of calls, by watching a run.

Whatever changes while polaraut runs an object is state. From then on, descriptions show it as it
was before that run, so an object that was used is still the one that it was when new.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

ABSENT = object()
"""The value of a member that did not exist yet."""

# Forgetting an object only makes it count as a new one, so few need to be kept alive.
_MAX_OWNERS = 256

# By an object's id: the object, so that no other gets that id, and some of its members' values.
_Table = dict[int, tuple[object, dict[str | None, Any]]]

_first_values: _Table = {}
# The values before the run, and whether they are now being recorded or compared.
_watch: ContextVar[tuple[_Table, bool] | None] = ContextVar("watch", default=None)


@contextmanager
def watching(describe_all: Callable[[], object]) -> Iterator[None]:
    """Find the state of all that ``describe_all`` describes, by calling it before and after."""
    before: _Table = {}

    def look(recording: bool) -> None:
        token = _watch.set((before, recording))
        try:
            describe_all()
        finally:
            _watch.reset(token)

    look(recording=True)
    try:
        yield
    finally:
        if before:
            look(recording=False)


def settled(owner: object, member: str | None, read: Callable[[], Any]) -> Any:
    """What ``read`` gives for one member of ``owner``, or its first value if it is state.

    A member of None is the whole content of a container. The innermost change is met first, so
    what holds it is not taken for state too.
    """
    _, known = _first_values.get(id(owner), (owner, {}))
    if member in known:
        return known[member]
    value = read()
    before, recording = _watch.get() or ({}, False)
    if recording:
        # What several objects share may read differently from each of them.
        before.setdefault(id(owner), (owner, {}))[1].setdefault(member, []).append(value)
    elif id(owner) in before and value not in (seen := before[id(owner)][1].get(member, [ABSENT])):
        if len(_first_values) >= _MAX_OWNERS:
            _first_values.pop(next(iter(_first_values)), None)
        _first_values.setdefault(id(owner), (owner, {}))[1][member] = value = seen[0]
    return value
