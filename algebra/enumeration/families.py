"""Families of decreasing codes: listing, counting and sampling them."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, fields
from functools import cached_property
from itertools import accumulate, islice
from random import Random

import numpy as np

from ...support import (
    InputError,
    Seed,
    TooLargeError,
    compares_as_number,
    int_if_whole,
    random_generator,
    shorten,
    whole_number,
)
from ..boolean import rowsets
from ..codes import MonomialCode, parse_code
from ..groups import BLTA, Profile, all_profiles, group_of
from . import quarters
from .diagrams import Diagram, diagrams
from .search import Search

MAX_LENGTH = 1 << 12
MAX_LISTED = 20_000_000
MAX_SAMPLED = 1_000_000
_BEAM = 100
_MAX_DRAWS = 1 << 19


@dataclass(frozen=True, repr=False)
class DecreasingCodes:
    """All decreasing codes of one length that pass the given filters.

    ``MonomialCode`` defines decreasing codes and their generators. A code's *profile* lists the
    block sizes of its affine group, a ``BLTA``. Iterating is lazy and its memory does not grow
    with the number of codes. Counting and sampling do not list. The zero code and the full space
    are members like any other.

    Parameters
    ----------
    length : N, a power of two up to 4096
    dimension : K, or a range of dimensions; by default all
    profile : exactly these block sizes
    min_profile : these block sizes, or any that come from merging neighbouring blocks
    min_order : the least number of affine automorphisms
    min_distance : the least minimum distance
    generators : the number of generators, or a range of such numbers
    self_orthogonal, self_dual : whether to keep only codes that lie in their dual, or equal it

    Raises
    ------
    InputError : if a value is out of range, a range is empty or has gaps, or the block sizes do
        not add up to log₂ N
    TooLargeError : from counting or sampling, if that would pass the limit on memory

    Examples
    --------
    >>> DecreasingCodes(128, 64).count()
    1007
    >>> [code.name for code in DecreasingCodes(256, 128, min_profile=(3, 5))]
    ['256:31,57', '256:56']
    """

    length: int
    dimension: int | range | None = None
    """K, or a range of dimensions."""
    _: KW_ONLY
    profile: Iterable[int] | None = None
    """Exactly this profile."""
    min_profile: Iterable[int] | None = None
    """This profile or a coarser one: the group contains BLTA(min_profile)."""
    min_order: int | None = None
    """At least this many affine automorphisms."""
    min_distance: int | None = None
    """No nonzero word lighter than this."""
    generators: int | range | None = None
    """``|I_min|``, or a range of such numbers."""
    self_orthogonal: bool = False
    """Only codes that lie in their dual."""
    self_dual: bool = False
    """Only codes that equal their dual."""

    def __post_init__(self) -> None:
        n = rowsets.variable_count(whole_number(self.length, "the length to list", 1, MAX_LENGTH))
        object.__setattr__(self, "length", 1 << n)
        for name in ("profile", "min_profile"):
            if (sizes := getattr(self, name)) is not None:
                object.__setattr__(self, name, _checked_profile(sizes, n))
        for name, what in (("min_order", "the least order"), ("min_distance", "the distance")):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, whole_number(int_if_whole(value), what, 1))
        for name in ("self_orthogonal", "self_dual"):
            if not isinstance(value := getattr(self, name), bool | np.bool_):
                raise InputError(f"{name} must be True or False, not {shorten(value)}")
        _span(self.dimension, "dimension", self.length)
        _span(self.generators, "the number of generators", self.length)

    @property
    def n(self) -> int:
        """The number of variables."""
        return self.length.bit_length() - 1

    @cached_property
    def dimensions(self) -> range:
        """The dimensions that the filter allows."""
        return _span(self.dimension, "dimension", self.length)

    @cached_property
    def profiles(self) -> tuple[Profile, ...]:
        """The profiles that the filters allow, the largest group first."""
        least = None if self.min_profile is None else BLTA(self.min_profile)
        allowed = (
            group
            for group in map(group_of, all_profiles(self.n))
            if self.profile in (None, group.profile)
            and (least is None or least <= group)
            and group.order >= (self.min_order or 0)
        )
        return tuple(group.profile for group in sorted(allowed, key=lambda group: -group.order))

    def __iter__(self) -> Iterator[MonomialCode]:
        for finest in self._finest_profiles:
            codes = (MonomialCode(self.length, mask) for mask in self._search(finest))
            if all(self._home.get(coarser) == finest for coarser in _coarsenings(finest)):
                yield from codes
            else:
                yield from (code for code in codes if self._home.get(code.profile) == finest)

    def __bool__(self) -> bool:
        return next(iter(self), None) is not None

    def __contains__(self, code: object) -> bool:
        code = parse_code(code) if isinstance(code, str) else code
        return (
            isinstance(code, MonomialCode)
            and code.length == self.length
            and code.is_decreasing
            and code.dimension in self.dimensions
            and code.profile in self._home
            and (code.is_self_orthogonal or not self.self_orthogonal)
            and (code.is_self_dual or not self.self_dual)
            and (code.min_distance is None or code.min_distance >= (self.min_distance or 1))
            and len(code.generators) in _span(self.generators, "generators", self.length)
        )

    def count(self) -> int:
        """The number of codes. At N = 1024 with no filter, this takes some seconds."""
        if self._unfiltered and self.n == 10 and len(self.dimensions) > self.length:
            return quarters.total_count(self.n)
        return sum(self._counts.values())

    def counts_by_dimension(self) -> dict[int, int]:
        """The number of codes of each allowed dimension.

        >>> DecreasingCodes(16, range(6, 11)).counts_by_dimension()
        {6: 2, 7: 2, 8: 3, 9: 2, 10: 2}
        """
        return dict(self._counts)

    def require_at_most(self, limit: int = MAX_LISTED, remedy: str = "add a filter") -> None:
        """Raise ``TooLargeError``, with the size and ``remedy``, for over ``limit`` codes."""
        if not compares_as_number(limit):
            raise InputError(f"the limit must be a number, not {shorten(limit)}")
        known = 0
        if self.n > (9 if self._unfiltered else 8) and self.profile is None:
            for finest in self._finest_profiles[-3:]:  # a quick lower bound may settle it
                known = max(known, sum(Diagram(self._search(finest), _BEAM).counts.values()))
        if known > limit:
            raise _too_many(f"at least {known:,}", limit, remedy)
        try:
            size = self.count()
        except TooLargeError:
            bound = f" (at least {known:,})" if known else ""
            raise TooLargeError(
                f"there are too many such codes to count{bound}: {remedy}"
            ) from None
        if size > limit:
            raise _too_many(f"{size:,}", limit, remedy)

    def sample(self, count: int, rng: Seed | None = None) -> list[MonomialCode]:
        """``count`` independent and exactly uniform members, so a code may come twice.

        ``rng`` is a seed or a NumPy generator; without it, the draw differs each time.

        >>> [code.dimension for code in DecreasingCodes(256, 128).sample(2, rng=1)]
        [128, 128]
        """
        count = whole_number(count, "the number of samples", 0, MAX_SAMPLED)
        rng = random_generator(whole_number(rng, "seed") if isinstance(rng, int | float) else rng)
        symmetry_free = self.n in (9, 10) and (1,) * self.n in self.profiles
        central = range(5 * self.length // 16, 11 * self.length // 16 + 1)
        if symmetry_free and self._unfiltered and not set(central).isdisjoint(self.dimensions):
            return self._sample_by_rejection(count, rng)
        try:
            return self._sample_by_diagrams(count, rng)
        except TooLargeError:
            if not symmetry_free:
                raise
        return self._sample_by_rejection(count, rng)

    def _sample_by_rejection(self, count: int, rng: np.random.Generator) -> list[MonomialCode]:
        """Draw from all codes of the length, and keep the members."""
        codes: list[MonomialCode] = []
        draws = _MAX_DRAWS if self.n == 10 else _MAX_DRAWS // 64  # a batch has a high fixed cost
        while len(codes) < count:
            masks = quarters.uniform_masks(self.n, draws, self.dimensions, rng)
            drawn = (MonomialCode(self.length, mask) for mask in masks)
            members = list(islice(filter(self.__contains__, drawn), count - len(codes)))
            if not members and draws == _MAX_DRAWS:
                raise TooLargeError(
                    f"these codes are too varied to count, and none was among {draws:,} uniform "
                    "codes: ask for more symmetry, or relax a filter"
                )
            codes += members
            draws = min(4 * draws, _MAX_DRAWS)
        return codes

    def _sample_by_diagrams(self, count: int, rng: np.random.Generator) -> list[MonomialCode]:
        """Draw a search, a dimension and a code, and keep the code if that search reports it."""
        random = Random(rng.bytes(16))  # unlike NumPy's, it draws integers of any size
        parts = diagrams(map(self._search, reversed(self._finest_profiles)))
        cells = [(diagram, k, ways) for diagram in parts for k, ways in diagram.counts.items()]
        totals = list(accumulate(ways for _, _, ways in cells))
        if count and not (any(totals) and (self.profile is None or self.count())):
            raise InputError(f"{self!r} is empty, so there is nothing to sample: relax a filter")
        codes: list[MonomialCode] = []
        while len(codes) < count:
            diagram, dimension, _ = cells[bisect_right(totals, random.randrange(totals[-1]))]
            code = MonomialCode(self.length, diagram.draw(dimension, random))
            if self._home.get(code.profile) == diagram.search.profile:
                codes.append(code)
        return codes

    @cached_property
    def _home(self) -> dict[Profile, Profile]:
        """For each allowed profile, the one finest allowed profile whose search reports it."""
        unclaimed = set(self.profiles)
        home: dict[Profile, Profile] = {}
        for profile in reversed(self.profiles):
            if profile not in home:
                home |= {p: profile for p in _coarsenings(profile) if p in unclaimed}
                unclaimed -= home.keys()
        return home

    @cached_property
    def _finest_profiles(self) -> list[Profile]:
        return [profile for profile in self.profiles if self._home[profile] == profile]

    def _search(self, profile: Profile) -> Search:
        max_degree = self.n - ((self.min_distance or 1) - 1).bit_length()
        counts = None if self.generators is None else _span(self.generators, "", self.length)
        dimensions, half = self.dimensions, self.length // 2
        if self.self_dual:
            dimensions = range(half, half + (half in dimensions and self.n > 0))
        return Search(profile, dimensions, max_degree, counts, self._in_dual)

    @property
    def _in_dual(self) -> bool:
        return self.self_orthogonal or self.self_dual

    @property
    def _unfiltered(self) -> bool:
        every_profile = 2 * len(self.profiles) == self.length
        unbounded = self.generators is None and (self.min_distance or 1) == 1
        return self.n >= 3 and every_profile and unbounded and not self._in_dual

    @cached_property
    def _counts(self) -> dict[int, int]:
        if self._unfiltered and self.n <= 9:
            table = quarters.counts_by_dimension(self.n)
            return {k: table[k] for k in self.dimensions}
        # A search counts a profile and all coarser ones. Möbius inversion leaves the allowed ones.
        weights: Counter[Profile] = Counter()
        for profile in reversed(self.profiles):
            for coarser in _coarsenings(profile):
                weights[coarser] += (-1) ** (len(profile) - len(coarser))
        counts = dict.fromkeys(self.dimensions, 0)
        parts = diagrams(self._search(profile) for profile, weight in weights.items() if weight)
        while parts:
            part = parts.pop()
            for k, ways in part.counts.items():
                counts[k] += weights[part.search.profile] * ways
        return counts

    def __repr__(self) -> str:
        given = ((field, getattr(self, field.name)) for field in fields(self)[1:])
        filters = "".join(f", {f.name}={value}" for f, value in given if value != f.default)
        return f"DecreasingCodes({self.length}{filters})"


def _coarsenings(profile: Profile) -> Iterator[Profile]:
    """The profile itself first, then all that merge some of its neighbouring blocks."""
    if len(profile) < 2:
        yield profile
        return
    first, second, *rest = profile
    yield from ((first, *tail) for tail in _coarsenings((second, *rest)))
    yield from _coarsenings((first + second, *rest))


def _checked_profile(sizes: Iterable[int], n: int) -> Profile:
    profile = BLTA(sizes).profile
    if sum(profile) != n:
        raise InputError(
            f"the profile {','.join(map(str, profile))} has {sum(profile)} variables, but length "
            f"{1 << n} has {n}: give block sizes that add up to {n}"
        )
    return profile


def _span(value: int | range | None, what: str, most: int) -> range:
    """One number, a range or no bound at all, as a range within 0 to ``most``."""
    if value is None:
        return range(most + 1)
    if not isinstance(value, range):
        return range(whole_number(value, what, 0, most), value + 1)
    if value.step != 1 or not value:
        raise InputError(f"{what} {value} is empty or has gaps: give a rising range of step 1")
    whole_number(value[0], what, 0, most)
    whole_number(value[-1], what, 0, most)
    return value


def _too_many(size: str, limit: int, remedy: str) -> TooLargeError:
    return TooLargeError(f"there are {size} such codes, over the limit of {limit:,}: {remedy}")
