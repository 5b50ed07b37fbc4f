"""Descriptions: plain values that hold all that decides how an object behaves.

Our own objects give theirs through ``describe``. A user's object, which may be of a subclass of
ours, never passes for one of them. Its description holds its class, and then what it says of
itself or else what can be seen of it. In doubt two objects count as different: that costs a
simulation, where the opposite mistake would give a wrong result.
"""

import hashlib
import inspect
import json
import math
import sys
import uuid
from collections.abc import Mapping
from contextlib import suppress
from enum import Enum
from functools import cached_property, partial
from numbers import Number
from os import PathLike
from types import CodeType, FunctionType, MethodType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

Description = dict[str, Any]

_SCALARS = str | int | float | None
_MAX_DEPTH = 12
_MAX_CHARACTERS = 400
# Objects that cannot be looked into. They are kept alive, so that no other gets the same id.
_OPAQUE: dict[int, tuple[object, str]] = {}


def canonical(description: Any) -> str:
    """A description as JSON, spelled one way whatever the order of its keys."""
    return json.dumps(description, sort_keys=True, separators=(",", ":"), allow_nan=False)


def digest(data: str | bytes) -> str:
    """The SHA-256 of some text or bytes, in hexadecimal."""
    return hashlib.sha256(data.encode() if isinstance(data, str) else data).hexdigest()


def is_ours(kind: type) -> bool:
    """Whether polaraut defines this very class."""
    module = sys.modules.get(kind.__module__)
    return kind.__module__.startswith("polaraut.") and getattr(module, kind.__name__, None) is kind


def user_defines(thing: object, attribute: str) -> bool:
    """Whether an object has the attribute from its user, and not by inheriting it from us."""
    if is_ours(type(thing)):
        return False
    owner = next((kind for kind in type(thing).__mro__ if attribute in vars(kind)), None)
    inherited = owner and is_ours(owner) and attribute not in getattr(thing, "__dict__", ())
    return not inherited and hasattr(thing, attribute)


def own_name(thing: Any) -> str:
    """What to call a user's object: by the name that she gave it, or else by its class."""
    return str(thing.name) if user_defines(thing, "name") else type(thing).__name__


def describe(thing: Any, name: str | None = None) -> Description:
    """The description of one of our objects or of a user's, whose ``name`` may be given.

    An object with a name or a ``describe`` of its own answers for its algorithm, so editing its
    source keeps its results. For any other, the source is part of the description.

    >>> class Clipped:
    ...     name = "clipped"
    ...     def __init__(self, limit):
    ...         self.limit, self.calls = limit, 0
    >>> describe(Clipped(4))
    {'class': 'Clipped', 'name': 'clipped', 'parameters': {'limit': 4}}
    """
    if is_ours(type(thing)):
        return thing.describe()
    name = name or (str(thing.name) if user_defines(thing, "name") else None)
    trusted = name is not None or _describes_itself(thing)
    return _Inspection(trusted).instance(thing, name, 0)


def _describes_itself(thing: Any) -> bool:
    return user_defines(thing, "describe") and callable(thing.describe)


class _Inspection:
    """One walk through a user's object and all that it holds."""

    def __init__(self, trusted: bool) -> None:
        self._trusted = trusted
        self._seen: dict[int, tuple[object, int]] = {}

    def instance(self, thing: Any, name: str | None, depth: int) -> Description:
        kind = type(thing)
        found: Description = {"class": kind.__qualname__} | ({"name": name} if name else {})
        if base := next((k for k in kind.__mro__ if is_ours(k) and "describe" in vars(k)), None):
            found["base"] = self.value(base.describe(thing), depth)
        if _describes_itself(thing) and not depth and (said := thing.describe()) is not None:
            return found | {"parameters": _Inspection(False).value(said, depth)}
        attributes = _attributes(thing)
        if self._trusted:
            return found | {"parameters": self._members(_arguments(thing, attributes), depth)}
        source = canonical(self._members(_class_members(kind), depth))
        return found | {"parameters": self._members(attributes, depth), "source": digest(source)}

    def value(self, value: Any, depth: int) -> Any:
        """Any value as plain ones, or their digest if they are many."""
        if isinstance(value, np.generic):
            value = value.item()
        if isinstance(value, _SCALARS):
            return repr(value) if isinstance(value, float) and not math.isfinite(value) else value
        if isinstance(value, Number | Enum | PathLike | range | slice | np.dtype):
            return repr(value)
        if isinstance(value, type | ModuleType | np.ufunc) or (
            inspect.isbuiltin(value) and isinstance(value.__self__, ModuleType | None)
        ):
            return value.__name__
        if id(value) in self._seen and not isinstance(value, tuple | bytes):
            return f"object {self._seen[id(value)][1]}"
        self._seen.setdefault(id(value), (value, len(self._seen)))
        plain = self._compound(value, depth + 1) if depth < _MAX_DEPTH else self._opaque(value)
        return plain if len(text := canonical(plain)) <= _MAX_CHARACTERS else digest(text)

    def _compound(self, value: Any, depth: int) -> Any:
        if isinstance(value, Mapping):
            return self._members(value, depth)
        if isinstance(value, list | tuple):
            return [self.value(item, depth) for item in value]
        if isinstance(value, set | frozenset):
            return sorted(canonical(self.value(item, depth)) for item in value)
        if isinstance(value, bytes | bytearray):
            return digest(bytes(value))
        if is_ours(type(value)) and hasattr(value, "describe"):
            return value.describe()
        if parts := self._parts_of_function(value):
            return self.value(parts, depth)
        if hasattr(value, "__array__"):
            with suppress(Exception):  # a tensor may refuse, and is then looked into like the rest
                array = np.asarray(value)
                content = array.tolist() if array.dtype == object else array.tobytes()
                return self.value([array.dtype, array.shape, content], depth)
        return self.instance(value, None, depth) if _is_plain(value) else self._opaque(value)

    def _parts_of_function(self, value: Any) -> list[Any] | None:
        if isinstance(value, partial):
            return [value.func, value.args, value.keywords]
        if isinstance(value, MethodType):
            return [value.__func__, value.__self__]
        if isinstance(value, CodeType):
            return [value.co_code, value.co_consts, value.co_names]
        if wrapped := getattr(value, "fget", None) or getattr(value, "__wrapped__", None):
            return [wrapped, *(_closure(value) if isinstance(value, FunctionType) else [])]
        if not isinstance(value, FunctionType):
            return None
        bound = [value.__qualname__, value.__defaults__, value.__kwdefaults__, *_closure(value)]
        if self._trusted and value.__name__ != "<lambda>":
            return bound
        used = (value.__globals__.get(name) for name in value.__code__.co_names)
        return [*bound, value.__code__, [it for it in used if isinstance(it, _SCALARS)]]

    def _members(self, members: Mapping[Any, Any], depth: int) -> Description:
        names = {key if isinstance(key, str) else repr(key): key for key in members}
        return {name: self.value(members[names[name]], depth) for name in sorted(names)}

    def _opaque(self, value: object) -> str:
        kind = type(value).__name__
        if self._trusted:
            return kind
        return f"{kind} {_OPAQUE.setdefault(id(value), (value, uuid.uuid4().hex))[1]}"


def _is_plain(value: object) -> bool:
    """Whether all its state is in attributes, as for a class that is wholly written in Python."""
    immutable_type = 1 << 8  # the flag of the classes that are written in C
    return isinstance(value, SimpleNamespace) or not any(
        kind.__flags__ & immutable_type for kind in type(value).__mro__[:-1]
    )


def _closure(function: FunctionType) -> list[Any]:
    values = []
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # not assigned yet
            values.append(cell.cell_contents)
    return values


def _attributes(thing: object) -> dict[str, Any]:
    """What an object holds, but for what it has only cached."""
    kind = type(thing)
    slots = [n for k in kind.__mro__ for n, it in vars(k).items() if inspect.ismemberdescriptor(it)]
    held = {n: getattr(thing, n) for n in slots if not n.startswith("__") and hasattr(thing, n)}
    held |= getattr(thing, "__dict__", {})
    return {n: held[n] for n in held if not isinstance(getattr(kind, n, None), cached_property)}


def _arguments(thing: object, attributes: dict[str, Any]) -> dict[str, Any]:
    """The attributes that keep the constructor's arguments; all, if one is not kept as it came.

    So a count of calls does not make a new object of an old one. The code is known otherwise.
    """
    try:
        wanted = set(inspect.signature(type(thing)).parameters)
    except (TypeError, ValueError):
        return attributes
    kept = {name: value for name, value in attributes.items() if name.lstrip("_") in wanted}
    return kept if wanted - {"code"} <= {name.lstrip("_") for name in kept} else attributes


def _class_members(kind: type) -> dict[str, Any]:
    """The methods and constants that the user's classes define."""
    return {
        f"{base.__qualname__}.{name}": member.func
        if isinstance(member, cached_property)
        else member
        for base in kind.__mro__[:-1]
        if not is_ours(base) and base.__module__ not in ("abc", "typing")
        for name, member in vars(base).items()
        if (name == "__call__" or not name.startswith(("__", "_abc_")))
        and not inspect.ismemberdescriptor(member)
    }
