"""What makes two results the same: descriptions of all that decides each frame's outcome."""

from typing import Any, NamedTuple

from ...support import Description, canonical, digest

REVISION = 1
"""Raise this whenever a random generator or a kernel changes the counts for a seed.

Points of another revision are kept and shown, but are neither resumed nor pooled with these.
"""
COUNTED = canonical({"name": "counted"})


class Identity(NamedTuple):
    """The descriptions behind a curve, each as canonical JSON."""

    code: str
    """The code that was sent, with its CRC."""
    decoder: str
    channel: str
    method: str = COUNTED
    """How the error rate was found, with the settings that decide it."""
    revision: int = REVISION
    names: tuple[Any, ...] = ()
    """What the point was called when it got these. It is no part of the key."""

    @classmethod
    def of(cls, code: Description, decoder: Description, channel: Description) -> "Identity":
        """The identity of what is counted today with this ``code``, ``decoder`` and ``channel``."""
        return cls(canonical(code), canonical(decoder), canonical(channel), COUNTED, REVISION)

    @property
    def descriptions(self) -> tuple[Any, ...]:
        """All but the names."""
        return self[:-1]

    def key(self, axis: str, value: float, seed: int | None) -> str:
        """The digest of these descriptions, a place on an axis and a seed."""
        return digest(canonical([*self.descriptions, axis, float(value), seed]))
