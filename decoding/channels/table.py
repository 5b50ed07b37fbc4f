"""The names of channels. A model is imported only when it is used, so that help stays quick."""

from pkgutil import resolve_name
from typing import Any

from ...support import InputError, shorten

ENTRY_POINTS = "polaraut.channels"

CHANNELS = {
    "awgn": "awgn:AWGN",
    "bsc": "discrete:BSC",
    "bec": "discrete:BEC",
}


def channel_named(name: str) -> Any:
    """The model that we or an installed package offer under this name."""
    if (key := name.strip().lower()) in CHANNELS:
        return resolve_name(f"{__package__}.{CHANNELS[key]}")()
    from ...support import load_plugin, plugin_names

    if make := load_plugin(ENTRY_POINTS, key):
        try:
            return make()
        except TypeError as error:
            raise InputError(
                f"the channel {shorten(name)} must need no argument: {error}"
            ) from None
    known = ", ".join([*CHANNELS, *plugin_names(ENTRY_POINTS)])
    raise InputError(f"unknown channel {shorten(name)}: use one of {known}")
