"""The random source and the channels, by their statistics. Seeds are fixed; bounds are 4σ or so."""

from itertools import repeat

import numpy as np
import pytest
from scipy import stats

from polaraut.algebra import InputError, parse_code
from polaraut.decoding import CRC, Channel, ChannelModel, SCDecoder, SCLDecoder, Task, simulate
from polaraut.decoding.channels.channel import choose_channels
from polaraut.decoding.channels.values import parse_values
from polaraut.decoding.kernels.arrays import pack_words
from polaraut.decoding.kernels.simd.memory import aligned


def normals(key, first_block, blocks):
    """At Es/N0 = 1/8 the LLRs have mean 1/2 and variance 1."""
    llrs = aligned(blocks, 256, 16)
    Channel("ebn0_db", 0).transmit(key, first_block, 1 / 8, np.zeros((blocks, 256), "u4"), llrs)
    return llrs - np.float32(0.5)


def unpack(words):
    return (words[:, None, :] >> np.arange(16)[:, None] & 1).reshape(-1, words.shape[1])


def test_the_noise_is_normal():
    z = normals(1, 0, 500).ravel().astype(float)
    assert stats.kstest(z, "norm").pvalue > 1e-3
    for power, mean, variance in [(1, 0, 1), (2, 1, 2), (3, 0, 15), (4, 3, 96)]:
        assert abs(np.mean(z**power) - mean) < 4 * np.sqrt(variance / z.size)


def test_both_tails_to_five_sigma():
    far = [z[np.abs(z) > 3] for z in (normals(2, 1000 * k, 1000) for k in range(150))]
    far, total = np.concatenate(far), 150 * 1000 * 256 * 16
    for level in (3, 4, 4.5, 5):
        expected = total * stats.norm.sf(level)
        assert expected > 150
        for count in ((far > level).sum(), (far < -level).sum()):
            assert abs(count - expected) < 4 * np.sqrt(expected)


@pytest.mark.parametrize("feature", [np.positive, np.square])
def test_positions_lanes_blocks_and_keys_are_independent(feature):
    z = feature(normals(3, 0, 200))
    pairs = [(z, np.roll(z, shift, axis)) for axis in range(3) for shift in (1, 2, 3, 8)]
    pairs += [(z, feature(normals(4, 0, 200))), (z, feature(normals(3, 2**40, 200)))]
    for a, b in pairs:
        assert abs(np.corrcoef(a.ravel(), b.ravel())[0, 1]) < 4.5 * np.sqrt(2 / z.size)


def test_a_block_does_not_depend_on_where_the_batch_began():
    assert np.array_equal(normals(1, 0, 9)[5:], normals(1, 5, 4))


@pytest.mark.parametrize("name", ["2:0", "8:3", "5g:64,32"])
def test_the_source_sends_uniform_codewords(name):
    code = parse_code(name)
    words = unpack(Task(SCDecoder(code), Channel("bsc", 0), seed=1).send(0, 2000))
    signs = 1 - 2.0 * code.message(words)
    assert np.abs(signs.mean(axis=0)).max() < 4 / np.sqrt(len(signs))
    assert np.abs(np.corrcoef(signs.T) - np.eye(code.dimension)).max() < 4.5 / np.sqrt(len(signs))


def test_the_source_appends_the_crc():
    code, crc = parse_code("5g:64,32"), CRC("11")
    task = Task(SCLDecoder(code, 2, crc=crc), Channel("bsc", 0), seed=1)
    messages = code.message(unpack(task.send(0, 4)))
    assert messages.any()
    assert np.array_equal(crc.append(messages[:, :21]), messages)


@pytest.mark.parametrize("db", [0, 4, 8])
def test_uncoded_bits_follow_the_q_function(db):
    q = stats.norm.sf(np.sqrt(2 * 10 ** (db / 10)))
    [pair] = simulate("2:0", "sc", db, errors=20_000)  # no redundancy: two bits, sent as they are
    [repeated] = simulate("8:7", "sc", db, errors=20_000)  # one bit, with its energy split in 8
    assert pair.bler == pytest.approx(1 - (1 - q) ** 2, rel=0.03)
    assert repeated.ber == pytest.approx(q, rel=0.03)
    assert repeated.ml_errors == repeated.block_errors


def test_the_other_axes_against_their_formulas():
    [esn0] = simulate("4:3", "sc", esn0_db=-3, errors=20_000)
    assert esn0.bler == pytest.approx(stats.norm.sf(np.sqrt(8 * 10**-0.3)), rel=0.03)
    assert esn0.ebn0_db == pytest.approx(-3 + 10 * np.log10(4))
    [bsc] = simulate("4:3", "sc", bsc=0.2, errors=20_000)
    outvoted, tied = stats.binom.sf(2, 4, 0.2), stats.binom.pmf(2, 4, 0.2)
    assert bsc.bler == pytest.approx(outvoted + tied / 2, rel=0.03)
    assert bsc.ml_bound == pytest.approx(outvoted, rel=0.06)
    [bec] = simulate("4:3", "sc", bec=0.6, errors=20_000)
    assert bec.bler == pytest.approx(0.6**4 / 2, rel=0.03)


@pytest.mark.parametrize("channel", [{"bsc": 0}, {"bsc": 1}, {"bec": 0}, {"ebn0_db": 100}])
def test_noiseless_channels(channel):
    [point] = simulate("rm:2,5", "sc", frames=1000, **channel)
    assert (point.frames, point.block_errors) == (1000, 0)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ("0.1:0.3:0.1", [0.1, 0.2, 0.3]),
        ("3:1:-1", [3, 2, 1]),
        ("1:2.2:0.5", [1, 1.5, 2]),
        ("-1, 2,2", [-1, 2]),
        (np.float32(2), [2]),
        (np.array(2), [2]),
        (np.arange(2), [0, 1]),
        ([0.1 + 0.2, 0.3], [0.3]),
    ],
)
def test_values(values, expected):
    assert [channel.value for channel in choose_channels(ebn0_db=values)] == expected


@pytest.mark.parametrize(
    "values", ["", "1:2", "1:2:0", "2:1:1", "0:1:1e-9", "nan", "0:inf:1", "x", [], [True], 1e9]
)
def test_bad_values(values):
    with pytest.raises(InputError):
        choose_channels(ebn0_db=values)


@pytest.mark.filterwarnings("error")
def test_a_range_in_the_order_of_matlab_is_pointed_out():
    for text, values in [("0:0.5:4", [0]), ("-4:1:4", [-4, 0])]:
        with pytest.warns(UserWarning, match="step last"):
            assert parse_values(text) == values
    assert parse_values("0:5:2,-3:1:4") == [0, 2, 4, -3, 1]


@pytest.mark.parametrize(
    "values", [np.broadcast_to(1.0, 10**14), range(10**15), repeat(1), "1," * 2000], ids=type
)
def test_too_many_values_are_refused_before_they_are_copied(values):
    with pytest.raises(InputError, match="more than 1000 points"):
        choose_channels(ebn0_db=values)


@pytest.mark.parametrize(("axis", "value"), [("esn0_db", -2), ("bsc", 0.1), ("bec", 0.3)])
def test_each_kernel_and_each_capacity_against_the_models_definition(axis, value):
    channel, bits = Channel(axis, value), np.random.default_rng(0).integers(0, 2, (4000, 33), "u1")
    fast = aligned(250, 33, 16)
    channel.transmit(1, 0, 1, pack_words(bits), fast)
    fast = fast.transpose(0, 2, 1).reshape(bits.shape)
    naive = channel.model.llrs(bits, channel.parameter(1), np.random.default_rng(1))
    fast, naive = ((llrs * (1 - 2.0 * bits)).ravel() for llrs in (fast, naive))
    assert stats.ks_2samp(fast, naive).pvalue > 1e-3
    assert channel.capacity() == pytest.approx(
        1 - np.logaddexp(0, -naive).mean() / np.log(2), abs=0.01
    )


@pytest.mark.parametrize(
    ("answer", "cause"),
    [(lambda bits: bits[0], "one LLR for each bit"), (lambda bits: bits * np.nan, "NaN")],
)
def test_a_faulty_model_is_refused(answer, cause):
    class Faulty(ChannelModel):
        def llrs(self, bits, esn0, rng):
            return answer(bits)

    with pytest.raises(InputError, match=cause):
        simulate("8:3", "sc", 1, channel=Faulty())
    with pytest.raises(InputError, match="instance of a subclass"):
        simulate("8:3", "sc", 1, channel=Faulty)
