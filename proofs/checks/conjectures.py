"""Checking a conjecture of one's own, in the same way as the paper's claims."""

from collections.abc import Callable, Iterable
from itertools import permutations

from sympy.combinatorics import Permutation

from ...algebra import MonomialCode
from ...algebra.stabilizing import cycle_text
from ...support import InputError, shorten, whole_number
from .census import Family, decreasing_family
from .claims import Claim, Method, Outcome, Verdict, refuted


def check_codes(
    predicate: Callable[[MonomialCode], object], max_n: int, *, family: Family | None = None
) -> Verdict:
    """Whether ``predicate(code)`` is true for every decreasing code with 1 to ``max_n`` variables.

    A counterexample has the least n, and then the least dimension. A ``family`` gives other codes
    for each length, which are tried in its order.

    >>> check_codes(lambda code: code.dual.profile == code.profile, max_n=5)
    <conjecture holds up to n = 5: 164 cases>
    >>> check_codes(lambda code: max(code.profile) > 1, max_n=5)
    <conjecture fails at n = 1: false for 2:>
    """

    def check(n: int) -> Outcome:
        cases = 0
        for cases, code in enumerate(_codes(family, n), 1):
            if not _decide(predicate, code):
                return refuted(cases, f"false for {code}", code=code)
        return Outcome(cases)

    return _run(predicate, "every code", check, max_n, 12 if family else 8)


def check_codes_and_permutations(
    predicate: Callable[[MonomialCode, Permutation], object],
    max_n: int,
    *,
    family: Family | None = None,
) -> Verdict:
    """Whether ``predicate(code, pi)`` is true for every code and permutation of its variables.

    >>> from polaraut.algebra import stabilizes
    >>> check_codes_and_permutations(lambda code, pi: stabilizes(pi, code), max_n=4)
    <conjecture fails at n = 2: false for 4:2 and π = (0,1)>
    """

    def check(n: int) -> Outcome:
        cases, all_pi = 0, [Permutation(images) for images in permutations(range(n))]
        for code in _codes(family, n):
            for pi in all_pi:
                cases += 1
                if not _decide(predicate, code, pi):
                    text = f"false for {code} and π = {cycle_text(pi)}"
                    return refuted(cases, text, code=code, permutation=pi)
        return Outcome(cases)

    return _run(predicate, "every code and permutation", check, max_n, 8 if family else 7)


def _decide(predicate: Callable[..., object], *case: object) -> bool:
    try:
        answer = predicate(*case)
    except Exception as error:
        error.add_note(f"while checking {', '.join(map(repr, case))}")
        raise
    # An uncalled method, or a generator that lacks its all(), would count as true.
    if answer is None or not hasattr(answer, "__bool__"):
        raise InputError(
            f"the predicate gave {shorten(answer)} for {case[0]}: make it return True or False"
        )
    return bool(answer)


def _run(
    predicate: object, covers: str, check: Callable[[int], Outcome], max_n: int, reach: int
) -> Verdict:
    if not callable(predicate):
        raise InputError(f"the predicate must be a function, not {shorten(predicate)}")
    max_n = whole_number(max_n, f"for {covers}, the largest n", 1, reach)
    name = getattr(predicate, "__name__", "")
    statement = getattr(predicate, "__doc__", None) or "The predicate is true."
    method = Method(covers, check, max_n, reach)
    verdict = Claim(name if name.isidentifier() else "conjecture", statement, (method,)).check()
    if not verdict.cases:
        raise InputError(f"the family has no code up to n = {max_n}, so nothing was checked")
    return verdict


def _codes(family: Family | None, n: int) -> Iterable[MonomialCode]:
    if not (family is None or callable(family)):
        raise InputError(f"the family must be a function of the length, not {shorten(family)}")
    return (family or decreasing_family)(1 << n)
