"""One graph search for each permutation: what a monomial reaches along order edges and π edges."""

import numpy as np
from numpy.typing import NDArray

from ...support import inline, kernel

Indices = NDArray[np.int64]


@kernel
def reached_swaps(permutations: Indices, starts: Indices, targets: Indices) -> Indices:
    """For each π, the mask of the i such that every f reaches f with x_i and x_(i+1) swapped.

    The order edges of row f lead to ``targets[starts[f] : starts[f + 1]]``. A swap is its own
    inverse, so the condition is that f and its image lie in one strongly connected component.
    """
    count, n = permutations.shape
    length = 1 << n
    masks, image = np.zeros(count, np.int64), np.zeros(length, np.int64)
    work = np.empty((6, length), np.int64)
    for k in range(count):
        for i in range(n):
            for row in range(1 << i):
                image[row | 1 << i] = image[row] | 1 << permutations[k, i]
        component = _components(image, starts, targets, work)
        for i in range(n - 1):
            differs = 0
            for row in range(length):
                if row >> i & 3 == 1:
                    differs |= component[row] ^ component[row ^ 3 << i]
            masks[k] |= np.int64(differs == 0) << i
    return masks


@inline
def _components(image: Indices, starts: Indices, targets: Indices, work: Indices) -> Indices:
    """Tarjan's algorithm without recursion. Each row gets the root of its component."""
    found, low, component, next_edge = work[0], work[1], work[2], work[3]
    path, waiting = work[4], work[5]
    for row in range(len(image)):
        found[row], component[row] = 0, -1
    clock = held = 0
    for root in range(len(image)):
        path[0] = root
        depth = 0 if found[root] else 1
        while depth:
            f = path[depth - 1]
            if not found[f]:
                clock += 1
                found[f] = low[f] = clock
                next_edge[f], waiting[held] = starts[f], f
                held += 1
            while next_edge[f] <= starts[f + 1]:  # the edge after the last order edge is π's
                g = targets[next_edge[f]] if next_edge[f] < starts[f + 1] else image[f]
                if not found[g]:
                    path[depth] = g
                    depth += 1
                    break
                if component[g] < 0:
                    low[f] = min(low[f], low[g])
                next_edge[f] += 1
            if next_edge[f] > starts[f + 1]:
                depth -= 1
                while low[f] == found[f] and component[f] < 0:
                    held -= 1
                    component[waiting[held]] = f
    return component
