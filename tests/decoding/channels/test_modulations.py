"""Fading and QAM: uncoded error rates against closed forms, and kernels against definitions."""

import numpy as np
import pytest
from scipy import stats

from polaraut import Channel, InputError, MatrixCode, density_evolution, simulate
from polaraut.decoding import AWGN, BEC, BSC, QAM, Rayleigh
from polaraut.decoding.kernels import aligned, pack_words

MODELS = [Rayleigh(), QAM(4), QAM(16), QAM(64)]


def closed_form(model, ebn0):
    """Proakis for fading; for Gray-mapped QAM the sums of Cho and Yoon (2002), written out."""
    if model == Rayleigh():
        return (1 - np.sqrt(ebn0 / (1 + ebn0))) / 2
    tails = stats.norm.sf(
        np.arange(1, 14, 2) * np.sqrt(3 * model.symbol_bits * ebn0 / (model.order - 1))
    )
    weights = {4: [1], 16: [3 / 4, 2 / 4, -1 / 4], 64: np.array([7, 6, -1, 0, 1, 0, -1]) / 12}[
        model.order
    ]
    return np.dot(weights, tails[: len(weights)])


@pytest.mark.parametrize(("model", "db"), [*zip(MODELS, [8, 4, 8, 12], strict=True)], ids=str)
def test_uncoded_bit_error_rates(model, db):
    [point] = simulate("64:0+systematic", "sc", db, channel=model, frames=30_000)
    assert point.ber == pytest.approx(closed_form(model, 10 ** (db / 10)), rel=0.025)
    assert point.esn0_db == pytest.approx(db + 10 * np.log10(model.symbol_bits))


@pytest.mark.parametrize("model", MODELS, ids=str)
@pytest.mark.parametrize("length", [7, 12])
def test_the_kernel_and_the_normals_give_the_law_of_the_definition(model, length):
    rng = np.random.default_rng(1)
    bits = np.tile(rng.integers(0, 2, length), (4000, 1))
    model.fill(5, 0, 2.0, pack_words(bits.astype(np.uint8)), blocks := aligned(250, length, 16))
    filled = blocks.transpose(0, 2, 1).reshape(bits.shape)
    by_normals = model.llrs_from_normals(
        bits, 2.0, rng.standard_normal((4000, model.normals * length))
    )
    defined = model.llrs(bits, 2.0, rng)
    for found in (filled, by_normals):
        assert stats.ks_2samp(found, defined).pvalue.min() > 1e-4


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_the_llrs_are_true_ones_and_give_the_capacity(model):
    rng = np.random.default_rng(1)
    bits = rng.integers(0, 2, (4000, 60))
    towards = model.llrs(bits, 3.0, rng) * (1 - 2 * bits)
    assert np.mean(1 / (1 + np.exp(abs(towards)))) == pytest.approx(np.mean(towards < 0), rel=0.03)
    carried = model.symbol_bits * (1 - np.logaddexp(0, -towards).mean() / np.log(2))
    assert model.capacity(3.0) == pytest.approx(carried, rel=0.02)


def test_the_labels_are_gray_and_those_of_the_standard():
    model = QAM(64)
    order = np.argsort(model.amplitudes)
    assert (abs(np.diff(model.labels[order].astype(int), axis=0)).sum(axis=1) == 1).all()
    assert model.amplitudes[[0, 2, 4, 6]] * np.sqrt(42) == pytest.approx([3, 5, 1, 7])


@pytest.mark.slow
@pytest.mark.parametrize(("name", "db"), [("rayleigh", 12), ("qam16", 9)])
def test_rare_errors_agree_with_a_count(name, db):
    code = MatrixCode(np.kron(np.eye(2), np.ones(4))) if name == "rayleigh" else "rm:1,4"
    counted = simulate(
        code, "ml", db + 5 * (name == "rayleigh"), channel=name, errors=150, frames=10**8
    )[0]
    estimated = simulate(code, "ml", counted.value, channel=name, rare=True)[0]
    assert estimated.method == "rare" and estimated.bler == pytest.approx(counted.bler, rel=0.35)


def test_density_evolution_on_fading_is_exact_for_repetition():
    [found], [point] = (
        density_evolution("4:3", 5, channel="rayleigh"),
        simulate("4:3", "sc", 5, channel="rayleigh", errors=5000),
    )
    assert found.upper == pytest.approx(point.bler, rel=0.05)


def test_bad_input_names_its_cause():
    with pytest.raises(InputError, match="4, 16 or 64"):
        QAM(32)
    with pytest.raises(InputError, match="16qam"):
        Channel("ebn0_db", 1, "256qam")


@pytest.mark.parametrize("model", [AWGN(), BSC(), BEC(), *MODELS[:2]], ids=str)
def test_a_one_in_unsigned_bytes_as_encode_gives_them_has_the_opposite_llr(model):
    bits, quiet = np.array([[0, 1, 1, 0]], np.uint8), np.zeros((1, model.normals * 4))
    [llrs] = model.llrs_from_normals(bits, 0.1, quiet)
    assert llrs[0] > 0
    assert llrs == pytest.approx(llrs[0] * np.array([1, -1, -1, 1]))
