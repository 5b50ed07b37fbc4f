"""Which affine automorphisms SC decoding can tell apart.

SC *absorbs* a map if permuting, decoding and permuting back is the same as decoding. The absorbed
maps form a group H that contains LTA, so H is a BLTA group too, and two maps are equivalent when
they lie in one coset A·H (Pillet, Bioglio and Land, arXiv:2206.03342; Ye et al.,
arXiv:2201.12714). All this sets aside LLRs that tie exactly.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from ...support import InputError, random_generator, shorten, whole_number
from ..boolean import AffineMap, gf2
from ..codes import MonomialCode, as_code
from ..densities import Rule, check_rule
from ..groups import BLTA

# Under each rule, the first of the quarters that must be free for a node not to notice a swap.
_FIRST_FREE_QUARTER: dict[Rule, int] = {"exact": 0, "min-sum": 1}


def absorbed_group(code: MonomialCode, rule: str = "exact") -> BLTA:
    """The affine automorphisms that SC absorbs, read off the code's decoding tree.

    Swapping x_(i−1) and x_i changes only the order in which the nodes of size 2^(i+1) split into
    quarters. A node does not notice if its first three quarters are frozen, because it then adds
    the four up, or if it has no frozen row. Under min-sum it is enough that its last three
    quarters have no frozen row: given the first, they decode as parity checks, and min-sum SC does
    that by maximum likelihood.

    >>> absorbed_group(MonomialCode.from_generators(256, [31, 57]), "min-sum").profile
    (3, 1, 1, 1, 1, 1)
    """
    code.require_decreasing("the absorbed group")
    first_free_quarter = _FIRST_FREE_QUARTER[check_rule(rule)]
    flags = code.information_flags
    profile = [1] if code.n else []
    for i in range(1, code.n):
        nodes = flags.reshape(-1, 4, 1 << i - 1)
        repeats = ~nodes[:, :3].any(axis=(1, 2))
        free = nodes[:, first_free_quarter:].all(axis=(1, 2))
        if (repeats | free).all():
            profile[-1] += 1
        else:
            profile.append(1)
    return BLTA(profile)


@dataclass(frozen=True)
class AutomorphismClasses:
    """A code's affine automorphisms, in classes that SC decoding cannot tell apart.

    SC *absorbs* a map if permuting, decoding and permuting back is the same as decoding. The
    absorbed maps form a group H, and the classes are its cosets A·H. ``automorphism_classes``
    finds them. Iterating gives the canonical representative of each class, the identity first.

    Examples
    --------
    >>> classes = automorphism_classes(MonomialCode.from_generators(128, [23, 25]), "min-sum")
    >>> classes.count, len(set(classes))
    (21, 21)
    """

    group: BLTA
    """The code's affine automorphisms."""
    absorbed: BLTA
    """H, the subgroup that SC absorbs."""

    def __post_init__(self) -> None:
        if not self.absorbed <= self.group:
            raise InputError(f"{self.absorbed} is not a subgroup of {self.group}")

    @property
    def count(self) -> int:
        """The number of classes."""
        return self.group.order // self.absorbed.order

    def representative(self, mapping: AffineMap) -> AffineMap:
        """The canonical map in the class of ``mapping``.

        Multiplying by H mixes the columns of one of its blocks and adds later columns to them, so
        a reduced echelon form, taken block by block from the right, is the same for a whole class.
        """
        if not isinstance(mapping, AffineMap):
            raise InputError(f"{shorten(mapping)} is not an AffineMap: make one of your matrix")
        if mapping not in self.group:
            raise InputError(f"{mapping!r} is not in the code's group {self.group}")
        columns = mapping.matrix.T[:, ::-1].copy()  # reversed, so that a pivot is the last one bit
        for block in reversed(self.absorbed.blocks):
            reduced, pivots = gf2.row_reduce(columns[block.start : block.stop])
            columns[block.start : block.stop] = reduced[::-1]
            columns[: block.start] ^= columns[: block.start, pivots] @ reduced & 1
        return AffineMap(columns[:, ::-1].T)

    def sample(self, count: int, rng: np.random.Generator | int = 0) -> list[AffineMap]:
        """Representatives of ``count`` distinct uniform classes, by a seed or generator ``rng``."""
        whole_number(count, "the number of distinct classes", 0, self.count)
        rng = random_generator(rng)
        chosen: dict[AffineMap, None] = {}
        while len(chosen) < count:
            chosen[self.representative(self.group.sample(rng))] = None
        return list(chosen)

    def __iter__(self) -> Iterator[AffineMap]:
        n = self.group.n
        for columns in self._echelon_forms(self.absorbed.blocks, list(range(n))):
            yield AffineMap(np.array(columns, np.int64) >> np.arange(n)[:, None] & 1)

    def _echelon_forms(self, blocks: tuple[range, ...], free: list[int]) -> Iterator[list[int]]:
        """The columns of ``blocks``, as integers, with their pivots in the rows still ``free``."""
        if not blocks:
            yield []
            return
        outer = next(block for block in self.group.blocks if blocks[-1].start in block)
        allowed = [i for i in free if i >= outer.start]
        for pivots in combinations(reversed(allowed), len(blocks[-1])):
            left = [i for i in free if i not in pivots]
            cells = [(k, i) for k, p in enumerate(pivots) for i in left if outer.start <= i < p]
            for bits in product((0, 1), repeat=len(cells)):
                columns = [1 << pivot for pivot in pivots]
                for (k, i), bit in zip(cells, bits, strict=True):
                    columns[k] |= bit << i
                for earlier in self._echelon_forms(blocks[:-1], left):
                    yield earlier + columns[::-1]


def automorphism_classes(code: MonomialCode | str, rule: str = "exact") -> AutomorphismClasses:
    """The affine automorphisms of a code, in classes that SC decoding cannot tell apart.

    Permute the LLRs by a map, decode by SC, and permute back: two maps of one class give the same
    word, unless LLRs tie exactly. So an ensemble of SC decoders needs at most one from each class.

    Parameters
    ----------
    code : a decreasing code, or its name
    rule : how SC combines two LLRs at a check node, ``"exact"`` or ``"min-sum"``

    Returns
    -------
    An ``AutomorphismClasses``, which counts, lists and samples the classes.

    Raises
    ------
    NotDecreasingError : if the code is monomial but not decreasing
    InputError : if it is no monomial code, or the rule is unknown

    Examples
    --------
    >>> [automorphism_classes("rm:1,3", rule).count for rule in ("exact", "min-sum")]
    [21, 7]
    """
    code = as_code(code)
    return AutomorphismClasses(code.affine_group, absorbed_group(code, rule))
