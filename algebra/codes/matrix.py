"""Any binary linear code, held as its generator matrix."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ...support import InputError, expect, own_name, whole_number
from ..boolean import Bits, as_bits, gf2
from .linear import Code, LinearCode, checked_matrix_length

_LINEARITY_TRIALS = 64


class MatrixCode(LinearCode):
    """The code whose words are m·G over GF(2). It is immutable and hashable.

    Parameters
    ----------
    generator : G, of shape (K, N), with independent rows and N ≤ 4096
    name : what results call the code; by default its length and dimension
    label : a shorter name for legends

    Raises
    ------
    InputError : if G is not a matrix of zeros and ones, its rows are dependent, or N is over 4096

    Examples
    --------
    >>> even = MatrixCode([[1, 0, 1], [0, 1, 1]], "even")
    >>> even.encode([1, 1]), even.parity_check_matrix
    (array([1, 1, 0], dtype=uint8), array([[1, 1, 1]], dtype=uint8))
    """

    def __init__(
        self, generator: ArrayLike, name: str | None = None, *, label: str | None = None
    ) -> None:
        if isinstance(generator, np.ndarray) and generator.ndim == 2:  # before any copy is made
            _check_size(*generator.shape[::-1])
        matrix = as_bits(generator, "the generator matrix")
        if matrix.ndim != 2:
            raise InputError(f"the generator matrix must have shape (K, N), not {matrix.shape}")
        self.length, _ = _check_size(*matrix.shape[::-1])
        self._generator = gf2.read_only(matrix)
        self._name = str(name or f"({self.length},{len(matrix)})")
        self._label, self._checks = label or self._name, None
        _ = self.echelon  # refuses dependent rows

    @classmethod
    def from_parity_checks(
        cls, checks: ArrayLike, name: str | None = None, *, label: str | None = None
    ) -> Self:
        """The code of the words c with H·c = 0. Belief propagation runs on H as it is given.

        Parameters
        ----------
        checks : H, of shape (count, N), whose rows may be dependent
        name, label : what results and legends call the code
        """
        matrix = as_bits(checks, "the parity-check matrix")
        if matrix.ndim != 2:
            raise InputError(f"the parity checks must have shape (count, N), not {matrix.shape}")
        _check_size(matrix.shape[1], 0)
        code = cls(gf2.null_space(matrix)[0], name, label=label)
        code._checks = matrix.copy()
        return code

    @classmethod
    def of(cls, code: Code) -> Self:
        """A user's ``code`` as its matrix, after a check on random messages that it is linear."""
        expect(code, Code, "pass an object with length, dimension and encode")
        name = own_name(code)
        length, dimension = _check_size(code.length, code.dimension)
        trials = np.random.default_rng(0).integers(0, 2, (_LINEARITY_TRIALS, dimension), np.uint8)
        messages = np.vstack([np.eye(dimension, dtype=np.uint8), trials])
        words = as_bits(code.encode(messages.copy()), f"the output of {name}.encode")
        if words.shape != (len(messages), length):
            raise InputError(
                f"{name}.encode returned shape {words.shape} for messages of shape "
                f"{messages.shape}: it must return one word of {length} bits for each row"
            )
        if (gf2.product(trials, words[:dimension]) != words[dimension:]).any():
            raise InputError(
                f"{name}.encode is not linear: the sum of two messages must encode to the sum of "
                "their words. Leave out any fixed offset, such as scrambling"
            )
        return cls(words[:dimension], name)

    @property
    def dimension(self) -> int:
        """K, the number of rows of G."""
        return len(self._generator)

    @property
    def name(self) -> str:
        """What results call the code."""
        return self._name

    @property
    def label(self) -> str:
        """A name that is short enough for a legend."""
        return self._label

    @property
    def graph(self) -> Bits:
        """The parity checks as they were given, or else H."""
        return self.parity_check_matrix if self._checks is None else self._checks

    @property
    def generator_matrix(self) -> Bits:
        """G, of shape (K, N)."""
        return self._generator

    def encode(self, bits: ArrayLike) -> Bits:
        """The codewords of the messages ``bits``: (..., K) → (..., N)."""
        return gf2.product(as_bits(bits, "the message", self.dimension), self._generator)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MatrixCode) and np.array_equal(self._generator, other._generator)

    def __hash__(self) -> int:
        return hash(self.packed_generator)

    def __repr__(self) -> str:
        return f"<MatrixCode {self.label}, of length {self.length} and dimension {self.dimension}>"


def _check_size(length: int, dimension: int) -> tuple[int, int]:
    length = checked_matrix_length(length)
    return length, whole_number(dimension, f"at length {length}, the dimension", 0, length)
