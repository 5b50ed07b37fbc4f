from dataclasses import replace

import pytest
from hypothesis import given, strategies as st
from sympy.combinatorics import Permutation

from polaraut.algebra import InputError, Monomial, Step, down_set, paternoster, paternoster_bound
from polaraut.proofs import replay

EXAMPLE = Permutation(1, 5, 2)(3, 7)(6, 10)(8, 9)


def test_the_papers_example():
    f = Monomial([0, 1, 2, 12], 13)
    trace = paternoster(EXAMPLE, f)
    assert trace.target == Monomial([0, 9, 10, 12], 13)
    assert replay(trace) is None
    assert 0 < trace.rounds <= paternoster_bound(EXAMPLE, f) == 2 * 2 * 4 * 3
    assert "(1,5,2)(3,7)(6,10)(8,9)" in repr(trace)
    assert trace._repr_latex_().count("mapsto") == trace.rounds


@given(st.permutations(range(14)), st.integers(0, 2**14 - 1))
def test_long_traces_replay_and_end_above_the_whole_orbit(images, row):
    f, pi = Monomial.from_row(row, 14), Permutation(images)
    trace = paternoster(pi, f)
    assert replay(trace) is None
    assert all(g.permute(pi**k) <= trace.target for g in trace.monomials for k in range(3))


@given(st.permutations(range(5)), st.integers(0, 31))
def test_exactly_the_closure_can_be_asked_for(pi, row):
    f = Monomial.from_row(row, 5)
    closure = {f}
    while (grown := down_set(*closure, *(g.permute(pi) for g in closure))) != closure:
        closure = grown
    for g in (Monomial.from_row(other, 5) for other in range(32)):
        if g in closure:
            trace = paternoster(pi, f, g)
            assert (trace.target, replay(trace)) == (g, None)
        else:
            with pytest.raises(InputError, match="cannot be reached"):
                paternoster(pi, f, g)


def test_the_checker_rejects_forged_steps():
    trace = paternoster(Permutation(0, 2), Monomial([0], 3))
    assert "not ≼" in replay(replace(trace, steps=(Step("order", Monomial([2], 3)),)))
    assert "does not take" in replay(replace(trace, steps=(Step("pi", Monomial([1], 3)),)))


def test_the_checker_takes_a_trace_that_is_made_by_hand():
    trace = paternoster(Permutation(0, 2), Monomial([0], 3))
    assert replay(replace(trace, permutation=[2, 1, 0])) is None
    assert "its kind is 'swap'" in replay(replace(trace, steps=(Step("swap", Monomial([2], 3)),)))
    with pytest.raises(InputError, match="None is no PaternosterTrace"):
        replay(None)
