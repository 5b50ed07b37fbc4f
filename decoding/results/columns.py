"""Letting pandas see the values that a dataclass computes."""

from collections.abc import Callable, Sequence
from dataclasses import field, make_dataclass
from functools import wraps
from typing import Any, TypeVar

_Class = TypeVar("_Class", bound=type)


def with_columns(names: Sequence[str]) -> Callable[[_Class], _Class]:
    """List a dataclass's properties among its fields, which is where ``pandas.DataFrame`` looks.

    The constructor skips them, so that it still takes what ``dataclasses.asdict`` gives, or gave
    in a release that lacked the last names.
    """

    def extend(kind: Any) -> Any:
        computed = [name for name in names if name not in kind.__dataclass_fields__]
        fields = [(name, Any, field(init=False, repr=False, compare=False)) for name in computed]
        extra: Any = make_dataclass("Computed", fields)
        kind.__dataclass_fields__ |= extra.__dataclass_fields__
        initialize = kind.__init__

        @wraps(initialize)
        def skipping(self: Any, *values: Any, **named: Any) -> None:
            given = [name for name in computed if name in named]
            if len(given) > 1 and given == computed[: len(given)]:
                named = {name: named[name] for name in named if name not in computed}
            initialize(self, *values, **named)

        kind.__init__ = skipping
        return kind

    return extend
