"""When a point is finished."""

import math
from dataclasses import dataclass

from ...support import InputError, int_if_whole, shorten, whole_number
from ..results import Point

MAX_FRAMES = 10**15
DEFAULT_ERRORS = 200
DEFAULT_FRAMES = 10**7
# A count of errors alone must end too, even where the decoder never fails.
FRAMES_FOR_ERRORS = 10**9


@dataclass(frozen=True)
class Budget:
    """A point stops at this many block errors, frames or seconds, whichever comes first."""

    errors: int = MAX_FRAMES
    frames: int = MAX_FRAMES
    seconds: float = math.inf

    @classmethod
    def of(cls, errors: int | None, frames: int | None, seconds: float | None) -> "Budget":
        """The budget for the limits that a user gave, with the defaults for giving none."""
        if seconds is None and frames is None:
            frames = DEFAULT_FRAMES if errors is None else FRAMES_FOR_ERRORS
            errors = DEFAULT_ERRORS if errors is None else errors
        return cls(_count(errors, "errors"), _count(frames, "frames"), check_seconds(seconds))

    def is_spent(self, point: Point) -> bool:
        """Whether the point has reached a limit."""
        return self.share_spent(point) >= 1

    def limit_reached(self, errors: int, frames: int, seconds: float) -> str | None:
        """The name of the first limit that these ``errors``, ``frames`` or ``seconds`` reach."""
        if errors >= self.errors:
            return "errors"
        return "frames" if frames >= self.frames else "seconds" if seconds >= self.seconds else None

    def share_spent(self, point: Point) -> float:
        """How far the point is towards its nearest limit."""
        shares = point.block_errors / self.errors, point.frames / self.frames
        return max(*shares, point.seconds / self.seconds)


def check_seconds(seconds: float | None) -> float:
    """A time limit, checked to be positive; None is no limit."""
    if seconds is None:
        return math.inf
    if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not 0 < seconds < 1e9:
        raise InputError(f"seconds must be a positive number below 1e9, not {shorten(seconds)}")
    return float(seconds)


def _count(value: float | None, what: str) -> int:
    """A whole number, which may be written like 1e6."""
    if value is None:
        return MAX_FRAMES
    if isinstance(value, bool):
        raise InputError(f"{what} must be a whole number, not {value}")
    return whole_number(int_if_whole(value), what, 1, MAX_FRAMES)
