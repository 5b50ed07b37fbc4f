"""Descriptions: plain values that hold all that decides how an object behaves.

Our own objects give theirs through ``describe``. A user's object, which may be of a subclass of
ours, never passes for one of them. Its description holds its class, and then what it says of
itself or else all that can be seen of it. In doubt two objects count as different: that costs a
simulation, where the opposite mistake would give a wrong result.
"""

import dis
import inspect
import io
import logging
import math
import sys
import sysconfig
import uuid
from collections.abc import Iterator, Mapping
from contextlib import suppress
from enum import Enum
from functools import cache, cached_property, lru_cache, partial
from numbers import Number
from os import PathLike
from types import CodeType, FunctionType, MethodType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from .digests import Description, canonical, digest
from .ownership import describes_itself, is_ours, user_defines
from .state import ABSENT, settled

_MAX_DEPTH = 30
_MAX_CHARACTERS = 400
_WRITTEN_IN_C = 1 << 8  # a flag of classes
# Objects that cannot be looked into. They are kept alive, so that no other gets the same id.
_OPAQUE: dict[int, tuple[object, str]] = {}


def describe(thing: Any, name: str | None = None, arguments: object = None) -> Description:
    """The description of one of our objects or of a user's.

    A user's may be given a ``name``, and the ``arguments`` that it was made with. One that has a
    name answers for its algorithm, so its source counts only if it has none.

    >>> class Clipped:
    ...     name = "clipped"
    ...     def __init__(self, limit):
    ...         self.limit = limit
    >>> describe(Clipped(4.0))
    {'class': 'Clipped', 'name': 'clipped', 'parameters': {'limit': 4}}
    """
    if is_ours(type(thing)):
        return thing.describe()
    own = str(thing.name) if user_defines(thing, "name") else None
    name = name or own
    walk = _Walk(type(thing).__module__, named=name is not None)
    found = walk.instance(thing, name)
    if own not in (None, name):  # the user changes it with the algorithm, whatever name was given
        found["own_name"] = own
    return found | {"arguments": walk.value(arguments)} if arguments else found


class _Walk:
    """One walk through a user's object: its attributes, its class, and what its methods read."""

    def __init__(self, module: str, named: bool) -> None:
        self._package, self._named, self._depth = module.partition(".")[0], named, 0
        self._seen: dict[int, tuple[object, Any]] = {}
        self._functions: set[FunctionType] = set()

    def instance(self, thing: Any, name: str | None = None) -> Description:
        kind = type(thing)
        self._seen[id(thing)] = thing, "itself"
        found: Description = {"class": kind.__qualname__} | ({"name": name} if name else {})
        if base := next((k for k in kind.__mro__ if is_ours(k) and "describe" in vars(k)), None):
            found["base"] = self.value(base.describe(thing) or None)
        if describes_itself(thing) and (said := thing.describe()) is not None:
            return found | {"parameters": _Walk(self._package, named=False).value(said)}
        found["parameters"] = self._members(thing, _attributes(thing))
        definition = self._definition(kind)
        return found | {"definition": digest(canonical(definition))} if definition else found

    def value(self, value: Any) -> Any:
        """Any value as plain ones, or their digest if they are many."""
        if isinstance(value, np.generic):
            value = value.item()
        if isinstance(value, float):
            return (
                int(value) if value.is_integer() else value if math.isfinite(value) else str(value)
            )
        if isinstance(value, str | int | None):
            return value
        if isinstance(value, Number | Enum | PathLike | range | slice | np.dtype):
            return repr(value)
        if isinstance(value, ModuleType | np.ufunc):
            return value.__name__
        if isinstance(value, logging.Logger | io.IOBase) or type(value).__module__ == "_thread":
            return type(value).__name__  # these decide nothing
        if id(value) not in self._seen:
            self._seen[id(value)] = value, "itself"
            self._depth += 1
            plain = self._compound(value) if self._depth < _MAX_DEPTH else self._opaque(value)
            self._depth -= 1
            text = canonical(plain)
            self._seen[id(value)] = value, plain if len(text) <= _MAX_CHARACTERS else digest(text)
        return self._seen[id(value)][1]

    def _compound(self, value: Any) -> Any:
        if isinstance(value, type):
            return [value.__qualname__, *self._definition(value)]
        if isinstance(value, FunctionType):
            return [value.__qualname__, *self._function(value, with_source=True)]
        if isinstance(value, partial):
            return self.value([value.func, value.args, value.keywords])
        if isinstance(value, MethodType):
            return self.value([value.__func__, value.__self__])
        if isinstance(value, CodeType):
            return self.value([value.co_code, value.co_consts, value.co_names])
        if isinstance(value, Mapping):
            return self._members(value, value)
        if is_ours(type(value)) and hasattr(value, "describe"):
            return getattr(value, "describe_whole", value.describe)()
        if describes_itself(value) and not self._is_library(type(value).__module__):
            return self.instance(value)
        if hasattr(value, "py_func"):  # compiled by Numba
            return self.value(value.py_func)
        in_c = any(kind.__flags__ & _WRITTEN_IN_C for kind in type(value).__mro__[:-1])
        if isinstance(value, SimpleNamespace) or not (in_c or hasattr(value, "__array__")):
            return self.instance(value)
        return settled(value, None, lambda: self._content(value))

    def _content(self, value: Any) -> Any:
        """What an object holds that does not keep it in attributes."""
        if isinstance(value, list | tuple):
            return [self.value(item) for item in value]
        if isinstance(value, set | frozenset):
            return sorted(canonical(self.value(item)) for item in value)
        if isinstance(value, bytes | bytearray):
            return digest(bytes(value))
        with suppress(Exception):  # a tensor may refuse to be an array, and much to be pickled
            if hasattr(value, "__array__"):
                array = np.asarray(value)
                content = array.tolist() if array.dtype == object else array.tobytes()
                return self.value([array.dtype, array.shape, content])
        with suppress(Exception):
            if isinstance(parts := value.__reduce_ex__(4), str):
                return parts
            return self.value([list(it) if isinstance(it, Iterator) else it for it in parts])
        return self._opaque(value)

    def _definition(self, kind: type) -> list[Any]:
        """The constants of the user's classes, and what their methods read."""
        found = []
        for base in (k for k in kind.__mro__ if not self._is_library(k.__module__)):
            constants = {}
            for name, member in sorted(vars(base).items()):
                if name.startswith("__") and name != "__call__":
                    continue  # what the constructor does shows in the attributes
                if isinstance(function := _function_in(member), FunctionType):
                    found += self._function(function, with_source=not self._named)
                elif _is_constant(name, member):
                    constants[name] = member
            found += [members] if (members := self._members(base, constants)) else []
        return found

    def _function(self, function: FunctionType, with_source: bool) -> list[Any]:
        """Its defaults and its closure and, if it is the user's, the globals that it reads."""
        if function in self._functions:
            return []
        self._functions.add(function)
        found = [self.value(it) for it in (function.__defaults__, function.__kwdefaults__) if it]
        for name, cell in zip(
            function.__code__.co_freevars, function.__closure__ or (), strict=True
        ):
            with suppress(ValueError):  # not assigned yet
                members = self._members(cell, {name: cell.cell_contents})
                found += [] if name == "__class__" else [members]
        if self._is_library(function.__module__):
            return found
        space, code = function.__globals__, function.__code__
        found += [self._compound(code)] * with_source
        for name in sorted(_globals_read(code) & space.keys()):
            if isinstance(helper := space[name], FunctionType):
                found += self._function(helper, with_source)
            elif not isinstance(helper, ModuleType | type) or self._is_users_class(helper):
                found.append(self._members(space, {name: helper}))
        return found

    def _members(self, owner: object, members: Mapping[Any, Any]) -> Description:
        named = {
            key if isinstance(key, str) else repr(key): it for key, it in list(members.items())
        }
        found = {n: settled(owner, n, partial(self.value, named[n])) for n in sorted(named)}
        return {name: value for name, value in found.items() if value is not ABSENT}

    def _is_users_class(self, value: object) -> bool:
        return isinstance(value, type) and not self._is_library(value.__module__)

    def _is_library(self, module: str | None) -> bool:
        package = str(module).partition(".")[0]
        return package == "polaraut" or (package != self._package and _is_installed(package))

    def _opaque(self, value: object) -> str:
        kind = type(value).__name__
        if self._named:
            return kind
        return f"{kind} {_OPAQUE.setdefault(id(value), (value, uuid.uuid4().hex))[1]}"


@cache
def _is_installed(package: str) -> bool:
    file = str(getattr(sys.modules.get(package), "__file__", ""))
    folders = sysconfig.get_path("purelib"), sysconfig.get_path("platlib")
    return package in sys.stdlib_module_names or (
        package != "__main__" and file.startswith(folders)
    )


def _attributes(thing: object) -> dict[str, Any]:
    """What an object holds, but for what it has only cached."""
    kind = type(thing)
    slots = [n for k in kind.__mro__ for n, it in vars(k).items() if inspect.ismemberdescriptor(it)]
    held = {n: getattr(thing, n) for n in slots if not n.startswith("__") and hasattr(thing, n)}
    held |= getattr(thing, "__dict__", {})
    return {n: held[n] for n in held if not isinstance(getattr(kind, n, None), cached_property)}


def _function_in(member: Any) -> Any:
    """The function behind a method or a property of any kind."""
    if isinstance(member, property):
        return member.fget
    if isinstance(member, cached_property):
        return member.func
    return member.__func__ if isinstance(member, staticmethod | classmethod) else member


def _is_constant(name: str, member: Any) -> bool:
    special = name.startswith("_abc_") or name in ("name", "thread_safe")
    return not special and not inspect.ismemberdescriptor(member)


@lru_cache(maxsize=1024)
def _globals_read(code: CodeType) -> set[str]:
    own = {step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL"}
    return own.union(*(_globals_read(it) for it in code.co_consts if isinstance(it, CodeType)))
