"""The cases of each exercise, in the order of the lessons. The library gives the right answers."""

import math
import warnings
from itertools import permutations, product

import numpy as np
from sympy.combinatorics import Permutation

from ...algebra import (
    BLTA,
    DecreasingCodes,
    Monomial,
    MonomialCode,
    Polynomial,
    WeightDistribution,
    all_profiles,
    interval_profile,
    stabilizes,
)
from ...algebra.codes import as_code
from ...decoding import (
    Channel,
    EnsembleDecoder,
    FewClassesWarning,
    FixedEnsemble,
    MLDecoder,
    SCDecoder,
    clopper_pearson,
    density_evolution,
    simulate,
)
from .cases import EXERCISES as EXERCISES, Case, Cases, exercise, expecting


def _noisy_words(count: int, length: int) -> np.ndarray:
    return np.random.default_rng(0).normal(0.5, 2, (count, length))


def _erasures(n: int, erasure: float) -> np.ndarray:
    """SC guesses an erased bit, so it errs half as often as that is erased."""
    everything = MonomialCode.from_frozen_set(1 << n, [])
    return 2 * density_evolution(everything, bec=erasure, rule="min-sum")[0].row_errors


@exercise
def erasure_of() -> Cases:
    for n, erasure in product((1, 3, 4), (0.5, 0.3)):
        for row, expected in enumerate(_erasures(n, erasure)):
            yield expecting(float(expected), row, n, erasure, within=1e-9)


@exercise
def most_bits() -> Cases:
    for n, erasure in product((4, 8), (0.5, 0.3)):
        best = np.sort(_erasures(n, erasure))
        for bler in (0.1, 1e-3):
            most = max(k for k in range(len(best) + 1) if best[:k].sum() <= bler)
            yield expecting(most, n, erasure, bler)


@exercise
def exact_f() -> Cases:
    for a, b in product((2.0, -0.5, 0.0, 6.0), (1.0, -2.0)):
        yield expecting(2 * math.atanh(math.tanh(a / 2) * math.tanh(b / 2)), a, b, within=1e-9)


@exercise
def sc() -> Cases:
    for code in map(as_code, ("2:1", "4:1", "rm:1,3", "rm:2,5")):
        for llrs in _noisy_words(10, code.length):
            yield expecting(SCDecoder(code, "min-sum").decode(llrs), llrs, code.information_flags)


@exercise
def misleading_llrs() -> Cases:
    def judge(llrs: list[float]) -> str | None:
        code, given = MonomialCode.from_information_set(4, [1]), np.array(llrs, float)
        if given.shape != (4,) or min(given[2:]) <= 0:
            return "it should give four LLRs, of which the last two are positive"
        found, best = SCDecoder(code, "min-sum").decode(given), MLDecoder(code).decode(given)
        return None if found @ given > best @ given else f"SC's word {found} is a likeliest one"

    yield Case((), judge)


@exercise
def degree() -> Cases:
    for values in product((0, 1), repeat=8):
        terms = Polynomial.from_codeword(values[::-1]).monomials
        yield expecting(max((f.degree for f in terms), default=-1), list(values))


@exercise
def best_distance() -> Cases:
    for dimension in range(1, 33):
        distances = (code.min_distance or 0 for code in DecreasingCodes(32, dimension))
        yield expecting(max(distances), 32, dimension)
    for dimension, distance in (386, 64), (387, 32):  # RM(4,10), and one row more
        yield expecting(distance, 1024, dimension)


@exercise
def precedes() -> Cases:
    monomials = [Monomial.from_row(row, 5) for row in reversed(range(32))]
    for f, g in product(monomials, repeat=2):
        yield expecting(f <= g, list(f.indices), list(g.indices))


@exercise
def rows_that_swap() -> Cases:
    def judge(rows: tuple[int, int]) -> str | None:
        first, second = rows
        low, high = (_erasures(5, erasure) for erasure in (0.1, 0.9))
        swap = (low[first] - low[second]) * (high[first] - high[second]) < 0
        return None if swap else "the same row is the better on both channels"

    yield Case((), judge)


@exercise
def interval_sizes() -> Cases:
    for images in map(list, permutations(range(5))):
        yield expecting(list(interval_profile(Permutation(images))), images)


@exercise
def block_sizes() -> Cases:
    for code in DecreasingCodes(32):
        yield expecting(list(code.profile), code)


@exercise
def counterexample() -> Cases:
    def judge(monomials: list[Monomial]) -> str | None:
        if not stabilizes(Permutation(0, 2), monomials):
            return "(0,2) does not stabilise that set"
        return "(0,1) stabilises it too" if stabilizes(Permutation(0, 1), monomials) else None

    yield Case((), judge)


@exercise
def blta_order() -> Cases:
    for n in range(1, 7):
        for profile in all_profiles(n):
            yield expecting(BLTA(profile).order, list(profile))


@exercise
def ensemble() -> Cases:
    code = as_code("rm:2,5")
    maps = FixedEnsemble(code, code.affine_group.sample(count=4, rng=0))
    decoder = EnsembleDecoder(branch := SCDecoder(code), maps)

    def case(llrs: np.ndarray) -> Case:
        def judge(word: np.ndarray) -> str | None:
            if np.shape(word) != llrs.shape or not code.is_codeword(word):
                return "that is not one codeword"
            cost, least = ((it != (llrs < 0)) @ abs(llrs) for it in (word, decoder.decode(llrs)))
            if not math.isclose(cost, least):
                return f"that costs {cost:.2f}, and the cheapest candidate costs {least:.2f}"
            return None

        return Case((branch, list(maps.permutations), llrs), judge)

    yield from map(case, _noisy_words(30, code.length))


@exercise
def noise_variance() -> Cases:
    for ebn0_db, rate in product((0.0, 2.5, -1.0), (0.5, 0.25, 0.9)):
        yield expecting(1 / (2 * Channel("ebn0_db", ebn0_db).esn0(rate)), ebn0_db, rate)


@exercise
def frames_needed() -> Cases:
    def case(bler: float) -> Case:
        def judge(frames: int) -> str | None:
            if frames != int(frames) or frames < 1:
                return "frames come in positive whole numbers"
            if (limit := clopper_pearson(0, frames)[1]) > bler:
                return f"the interval then still reaches {limit:.6g}"
            return "fewer would do" if clopper_pearson(0, frames - 1)[1] <= bler else None

        return Case((bler,), judge)

    yield from map(case, (0.1, 0.01, 1e-3, 1e-5))


@exercise
def my_code() -> Cases:
    def judge(answer: MonomialCode | str) -> str | None:
        code = as_code(answer)
        if (code.length, code.dimension) != (128, 80):
            return f"that is a ({code.length}, {code.dimension}) code"
        with warnings.catch_warnings(action="ignore", category=FewClassesWarning):
            mine, rival = (
                simulate(one, "aut-sc:8", 4, errors=300, frames=10**6, seed=5)[0]
                for one in (code, "bhattacharyya:128,80,1")
            )
        if mine.ci_high < rival.ci_low:
            return None
        return f"its error rate, {mine.bler:.2e}, is not clearly below {rival.bler:.2e}"

    yield Case((), judge)


@exercise
def ml_need() -> Cases:
    grid = np.arange(0, 20, 0.001)
    for (distance, count), bler in product([(16, 2604), (8, 620), (4, 1)], (1e-3, 1e-9)):
        lightest = WeightDistribution(64, 32, {0: 1, distance: count}, distance, "given")
        need = float(grid[np.argmax(lightest.union_bound(grid) <= bler)])
        yield expecting(need, distance, count, 0.5, bler, within=0.02)


@exercise
def crossing_codes() -> Cases:
    def judge(answer: tuple[MonomialCode | str, ...]) -> str | None:
        codes = list(map(as_code, answer))
        if len(codes) != 2 or not all(code in DecreasingCodes(64, 22) for code in codes):
            return "these are not two decreasing (64,22) codes"
        (a, b), (c, d) = (density_evolution(code, [2, 8], rule="min-sum") for code in codes)
        if a.upper >= c.upper:
            return "the first is not the better at 2 dB"
        return None if 10 * d.upper <= b.upper else "the second is not ten times better at 8 dB"

    yield Case((), judge)
