"""The search for all permutations with some property, where those form a group.

This is partition backtracking (McKay; Leon). Positions are fixed one by one, and after each the
invariants refine the colours, until all differ. Then, from the last of these steps to the first,
it asks where else that position could go while the earlier ones stay. The product of the answers
is the order. A known subgroup answers most of this at once, and within a branch it leaves only one
image of each of its orbits to try.

Invariants only prune, and every permutation found is tested, so the result is exact.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...support import InputError, TooLargeError
from .invariants import Colours, Invariant, by_values, scramble
from .orbits import Compact, Orbit, Tables, compact, compose, orbit_labels, random_products
from .twins import Twins

MAX_NODES = 50_000


class Found(NamedTuple):
    """What a search gives."""

    generators: Tables
    """With the known subgroup, these generate the group."""
    order: int


def find_group(
    invariants: Sequence[Invariant],
    accepts: Callable[[Tables], bool],
    known: Tables,
    twins: Twins | None = None,
    max_nodes: int = MAX_NODES,
) -> Found:
    """The group of all tables that ``accepts`` accepts, each of which must keep the invariants.

    ``known`` holds members, of shape (count, N), or none. Known classes of ``twins`` must be whole.
    """
    if not all(map(accepts, known)):
        raise InputError("a table of the known subgroup is not in the group to be found")
    if twins is None or twins.order == 1:
        # Each step may use up one random product, and there are at most N steps.
        count = known.shape[1] + 16 if len(known) else 0
        products = islice(random_products(known, np.random.default_rng(0)), count)
        members = compact(np.vstack([known[:0], *products]))
        return _Search(invariants, accepts, max_nodes).run(members)
    moves, order = find_group(
        [by_values(twins.sizes), *map(twins.of_classes, invariants)],
        lambda move: (twins.sizes[move] == twins.sizes).all() and accepts(twins.lifted(move)),
        twins.moves(known),
        max_nodes=max_nodes,
    )
    return Found(np.vstack([twins.generators, twins.lifted(moves)]), order * twins.order)


class _Step(NamedTuple):
    """The colours before a position is fixed. All earlier positions have colours of their own."""

    position: int
    colours: Colours


class _Search:
    def __init__(
        self, invariants: Sequence[Invariant], accepts: Callable[[Tables], bool], max_nodes: int
    ) -> None:
        self._invariants, self._accepts, self._max_nodes = invariants, accepts, max_nodes
        self._rng, self._nodes = np.random.default_rng(0), 0
        self._path: list[_Step] = []

    def run(self, known: Compact) -> Found:
        length, found = known.shape[1], known[:0]
        colours = self._refined(np.zeros(length, np.uint64), np.arange(0))
        order, unsettled = 1, []
        while (position := _first_shared(colours)) < length:
            size = np.count_nonzero(colours == colours[position])
            if len(orbit := Orbit(position, known)) == size:
                order *= int(size)
            else:
                unsettled.append((len(self._path), known))
            self._path.append(_Step(position, colours))
            colours = self._refined(_marked(colours, position), np.arange(position + 1))
            known = self._fixing(orbit, known)
        self._path.append(_Step(length, colours))
        for depth, known in reversed(unsettled):
            position, colours = self._path[depth]
            members = np.vstack([known, found])
            labels, tried = orbit_labels(members), [position]
            for image in self._rng.permutation(np.flatnonzero(colours == colours[position])):
                if labels[image] in labels[tried]:
                    continue
                tried.append(image)
                if (table := self._extension(depth, image, members)) is not None:
                    found, members = (np.vstack([t, compact(table)]) for t in (found, members))
                    labels = orbit_labels(members)
            order *= int(np.count_nonzero(labels == labels[position]))
        return Found(found.astype(np.int64), order)

    def _extension(self, depth: int, image: int, members: Compact) -> Tables | None:
        """A member that fixes the positions before a step and takes its position to ``image``."""
        stack = [(self._path[depth].colours, members, iter([image]))]
        while stack:
            colours, members, images = stack[-1]
            if (image := next(images, -1)) < 0:
                stack.pop()
                continue
            step, following = self._path[depth + len(stack) - 1 : depth + len(stack) + 1]
            chosen = np.append(_matching(step.colours, colours)[: step.position], image)
            colours = self._refined(_marked(colours, image), chosen)
            if not np.array_equal(np.sort(colours), np.sort(following.colours)):
                continue
            if following.position < len(colours):
                members = self._fixing(Orbit(image, members), members)
                stack.append((colours, members, self._candidates(following, colours, members)))
            elif self._accepts(table := _matching(following.colours, colours)):
                return table
        return None

    def _candidates(self, step: _Step, colours: Colours, members: Compact) -> Iterator[int]:
        """One image of the step's position from each orbit of the members."""
        cell = self._rng.permutation(np.flatnonzero(colours == step.colours[step.position]))
        firsts = np.unique(orbit_labels(members)[cell], return_index=True)[1]
        return iter(cell[np.sort(firsts)].tolist())

    def _fixing(self, orbit: Orbit, members: Compact) -> Compact:
        """As many random products of the members, which fix the orbit's position."""
        if len(orbit) == 1:
            return members
        mixed = self._rng.permutation(members)
        first, second = np.array_split(mixed, 2)
        for changed, other in ((first, second), (second, first)) if len(second) else ():
            changed[:] = compose(changed, other[self._rng.integers(len(other), size=len(changed))])
        return orbit.fixing(mixed)

    def _refined(self, colours: Colours, images: Compact) -> Colours:
        """The colours once no invariant splits any of them further."""
        self._nodes += 1
        if self._nodes > self._max_nodes:
            raise TooLargeError(f"the search is past its limit of {self._max_nodes:,} steps")
        count, idle, turn = len(np.unique(colours)), 0, 0
        while idle < len(self._invariants) and count < len(colours):
            invariant = self._invariants[turn % len(self._invariants)]
            colours = scramble(colours + scramble(invariant(colours, images)))
            count, before = len(np.unique(colours)), count
            idle, turn = 0 if count > before else idle + 1, turn + 1
        return colours


def _first_shared(colours: Colours) -> int:
    """The first position whose colour another has too, or N."""
    _, firsts, sizes = np.unique(colours, return_index=True, return_counts=True)
    return int(firsts[sizes > 1].min(initial=len(colours)))


def _marked(colours: Colours, position: int) -> Colours:
    """The colours, with a new one for a position."""
    return scramble(colours + (np.arange(len(colours)) == position))


def _matching(source: Colours, target: Colours) -> Tables:
    """A table that takes each position to one of the same colour."""
    table = np.empty(len(source), np.int64)
    table[np.argsort(source)] = np.argsort(target)
    return table
