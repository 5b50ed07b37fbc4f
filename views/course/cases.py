"""What an exercise is checked on."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ...support import shorten


class Case(NamedTuple):
    """Arguments for an exercise's function, and a judge that finds fault with its answer."""

    arguments: tuple[Any, ...]
    judge: Callable[[Any], str | None]


Cases = Iterator[Case]
EXERCISES: dict[str, Callable[[], Cases]] = {}


def brief(value: Any) -> str:
    """A value, short enough for a message."""
    if isinstance(value, np.ndarray):
        value = (value.round(2) if value.dtype.kind == "f" else value).tolist()
    return " ".join(shorten(value).split())


def exercise(cases: Callable[[], Cases]) -> Callable[[], Cases]:
    """Register the cases for the exercise of the same name."""
    EXERCISES[cases.__name__] = cases
    return cases


def expecting(expected: Any, *arguments: Any, within: float = 0) -> Case:
    """The case in which these arguments must give this value."""

    def judge(answer: Any) -> str | None:
        if isinstance(expected, float):
            right = math.isclose(answer, expected, rel_tol=1e-6, abs_tol=within)
        elif isinstance(expected, list | tuple | np.ndarray):
            right = np.array_equal(answer, expected)
        else:
            right = answer == expected
        return None if right else f"it should give {brief(expected)}"

    return Case(arguments, judge)
