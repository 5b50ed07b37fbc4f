"""The two ends of a simulated link: random codewords, and the count of errors."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray

from ...algebra import LinearCode, RowForm
from ..kernels import ALL_LANES, LANES, STATE_WORDS, Llrs, Words, link, unpack_words

# One line for each wrong frame: its number, its wrong payload bits, and 1 if ML would fail too.
Errors = NDArray[np.int64]


class Link(ABC):
    """One code's source and error count, on blocks of frames."""

    @abstractmethod
    def send(self, key: int, first_block: int, blocks: int) -> Words:
        """The random codewords of these blocks."""

    @abstractmethod
    def compare(self, llrs: Llrs, sent: Words, decoded: Words) -> Errors:
        """The wrong frames, numbered from 0."""


def link_for(code: LinearCode) -> Link:
    """The quickest link that serves the code."""
    return MatrixLink(code) if (form := code.row_form) is None else RowLink(form)


class RowLink(Link):
    """Works on the rows of the polar transform, in N·log N steps a block."""

    def __init__(self, form: RowForm) -> None:
        frozen = ~form.free
        frozen[form.summed] = False
        self._summed = form.summed.astype(np.int64)
        self._free, self._frozen, self._equations = (
            flags.astype(np.uint32) * ALL_LANES for flags in (form.free, frozen, form.equations)
        )

    def send(self, key: int, first_block: int, blocks: int) -> Words:
        words = np.empty((blocks, len(self._free)), np.uint32)
        spare = np.empty(STATE_WORDS, np.uint32)
        link.random_codewords(
            key, first_block, self._free, self._equations, self._summed, words, spare
        )
        return words

    def compare(self, llrs: Llrs, sent: Words, decoded: Words) -> Errors:
        errors = np.empty((len(sent) * LANES, 3), np.int64)
        spare = np.zeros(sent.shape[1] + LANES, np.uint32)
        count = link.list_errors(
            self._free, self._frozen, self._equations, llrs, sent, decoded, errors, spare
        )
        return errors[:count].copy()


class MatrixLink(Link):
    """Works on any code's matrices, in N·K steps a block."""

    def __init__(self, code: LinearCode) -> None:
        self._encoder = code.generator_matrix.T.copy()
        self._checks, self._reader = code.parity_check_matrix, code.message_matrix
        # The words of a code with no frozen row are uniform bits.
        size = max(2, 1 << (code.dimension - 1).bit_length())
        self._bits = RowLink(
            RowForm(np.ones(size, bool), np.empty(0, int), np.empty((0, size), "u1"))
        )

    def send(self, key: int, first_block: int, blocks: int) -> Words:
        messages = self._bits.send(key, first_block, blocks)[:, : self._encoder.shape[1]]
        return _times(self._encoder, messages.copy())

    def compare(self, llrs: Llrs, sent: Words, decoded: Words) -> Errors:
        blocks = np.flatnonzero((sent != decoded).any(axis=1))
        change, likelier = sent[blocks] ^ decoded[blocks], np.empty(len(blocks), np.uint32)
        spare = np.zeros(sent.shape[1] + LANES, np.uint32)
        link.find_likelier(llrs[blocks], sent[blocks], change, likelier, spare)
        likelier &= ~np.bitwise_or.reduce(_times(self._checks, change), axis=1)
        flags = np.column_stack([np.bitwise_or.reduce(change, axis=1), likelier])
        wrong, ml_fails = unpack_words(flags).T
        wrong_bits = unpack_words(_times(self._reader, change)).sum(axis=1, dtype=np.int64)
        frames = (LANES * blocks[:, None] + np.arange(LANES)).ravel()
        return np.column_stack([frames, wrong_bits, ml_fails])[wrong == 1]


def _times(matrix: NDArray[np.uint8], words: Words) -> Words:
    products = np.empty((len(words), len(matrix)), np.uint32)
    link.multiply(matrix, words, products)
    return products
