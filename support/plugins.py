"""What other installed packages add to polaraut, through entry points."""

from importlib.metadata import entry_points
from typing import Any

from .errors import InputError, shorten


def plugin_names(group: str) -> list[str]:
    """The names under an entry-point group. Nothing is imported to find them."""
    return sorted({point.name.lower() for point in entry_points(group=group)})


def load_plugin(group: str, name: str) -> Any:
    """The class or function that an installed package offers under this name, or None."""
    found = {p.value: p for p in entry_points(group=group) if p.name.lower() == name}
    if len(found) > 1:
        raise InputError(
            f"{' and '.join(sorted(found))} are both installed as {shorten(name)}: uninstall one"
        )
    for value, point in found.items():
        try:
            loaded = point.load()
        except Exception as error:  # whatever the other package raises
            raise InputError(f"cannot load {value} ({error!r}): repair its package") from error
        if not callable(loaded):
            raise InputError(f"the entry point {value} must name a class or a function")
        return loaded
    return None
