"""The paternoster algorithm: the constructive proof of Theorem 1.

Think of the variables' indices as floors, and of π as a lift whose cabin at floor i moves on to
floor π(i) in each round. The variables of a monomial ride in the cabins. Before each round, the
order ≼ lets a rider drop into an empty cabin on a lower floor. Both moves stay inside every
decreasing set that π stabilises, and together they bring the riders to the top floors of each
interval of T(π), from where ≼ reaches every other arrangement.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import count, pairwise, product, zip_longest
from math import lcm
from typing import Literal, NamedTuple

import networkx as nx
from sympy.combinatorics import Permutation

from ...support import InputError
from ..boolean import Monomial, as_monomials, images_of
from .cycles import (
    PermutationLike,
    cycle_text,
    interval_disjoint_decomposition,
    permutation_interval,
)


class Step(NamedTuple):
    """One move of a ``PaternosterTrace``, from a monomial to the next.

    Examples
    --------
    >>> step = paternoster(Permutation([[0, 2], [1, 3]]), Monomial([0], n=4)).steps[0]
    >>> print(step.kind, step.result)
    pi x2
    """

    kind: Literal["order", "pi"]
    """``"order"`` for a move to a more reliable monomial, and ``"pi"`` for applying π."""
    result: Monomial
    """The monomial after the move."""


@dataclass(frozen=True, repr=False)
class PaternosterTrace:
    """A proof that a decreasing set which π maps to itself has ``target`` if it has ``start``.

    Each step applies π, printed as ↦, or goes to a more reliable monomial, printed as ≽. Neither
    can leave such a set. ``paternoster`` finds the steps.

    Examples
    --------
    >>> trace = paternoster(Permutation([[0, 2], [1, 3]]), Monomial([0], n=4))
    >>> print(trace)
    x0 ↦ x2 ≽ x1 ↦ x3
    >>> trace.target, trace.rounds
    (Monomial([3], n=4), 2)
    """

    permutation: Permutation
    """π, which permutes the variables."""
    start: Monomial
    """The monomial that the set is known to have."""
    steps: tuple[Step, ...]
    """The moves, in order. There are none if the start is the target."""

    @property
    def monomials(self) -> tuple[Monomial, ...]:
        """The start, then the result of each step."""
        return (self.start, *(step.result for step in self.steps))

    @property
    def target(self) -> Monomial:
        """Where the steps end."""
        return self.monomials[-1]

    @property
    def rounds(self) -> int:
        """The number of steps that apply π. These are what ``paternoster_bound`` counts."""
        return sum(step.kind == "pi" for step in self.steps)

    def __str__(self) -> str:
        signs = {"order": "≽", "pi": "↦"}
        return " ".join([str(self.start), *(f"{signs[kind]} {f}" for kind, f in self.steps)])

    def __repr__(self) -> str:
        return f"<PaternosterTrace π={cycle_text(self.permutation)}: {self}>"

    def _repr_latex_(self) -> str:
        signs = {"order": r"\succcurlyeq", "pi": r"\overset{\pi}{\mapsto}"}
        steps = " ".join(f"{signs[kind]} {f.latex}" for kind, f in self.steps)
        return rf"$\pi = {cycle_text(self.permutation)}:\quad {self.start.latex} {steps}$"


def paternoster(
    pi: PermutationLike, start: Monomial, target: Monomial | None = None
) -> PaternosterTrace:
    """A way from one monomial to another, by applying π and by going down the order ≼.

    Neither move leaves a decreasing set that π maps to itself, so such a set has the target if it
    has the start. Let f̂ be the start with its variables moved to the top of each block of
    ``interval_profile(pi)``. Every monomial ≼ f̂ can be reached, and no other.

    Parameters
    ----------
    pi : a SymPy permutation of the variables, or the images π(0), π(1), …
    start : the first monomial
    target : the last monomial; by default f̂

    Returns
    -------
    The steps, as a ``PaternosterTrace``.

    Raises
    ------
    InputError : if the target is not ≼ f̂, the monomials differ in n, or ``pi`` is not a
        permutation of their variables

    Examples
    --------
    >>> print(paternoster(Permutation([[0, 2], [1, 3]]), Monomial([0], n=4)))
    x0 ↦ x2 ≽ x1 ↦ x3
    """
    start, *asked = as_monomials([start] if target is None else [start, target])
    target = asked[0] if asked else None
    lift = _lift(images_of(pi, start.n))
    riders = set(start.indices)
    top = riders.difference(*lift.intervals)
    for interval in lift.intervals:
        top.update(interval[len(interval) - len(riders.intersection(interval)) :])
    highest = Monomial(top, start.n)
    if target is not None and not target <= highest:
        raise InputError(
            f"{target} cannot be reached from {start} under {cycle_text(lift.permutation)}: "
            f"choose a monomial ≼ {highest}"
        )
    steps: list[Step] = []
    current = start
    for time, cabins in enumerate([] if target and target <= start else lift.plan(riders, top)):
        if (lower := Monomial(lift.floors(cabins, time), start.n)) != current:
            steps.append(Step("order", lower))
        current = Monomial(lift.floors(cabins, time + 1), start.n)
        steps.append(Step("pi", current))
    if target not in (None, current):
        steps.append(Step("order", target))
    return PaternosterTrace(lift.permutation, start, tuple(steps))


def paternoster_bound(pi: PermutationLike, f: Monomial) -> int:
    """Q″, the paper's bound on how often the paternoster algorithm applies π, starting from f.

    Each factor ρ of ``interval_disjoint_decomposition(pi)`` gives 2·d·c·m, where d counts the
    variables of f in the interval of ρ, c counts the cycles of ρ, and m is their greatest length.
    Q″ is the largest of these. The paper calls it Q′ for one factor, and Q for one cycle.

    Parameters
    ----------
    pi : a SymPy permutation of the variables, or the images π(0), π(1), …
    f : the monomial to start from

    Returns
    -------
    The bound, to compare with the ``rounds`` of a trace. It is 0 for the identity.

    Raises
    ------
    InputError : if ``f`` is not a monomial, or ``pi`` is not a permutation of its variables

    Examples
    --------
    >>> paternoster_bound(Permutation([[0, 2], [1, 3]]), Monomial([0], n=4))
    8
    """
    [f] = as_monomials([f])
    lift = _lift(images_of(pi, f.n))
    bounds = [0]
    for rho, interval in zip(lift.parts, lift.intervals, strict=True):
        d, cycles = sum(i in interval for i in f.indices), rho.cyclic_form
        bounds.append(2 * d * len(cycles) * max(map(len, cycles)))
    return max(bounds)


class _Lift:
    """π as a lift. A cabin is named after the floor where it stands at time 0."""

    def __init__(self, images: tuple[int, ...]) -> None:
        self.permutation = Permutation(list(images))
        self.parts = interval_disjoint_decomposition(self.permutation)
        self.intervals = [permutation_interval(rho) for rho in self.parts]
        self.period = lcm(*map(len, self.permutation.cyclic_form))
        self._powers = [tuple(range(len(images)))]
        while len(self._powers) < self.period:
            self._powers.append(tuple(images[i] for i in self._powers[-1]))

    def floors(self, cabins: set[int], time: int) -> set[int]:
        return {self._powers[time % self.period][cabin] for cabin in cabins}

    def _is_above(self, a: int, b: int, time: int) -> bool:
        floor = self._powers[time % self.period]
        return floor[a] > floor[b]

    @cached_property
    def _routes(self) -> dict[int, dict[int, list[int]]]:
        """The shortest ways to change from one cabin to another.

        A rider can change from a to b if a is ever above b. So it reaches all of its own cycle, and
        from the top of that any cycle that starts lower: by transit cycles, a whole interval.
        """
        changes = nx.DiGraph(
            (a, b)
            for interval in self.intervals
            for a, b in product(interval, repeat=2)
            if any(self._is_above(a, b, time) for time in range(self.period))
        )
        return dict(nx.all_pairs_shortest_path(changes))

    def plan(self, riders: set[int], top: set[int]) -> list[set[int]]:
        """The occupied cabins in each round, such that the riders end on the floors ``top``.

        To be there after Q rounds is to sit in the cabins π^(−Q)(top). The time that takes depends
        only on Q modulo ord(π), so some Q is large enough; the least is used.
        """
        for rounds in count():
            wanted = self.floors(top, -rounds)
            moves = [self._seat(riders & set(part), wanted & set(part)) for part in self.intervals]
            if all(len(schedule) <= rounds for schedule in moves):
                plan, cabins = [], riders
                for changes in zip_longest(*moves, [set()] * rounds, fillvalue=set()):
                    cabins = cabins.symmetric_difference(set().union(*changes))
                    plan.append(cabins)
                return plan
        raise AssertionError("unreachable")

    def _seat(self, cabins: set[int], wanted: set[int]) -> list[set[int]]:
        """For each round, the cabins that are left or entered until the wanted ones are full."""
        schedule: list[set[int]] = []
        for a, b in self._changes(cabins, wanted):
            while not schedule or not self._is_above(a, b, len(schedule) - 1):
                schedule.append(set())
            schedule[-1] ^= {a, b}
        return schedule

    def _changes(self, cabins: set[int], wanted: set[int]) -> Iterator[tuple[int, int]]:
        """Changes into empty cabins. Riders in the way move up the route first, as in a queue."""
        while cabins != wanted:
            pairs = product(sorted(cabins - wanted), sorted(wanted - cabins))
            route = min((self._routes[a][b] for a, b in pairs), key=len)
            stops = [k for k, cabin in enumerate(route) if cabin in cabins] + [len(route) - 1]
            for first, last in reversed(list(pairwise(stops))):
                yield from pairwise(route[first : last + 1])
            cabins = cabins ^ {route[0], route[-1]}


_lift = lru_cache(maxsize=16)(_Lift)
