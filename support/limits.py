"""Reading a user's numbers, and holding them within limits."""

import operator
import os
from collections.abc import Iterable
from itertools import islice
from numbers import Real
from typing import Any, TypeVar

from .errors import InputError, shorten

MAX_WORKERS = 1024

_Item = TypeVar("_Item")


def whole_number(value: Any, what: str, least: int | None = 0, most: int | None = None) -> int:
    """``value`` as an int, checked to be an integer from ``least`` to ``most``.

    >>> whole_number(9, "row", most=7)
    Traceback (most recent call last):
    polaraut.support.errors.InputError: row 9 is out of range: use 0 to 7
    """
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{what} must be a whole number, not {shorten(value)}") from None
    if (least is not None and number < least) or (most is not None and number > most):
        allowed = f"{least} or more" if most is None else f"{least} to {most}"
        shown = number if number.bit_length() < 200 else "of over 60 digits"
        raise InputError(f"{what} {shown} is out of range: use {allowed}")
    return number


def is_real(value: Any) -> bool:
    """Whether this is a real number of Python's or NumPy's, and no flag."""
    return isinstance(value, Real) and not isinstance(value, bool)


def compares_as_number(value: Any) -> bool:
    """Wider than ``is_real``: a ``Decimal`` and a NumPy array without axes count too."""
    try:
        bool(value < 0)
    except (TypeError, ValueError):
        return False
    return True


def real_number(value: Any, what: str, least: float, most: float) -> float:
    """``value`` as a float, checked to be a number from ``least`` to ``most``."""
    if not (is_real(value) and least <= value <= most):
        raise InputError(f"{what} {shorten(value)} is out of range: use {least:g} to {most:g}")
    return float(value)


def at_most(items: Iterable[_Item], most: int, what: str) -> list[_Item]:
    """``items`` as a list. Too many are refused before they are copied, even endless ones."""
    listed = list(islice(items, most + 1))
    if len(listed) > most:
        raise InputError(f"there are more than {most} {what}: use fewer")
    return listed


def one_or_several(given: Any, *singles: type) -> Iterable[Any]:
    """What may be one item or several, as several. Text is one, and so is any of ``singles``."""
    is_one = isinstance(given, (str, *singles)) or not isinstance(given, Iterable)
    return [given] if is_one else given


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


def worker_count(workers: int | None) -> int:
    """The number of threads to use: as asked, or one for each core that this process may use."""
    if workers is not None:
        return whole_number(workers, "workers", 1, MAX_WORKERS)
    affinity = getattr(os, "sched_getaffinity", None)  # only Linux has it
    return len(affinity(0)) if affinity else os.cpu_count() or 1
