"""Which maps SC decoding absorbs. These checks decode random words, so a pass is not a proof."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from ...algebra import BLTA, AffineMap, DecreasingCodes, MonomialCode
from ...algebra.automorphisms import Rule, absorbed_group
from ...decoding import Decoder, parse_decoder
from .census import decreasing_family
from .claims import Outcome, refuted

Llrs = NDArray[np.float64]

SEED = 0
CODES = 200
"""How many codes ``lta_absorbed`` draws at a length that has more."""
MAPS = 4
WORDS = 64
SEARCH_ROUNDS = 100
"""How many batches of words may be needed to show that a map is not absorbed."""


def lta_absorbed(
    n: int, group: Callable[[MonomialCode], BLTA] = lambda code: BLTA.lta(code.n)
) -> Outcome:
    """Permuting by a map of the group, decoding and permuting back is the same as decoding."""
    rng, everything = np.random.default_rng([SEED, n]), DecreasingCodes(1 << n)
    codes = everything if everything.count() <= CODES else everything.sample(CODES, rng)
    cases = 0
    for code, rule in product(sorted(codes, key=lambda code: code.dimension), get_args(Rule)):
        decoder = parse_decoder("sc", code, rule=rule)
        for mapping in (group(code).sample(rng) for _ in range(MAPS)):
            cases += WORDS
            if (llrs := telling_word(decoder, mapping, rng)) is not None:
                return _not_absorbed(cases, code, rule, mapping, llrs)
    return Outcome(cases)


def sc_classes(n: int, absorbed: Callable[[MonomialCode, str], BLTA] = absorbed_group) -> Outcome:
    """SC absorbs the maps of ``absorbed_group``, and no other affine automorphism."""
    rng, cases = np.random.default_rng([SEED, n]), 0
    for code, rule in product(decreasing_family(1 << n), get_args(Rule)):
        decoder, group = parse_decoder("sc", code, rule=rule), absorbed(code, rule)
        for mapping in _test_maps(code.affine_group, group, rng):
            llrs = None
            for _ in range(1 if mapping in group else SEARCH_ROUNDS):
                cases += WORDS
                if (llrs := telling_word(decoder, mapping, rng)) is not None:
                    break
            if mapping in group and llrs is not None:
                return _not_absorbed(cases, code, rule, mapping, llrs)
            if mapping not in group and llrs is None:
                text = (
                    f"{mapping} is outside the absorbed group of {code}, but changed the output "
                    f"of {rule} SC for none of {SEARCH_ROUNDS * WORDS} words"
                )
                return refuted(cases, text, code=code, rule=rule, map=mapping)
    return Outcome(cases)


def _test_maps(whole: BLTA, part: BLTA, rng: np.random.Generator) -> Iterator[AffineMap]:
    """The adjacent swaps, which decide any group between LTA and the whole, then random maps."""
    yield from map(AffineMap.from_variable_permutation, whole.adjacent_swaps)
    for group in dict.fromkeys([part, whole]):
        yield from (group.sample(rng) for _ in range(MAPS // 2))


def telling_word(decoder: Decoder, mapping: AffineMap, rng: np.random.Generator) -> Llrs | None:
    """From one batch of random LLRs, a word whose decoding the map changes, if there is any.

    Rounding may break a near-tie either way. So a word counts only if the two outputs stay as they
    are when it is shaken by far more than the rounding error.
    """
    table = mapping.permutation

    def outputs(llrs: Llrs) -> NDArray[np.uint8]:
        return np.stack([decoder.decode(llrs)[:, table], decoder.decode(llrs[:, table])], axis=1)

    words = rng.normal(size=(WORDS, len(table))) * rng.uniform(1, 8, (WORDS, 1))
    decoded = outputs(words)
    for k in np.flatnonzero((decoded[:, 0] != decoded[:, 1]).any(axis=1)):
        shaken = words[k] + rng.normal(0, 1e-3, (32, len(table)))
        if (outputs(shaken) == decoded[k]).all():
            return words[k]
    return None


def _not_absorbed(
    cases: int, code: MonomialCode, rule: str, mapping: AffineMap, llrs: Llrs
) -> Outcome:
    text = f"{mapping} changes the output of {rule} SC for {code}"
    return refuted(cases, text, code=code, rule=rule, map=mapping, llrs=llrs.tolist())
