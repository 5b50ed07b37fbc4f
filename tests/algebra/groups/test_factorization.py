import pytest
import sympy
from hypothesis import given, strategies as st
from strategies import seeds

from polaraut.algebra import (
    BLTA,
    InputError,
    all_profiles,
    blt_probability,
    factorize,
    gl_probability,
    order_formula,
)

profiles = st.lists(st.integers(1, 5), max_size=4)


@given(profiles, seeds)
def test_the_factors_have_their_shapes_and_multiply_back(profile, seed):
    group = BLTA(profile)
    mapping = group.sample(seed)
    found = factorize(mapping, group)
    assert found.product == mapping == factorize(mapping).product
    assert found.l1 in BLTA.lta(group.n) and found.l2 in BLTA.lta(group.n)
    for p in found[::2]:
        assert p in group and p.matrix.sum() == group.n and not p.translation.any()
    assert found._repr_latex_().count("underbrace") == 5


@given(st.sampled_from(list(all_profiles(5))), seeds)
def test_the_smallest_group_around_a_map(profile, seed):
    mapping = BLTA(profile).sample(seed)
    for other in map(BLTA, all_profiles(5)):
        assert (mapping in other) == (BLTA.containing(mapping) <= other)


@given(profiles)
def test_the_formulas_agree_with_the_group(profile):
    group = BLTA(profile)
    assert order_formula(profile).doit() == order_formula(profile, "blocks").doit() == group.order
    entries = sum(len(block) * block.stop for block in group.blocks)
    assert blt_probability(profile).doit() * 2 ** (entries + group.n) == group.order


@pytest.mark.parametrize("form", ["rows", "blocks"])
def test_symbolic_sizes(form):
    s, i = sympy.symbols("s i")
    assert order_formula([s, i], form).subs({s: 3, i: 5}).doit() == 14091959496867840


def test_the_limit_of_the_gl_probability():
    value = gl_probability(sympy.Symbol("n")).subs("n", 40).doit()
    assert float(value) == pytest.approx(0.288788095)  # OEIS A048651


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: factorize(BLTA.ga(4).sample(0), BLTA.lta(4)), "is not in"),
        (lambda: factorize([[1]]), "AffineMap"),
        (lambda: order_formula([2], "columns"), "unknown form"),
        (lambda: order_formula(["s"]), "whole number"),
        (lambda: gl_probability(0), "out of range"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
