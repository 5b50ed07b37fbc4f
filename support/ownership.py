"""Telling what polaraut defines from what its user does, also within one subclass."""

import inspect
import sys
from typing import Any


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


def describes_itself(thing: Any) -> bool:
    """Whether a user's object has a method ``describe`` of its own that needs no argument."""
    try:
        return user_defines(thing, "describe") and bool(inspect.signature(thing.describe).bind())
    except (TypeError, ValueError):
        return False
