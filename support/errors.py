"""Errors and warnings, and the wording that they share."""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import TypeVar

_Kind = TypeVar("_Kind")


class InputError(ValueError):
    """Input that cannot be used. The message names the value, the cause and the remedy.

    It is a ``ValueError``. Catching it also catches ``TooLargeError`` and ``NotDecreasingError``.

    Examples
    --------
    >>> from polaraut.algebra import MonomialCode
    >>> try:
    ...     MonomialCode.from_generators(100, [31])
    ... except InputError as error:
    ...     print(error)
    length 100 is not a power of two: use 64 or 128
    """


class TooLargeError(InputError):
    """A request that would not finish, or not fit in memory.

    Searches, counts and listings raise it, so that a caller can fall back on something cheaper.
    Most arguments that are simply past a fixed limit raise a plain ``InputError`` instead.

    Examples
    --------
    >>> from polaraut.algebra import DecreasingCodes
    >>> try:
    ...     DecreasingCodes(16).require_at_most(10)
    ... except TooLargeError as error:
    ...     print(error)
    there are 27 such codes, over the limit of 10: add a filter
    """


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put a place, such as a file's name, in front of any complaint. None adds nothing."""
    try:
        yield
    except InputError as error:
        if place is not None:
            error.args = (f"{place}: {error}",)
        raise


def expect(value: object, kind: type[_Kind], remedy: str) -> _Kind:
    """The value, which is refused if it is not of this kind."""
    if not isinstance(value, kind):
        raise InputError(f"{shorten(value)} is no {kind.__name__}: {remedy}")
    return value


def missing_extra(package: str | None, extra: str) -> InputError:
    """The error for an optional dependency that is not installed."""
    return InputError(f"this needs {package}: in polaraut's folder, run pip install '.[{extra}]'")


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Issue a warning that points at the user's own line, however deep the call."""
    level, frame = 1, inspect.currentframe()
    while frame and str(frame.f_globals.get("__name__")).startswith(("polaraut.", "contextlib")):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "case"), counted(5040, "case"), counted(2, "class")
    ('1 case', '5,040 cases', '2 classes')
    """
    return f"{count:,} {noun}" + ("" if count == 1 else "es" if noun.endswith("s") else "s")


def decimal(number: int) -> str:
    """All digits of an integer. ``str`` refuses more than 4300, and a group's order may have."""
    return str(Decimal(number))


def shorten(value: object) -> str:
    """The ``repr`` of a user's value, cut to fit in a message."""
    text = repr(value)
    return text if len(text) <= 80 else text[:77] + "..."
