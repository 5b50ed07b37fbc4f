"""The search tree whose leaves are the decreasing codes with a least symmetry.

Take the least reliable row that is still *open*. Either it is frozen, or it is a generator and
brings its down-set with it. Every decreasing code is the end of exactly one such path.

A code that is stable under the block permutations P_s(n) is a union of orbits. An orbit's first row
has its variables at the top of each block, and the down-set of such a row is stable itself. So the
same tree lists just those codes, if freezing a row freezes its orbit.

A decreasing code lies in its dual when it has no monomial together with its complement. The same
tree lists just those codes, if taking rows freezes their complements.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

from ..boolean import rowsets
from ..groups import Profile, group_of, row_orbits

State = tuple[int, int]
"""The open rows, and the number of generators so far where that matters."""


@dataclass(frozen=True)
class Search:
    """The decreasing codes that the blocks of ``profile`` stabilise, within some bounds."""

    profile: Profile
    dimensions: range
    max_degree: int
    generators: range | None = None
    self_orthogonal: bool = False

    @cached_property
    def n(self) -> int:
        return sum(self.profile)

    @cached_property
    def root(self) -> State:
        """At first, every row is open that some code within the bounds has."""
        rows = sum(rowsets.rows_of_degree(self.n, r) for r in range(self.max_degree + 1))
        if self.self_orthogonal:
            down_sets = _down_sets(self.n)
            rows &= sum(
                orbit
                for row, orbit in self._orbits.items()
                if not down_sets[row] & rowsets.complements(down_sets[row], self.n)
            )
        return rows if self.dimensions else 0, 0

    def room(self, open_rows: int) -> int:
        """At most how many of the open rows a code can still gain."""
        if self.self_orthogonal:
            return (open_rows | rowsets.complements(open_rows, self.n)).bit_count() // 2
        return open_rows.bit_count()

    @cached_property
    def _self_dual(self) -> bool:
        return self.self_orthogonal and 2 * self.dimensions.start == 1 << self.n

    @cached_property
    def _left_open(self) -> list[int]:
        """For each row, the rows that taking it leaves undecided."""
        decided = _down_sets(self.n)
        if self.self_orthogonal:
            decided = [rows | rowsets.complements(rows, self.n) for rows in decided]
        return [rowsets.all_rows(self.n) ^ rows for rows in decided]

    def __iter__(self) -> Iterator[int]:
        """The codes' row masks, in lexicographic order of their generators."""
        least, most = self.dimensions.start, self.dimensions.stop - 1
        counts = range(1 << self.n + 1) if self.generators is None else self.generators
        down_sets, orbits, left_open = _down_sets(self.n), self._orbits, self._left_open
        room = self.room if self.self_orthogonal else int.bit_count
        stack = [(self.root[0], 0, 0)]
        while stack:
            open_rows, code, used = stack.pop()
            size = code.bit_count()
            if least <= size <= most and used in counts:
                yield code
            if size == most or used + 1 >= counts.stop or self.too_narrow(open_rows, used):
                continue
            children = []
            while open_rows and size + room(open_rows) >= least:
                row = (open_rows & -open_rows).bit_length() - 1
                gained = open_rows & down_sets[row]
                if size + gained.bit_count() <= most:
                    children.append((open_rows & left_open[row], code | gained, used + 1))
                open_rows ^= orbits[row]
            stack += reversed(children)

    def branches(self, state: State) -> list[tuple[int, State]]:
        """Freeze the first open row or take it: the rows gained and the state that follows."""
        open_rows, used = state
        row = first_open_row(state)
        gained, left = open_rows & _down_sets(self.n)[row], open_rows & self._left_open[row]
        frozen = (open_rows ^ self._orbits[row], used)
        if self.generators is None:
            # A self-dual code has the complement of each row that it lacks. Equal nodes meet sooner
            # if it takes those at once.
            forced = rowsets.complements(self._orbits[row], self.n) if self._self_dual else 0
            return [(forced & frozen[0], (frozen[0] & ~forced, 0)), (gained, (left, 0))]
        full = used + 2 == self.generators.stop
        options = [(0, frozen), (gained, (0 if full else left, used + 1))]
        return [
            (rows, after)
            for rows, after in options
            if after[1] < self.generators.stop and not self.too_narrow(*after)
        ]

    def too_narrow(self, open_rows: int, used: int) -> bool:
        """Whether too few generators are left to take. Each chain of ≼ holds at most one."""
        if self.generators is None or (needed := self.generators.start - used) <= 0:
            return False
        if needed == 1 or not open_rows:
            return not open_rows
        return sum(1 for chain in self._chains if chain & open_rows) < needed

    @cached_property
    def _orbits(self) -> dict[int, int]:
        """For the first row of each orbit of P_s(n), the whole orbit."""
        orbits = row_orbits(range(1 << self.n), group_of(self.profile))
        return {orbit[0]: sum(1 << row for row in orbit) for orbit in orbits}

    @cached_property
    def _chains(self) -> list[int]:
        """Few chains that cover all possible generators, from a matching of covering steps."""
        import networkx as nx

        rows = [row for row in self._orbits if self.root[0] >> row & 1]
        candidates, down_sets = sum(1 << row for row in rows), _down_sets(self.n)
        steps = nx.empty_graph(rows)  # a row stands as itself above a step, and as ~row below one
        for row in rows:
            below = down_sets[row] & candidates ^ 1 << row
            while below:
                covered = first_open_row((below, 0))
                steps.add_edge(row, ~covered)
                below &= ~down_sets[covered]
        following = nx.bipartite.hopcroft_karp_matching(steps, rows)
        chains: dict[int, int] = {}
        for row in reversed(rows):
            chains[row] = (chains.pop(~following[row]) if row in following else 0) | 1 << row
        return list(chains.values())


def first_open_row(state: State) -> int:
    """The row that is decided next, or −1 at a leaf."""
    return (state[0] & -state[0]).bit_length() - 1


@cache
def _down_sets(n: int) -> list[int]:
    return [rowsets.down_set(1 << row, n) for row in range(1 << n)]
