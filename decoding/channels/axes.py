"""The quantities along which channels vary."""

import json
import math
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar

from ...support import Description, InputError, is_real, shorten

MAX_DB = 100


@dataclass(frozen=True)
class Axis:
    """The horizontal axis of an error-rate curve.

    Parameters
    ----------
    name : a short word that stands in results, such as ``"scale"``
    label : the text under a plot; by default the name
    least, most : the range of its values
    heading : the title of a table's column; by default the name
    latex : a label with mathematics, which plots use in place of ``label``
    logarithmic : whether error rates follow a power of the value, so that its logarithm is
        interpolated

    Examples
    --------
    >>> Axis("scale", "Scale of the noise", least=0.01, most=10).checked(20)
    Traceback (most recent call last):
    polaraut.support.errors.InputError: Scale of the noise 20 is out of range: use 0.01 to 10
    """

    name: str
    label: str = ""
    least: float = -math.inf
    most: float = math.inf
    _: KW_ONLY
    heading: str = ""
    latex: str = ""
    logarithmic: bool = False

    digits: ClassVar[str] = "#.4g"
    """The format in which an estimated place is printed."""

    def __post_init__(self) -> None:
        for text in ("label", "heading"):
            object.__setattr__(self, text, getattr(self, text) or self.name)

    @property
    def style(self) -> str:
        """What results must remember to show a user's axis, as JSON. Ours are known by name."""
        return "" if self.name in AXES else json.dumps([self.label, self.heading, self.logarithmic])

    def describe(self) -> Description:
        """Its name. The labels are for people, and the range decides no frame."""
        return {"axis": self.name}

    def checked(self, value: float) -> float:
        """``value`` within the range, to 12 digits, so that 0.1 + 0.2 and 0.3 are one point."""
        if not is_real(value):
            raise InputError(f"{self.label} must be a number, not {shorten(value)}")
        if not (self.least <= value <= self.most and abs(value) < 1e38):
            raise InputError(
                f"{self.label} {shorten(value)} is out of range: use {self.least} to {self.most}"
            )
        return float(f"{float(value):.12g}") + 0.0  # adding zero turns −0 into 0

    def parameter(self, value: float, rate: float) -> float:
        """What a channel model is given at this ``value``, for a code of this ``rate``."""
        return value

    def coordinate(self, value: float) -> float:
        """The ``value``, or its logarithm, in which a curve is nearly straight."""
        return math.log(value) if self.logarithmic else value

    def value_at(self, coordinate: float) -> float:
        """The value that has this ``coordinate``."""
        return float(f"{math.exp(coordinate):.12g}") if self.logarithmic else coordinate


def check_target(bler: float) -> float:
    """A block error rate to be reached, checked to be a probability."""
    if not (is_real(bler) and 0 < bler < 1):
        raise InputError(
            f"target BLER {shorten(bler)} is out of range: use a value between 0 and 1"
        )
    return float(bler)


class _PerSymbol(Axis):
    digits = ".3f"

    def parameter(self, value: float, rate: float) -> float:
        return 10 ** (value / 10)


class _PerBit(_PerSymbol):
    def parameter(self, value: float, rate: float) -> float:
        if not rate:
            raise InputError("a code of dimension 0 has no energy per bit: give Es/N0, not Eb/N0")
        return super().parameter(value, rate) * rate


# On both of these, a model's parameter is Es/N0 as a ratio.
EBN0 = _PerBit(
    "ebn0_db", "Eb/N0 [dB]", -MAX_DB, MAX_DB, heading="Eb/N0", latex=r"$E_\mathrm{b}/N_0$ [dB]"
)
ESN0 = _PerSymbol(
    "esn0_db", "Es/N0 [dB]", -MAX_DB, MAX_DB, heading="Es/N0", latex=r"$E_\mathrm{s}/N_0$ [dB]"
)
CROSSOVER = Axis("bsc", "Crossover probability", 0, 1, heading="BSC p", logarithmic=True)
ERASURE = Axis("bec", "Erasure probability", 0, 1, heading="BEC p", logarithmic=True)

AXES = {axis.name: axis for axis in (EBN0, ESN0, CROSSOVER, ERASURE)}
# The channel that each of them means when no other is named.
USUAL_CHANNELS = {"ebn0_db": "awgn", "esn0_db": "awgn", "bsc": "bsc", "bec": "bec"}


def axis_named(name: str, style: str = "") -> Axis:
    """One of our axes, or a user's from the ``style`` that results remember of it."""
    if name in AXES or not style:
        return AXES.get(name) or Axis(name)
    label, heading, logarithmic = json.loads(style)
    return Axis(name, str(label), heading=str(heading), logarithmic=bool(logarithmic))
