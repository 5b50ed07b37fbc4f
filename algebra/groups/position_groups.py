"""Groups of permutations of positions: the interface that all share, and the general kind."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import islice
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...support import (
    Converted,
    InputError,
    Seed,
    at_most,
    decimal,
    random_generator,
    shorten,
    whole_number,
)
from ..boolean import BooleanFunction, Polynomial, codeword_table, position_table
from .chains import Chain
from .invariants import Invariant, by_columns, by_group, by_values
from .orbits import Orbit, Tables, WordList, compact, orbit_labels, random_products, word_orbit
from .search import find_group

if TYPE_CHECKING:
    from sympy.combinatorics import PermutationGroup

MAX_TABLE_LENGTH = 1 << 16
MAX_SAMPLED_ENTRIES = 1 << 27


class Group(ABC):
    """A group of permutations of N positions: the base class of all groups in this package.

    An *index table* p, of shape (N,), lists the image of each position. A word's image under it is
    ``word[..., p]``. To make a group, use ``BLTA``, ``ShearGroup`` or ``PositionGroup``.

    Groups of all kinds, and SymPy's, compare as sets of permutations, by ``==``, ``<=`` and ``<``.
    ``a & b`` is their intersection and ``a | b`` the group that both generate. ``in`` takes an
    index table, an ``AffineMap``, a ``Shear`` or a SymPy permutation. Iterating is lazy.

    Examples
    --------
    >>> from polaraut.algebra import BLTA, variables
    >>> x0, x1, x2 = variables(3)
    >>> group = BLTA.lta(3)
    >>> len(group.orbit(x0 * x2)), group.stabilizer(x0 * x2).order, group.order
    (8, 8, 64)
    >>> group.stabilizer(0).orbits, group.stabilizer(0) < group
    (((0,), (1, 3, 5, 7), (2, 6), (4,)), True)
    """

    order: int
    """The number of elements."""
    backwards: bool = False
    """Whether it meets polynomials as codewords, which are their values read backwards.

    That makes a difference only for the groups of a code that lacks divisors of its monomials.
    """

    @property
    @abstractmethod
    def length(self) -> int:
        """N, the number of positions."""

    @property
    @abstractmethod
    def tables(self) -> Tables:
        """Generators as index tables, of shape (count, N). The trivial group needs none."""

    @abstractmethod
    def _draw(self, count: int, rng: np.random.Generator) -> Any:
        """Random elements, of the group's own kind."""

    def sample(self, count: int | None = None, rng: Seed | None = None) -> Any:
        """Random elements, each independent of the others.

        Parameters
        ----------
        count : how many to draw; without it, the result is one element and not a list of them
        rng : a seed or a NumPy generator; without it, the draw differs each time
        """
        if count is None:
            return self._draw(1, random_generator(rng))[0]
        count = whole_number(count, "the number of maps", 0, MAX_SAMPLED_ENTRIES // self.length)
        return self._draw(count, random_generator(rng))

    @property
    def orbits(self) -> tuple[tuple[int, ...], ...]:
        """The orbits on the positions, each ascending."""
        labels = orbit_labels(self.tables)
        order = np.argsort(labels, kind="stable")
        parts = np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)
        return tuple(tuple(part.tolist()) for part in parts)

    def orbit(self, thing: Any) -> Any:
        """All images of a position, a set of positions, a polynomial or a word.

        Parameters
        ----------
        thing : a word of N numbers gives an array (size, N), and each of the others a set
        """
        if isinstance(thing, int | np.integer):
            position = self._position(thing)
            return next(frozenset(orbit) for orbit in self.orbits if position in orbit)
        words = word_orbit(self._word(thing), self.tables)
        if isinstance(thing, BooleanFunction):
            return frozenset(map(Polynomial.from_evaluations, words[:, :: 1 - 2 * self.backwards]))
        if isinstance(thing, Set):
            return frozenset(frozenset(np.flatnonzero(word).tolist()) for word in words)
        return words.astype(np.asarray(thing).dtype).view(WordList)

    def orbit_size(self, thing: Any) -> int:
        """The size of the orbit of ``thing``, found from its stabiliser without listing it."""
        if isinstance(thing, int | np.integer):
            return len(self.orbit(thing))
        return self.order // self.stabilizer(thing).order

    def stabilizer(self, *things: Any) -> "Group":
        """The subgroup that leaves each of some things as it is.

        Parameters
        ----------
        things : positions, sets of positions, polynomials, words of N numbers, or whole codes
        """
        positions = [self._position(t) for t in things if isinstance(t, int | np.integer)]
        codes = [t for t in things if hasattr(t, "is_preserved_by")]
        others = (t for t in things if not isinstance(t, int | np.integer))
        words = [self._word(t) for t in others if not hasattr(t, "is_preserved_by")]

        def fixes(table: Tables) -> bool:
            same = all(np.array_equal(word[table], word) for word in words)
            return same and all(code.is_preserved_by(table) for code in codes)

        group = self
        if not all(map(fixes, self.tables)):
            matrices = [m for c in codes for m in (c.generator_matrix, c.parity_check_matrix)]
            invariants = [*map(by_values, words), *map(by_columns, filter(len, matrices))]
            group = self._subgroup([*invariants, *self._invariants], fixes)
        return reduce(Group._fixing, positions, group)

    def to_sympy(self) -> "PermutationGroup":
        """The group as SymPy's permutations of the positions."""
        from sympy.combinatorics import Permutation, PermutationGroup

        tables = self.tables.tolist() or [list(range(self.length))]
        return PermutationGroup([Permutation(table) for table in tables])

    def __contains__(self, element: Any) -> bool:
        try:
            table = (codeword_table if self.backwards else position_table)(element, self.length)
        except InputError:
            if hasattr(element, "array_form"):  # it may be meant as a permutation of variables
                raise
            return False
        return self._holds(table)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._chain)

    def __le__(self, other: Any) -> bool:
        if (group := _as_group(other)) is None:
            return NotImplemented
        fits = self.length == group.length and group.order % self.order == 0
        return self is group or (fits and all(map(group._holds, self.tables)))

    def __lt__(self, other: Any) -> bool:
        if (group := _as_group(other)) is None:
            return NotImplemented
        return self.order < group.order and self <= group

    def __ge__(self, other: Any) -> bool:
        return NotImplemented if (group := _as_group(other)) is None else group <= self

    def __gt__(self, other: Any) -> bool:
        return NotImplemented if (group := _as_group(other)) is None else group < self

    def __eq__(self, other: object) -> bool:
        if (group := _as_group(other)) is None:
            return NotImplemented
        return self.order == group.order and self <= group

    def __hash__(self) -> int:
        return hash((self.length, self.order))

    def __and__(self, other: "Group") -> "Group":
        small, large = self._by_size(other)
        if small <= large:
            return small
        return small._subgroup([by_group(large._chain)], large._holds)

    def __or__(self, other: "Group") -> "Group":
        small, large = self._by_size(other)
        if small <= large:
            return large
        return PositionGroup.generated_by([*small.tables, *large.tables])

    def _by_size(self, other: "Group") -> list["Group"]:
        if (group := _as_group(other)) is None or group.length != self.length:
            raise InputError(f"{shorten(other)} is not a group on {self.length} positions")
        return sorted([self, group], key=lambda one: one.order)

    @cached_property
    def _chain(self) -> Chain:
        return Chain.of(self.tables, self.order, self._stream())

    def _stream(self) -> Iterator[Tables]:
        """Endless random elements as tables, the same each time."""
        rng = np.random.default_rng(0)
        while True:
            yield from (position_table(element, self.length) for element in self._draw(32, rng))

    def _holds(self, table: Tables) -> bool:
        return table in self._chain

    @property
    def _invariants(self) -> list[Invariant]:
        """Of any structure that the group preserves. They speed up the search for a subgroup."""
        return []

    def _fixing(self, position: int) -> "Group":
        orbit = Orbit(position, compact(self.tables))
        draws = (orbit.fixing(table[None])[0] for table in self._stream())
        chain = Chain.of(self.tables[:0], self.order // len(orbit), draws)
        return PositionGroup(chain.generators(), chain.order, backwards=self.backwards)

    def _subgroup(self, invariants: list[Invariant], accepts: Callable[[Tables], bool]) -> "Group":
        known = as_tables([*filter(accepts, self.tables)], self.length)
        found = find_group(
            [*invariants, by_group(self._chain)],
            lambda table: accepts(table) and self._holds(table),
            known,
        )
        return PositionGroup(
            np.vstack([known, found.generators]), found.order, backwards=self.backwards
        )

    def _position(self, value: Any) -> int:
        return whole_number(value, "position", 0, self.length - 1)

    def _word(self, thing: Any) -> NDArray[Any]:
        """A polynomial's values, a set's indicator, or a word as it is; bits as bytes."""
        if isinstance(thing, Set):
            return np.isin(np.arange(self.length), [*map(self._position, thing)]).view(np.uint8)
        try:
            if isinstance(thing, BooleanFunction):
                thing = thing.codeword if self.backwards else thing.evaluations
            word = np.asarray(thing)
        except ValueError:
            word = np.empty(0)
        if word.shape != (self.length,) or word.dtype.kind not in "buif" or np.isnan(word).any():
            raise InputError(
                f"{shorten(thing)} is not a word of {self.length} numbers, nor a polynomial with "
                "that many values: give positions one by one, or as a set in braces"
            )
        return word.astype(np.uint8) if np.isin(word, (0, 1)).all() else word + 0


@dataclass(frozen=True, eq=False, repr=False)
class PositionGroup(Group):
    """Any group of permutations of N positions, given by generators.

    Each element is an *index table*, which lists the image of each position. ``generated_by``
    finds the order itself. Samples are nearly uniform. Each call of ``sample`` first mixes the
    generators anew, so ask for many at once.

    Parameters
    ----------
    generators : index tables, of shape (count, N)
    order : the order of the group that they generate, which is not checked here
    complete : False if the group may be a proper subgroup of the one that was asked for
    test : a function that says whether a table is a member, if one is known
    backwards : whether polynomials and shears meet it as codewords, not as values

    Raises
    ------
    InputError : if a row is not a permutation of 0, …, N − 1, N is over 2^16, or the order is not
        a positive whole number

    Examples
    --------
    >>> shifts = PositionGroup([[1, 2, 3, 0]], order=4)
    >>> [2, 3, 0, 1] in shifts, [1, 0, 2, 3] in shifts, shifts.orbits
    (True, False, ((0, 1, 2, 3),))
    """

    generators: Converted[Tables, ArrayLike]
    order: int
    complete: bool = True
    test: Callable[[Tables], bool] | None = None
    backwards: bool = False

    def __post_init__(self) -> None:
        try:
            given = np.asarray(self.generators)
        except ValueError:
            raise InputError("the generators must all have one length N") from None
        if given.ndim != 2:
            raise InputError(f"the generators must have shape (count, N), not {given.shape}")
        object.__setattr__(self, "generators", as_tables(given, given.shape[1]))
        object.__setattr__(self, "order", whole_number(self.order, "the order", 1))

    @classmethod
    def generated_by(cls, maps: Any, length: int | None = None) -> Self:
        """The smallest group that holds some permutations.

        Parameters
        ----------
        maps : index tables, affine maps, shears or SymPy permutations, or a SymPy group
        length : N, if no map shows it

        Examples
        --------
        >>> PositionGroup.generated_by([[1, 2, 3, 0], [0, 3, 2, 1]])
        <group of order 8 on 4 positions>
        """
        maps = getattr(maps, "generators", maps)
        if not isinstance(maps, Iterable):
            raise InputError(f"the maps must be a list, not {shorten(maps)}: put it in brackets")
        maps = at_most(maps, MAX_TABLE_LENGTH, "generators")
        if length is None and not maps:
            raise InputError("no map shows the number of positions: give the length")
        length = max(map(_length_of, maps)) if length is None else length
        # SymPy leaves out the last fixed points.
        maps = [
            m.resize(length) if hasattr(m, "array_form") and m.size < length else m for m in maps
        ]
        tables = as_tables(maps, length)
        group = cls(tables, (chain := Chain.of(tables)).order)
        vars(group)["_chain"] = chain
        return group

    @property
    def length(self) -> int:
        """N, the number of positions."""
        return self.generators.shape[1]

    @property
    def tables(self) -> Tables:
        """The generators."""
        return self.generators

    def _draw(self, count: int, rng: np.random.Generator) -> Tables:
        drawn = list(islice(random_products(self.generators, rng), count))
        return np.array(drawn, np.int64).reshape(count, self.length)

    def _holds(self, table: Tables) -> bool:
        return (self.test or super()._holds)(table)

    def _stream(self) -> Iterator[Tables]:
        return random_products(self.generators, np.random.default_rng(0))

    def __repr__(self) -> str:
        note = "" if self.complete else ", perhaps incomplete"
        return f"<group of order {decimal(self.order)} on {self.length} positions{note}>"


def as_tables(maps: Sequence[Any] | NDArray[Any], length: int) -> Tables:
    """The index tables of some maps as one read-only array, checked."""
    whole_number(length, "the length for index tables", 1, MAX_TABLE_LENGTH)
    tables = np.array([position_table(mapping, length) for mapping in maps], np.int64)
    tables = tables.reshape(len(maps), length)
    tables.flags.writeable = False
    return tables


def _as_group(other: Any) -> Group | None:
    """One of our groups as it is, and one of SymPy's as ours."""
    if hasattr(other, "schreier_sims"):
        return PositionGroup(as_tables(other.generators, other.degree), int(other.order()))
    return other if isinstance(other, Group) else None


def _length_of(mapping: Any) -> int:
    return 1 << mapping.n if hasattr(mapping, "n") else int(np.size(mapping))
