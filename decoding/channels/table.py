"""The names of channels. A model is imported only when it is used, so that help stays quick."""

import re
from pkgutil import resolve_name
from typing import Any

from ...support import InputError, shorten

ENTRY_POINTS = "polaraut.channels"

# For each name: the model's place in this folder, and its arguments.
CHANNELS = {
    "awgn": ("awgn:AWGN",),
    "bsc": ("discrete:BSC",),
    "bec": ("discrete:BEC",),
    "rayleigh": ("fading:Rayleigh",),
    "qpsk": ("qam:QAM", 4),
    "16qam": ("qam:QAM", 16),
    "64qam": ("qam:QAM", 64),
}


def channel_named(name: str) -> Any:
    """The model that we or an installed package offer under this name."""
    key = name.strip().lower()
    if (ours := re.sub(r"^(?:(\d+)-qam|qam-?(\d+))$", r"\1\2qam", key)) in CHANNELS:
        place, *arguments = CHANNELS[ours]
        return resolve_name(f"{__package__}.{place}")(*arguments)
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
