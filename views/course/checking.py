"""Telling a student how an exercise went."""

from collections.abc import Callable
from copy import deepcopy
from typing import Any

from .cases import brief
from .exercises import EXERCISES


def check(function: Callable[..., Any]) -> None:
    """Print whether an exercise is unsolved, right, or wrong and where. It never stops a run."""
    name = getattr(function, "__name__", None)
    if name not in EXERCISES:
        print(
            "✗ Pass the exercise's function itself, under its given name, as in check(erasure_of)."
        )
        return
    count = 0
    for arguments, judge in EXERCISES[name]():
        shown = ", ".join(map(brief, arguments))
        call = f"{name}({shown if len(shown) <= 100 else '…'})"
        try:
            answer = function(*deepcopy(arguments))
            if answer is ...:
                print(f"○ {name} is waiting for you: replace the three dots and run this again.")
                return
            fault = judge(answer)
        except Exception as error:
            print(f"✗ Not yet: {call} led to {type(error).__name__}: {error}")
            return
        if fault:
            print(f"✗ Not yet: {call} gave {brief(answer)}, but {fault}.")
            return
        count += 1
    print(f"✓ {name} is right" + (f" in all {count} cases." if count > 1 else "."))
