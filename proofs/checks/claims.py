"""What a claim is, how it is run, and what comes of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from time import perf_counter
from typing import Any, NamedTuple

from ...algebra import AffineMap, Monomial, MonomialCode
from ...support import InputError, counted, shorten, whole_number


@dataclass(frozen=True)
class Counterexample:
    """A case in which a claim fails. Indexing it by a name gives one of its ``objects``.

    Examples
    --------
    >>> from polaraut.proofs import check_codes
    >>> found = check_codes(lambda code: code.min_distance != 8, max_n=4).counterexample
    >>> assert found is not None
    >>> found.text, found["code"].dimension
    ('false for 8:7', 1)
    """

    text: str
    """What goes wrong, in a sentence."""
    objects: Mapping[str, Any] = field(default_factory=dict)
    """The objects themselves, under names such as ``code``, ``permutation`` and ``map``."""

    def __getitem__(self, name: str) -> Any:
        return self.objects[name]

    def __str__(self) -> str:
        return self.text

    def to_dict(self) -> dict[str, Any]:
        """Plain values: a code's name, a monomial's row, a permutation's images."""
        return {"text": self.text} | {name: _plain(value) for name, value in self.objects.items()}


def _plain(value: Any) -> Any:
    match value:
        case MonomialCode():
            return value.name
        case Monomial():
            return value.row
        case AffineMap():
            return {"matrix": value.matrix.tolist(), "translation": value.translation.tolist()}
    return getattr(value, "array_form", value)


class Outcome(NamedTuple):
    """What the check of a ``Method`` found at one number n of variables.

    Examples
    --------
    >>> from polaraut.proofs import CLAIMS
    >>> CLAIMS["algorithm-1"].methods[0].check(3)  # 10 decreasing codes, 6 permutations
    Outcome(cases=60, counterexample=None, undecided=())
    """

    cases: int
    """How many cases were checked."""
    counterexample: Counterexample | None = None
    """A case that failed, or None if all passed."""
    undecided: tuple[str, ...] = ()
    """The names of the cases that were past a limit. They are not among ``cases``."""


def refuted(cases: int, text: str, **objects: Any) -> Outcome:
    """The outcome of a check that met a counterexample."""
    return Outcome(cases, Counterexample(text, objects))


@dataclass(frozen=True)
class Method:
    """One way to check a claim, for one number n of variables at a time.

    Parameters
    ----------
    covers : what its cases are, in words
    check : a function from n to the ``Outcome`` of all cases with exactly n variables. It reports a
        smallest counterexample.
    default_n : the largest n to check, unless another is asked for
    reach : the largest n at which it finishes in reasonable time, and past which it is never run

    Examples
    --------
    >>> method = Method("every row", lambda n: Outcome(cases=2**n), default_n=2, reach=3)
    >>> claim = Claim("rows", "Nothing is wrong with any row.", (method,))
    >>> claim.check().max_n, claim.check(max_n=10).max_n
    (2, 3)
    """

    covers: str
    check: Callable[[int], Outcome]
    default_n: int
    reach: int


class Coverage(NamedTuple):
    """How far one method went: n = 1 to ``max_n``.

    Examples
    --------
    >>> from polaraut.proofs import verify
    >>> [coverage] = verify("algorithm-1", max_n=3).methods
    >>> coverage.covers, coverage.max_n, coverage.cases
    ('every decreasing code against every permutation', 3, 73)
    """

    covers: str
    """What the method's cases are, in words."""
    max_n: int
    """The largest number of variables that it checked."""
    cases: int
    """How many cases it checked, over all n."""
    capped: bool
    """Whether a larger n was asked for than the method reaches."""
    undecided: tuple[str, ...] = ()
    """The names of the cases that were past a limit."""

    def including(self, n: int, outcome: Outcome) -> "Coverage":
        """The coverage once the ``outcome`` at one more ``n`` is known."""
        undecided = self.undecided + outcome.undecided
        return self._replace(max_n=n, cases=self.cases + outcome.cases, undecided=undecided)


@dataclass(frozen=True, repr=False)
class Verdict:
    """The result of checking a claim. It is true when no counterexample was found.

    Examples
    --------
    >>> from polaraut.proofs import verify
    >>> verdict = verify("algorithm-1", max_n=3)
    >>> bool(verdict), verdict.cases, verdict.counterexample
    (True, 73, None)
    """

    claim: str
    """The claim's name."""
    statement: str
    """What it says, in words."""
    sampled: bool
    """Whether the cases were drawn at random, so that a pass is evidence and not proof."""
    methods: tuple[Coverage, ...]
    """How far each of its methods went."""
    counterexample: Counterexample | None
    """The first case that failed, or None."""
    seconds: float = field(compare=False)
    """The time that the check took."""

    @property
    def holds(self) -> bool:
        """Whether every case passed, apart from any that are ``undecided``."""
        return self.counterexample is None

    @property
    def max_n(self) -> int:
        """The largest n that some method reached before the check ended."""
        return max(method.max_n for method in self.methods)

    @property
    def cases(self) -> int:
        """The number of cases, over all methods."""
        return sum(method.cases for method in self.methods)

    @property
    def undecided(self) -> tuple[str, ...]:
        """The cases that no method could settle within its limits."""
        return tuple(name for method in self.methods for name in method.undecided)

    def __bool__(self) -> bool:
        return self.holds

    def to_dict(self) -> dict[str, Any]:
        """The verdict as plain values."""
        return {
            "claim": self.claim,
            "holds": self.holds,
            "max_n": self.max_n,
            "cases": self.cases,
            "counterexample": self.counterexample and self.counterexample.to_dict(),
            "undecided": self.undecided,
            "statement": self.statement,
            "sampled": self.sampled,
            "methods": [method._asdict() for method in self.methods],
            "seconds": round(self.seconds, 3),
        }

    def __repr__(self) -> str:
        if self.counterexample:
            return f"<{self.claim} fails at n = {self.max_n}: {self.counterexample}>"
        kind = "sampled case" if self.sampled else "case"
        left = f", and {len(self.undecided):,} undecided" if self.undecided else ""
        return f"<{self.claim} holds up to n = {self.max_n}: {counted(self.cases, kind)}{left}>"


@dataclass(frozen=True)
class Claim:
    """A statement, with the methods that check it. ``CLAIMS`` holds the built-in ones by name.

    Parameters
    ----------
    name : a short name, which the verdict carries
    statement : what is claimed, in words
    methods : one or more ways to check it
    sampled : whether the cases are drawn at random, so that a pass is evidence and not proof

    Raises
    ------
    InputError : if ``methods`` is not a sequence of one or more of the class ``Method``

    Examples
    --------
    >>> def check(n):
    ...     return Outcome(1, None if 2**n >= n**2 else Counterexample(f"{2**n} < {n**2}"))
    >>> Claim("squares", "2^n is at least n².", (Method("each n", check, 5, 100),)).check()
    <squares fails at n = 3: 8 < 9>
    """

    name: str
    statement: str
    methods: tuple[Method, ...]
    sampled: bool = False

    def __post_init__(self) -> None:
        methods = self.methods if isinstance(self.methods, Sequence) else ()
        if not methods or not all(isinstance(method, Method) for method in methods):
            raise InputError(f"a claim needs a tuple of Methods, not {shorten(self.methods)}")

    def to_dict(self) -> dict[str, Any]:
        """The claim and its methods' reach as plain values."""
        methods = [
            {"covers": method.covers, "default_n": method.default_n, "reach": method.reach}
            for method in self.methods
        ]
        return {
            "claim": self.name,
            "statement": self.statement,
            "sampled": self.sampled,
            "methods": methods,
        }

    def check(
        self, max_n: int | None = None, progress: Callable[[str], object] | None = None
    ) -> Verdict:
        """Run each method for n = 1, 2, … up to ``max_n`` or its reach, whichever is less.

        All methods finish one n before any starts the next, so a counterexample has the least n.
        ``progress`` is called with a line of text before each step.
        """
        if progress and not callable(progress):
            raise InputError(f"progress must be a function such as print, not {shorten(progress)}")
        asked = None if max_n is None else whole_number(max_n, "the largest n", 1)
        goals = [min(asked or method.default_n, method.reach) for method in self.methods]
        covered = [Coverage(m.covers, 0, 0, (asked or 0) > m.reach) for m in self.methods]
        counterexample, start = None, perf_counter()
        for n in range(1, max(goals) + 1):
            for k, method in enumerate(self.methods):
                if n <= goals[k] and not counterexample:
                    if progress:
                        progress(f"{self.name}, n = {n}: {method.covers}")
                    outcome = Outcome(*method.check(n))
                    covered[k] = covered[k].including(n, outcome)
                    counterexample = outcome.counterexample
        seconds = perf_counter() - start
        return Verdict(
            self.name, self.statement, self.sampled, tuple(covered), counterexample, seconds
        )
