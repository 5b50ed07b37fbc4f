"""A design search has one limit on the length."""

import pytest

from polaraut.decoding.design.candidates import CandidateSet


@pytest.mark.parametrize(("length", "dimension"), [(4097, 32), (65536, 32768), (100000, 32)])
def test_every_length_past_the_limit_is_told_the_same(cli, length, dimension):
    status, _, err = cli("design", length, dimension, "--ebn0", 2)
    assert status == 2 and f"the length {length} is out of range: use 2 to 4096" in err


def test_the_limit_itself_has_candidates():
    [candidate] = CandidateSet.of(4096, range(13, 14), [None], None, [12])
    assert candidate.code.name == "4096:2047"
