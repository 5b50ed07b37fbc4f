"""Answering a keyword that a function does not have with the one that it has."""

import inspect
from collections.abc import Callable
from difflib import get_close_matches
from functools import wraps
from typing import Any, TypeVar, cast

from .errors import InputError

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OTHER_WORDS = {"snr": "ebn0_db", "snr_db": "ebn0_db"}


class _KeywordError(InputError, TypeError):
    """Python itself raises a ``TypeError`` for an unknown keyword."""


def suggests_keywords(function: _Function) -> _Function:
    """The same function, which names the likely keyword where it is given an unknown one.

    >>> suggests_keywords(lambda ebn0_db: None)(ebn0=2)
    Traceback (most recent call last):
    polaraut.support.keywords._KeywordError: <lambda>() has no keyword ebn0: write ebn0_db=
    """
    known = list(inspect.signature(function).parameters)

    @wraps(function)
    def checked(*values: Any, **named: Any) -> Any:
        for name in (name for name in named if name not in known):
            close = get_close_matches(_OTHER_WORDS.get(name.lower(), name.lower()), known, 1)
            remedy = f"write {close[0]}=" if close else f"it has {', '.join(known)}"
            raise _KeywordError(f"{function.__name__}() has no keyword {name}: {remedy}")
        return function(*values, **named)

    return cast(_Function, checked)
