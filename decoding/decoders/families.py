"""The table of decoder families, and the spelling of a decoder's name.

The help, the error messages and the explorer all read this table. It imports no decoder, so that
they stay quick. Other packages add to it through entry points.
"""

import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pkgutil import resolve_name
from typing import Any, NamedTuple

from ...support import InputError, parse_integer, parse_real, shorten

ENTRY_POINTS = "polaraut.decoders"


class Option(NamedTuple):
    """One number or ``key=value`` in a decoder's name. With no example, it takes no value."""

    name: str
    example: str
    summary: str = ""
    read: Callable[[str, str], Any] = lambda text, what: text.lower()
    """Makes the value of its text. It is told what to call that in an error."""

    @property
    def spelling(self) -> str:
        """The option with its example."""
        return f"{self.name}={self.example}" if self.example else self.name


@dataclass(frozen=True)
class DecoderFamily:
    """The decoders whose names are ``family:NUMBERxNUMBER,key=value``."""

    name: str
    summary: str
    maker: "str | Callable[..., Any] | DecoderFamily"
    """A class or function, or its place in this folder; for an ensemble, its branch's family.

    It is called with the code, then by keyword with the numbers, the options, and ``rule`` if it
    takes that.
    """
    numbers: tuple[Option, ...] = ()
    options: tuple[Option, ...] = ()
    title: str | None = None
    """What the explorer calls it, with {} for its size. It offers only those that have a title."""

    @property
    def example(self) -> str:
        """A name in this family."""
        numbers = "x".join(number.example for number in self.numbers)
        return f"{self.name}:{numbers}" if numbers else self.name

    @property
    def is_ensemble(self) -> bool:
        """Whether it runs another family under several maps."""
        return isinstance(self.maker, DecoderFamily)

    @cached_property
    def function(self) -> Callable[..., Any]:
        """The maker of a family that is no ensemble, imported."""
        maker: Any = self.maker
        return resolve_name(f"{__package__}.{maker}") if isinstance(maker, str) else maker

    @cached_property
    def defaults(self) -> dict[str, Any]:
        """That function's parameters after the code, with their defaults."""
        _, *parameters = inspect.signature(self.function).parameters.values()
        return {p.name: None if p.default is p.empty else p.default for p in parameters}


def _size(name: str, example: int) -> Option:
    return Option(name, str(example), read=parse_integer)


def _text(text: str, what: str) -> str:
    return text


_CRC = Option("crc", "11", "the same as +crc=11 after the code's name")
_CHECK = Option("check", "tree", "enforce the CRC in the tree, instead of testing it at the end")
_ADAPTIVE = Option(
    "adaptive",
    "",
    "SC first, then longer lists, until a word passes the CRC",
    lambda text, what: True,
)
_FIXED_POINT = (
    Option("bits", "8", "fixed point with 2 to 16 bits, which implies min-sum", parse_integer),
    Option("step", "0.5", "the LLR of one step in fixed point", parse_real),
)
STOP_OPTIONS = (
    Option("agree", "3", "stop once so many branches have given the best word", parse_integer),
    Option("metric", "30", "stop at a word that goes against LLRs of at most this sum", parse_real),
)
ENSEMBLE_OPTIONS = (
    Option("from", "classes", "maps from blta, lta, stages, classes, affine, shears or full"),
    Option("fixed", "7", "one draw of maps for all frames, by this seed", parse_integer),
    Option("file", "maps.json", "saved maps; this option comes last", _text),
)


def ensemble_of(branch: DecoderFamily, title: str | None = None) -> DecoderFamily:
    """The family aut-NAME. Its first number counts the branches, and the rest are a branch's."""
    numbers = _size("branches", 8), *branch.numbers
    # A permuted word fails its CRC, so that belongs to the code.
    kept = (o for o in branch.options if o.name != "crc" and o not in (_CHECK, _ADAPTIVE))
    options = *STOP_OPTIONS, *ENSEMBLE_OPTIONS, *kept
    summary = f"an ensemble of {branch.name} decoders"
    return DecoderFamily(f"aut-{branch.name}", summary, branch, numbers, options, title)


_SC = DecoderFamily("sc", "successive cancellation", "sc:SCDecoder", (), _FIXED_POINT, "SC")
_SCL = DecoderFamily(
    "scl",
    "SC with a list",
    "scl:SCLDecoder",
    (_size("list_size", 8),),
    (_CRC, _CHECK, _ADAPTIVE, *_FIXED_POINT),
    "SCL-{}",
)
_BP = DecoderFamily("bp", "belief propagation", "bp:BPDecoder", (_size("iterations", 50),))

FAMILIES: Mapping[str, DecoderFamily] = {
    family.name: family
    for family in [
        _SC,
        ensemble_of(_SC, "Aut-{}-SC"),
        _SCL,
        ensemble_of(_SCL),
        _BP,
        ensemble_of(_BP),
        DecoderFamily("osd", "ordered statistics", "osd:OSDDecoder", (_size("order", 4),)),
        DecoderFamily("ml", "maximum likelihood", "osd:MLDecoder"),
    ]
}


def find_family(name: str) -> DecoderFamily:
    """Our family of this name, or else an installed package's, or the ensemble of that."""
    if name in FAMILIES:
        return FAMILIES[name]
    from ...support import load_plugin, plugin_names

    if maker := load_plugin(ENTRY_POINTS, name):
        return _family_of(name, maker)
    branch = name.removeprefix("aut-")
    if branch not in FAMILIES and (maker := load_plugin(ENTRY_POINTS, branch)):
        return ensemble_of(_family_of(branch, maker))
    known = [family.example for family in FAMILIES.values()] + plugin_names(ENTRY_POINTS)
    raise InputError(f"unknown; use one of {', '.join(dict.fromkeys(known))}")


def _family_of(name: str, maker: Callable[..., Any]) -> DecoderFamily:
    """After the code, a required parameter is a number, and one with a default is an option."""
    numbers, options = [], []
    for p in list(inspect.signature(maker).parameters.values())[1:]:
        if p.name == "rule" or p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            continue
        if p.default is p.empty:
            numbers.append(Option(p.name, p.name.upper(), read=_number))
        else:
            read = _READERS.get(type(p.default), _number_or_text)
            options.append(Option(p.name, str(p.default) or "TEXT", read=read))
    return DecoderFamily(name, "from an installed package", maker, tuple(numbers), tuple(options))


def _real(text: str, what: str) -> float:
    if not math.isfinite(number := parse_real(text, what)):
        raise InputError(f"{what} must be a finite number, not {shorten(text)}")
    return number


def _number(text: str, what: str) -> float:
    return parse_integer(text, what) if text.removeprefix("-").isdigit() else _real(text, what)


def _number_or_text(text: str, what: str) -> float | str:
    try:
        return _number(text, what)
    except InputError:
        return text


def _flag(text: str, what: str) -> bool:
    if text.lower() not in ("true", "false"):
        raise InputError(f"{what} must be true or false, not {shorten(text)}")
    return text.lower() == "true"


_READERS = {bool: _flag, int: _number, float: _real, str: _text}


class DecoderName(NamedTuple):
    """A decoder's name, taken apart."""

    family: DecoderFamily
    numbers: list[Any]
    options: dict[str, Any]

    def __str__(self) -> str:
        numbers = "x".join(map(str, self.numbers))
        options = "".join(f",{key}={value}" for key, value in self.options.items())
        return self.family.name + (numbers and f":{numbers}") + options


def family_name(name: str) -> str:
    """The first word of a decoder's name."""
    return name.strip().lower().partition(",")[0].partition(":")[0]


def split_name(name: str) -> DecoderName:
    """A name's family, numbers and options. A file's path is all that follows ``file=``."""
    family = find_family(family_name(name))
    name, has_file, path = name.strip().partition(",file=")
    head, *settings = name.split(",")
    _, colon, numbers = head.lower().partition(":")
    fields = numbers.split("x") if colon else []
    if len(fields) != len(family.numbers):
        raise InputError(f"write it like {family.example}")
    allowed, options = {option.name.lower(): option for option in family.options}, {}
    for setting in [*settings, *([f"file={path}"] if has_file else [])]:
        key, equals, value = setting.partition("=")
        option = allowed.get(key.lower())
        if not option and family_name(key) in FAMILIES:
            raise InputError("it names several decoders: give each its own --decoder")
        if not option or option.name in options or (not value if option.example else equals):
            raise _bad_option(family, setting)
        options[option.name] = option.read(value, f"the value of {option.name}=")
    pairs = zip(family.numbers, fields, strict=True)
    return DecoderName(
        family, [n.read(text, n.name.replace("_", " ")) for n, text in pairs], options
    )


def _bad_option(family: DecoderFamily, setting: str) -> InputError:
    takes = ", ".join(f"{o.name}=…" if o.example else o.name for o in family.options)
    cause = f"cannot use the option {shorten(setting)}: {family.name} takes {takes or 'no option'}"
    names = [option.name.lower() for option in family.options]
    if setting.lower().partition("=")[0] == "crc" and "crc" not in names:
        cause += f"; a CRC belongs to the code, as in CODE+{setting}"
    return InputError(cause)


def decoder_help() -> list[tuple[str, str]]:
    """Each family's example and each option's, with what it means."""
    lines = []
    for family in FAMILIES.values():
        numbers = " x ".join(number.name.replace("_", " ") for number in family.numbers)
        lines.append((family.example, family.summary + (numbers and f" ({numbers})")))
    from ...support import plugin_names

    installed = [name for name in plugin_names(ENTRY_POINTS) if name not in FAMILIES]
    lines += [(name, f"from an installed package, as is aut-{name}") for name in installed]
    takers: dict[Option, list[str]] = {}
    for family in FAMILIES.values():
        for option in family.options:
            takers.setdefault(option, []).append(family.name)
    for option, names in takers.items():
        lines.append((f",{option.spelling}", f"{option.summary} ({', '.join(names)})"))
    return lines
