"""What makes two results the same: descriptions of all that decides each frame's outcome."""

from typing import Any, NamedTuple

from ...support import Description, canonical, digest

REVISION = 1
"""Raise this whenever a random generator or a kernel changes the counts for a seed.

Points of another revision are kept and shown, but are neither resumed nor pooled with these.
"""
COUNTED = canonical({"name": "counted"})


class Identity(NamedTuple):
    """All that decides the outcomes of a curve's frames, as descriptions in canonical JSON.

    Points are resumed and pooled by their identity, whatever they are called.

    Examples
    --------
    >>> from polaraut import simulate
    >>> one, other = simulate(["rm:1,4", "16:7"], "sc", 2, frames=16)  # two names of one code
    >>> one.identity.descriptions == other.identity.descriptions
    True
    >>> one.identity.decoder
    '{"family":"sc","rule":"exact"}'
    """

    code: str
    """The code that was sent, with its CRC."""
    decoder: str
    """The decoder's family and parameters."""
    channel: str
    """The channel model, without its place on the axis."""
    method: str = COUNTED
    """How the error rate was found, with the settings that decide it."""
    revision: int = REVISION
    """A number that rises whenever a release changes the counts for a seed."""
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
        """The digest of these descriptions, a ``value`` on an ``axis``, and a ``seed``."""
        return digest(canonical([*self.descriptions, axis, float(value), seed]))
