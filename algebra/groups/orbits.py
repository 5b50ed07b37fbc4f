"""Arrays of index tables: their products, inverses and orbits, and random products of them."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...support import TooLargeError

Tables = NDArray[np.int64]
Compact = NDArray[Any]
"""Tables in any integer type."""

MAX_ORBIT_ENTRIES = 1 << 27


def compact(tables: Compact) -> Compact:
    """The tables in the smallest type that holds a position."""
    return tables.astype(np.min_scalar_type(tables.shape[-1] - 1), copy=False)


def compose(outer: Compact, inner: Compact) -> Compact:
    """Line by line, the table that applies ``inner`` and then ``outer``."""
    return np.take_along_axis(outer, inner, axis=1)


def inverses(tables: Compact) -> Compact:
    """The inverse of each table."""
    undone = np.empty_like(tables)
    np.put_along_axis(undone, tables, np.arange(tables.shape[1], dtype=tables.dtype), axis=1)
    return undone


def orbit_labels(tables: Compact) -> NDArray[np.intp]:
    """For each position, the least position in its orbit under the tables."""
    labels = np.arange(tables.shape[1])
    while True:
        lower = np.minimum(labels, labels[tables].min(axis=0, initial=len(labels)))
        if np.array_equal(lower, labels):
            return labels
        labels = lower[lower]


class Orbit:
    """The orbit of a position, and for each of its members a table that takes it back there."""

    def __init__(self, position: int, generators: Compact) -> None:
        length = generators.shape[1]
        self.position = position
        self.places = np.full(length, -1)
        """For each position, its line of ``returns``, or −1 outside the orbit."""
        self.places[position] = 0
        layers, size = [np.arange(length, dtype=generators.dtype)[None]], 1
        while len(last := layers[-1]):
            reached, firsts = np.unique(generators[:, last[:, position]], return_index=True)
            new = self.places[reached] < 0
            self.places[reached[new]] = size + np.arange(new.sum())
            size += new.sum()
            if size * length > MAX_ORBIT_ENTRIES:
                raise TooLargeError(
                    f"an orbit of {size:,} or more of {length:,} positions is past the limit of "
                    "2^27 entries for its tables: use a shorter length"
                )
            by, of = np.divmod(firsts[new], len(last))
            layers.append(compose(generators[by], last[of]))
        self.returns = inverses(np.vstack(layers))

    def __len__(self) -> int:
        return len(self.returns)

    def is_left_by(self, table: Compact) -> bool:
        """Whether the table takes a member of the orbit out of it."""
        return bool((self.places[table[self.places >= 0]] < 0).any())

    def fixing(self, tables: Compact) -> Compact:
        """Each table, followed by the one that takes the position's image back."""
        starts = self.places[tables[:, self.position]] * len(self.places)
        return self.returns.take(starts[:, None] + tables)


class WordList(np.ndarray):
    """Words as the lines of an array. Unlike NumPy's, its ``in`` asks for a whole line."""

    def __contains__(self, word: Any) -> bool:
        if self.ndim != 2 or np.ndim(word) != 1:
            return word in np.asarray(self)
        return len(word) == self.shape[1] and bool((np.asarray(self) == word).all(axis=1).any())

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if return_scalar else np.asarray(array)  # what is computed is plain


def word_orbit(word: NDArray[Any], generators: Compact) -> NDArray[Any]:
    """The distinct images of a word under all products of the generators, the word first."""
    as_bytes = np.dtype((np.void, word.nbytes))
    seen, layers = {word.tobytes()}, [word[None]]
    while len(last := layers[-1]):
        fresh = []
        for table in generators:
            images = np.take(last, table, axis=1).view(as_bytes).ravel().tolist()
            fresh += [image for image in images if image not in seen]
            seen.update(images)
            if len(seen) * len(word) > MAX_ORBIT_ENTRIES:
                raise TooLargeError(
                    f"the orbit has over {MAX_ORBIT_ENTRIES // len(word):,} words, which is past "
                    "the limit for a list: orbit_size counts them"
                )
        layers.append(np.frombuffer(b"".join(fresh), word.dtype).reshape(-1, len(word)))
    return np.vstack(layers)


def random_products(generators: Compact, rng: np.random.Generator) -> Iterator[Tables]:
    """Endless elements of the generated group, nearly uniform and independent.

    This is product replacement with an accumulator (Leedham-Green and Murray): in a list that
    generates the group, one element after another is multiplied by a random other one, and a
    running product of the results is read off now and then.
    """
    product = np.arange(generators.shape[1])
    slots = [*generators, *[product] * 10]

    def stir(steps: int) -> Tables:
        nonlocal product
        targets, offsets = rng.integers((0, 1), len(slots), (steps, 2)).T.tolist()
        for i, offset, on_left in zip(targets, offsets, rng.random(steps) < 0.5, strict=True):
            other = slots[i - offset]
            slots[i] = other[slots[i]] if on_left else slots[i][other]
            product = product[slots[i]]
        return product

    stir(20 * len(slots) * len(slots).bit_length())
    while True:
        yield stir(20)
