"""Thresholds and estimates against curves whose truth is known."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats
from stores import stored

from polaraut import Axis, ChannelModel, find_thresholds, simulate
from polaraut.decoding import clopper_pearson


def waterfall(db):
    return stats.norm.sf(np.sqrt(2 * 10 ** (db / 10)))


def with_floor(db):
    """A steep curve that levels off, so that it bends both ways."""
    return stats.norm.sf(1.2 * db) + 1e-3 * 10 ** (-db / 6)


def outvoted(p):
    return stats.binom.sf(3, 7, p)


def drawn(template, truth, places, errors, rng):
    frames = [errors + rng.negative_binomial(errors, truth(x)) for x in places]
    counts = {"block_errors": errors, "ml_errors": 0}
    return [
        replace(template, value=x, frames=f, **counts) for x, f in zip(places, frames, strict=True)
    ]


@pytest.mark.parametrize("errors", [30, 1000, 100_000])
@pytest.mark.parametrize(
    ("truth", "axis", "places", "target"),
    [
        (waterfall, "ebn0_db", [2, 4, 6, 8, 10], 1e-3),
        (waterfall, "ebn0_db", [4, 6, 8], 1e-3),
        (waterfall, "ebn0_db", [6, 8], 1e-3),
        (waterfall, "ebn0_db", np.arange(5, 9, 0.25), 1e-3),
        (with_floor, "ebn0_db", [0, 1, 2, 3, 4, 5, 6], 3e-3),
        (with_floor, "ebn0_db", [0, 1, 2, 3, 4, 5, 6], 3e-4),
        (with_floor, "ebn0_db", [0, 2, 4, 6], 1e-3),
        (outvoted, "bsc", [0.003, 0.01, 0.1, 0.3], 1e-4),
    ],
)
def test_the_interval_covers_the_true_threshold(truth, axis, places, target, errors):
    [template], rng = simulate("2:1", "sc", frames=1, **{axis: 0.1}), np.random.default_rng(1)
    exact = optimize.brentq(lambda x: truth(x) - target, places[0], places[-1])
    runs = [drawn(template, truth, places, errors, rng) for _ in range(60)]
    found = [find_thresholds(points, target)[0] for points in runs]
    assert all(one.low <= one.value <= one.high for one in found)
    assert sum(one.low <= exact <= one.high for one in found) >= 57


def test_a_finer_grid_narrows_it_and_two_points_only_bracket_it():
    [template], rng = simulate("2:1", "sc", 1, frames=1), np.random.default_rng(1)
    grids = [6, 8], [4, 6, 8, 10], np.arange(5, 9, 0.5)
    found = [find_thresholds(drawn(template, waterfall, x, 10**5, rng), 1e-3)[0] for x in grids]
    widths = [one.high - one.low for one in found]
    assert widths[0] == 2 and widths[1] < 0.6 and widths[2] < 0.05


def test_a_point_without_errors_still_bounds_it():
    [found] = find_thresholds(simulate("2:1", "sc", [4, 6, 14], frames=10**5), 1e-3)
    assert found.value is None and found.low == 6 and 6.79 < found.high < 14


def test_a_small_probability_is_printed_with_its_digits(cli, tmp_path):
    store = tmp_path / "s.db"
    simulate("2:0", "sc", bsc=[1e-4, 3e-4, 1e-3], errors=400, store=store)
    [found] = cli("results", store, "--target", 4e-4, "--json").json
    assert found["low"] < 2e-4 < found["high"]
    assert f"BSC p {found['value']:.7f}" in cli("results", store, "--target", 4e-4).out


def test_stopping_at_an_error_is_biased_and_the_unbiased_rate_is_not(cli):
    truth, places = 0.3**2 / 2, 0.3 + 1e-10 * np.arange(1000)  # independent, at one rate
    points = simulate("2:1", "sc", bec=places, errors=5)
    assert np.mean([point.bler for point in points]) == pytest.approx(truth * 5 / 4, rel=0.06)
    assert np.mean([point.bler_unbiased for point in points]) == pytest.approx(truth, rel=0.06)
    [by_frames] = simulate("2:1", "sc", bec=0.3, frames=500)
    assert (by_frames.stopped_by, by_frames.bler_unbiased) == ("frames", by_frames.bler)
    assert "1 part in 5" in cli("simulate", "2:1", "--bec", 0.3, "--errors", 5).err


@pytest.mark.parametrize("errors", [999, 1000])
@pytest.mark.parametrize("frames", [10**8, 10**9, 10**12, 10**15])
def test_the_interval_at_a_low_rate_is_poissons(errors, frames):
    expected = stats.gamma.ppf([0.025, 0.975], [errors, errors + 1]) / frames
    assert clopper_pearson(errors, frames) == pytest.approx(expected, rel=1e-4, abs=0)


def test_a_users_logarithmic_axis_is_interpolated_as_ours(tmp_path):
    class Flips(ChannelModel):
        axes = (Axis("p", least=0, most=1, logarithmic=True),)

        def llrs(self, bits, p, rng):
            return (1 - 2 * bits) * np.where(rng.random(bits.shape) < p, -1, 1)

    simulate("2:0", "sc", channel=Flips(), at=[0.001, 0.1], errors=400, store=tmp_path / "s.db")
    [found] = find_thresholds(stored(tmp_path / "s.db"), 0.02)
    assert found.value == pytest.approx(0.01, rel=0.15)
