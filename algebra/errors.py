"""Errors and warnings, and the checks that several modules share."""

import inspect
import operator
import warnings
from typing import Any


class InputError(ValueError):
    """Input that cannot be used. The message names the value, the cause and the remedy."""


class NotDecreasingError(InputError):
    """A result about decreasing codes was asked of a code that is not decreasing."""


class TooLargeError(InputError):
    """A request that would not finish, or not fit in memory."""


def missing_extra(package: str | None, extra: str) -> InputError:
    """The error for an optional dependency that is not installed."""
    return InputError(f"this needs {package}: in polaraut's folder, run pip install '.[{extra}]'")


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Issue a warning that points at the user's own line, however deep the call."""
    level, frame = 1, inspect.currentframe()
    while frame and str(frame.f_globals.get("__name__")).startswith("polaraut."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


def whole_number(value: Any, what: str, least: int = 0, most: int | None = None) -> int:
    """``value`` as an int, checked to be an integer from ``least`` to ``most``.

    >>> whole_number(9, "row", most=7)
    Traceback (most recent call last):
    polaraut.algebra.errors.InputError: row 9 is out of range: use 0 to 7
    """
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{what} must be a whole number, not {shorten(value)}") from None
    if number < least or (most is not None and number > most):
        allowed = f"{least} or more" if most is None else f"{least} to {most}"
        shown = number if number.bit_length() < 200 else "of over 60 digits"
        raise InputError(f"{what} {shown} is out of range: use {allowed}")
    return number


def int_if_whole(value: Any) -> Any:
    """31.0 or 1e6 as an int, since NumPy and MATLAB write integers so; anything else as it is."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def parse_integer(text: str, what: str) -> int:
    """The integer that ``text`` spells in at most 60 decimal digits."""
    digits = text.strip().removeprefix("-")
    if not (digits.isascii() and digits.isdigit() and len(digits) <= 60):
        raise InputError(f"{what} must be a whole number, not {shorten(text)}")
    return int(text)


def parse_real(text: str, what: str) -> float:
    """The number that ``text`` spells."""
    try:
        return float(text)
    except ValueError:
        raise InputError(f"{what} must be a number, not {shorten(text)}") from None


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "case"), counted(5040, "case"), counted(2, "class")
    ('1 case', '5,040 cases', '2 classes')
    """
    return f"{count:,} {noun}" + ("" if count == 1 else "es" if noun.endswith("s") else "s")


def shorten(value: object) -> str:
    """The ``repr`` of a user's value, cut to fit in a message."""
    text = repr(value)
    return text if len(text) <= 80 else text[:77] + "..."
