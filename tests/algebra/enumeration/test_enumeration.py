from collections import Counter
from itertools import islice

import numpy as np
import pytest
from definitions import decreasing_sets
from hypothesis import given, settings, strategies as st
from scipy import stats

from polaraut.algebra import (
    BLTA,
    DecreasingCodes,
    InputError,
    MonomialCode,
    TooLargeError,
    all_profiles,
    generator_statistics,
    parse_code,
    sorted_codes,
)
from polaraut.algebra.enumeration import diagrams, quarters

CODES = {
    n: [MonomialCode.from_information_set(2**n, rows) for rows in decreasing_sets(n)]
    for n in range(7)
}


def test_the_published_totals():
    totals = [2, 3, 5, 10, 27, 119, 1173, 44315, 16175190, 284432730176]  # OEIS A132183
    assert [DecreasingCodes(2**n).count() for n in range(10)] == totals
    halves = [DecreasingCodes(2**n, 2 ** (n - 1)).count() for n in range(1, 9)]
    assert halves == [1, 1, 2, 3, 7, 41, 1007, 222132]


def test_the_published_numbers_of_self_dual_codes():
    totals = [1, 1, 2, 3, 7, 21, 135, 2470, 319124]  # OEIS A109456
    assert [DecreasingCodes(2**n, self_dual=True).count() for n in range(1, 10)] == totals
    assert sum(1 for _ in DecreasingCodes(256, self_dual=True)) == totals[7]
    assert all(code == code.dual for code in DecreasingCodes(512, self_dual=True).sample(5, 1))


def test_quarters_and_the_diagram_agree_on_every_dimension():
    family = DecreasingCodes(256)
    assert family.counts_by_dimension() == diagrams.Diagram(family._search((1,) * 8)).counts


@pytest.mark.parametrize("n", CODES)
def test_every_code_comes_once_in_the_order_of_its_generators(n):
    assert list(DecreasingCodes(2**n)) == sorted(CODES[n], key=lambda code: code.generators)


def spans(most):
    ends = st.lists(st.integers(0, most), min_size=2, max_size=2).map(sorted)
    return ends.map(lambda pair: range(pair[0], pair[1] + 1))


@st.composite
def families(draw):
    n = draw(st.sampled_from([0, 1, 3, 4, 5, 5, 6, 6, 6, 6]))
    profiles = st.sampled_from(list(all_profiles(n)))
    choices = {
        "dimension": spans(2**n),
        "profile": profiles,
        "min_profile": profiles,
        "min_order": profiles.map(lambda profile: BLTA(profile).order),
        "min_distance": st.integers(1, 9) | st.just(2**n + 1),
        "generators": spans(min(6, 2**n)),
        "self_orthogonal": st.just(True),
        "self_dual": st.just(True),
    }
    names = draw(st.sets(st.sampled_from(list(choices)), min_size=1, max_size=3))
    return DecreasingCodes(2**n, **{name: draw(choices[name]) for name in sorted(names)})


def passes(code, family):
    return (
        (family.dimension is None or code.dimension in family.dimension)
        and (family.profile is None or code.profile == family.profile)
        and (family.min_profile is None or BLTA(family.min_profile) <= code.affine_group)
        and code.affine_group.order >= (family.min_order or 0)
        and (not code.dimension or code.min_distance >= (family.min_distance or 0))
        and (not family.self_orthogonal or code <= code.dual)
        and (not family.self_dual or code == code.dual)
        and (family.generators is None or len(code.generators) in family.generators)
    )


@pytest.mark.slow
@settings(max_examples=400)
@given(families())
def test_listing_counting_and_sampling_agree_with_filtering_all_codes(family):
    expected = [code for code in CODES[family.n] if passes(code, family)]
    assert Counter(family) == Counter(expected) and bool(family) == bool(expected)
    assert +Counter(family.counts_by_dimension()) == Counter(code.dimension for code in expected)
    assert [code for code in CODES[family.n] if code in family] == expected
    if expected:
        assert set(family.sample(3, rng=0)) <= set(expected)
    else:
        with pytest.raises(InputError, match="empty"):
            family.sample(1, rng=0)


@pytest.mark.parametrize(
    "family",
    [
        DecreasingCodes(32),
        DecreasingCodes(64, 32, generators=range(3, 6)),
        DecreasingCodes(32, min_order=BLTA([2, 1, 1, 1]).order),  # four searches that overlap
    ],
    ids=repr,
)
def test_sampling_is_uniform_and_seeded(family):
    counts = Counter(family.sample(40 * family.count(), rng=1))
    assert set(counts) == set(family)
    assert stats.chisquare(list(counts.values())).pvalue > 1e-3
    assert family.sample(9, rng=2) == family.sample(9, rng=2) != family.sample(9, rng=3)


@pytest.mark.parametrize("n", [3, 6])
def test_sampling_by_quarters_is_uniform(n):
    rng = np.random.default_rng(1)
    counts = Counter(quarters.uniform_masks(n, 30 * len(CODES[n]), range(2**n + 1), rng))
    assert set(counts) == {code.row_mask for code in CODES[n]}
    assert stats.chisquare(list(counts.values())).pvalue > 1e-3


def test_samples_of_length_512_follow_the_counts():
    family = DecreasingCodes(512, range(200, 400))
    codes, counts = family.sample(2000, rng=1), family.counts_by_dimension()
    assert len(codes) == 2000 and all(code in family for code in codes)
    seen = np.bincount([(code.dimension - 200) // 50 for code in codes])
    shares = np.reshape(list(counts.values()), (4, 50)).sum(axis=1) / family.count()
    assert stats.chisquare(seen, 2000 * shares).pvalue > 1e-3


def test_sampling_falls_back_on_rejection(monkeypatch):
    monkeypatch.setattr(diagrams, "MAX_NODES", 100)
    [code] = DecreasingCodes(512, 256, min_distance=16).sample(1, rng=0)
    assert (code.dimension, code.min_distance) == (256, 16)
    with pytest.raises(TooLargeError, match="none was among"):
        DecreasingCodes(512, 20).sample(1, rng=0)


@pytest.mark.parametrize(("length", "order"), [(512, 10**18), (1024, 10**23)])
def test_symmetric_codes_are_listed_directly_at_great_lengths(length, order):
    family = DecreasingCodes(length, range(length // 2 - 8, length // 2 + 9), min_order=order)
    codes = list(family)
    assert len(codes) == len(set(codes)) == family.count() > 100
    assert all(code in family for code in codes)
    assert {code.dual for code in codes} == set(codes)


def test_iteration_is_lazy():
    assert len(set(islice(DecreasingCodes(1024, 512), 100))) == 100
    assert len(next(iter(DecreasingCodes(256, generators=14))).generators) == 14
    assert not list(DecreasingCodes(256, generators=15))  # the order's width is 14


@pytest.mark.slow
def test_the_most_generators_at_length_1024():
    assert len(next(iter(DecreasingCodes(1024, generators=40))).generators) == 40
    assert not list(DecreasingCodes(1024, generators=41))


def test_the_papers_statistics():
    rows = generator_statistics(DecreasingCodes(128, 64))
    # The paper's figure of orders against the number of generators, with means rounded down.
    published = [
        (1775700541440, 5286894690631680, 20972799094947840),
        (805306368, 12943987514481, 165140150353920),
        (268435456, 99128835166, 7863816683520),
        (268435456, 5406423192, 253671505920),
        (268435456, 1687767837, 84557168640),
        (268435456, 676759811, 5637144576),
        (268435456, 340018244, 805306368),
        (268435456, 268435456, 268435456),
    ]
    for row, (least, mean, greatest) in zip(rows, published, strict=True):
        assert (row.min_order, row.max_order) == (least, greatest)
        assert int(row.mean_order) == mean
        assert row.codes == DecreasingCodes(128, 64, generators=row.generators).count()


def test_sorting():
    family = DecreasingCodes(64, 32)
    expected = sorted(family, key=lambda code: (-code.min_distance, code.min_weight_count))
    assert sorted_codes(family, "-distance, words") == expected
    assert sorted_codes(family, "-distance,words", limit=5) == expected[:5]
    for key in ("name", "profile"):
        up, down = (sorted_codes(CODES[4], keys) for keys in (f"{key},name", f"-{key},-name"))
        assert up == down[::-1]


def test_a_refusal_states_the_size(monkeypatch):
    DecreasingCodes(128, 64).require_at_most(1007)
    with pytest.raises(TooLargeError, match="1,007 such codes"):
        DecreasingCodes(128, 64).require_at_most(1006)
    with pytest.raises(TooLargeError, match=r"at least [\d,]{11}"):
        DecreasingCodes(1024, 512).require_at_most()
    monkeypatch.setattr(diagrams, "MAX_NODES", 100)
    with pytest.raises(TooLargeError, match="too varied"):
        DecreasingCodes(128, 64).sample(1, rng=0)
    with pytest.raises(TooLargeError, match="too many such codes to count"):
        DecreasingCodes(128, 64, min_distance=8).require_at_most()


def test_a_beam_gives_a_lower_bound():
    search = DecreasingCodes(128, 64)._search((1,) * 7)
    assert 0 < diagrams.Diagram(search, beam=5).counts[64] < 1007


@pytest.mark.parametrize("limit", [None, 2])
def test_sorted_codes_keep_their_origins(limit):
    codes = sorted_codes(map(parse_code, ["5g:64,32", "pw:16,8"]), "dimension", limit)
    assert [code.origin for code in codes] == ["pw:16,8", "5g:64,32"]


def test_only_decreasing_codes_of_the_length_are_members():
    assert parse_code("5g:64,32") not in DecreasingCodes(64)
    assert parse_code("8:3") not in DecreasingCodes(64)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: DecreasingCodes(100), "power of two"),
        (lambda: DecreasingCodes(8192), "1 to 4096"),
        (lambda: DecreasingCodes(8, 9), "dimension 9"),
        (lambda: DecreasingCodes(8, range(0, 8, 2)), "gaps"),
        (lambda: DecreasingCodes(8, (2, 4)), "whole number"),
        (lambda: DecreasingCodes(8, profile=[2, 2]), "add up to 3"),
        (lambda: DecreasingCodes(8, min_profile=3), "list of block sizes"),
        (lambda: DecreasingCodes(8).sample(-1, 0), "samples"),
        (lambda: DecreasingCodes(8).sample(1, -1), "seed"),
        (lambda: sorted_codes([], "colour"), "cannot sort"),
        (lambda: sorted_codes([], ["order"]), "must be text"),
        (lambda: sorted_codes(["8:3"], "order"), "no MonomialCode"),
        (lambda: generator_statistics(parse_code("8:3")), "must be a list"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
