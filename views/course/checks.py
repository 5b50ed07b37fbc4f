"""The checks of the lessons' exercises: ``check(your_function)`` says how it fared.

Each check tries the function on many cases and holds its answers against the library.
"""

import math
import warnings
from collections.abc import Callable, Iterator
from copy import deepcopy
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from sympy.combinatorics import Permutation

from polaraut.algebra import (
    BLTA,
    DecreasingCodes,
    Monomial,
    MonomialCode,
    all_profiles,
    parse_code,
    stabilizes,
)
from polaraut.decoding import (
    Channel,
    EnsembleDecoder,
    FewClassesWarning,
    FixedEnsemble,
    MLDecoder,
    SCDecoder,
    clopper_pearson,
    simulate,
)
from polaraut.support import shorten


class Case(NamedTuple):
    """Arguments for an exercise's function, and a judge that finds fault with its answer."""

    arguments: tuple[Any, ...]
    judge: Callable[[Any], str | None]


Cases = Iterator[Case]
EXERCISES: dict[str, Callable[[], Cases]] = {}


def check(function: Callable[..., Any]) -> None:
    """Print whether an exercise is unsolved, right, or wrong and where. It never stops a run."""
    name = getattr(function, "__name__", None)
    if name not in EXERCISES:
        print("✗ Pass the exercise's function itself, under its given name, as in check(row_of).")
        return
    count = 0
    for arguments, judge in EXERCISES[name]():
        call = f"{name}({', '.join(map(_brief, arguments))})"
        try:
            answer = function(*deepcopy(arguments))
            if answer is ...:
                print(f"○ {name} is waiting for you: replace the three dots and run this again.")
                return
            fault = judge(answer)
        except Exception as error:
            print(f"✗ Not yet: {call} led to {type(error).__name__}: {error}")
            return
        if fault:
            print(f"✗ Not yet: {call} gave {_brief(answer)}, but {fault}.")
            return
        count += 1
    print(f"✓ {name} is right" + (f" in all {count} cases." if count > 1 else "."))


def _brief(value: Any) -> str:
    return shorten(value.round(2).tolist() if isinstance(value, np.ndarray) else value)


def _exercise(cases: Callable[[], Cases]) -> Callable[[], Cases]:
    EXERCISES[cases.__name__] = cases
    return cases


def _expecting(expected: Any, *arguments: Any) -> Case:
    def judge(answer: Any) -> str | None:
        if isinstance(expected, float):
            right = math.isclose(answer, expected)
        elif isinstance(expected, list | tuple | np.ndarray):
            right = np.array_equal(answer, expected)
        else:
            right = answer == expected
        return None if right else f"it should give {_brief(expected)}"

    return Case(arguments, judge)


def _monomials(*counts: int) -> list[Monomial]:
    return [Monomial.from_row(row, n) for n in counts for row in reversed(range(1 << n))]


def _noisy_words(count: int, length: int) -> np.ndarray:
    return np.random.default_rng(0).normal(0.5, 2, (count, length))


# Lesson 1


@_exercise
def row_of() -> Cases:
    for f in _monomials(3, 4, 5):
        yield _expecting(f.row, list(f.indices), f.n)


@_exercise
def evaluate() -> Cases:
    for f in _monomials(2, 3, 4):
        yield _expecting(f.evaluations, list(f.indices), f.n)


@_exercise
def min_distance() -> Cases:
    for mask in range(1, 256):
        code = MonomialCode(8, mask)
        yield _expecting(code.min_distance, list(code.information_set))
    code = parse_code("256:31,57")
    yield _expecting(code.min_distance, list(code.information_set))


# Lesson 2


@_exercise
def precedes() -> Cases:
    for f, g in product(_monomials(5), repeat=2):
        yield _expecting(f <= g, list(f.indices), list(g.indices))


@_exercise
def generators() -> Cases:
    for code in DecreasingCodes(32):
        yield _expecting(list(code.generators), list(code.monomials))


@_exercise
def best_distance() -> Cases:
    for length in (8, 16, 32):
        for dimension in range(1, length + 1):
            # The K heaviest rows leave the largest possible weight for the lightest of them.
            weights = sorted(1 << row.bit_count() for row in range(length))
            yield _expecting(weights[-dimension], length, dimension)


# Lesson 3


@_exercise
def is_stabilized() -> Cases:
    for code, pi in product(DecreasingCodes(16), ([1, 0, 2, 3], [0, 2, 3, 1], [2, 3, 0, 1])):
        yield _expecting(stabilizes(pi, code), code, Permutation(pi))


@_exercise
def block_sizes() -> Cases:
    for code in DecreasingCodes(32):
        yield _expecting(list(code.profile), code)


@_exercise
def counterexample() -> Cases:
    def judge(monomials: list[Monomial]) -> str | None:
        if not stabilizes(Permutation(0, 2), monomials):
            return "(0,2) does not stabilise that set"
        return "(0,1) stabilises it too" if stabilizes(Permutation(0, 1), monomials) else None

    yield Case((), judge)


# Lesson 4


@_exercise
def blta_order() -> Cases:
    for n in range(1, 7):
        for profile in all_profiles(n):
            yield _expecting(BLTA(profile).order, list(profile))


@_exercise
def decode_under() -> Cases:
    code = parse_code("rm:2,5")
    decoder = SCDecoder(code)
    for seed, llrs in enumerate(_noisy_words(20, code.length)):
        mapping = code.affine_group.sample(seed)
        branch = EnsembleDecoder(decoder, FixedEnsemble(code, [mapping]))
        yield _expecting(branch.decode(llrs), decoder, mapping, llrs)


@_exercise
def likeliest() -> Cases:
    code = parse_code("rm:1,3")
    words = code.encode(list(product((0, 1), repeat=code.dimension))).astype(int)
    for llrs in _noisy_words(40, code.length):
        yield _expecting(MLDecoder(code).decode(llrs), words, llrs)


# Lesson 5


@_exercise
def noise_variance() -> Cases:
    for ebn0_db, rate in product((0.0, 2.5, -1.0), (0.5, 0.25, 0.9)):
        yield _expecting(1 / (2 * Channel("ebn0_db", ebn0_db).esn0(rate)), ebn0_db, rate)


@_exercise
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


@_exercise
def my_code() -> Cases:
    def judge(answer: MonomialCode | str) -> str | None:
        code = parse_code(answer) if isinstance(answer, str) else answer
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
