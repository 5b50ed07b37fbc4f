"""Lemma 1, the size of BLTA, and the chances of drawing an invertible matrix."""

from collections.abc import Callable
from functools import reduce
from itertools import combinations, product

import numpy as np
from sympy import Expr, Rational
from sympy.combinatorics import PermutationGroup

from ...algebra import (
    BLTA,
    AffineMap,
    Factorization,
    all_profiles,
    blt_probability,
    factorize,
    gl_probability,
    order_formula,
)
from ...algebra.groups import Profile
from ..kernels import factors, products
from .claims import Outcome, refuted
from .linear_group import invertible_within, lower_pattern, pack, unpack
from .stabilizers import block_permutations

Formula = Callable[[Profile], Expr]


def lta_generators(n: int) -> list[AffineMap]:
    """Each x_i ↦ x_i + 1, and each x_i ↦ x_i + x_j for j < i."""
    identity = np.eye(n, dtype=np.uint8)
    shears = (np.outer(identity[i], identity[j]) for j, i in combinations(range(n), 2))
    return [AffineMap(identity, b) for b in identity] + [AffineMap(identity + e) for e in shears]


def join_order(n: int, triangular: Callable[[int], list[AffineMap]] = lta_generators) -> Outcome:
    """⟨P_s(n), LTA⟩ lies in BLTA, and by Schreier–Sims on the positions it is as large."""
    cases = 0
    for profile in reversed(list(all_profiles(n))):
        cases += 1
        group = BLTA(profile)
        maps = [*triangular(n), *map(AffineMap.from_variable_permutation, group.adjacent_swaps)]
        order = PermutationGroup([m.to_sympy() for m in maps]).order()
        if order != (expected := order_formula(profile).doit()):
            text = f"for the profile {profile}, the join has order {order}, not {expected}"
            return refuted(cases, text, profile=profile)
        for mapping in maps:
            if mapping not in group:
                text = f"for the profile {profile}, the join has {mapping}, which is not in BLTA"
                return refuted(cases, text, profile=profile, map=mapping)
    return Outcome(cases)


def matrices_factorize(n: int, pattern: Callable[[Profile], int] = lower_pattern) -> Outcome:
    """Each invertible matrix of the pattern is P1·L1·P2·L2·P3, with factors of the right shape."""
    cases, identity = 0, pack(np.eye(n, dtype=np.uint8))
    upper = ~lower_pattern((1,) * n)
    for profile in reversed(list(all_profiles(n))):
        shuffles = [_permutation_matrix(pi) for pi in block_permutations(profile)]
        reversal = _permutation_matrix(max(block_permutations(profile)))
        for matrices in invertible_within(pattern(profile), n):
            cases += len(matrices)
            found = factors(matrices, reversal, n)
            valid = reduce(lambda a, b: products(a, b, n), found) == matrices
            valid &= np.isin(found[::2], shuffles, kind="sort").all(axis=0)
            valid &= (found[1::2] & (upper | identity) == identity).all(axis=0)
            if not valid.all():
                return _no_factors(cases, profile, unpack(matrices[~valid][0], n))
    return Outcome(cases)


def maps_factorize(
    n: int, algorithm: Callable[[AffineMap, BLTA], Factorization] = factorize
) -> Outcome:
    """The same with every translation, for the readable ``factorize``."""
    cases, lta = 0, BLTA.lta(n)
    for profile in reversed(list(all_profiles(n))):
        shuffles = set(map(AffineMap.from_variable_permutation, block_permutations(profile)))
        matrices = np.concatenate(invertible_within(lower_pattern(profile), n))
        for matrix, translation in product(matrices, product((0, 1), repeat=n)):
            cases += 1
            mapping = AffineMap(unpack(matrix, n).matrix, translation)
            found = algorithm(mapping, BLTA(profile))
            shaped = shuffles >= {found.p1, found.p2, found.p3} and found.l1 in lta
            if not (shaped and found.l2 in lta and found.product == mapping):
                return _no_factors(cases, profile, mapping)
    return Outcome(cases)


def _permutation_matrix(images: tuple[int, ...]) -> int:
    return pack(AffineMap.from_variable_permutation(images).matrix)


def _no_factors(cases: int, profile: Profile, mapping: AffineMap) -> Outcome:
    text = f"for the profile {profile}, {mapping} does not factorise"
    return refuted(cases, text, profile=profile, map=mapping)


def blta_size(n: int, formula: Callable[..., Expr] = order_formula) -> Outcome:
    """Both forms of the formula, and ``BLTA.order``, give 2^n times the counted matrices."""

    def answers(profile: Profile) -> list[Expr | int]:
        forms = [formula(profile, form).doit() for form in ("rows", "blocks")]
        return [*forms, BLTA(profile).order]

    return _against_counts(n, "the order", answers, lambda invertible, _: invertible << n)


def probabilities(
    n: int, blt: Formula = blt_probability, gl: Callable[[int], Expr] = gl_probability
) -> Outcome:
    """Both formulas give the counted share of invertible matrices, and obey their lower bounds."""

    def answers(profile: Profile) -> list[Expr | int]:
        return [blt(profile).doit(), *([gl(n).doit()] if profile == (n,) else [])]

    outcome = _against_counts(n, "the share of invertible matrices", answers, Rational)
    for profile in [] if outcome.counterexample else all_profiles(n):
        bound = Rational(28878, 100_000) if profile == (n,) else Rational(1, 2**n)
        if (share := answers(profile)[0]) < bound:
            text = f"for the profile {profile}, the share {share} is below the bound {bound}"
            return refuted(outcome.cases, text, profile=profile)
    return outcome


def _against_counts(
    n: int,
    what: str,
    answers: Callable[[Profile], list[Expr | int]],
    truth: Callable[[int, int], object],
) -> Outcome:
    """Compare, for each profile, with a function of the invertible and of all matrices."""
    cases = 0
    for profile in reversed(list(all_profiles(n))):
        pattern = lower_pattern(profile)
        matrices = 1 << pattern.bit_count()
        cases += matrices
        counted = truth(sum(map(len, invertible_within(pattern, n))), matrices)
        for answer in answers(profile):
            if answer != counted:
                text = f"for the profile {profile}, {what} is {counted} by counting, not {answer}"
                return refuted(cases, text, profile=profile)
    return Outcome(cases)
