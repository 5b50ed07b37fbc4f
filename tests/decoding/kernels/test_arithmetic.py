"""The polynomial approximations against float64."""

import numba
import numpy as np
import pytest
import twins

from polaraut.decoding.kernels.noise import normal_pair, random_radius
from polaraut.decoding.kernels.rules import LLR_FLOOR, QUICK_ERROR, box_plus, doubt, quick_box_plus
from polaraut.decoding.kernels.simd.memory import as_float_vectors, as_int_vectors, items


@numba.njit
def apply_rules(a, b, sums, quick_sums, doubts):
    for i in range(a.size // 16):
        x, y = as_float_vectors(items(a))[i], as_float_vectors(items(b))[i]
        as_float_vectors(items(sums))[i] = box_plus(x, y)
        as_float_vectors(items(quick_sums))[i] = quick_box_plus(x, y)
        as_float_vectors(items(doubts))[i] = doubt(x)


@numba.njit
def apply_box_muller(radii, angles, x, y):
    for i in range(x.size // 16):
        pair = normal_pair(
            random_radius(as_int_vectors(items(radii))[i]), as_int_vectors(items(angles))[i]
        )
        as_float_vectors(items(x))[i], as_float_vectors(items(y))[i] = pair


def test_box_plus_and_doubt_have_small_relative_errors_at_every_scale():
    rng = np.random.default_rng(0)
    scales = np.repeat([1e-7, 1e-3, 0.1, 1, 3, 10, 30, 1e4, 1e30], 1 << 14)
    a, b = (rng.normal(size=scales.size) * s for s in (scales, rng.permutation(scales)))
    a, b = a.astype(np.float32), b.astype(np.float32)
    a[:16], b[16:32] = 0, a[16:32]
    sums, quick_sums, doubts = np.empty((3, a.size), np.float32)
    apply_rules(a, b, sums, quick_sums, doubts)
    a, b = a.astype(float), b.astype(float)
    np.testing.assert_allclose(sums, twins.check_node(a, b, "exact"), 2e-6, LLR_FLOOR)
    np.testing.assert_allclose(quick_sums, twins.check_node(a, b, "exact"), 2e-7, QUICK_ERROR)
    np.testing.assert_allclose(doubts, np.log1p(np.exp(-np.abs(a))), 4e-6, 1e-17)
    assert not sums[:16].any()


def test_box_muller_up_to_its_extreme_inputs():
    radii, angles = np.random.default_rng(0).integers(0, 2**32, (2, 1 << 16), np.uint32)
    radii[:64], radii[64:128] = np.arange(64), 2**32 - 1 - np.arange(64)
    x, y = np.empty((2, radii.size), np.float32)
    apply_box_muller(radii, angles, x, y)
    squared = -np.log(((radii >> 1) + 0.5) / 2**31)
    np.testing.assert_allclose(x * x + y * y, squared, 4e-6, 2e-7)
    angle = angles.view(np.int32) / 2**31 * np.pi / 2
    np.testing.assert_allclose(np.arctan2(x, np.abs(y))[128:], angle[128:], atol=2e-6)
    assert np.sqrt(2 * (x[0] ** 2 + y[0] ** 2)) == pytest.approx(6.66, abs=0.01)
