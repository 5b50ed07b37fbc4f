"""Hypothesis strategies that several test files share."""

import numpy as np
from hypothesis import strategies as st

from polaraut.algebra import MatrixCode, MonomialCode

seeds = st.integers(0, 2**32 - 1)


@st.composite
def any_codes(draw, min_n=1, max_n=6):
    """Codes on any set of rows, which is seldom decreasing."""
    length = 1 << draw(st.integers(min_n, max_n))
    flags = draw(st.lists(st.booleans(), min_size=length, max_size=length))
    return MonomialCode.from_information_set(length, [row for row in range(length) if flags[row]])


@st.composite
def decreasing_codes(draw, min_n=1, max_n=6):
    length = 1 << draw(st.integers(min_n, max_n))
    return MonomialCode.from_generators(
        length, draw(st.sets(st.integers(0, length - 1), max_size=4))
    )


@st.composite
def matrix_codes(draw):
    """Small codes of any length, with neither G nor its columns in any special form."""
    length, rng = draw(st.integers(2, 21)), np.random.default_rng(draw(seeds))
    dimension = draw(st.integers(1, min(length, 6)))
    rows = np.triu(rng.integers(0, 2, (dimension, length)), 1) + np.eye(
        dimension, length, dtype=int
    )
    mixing = np.tril(rng.integers(0, 2, (dimension, dimension)), -1) + np.eye(dimension, dtype=int)
    return MatrixCode(rng.permutation(mixing @ rows % 2, axis=1))
