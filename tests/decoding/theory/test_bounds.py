import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given, strategies as st
from scipy.special import ndtr

from polaraut import InputError, finite_length_bounds, simulate
from polaraut.decoding import AWGN


@pytest.mark.parametrize(
    ("target", "known"), [(1e-4, (2.800, 2.919, 2.975)), (1e-6, (3.498, 3.577, 3.704))]
)
def test_the_values_of_a_separate_program(target, known):
    assert finite_length_bounds(128, 64, target=target) == pytest.approx(known, abs=0.03)


def least_error(p, q, passed):
    """Neyman and Pearson's test, on outputs with these probabilities."""
    order = np.argsort(-p / q)
    shares = np.clip((passed - np.cumsum(q[order])) / q[order] + 1, 0, 1)
    return float(p[order] @ (1 - shares))


@given(st.integers(2, 7), st.floats(0.001, 0.45), st.booleans(), st.data())
def test_the_discrete_channels_against_every_output(n, p, erasing, data):
    k, patterns = data.draw(st.integers(1, n - 1)), np.array(list(product((0, 1), repeat=n)))
    hits = patterns.sum(axis=1)
    chances = p**hits * (1 - p) ** (n - hits)
    if erasing:  # a rival ties if it differs on erased bits alone
        rivals = np.array([(patterns <= pattern).all(axis=1).mean() for pattern in patterns])
        converse = chances @ (1 - np.minimum(1, 2.0 ** (n - hits - k)))
    else:
        rivals = np.array([(hits <= count).mean() for count in hits])
        converse = least_error(chances, np.full(2**n, 2.0**-n), 2.0**-k)
    [found] = finite_length_bounds(n, k, **{"bec" if erasing else "bsc": p}).values()
    assert found.rcu == pytest.approx(chances @ np.minimum(1, (2**k - 1) * rivals))
    assert found.converse == pytest.approx(converse, abs=1e-12)


@pytest.mark.parametrize("n", [2, 16, 512])
def test_the_converse_for_two_words_is_the_repetition_code(n):
    found = finite_length_bounds(n, 1, [0, 6, 12])
    for db, bounds in found.items():
        assert bounds.converse == pytest.approx(ndtr(-math.sqrt(2 * 10 ** (db / 10))), rel=0.01)


def llrs_of(n, k, db, frames):
    mean = 4 * 10 ** (db / 10) * k / n
    return np.random.default_rng(0).normal(mean, math.sqrt(2 * mean), (frames, n))


@pytest.mark.parametrize(("n", "k", "db"), [(8, 4, 2), (16, 8, 2), (128, 64, 1)])
def test_the_converse_against_sampled_outputs(n, k, db):
    llrs, best = llrs_of(n, k, db, 40_000), 0
    for s in np.arange(0.4, 1.1, 0.1):
        z, weights = np.polynomial.hermite_e.hermegauss(100)
        mean = 4 * 10 ** (db / 10) * k / n
        laws, nodes = (
            ((1 + np.exp(-s * x)) / 2) ** (1 / s) for x in (llrs, mean + np.sqrt(2 * mean) * z)
        )
        q = (laws / np.average(nodes, weights=weights)).prod(axis=1) / len(llrs)
        best = max(best, least_error(np.full(len(q), 1 / len(q)), q, 2.0**-k))
    assert finite_length_bounds(n, k, db)[db].converse == pytest.approx(best, rel=0.05)


@pytest.mark.parametrize(("n", "k", "db"), [(12, 3, 2), (12, 6, 3), (14, 7, 4)])
def test_the_saddlepoint_is_rough_for_very_short_codes(n, k, db):
    words = np.array(list(product((0, 1), repeat=n)), np.float32)
    rivals = [(words @ frame <= 0).mean() for frame in llrs_of(n, k, db, 4000).astype(np.float32)]
    exact = np.minimum(1, (2**k - 1) * np.array(rivals)).mean()
    assert finite_length_bounds(n, k, db)[db].rcu == pytest.approx(exact, rel=0.4)


@pytest.mark.parametrize(
    ("n", "k", "db", "error_db"),
    [(32, 16, 3, 0.15), (64, 48, 4.5, 0.1), (128, 64, 3, 0.03), (128, 64, 3.7, 0.03)],
)
def test_the_saddlepoint_against_the_rcu_bound_by_importance_sampling(n, k, db, error_db):
    rng, mean = np.random.default_rng(0), 4 * 10 ** (db / 10) * k / n
    grid = np.linspace(-25, 35, 6001)
    law = np.exp(-((grid - mean) ** 2) / (4 * mean))
    tilt = (1 + np.exp(-0.6 * grid)) ** 0.7  # towards the outputs that cause errors
    tilt /= np.average(tilt, weights=law)
    picks = rng.choice(len(grid), (6000, n), p=law * tilt / law.sum())
    flips, rivals = 1 / (1 + np.exp(0.6 * grid[picks])), 0
    for _ in range(40):  # rivals that differ where the LLRs are low
        sums = ((rng.random(flips.shape, np.float32) < flips) * grid[picks]).sum(axis=1)
        rivals += (sums <= 0) * np.exp(0.6 * np.minimum(sums, 0)) / 40
    rivals *= np.prod(0.5 / (1 - flips), axis=1)
    exact = np.mean(np.minimum(1, 2.0**k * rivals) / tilt[picks].prod(axis=1))
    assert finite_length_bounds(n, k, target=exact).rcu == pytest.approx(db, abs=error_db)


@pytest.mark.parametrize("size", [(8, 4), (128, 120), (1024, 100), (8192, 4096)])
def test_the_bounds_fall_and_keep_their_order(size):
    converse, _, rcu = np.array(list(finite_length_bounds(*size, "-6:18:2").values())).T
    assert (np.diff(converse) <= 1e-9).all() and (np.diff(rcu) <= 1e-9).all()
    assert (converse <= rcu).all() and converse[0] > 0.3 > rcu[-1]


@pytest.mark.parametrize("place", [{"ebn0_db": 3}, {"bsc": 0.05}, {"bec": 0.3}])
def test_a_real_code_does_not_beat_the_converse(place):
    [bounds], [point] = (
        finite_length_bounds(16, 5, **place).values(),
        simulate("rm:1,4", "ml", **place),
    )
    assert point.bler / 20 < bounds.converse < point.ci_high


@pytest.mark.parametrize("channel", ["bsc", "bec"])
def test_a_target_is_met_where_it_is_said_to_be(channel):
    for k, place in enumerate(finite_length_bounds(256, 100, target=1e-5, channel=channel)):
        [found] = finite_length_bounds(256, 100, **{channel: place}).values()
        assert found[k] == pytest.approx(1e-5, rel=0.01)


def test_the_command(cli):
    assert cli("bounds", 128, 64, "--target", 1e-6, "--json").json.keys() == {
        "converse",
        "normal",
        "rcu",
    }
    assert cli("bounds", 8, 4, "--target", 1e-6, "--json").json["rcu"] is None  # two words may tie
    assert [p["value"] for p in cli("bounds", 64, 32, "--ebn0", "1:3:1", "--json").json] == [
        1,
        2,
        3,
    ]
    assert "never" in cli("bounds", 8, 4, "--target", 1e-6).out
    for arguments in (
        [8, 8, "--target", 0.1],
        [8, 4],
        [8, 4, "--target", 2],
        [2**17, 4, "--bsc", 0.1],
    ):
        assert cli("bounds", *arguments).status == 2


def test_a_changed_channel_does_not_inherit_the_bounds():
    class Clipped(AWGN):
        def llrs(self, bits, esn0, rng):
            return super().llrs(bits, esn0, rng).clip(-1, 1)

    with pytest.raises(InputError, match="no finite-length bounds"):
        finite_length_bounds(8, 4, 1, channel=Clipped())
