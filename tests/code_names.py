"""A Hypothesis strategy for the names of small codes, drawn from the parser's own tables."""

from hypothesis import strategies as st

from polaraut.algebra.codes.modified import MODIFIERS
from polaraut.algebra.codes.names import _FAMILIES

_exponents = st.integers(0, 5)
_lengths = st.sampled_from([16, 32, 8]) | st.integers(1, 40)
_decibels = st.sampled_from([0, 2.5, -3, 50, -50])


def _sized(*more):
    """N, then a K that fits, and then the further fields. The middle rates come most often."""

    def fields(length):
        dimensions = st.integers(length // 4, 3 * length // 4) | st.integers(0, length)
        return st.tuples(st.just(length), dimensions, *more)

    return _lengths.flatmap(fields)


def _chains(most_payload, check_bits, *more):
    """A and E of a 5G chain, which may be shortened, punctured or repeated."""
    return st.integers(12, most_payload).flatmap(
        lambda a: st.tuples(st.just(a), st.integers(a + check_bits, a + check_bits + 60), *more)
    )


def _masks(n):
    return st.tuples(st.just(1 << n), st.integers(0, 2 ** (1 << n) - 1).map("{:x}".format))


FIELDS = {
    "rm": _exponents.flatmap(lambda n: st.tuples(st.integers(0, n), st.just(n))),
    "bec": _sized(st.sampled_from([0.5, 0.1, 0.999])),
    "bhattacharyya": _sized(_decibels),
    "ga": _sized(_decibels),
    "de": _sized(_decibels),
    "bsc": _sized(st.sampled_from([0.05, 0.3, 1e-9])),
    "pw": _sized(),
    "5g": _sized(),
    "mask": _exponents.flatmap(_masks),
    "nr-uci": _chains(22, 11),
    "nr-dci": _chains(16, 24) | _chains(16, 24, st.sampled_from([17, "0xffff"])),
    "nr-bch": st.just(()),
    "bch": st.sampled_from([(15, 7), (3, 1), (7, 4), (15, 5), (15, 11), (31, 16), (31, 21)]),
    "ebch": st.sampled_from([(16, 7), (4, 1), (8, 4), (16, 5), (16, 11), (32, 16), (32, 21)]),
    "atlas": st.sampled_from([(64, 16), (64, 48)]),
}
"""For each family, what may follow its colon."""

VALUES = {
    "crc": st.sampled_from(["0x3", "0x7", "0xb", "6", "3:0x3"]),
    "pac": st.sampled_from(["133", "3", "13", "1", "0b111"]),
    "shorten": st.sampled_from([1, 2, 3, 8, 0]),
    "puncture": st.sampled_from([1, 2, 3, 8, 0]),
    "systematic": st.just(""),
}
"""For each modifier, what may follow its equals sign."""


@st.composite
def _constructions(draw):
    family = draw(st.sampled_from([None, *_FAMILIES]))
    if family is None:  # the form N:ROW,ROW,…
        length = 1 << draw(_exponents)
        rows = draw(st.lists(st.integers(0, length - 1), max_size=3, unique=True))
        return f"{length}:{','.join(map(str, rows))}"
    return f"{family}:{','.join(map(str, draw(FIELDS[family])))}".removesuffix(":")


@st.composite
def _modifiers(draw):
    key = draw(st.sampled_from(list(MODIFIERS)))
    return f"+{key}={draw(VALUES[key])}".removesuffix("=")


@st.composite
def code_names(draw, most_modifiers=4):
    """The name of a small code of any family, with modifiers in any order.

    The part before the modifiers is always valid, but ``parse_code`` may refuse the modifiers.
    The length may be 1 and the dimension 0. The length is at most 100, but for ``nr-bch``.
    """
    count = draw(st.integers(0, most_modifiers))
    return draw(_constructions()) + "".join(draw(_modifiers()) for _ in range(count))
