"""Checking a conjecture of one's own, in the same way as the paper's claims."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import permutations
from time import monotonic

from sympy.combinatorics import Permutation

from ...algebra import MonomialCode
from ...algebra.stabilizing import cycle_text
from ...support import InputError, counted, shorten, whole_number
from .census import Family, decreasing_family
from .claims import Claim, Method, Outcome, Verdict, refuted

_REPORT_SECONDS = 10

_Check = Callable[[Iterable[MonomialCode], int], Outcome]
"""Tries some codes in n variables."""


def check_codes(
    predicate: Callable[[MonomialCode], object],
    max_n: int,
    *,
    family: Family | None = None,
    zero_code: bool = True,
    progress: Callable[[str], object] | None = None,
) -> Verdict:
    """Whether a predicate is true for every decreasing code with 1 to ``max_n`` variables.

    A counterexample has the least n, and then the least dimension. The zero code is an exception to
    many true statements, so it is tried only after all other codes have passed.

    Parameters
    ----------
    predicate : a function from a code to True or False
    max_n : the largest number of variables: up to 8, or 12 with a ``family``
    family : a function from a length to other codes, which are tried in its order
    zero_code : False leaves the zero code out
    progress : a function such as ``print``, which gets a line at each n and every 10 seconds

    Returns
    -------
    A ``Verdict``, which is true if all codes passed. Otherwise ``counterexample["code"]`` failed.

    Raises
    ------
    InputError : if ``max_n`` is out of range, the predicate or the family is no function, the
        predicate gives no truth value, or the family has no code

    Examples
    --------
    >>> check_codes(lambda code: code.dual.profile == code.profile, max_n=5)
    <conjecture holds up to n = 5: 164 cases>
    >>> check_codes(lambda code: code.min_distance != 8, max_n=5)
    <conjecture fails at n = 3: false for 8:7>
    """

    def check(codes: Iterable[MonomialCode], n: int) -> Outcome:
        cases = 0
        for cases, code in enumerate(codes, 1):
            if not _decide(predicate, code):
                return refuted(cases, f"false for {code}", code=code)
        return Outcome(cases)

    reach = 12 if family else 8
    return _run(predicate, "every code", check, max_n, reach, family, zero_code, progress)


def check_codes_and_permutations(
    predicate: Callable[[MonomialCode, Permutation], object],
    max_n: int,
    *,
    family: Family | None = None,
    zero_code: bool = True,
    progress: Callable[[str], object] | None = None,
) -> Verdict:
    """Whether a predicate is true for every decreasing code and permutation of its variables.

    Parameters
    ----------
    predicate : a function from a code and a SymPy permutation to True or False
    max_n : the largest number of variables: up to 7, or 8 with a ``family``
    family, zero_code, progress : as for ``check_codes``

    Returns
    -------
    A ``Verdict``. Any counterexample has the keys ``"code"`` and ``"permutation"``.

    Raises
    ------
    InputError : in the same cases as ``check_codes``

    Examples
    --------
    >>> from polaraut.algebra import stabilizes
    >>> check_codes_and_permutations(lambda code, pi: stabilizes(pi, code), max_n=4)
    <conjecture fails at n = 2: false for 4:2 and π = (0,1)>
    """

    def check(codes: Iterable[MonomialCode], n: int) -> Outcome:
        cases, all_pi = 0, [Permutation(images) for images in permutations(range(n))]
        for code in codes:
            for pi in all_pi:
                cases += 1
                if not _decide(predicate, code, pi):
                    text = f"false for {code} and π = {cycle_text(pi)}"
                    return refuted(cases, text, code=code, permutation=pi)
        return Outcome(cases)

    covers, reach = "every code and permutation", 8 if family else 7
    return _run(predicate, covers, check, max_n, reach, family, zero_code, progress)


def _decide(predicate: Callable[..., object], code: MonomialCode, *others: object) -> bool:
    try:
        answer = predicate(code, *others)
    except Exception as error:
        shown = [f"{code}, of dimension {code.dimension}", *map(repr, others)]
        error.add_note(f"while checking {' and '.join(shown)}")
        raise
    # An uncalled method, or a generator that lacks its all(), would count as true.
    if answer is None or not hasattr(answer, "__bool__"):
        raise InputError(
            f"the predicate gave {shorten(answer)} for {code}: make it return True or False"
        )
    return bool(answer)


def _run(
    predicate: object,
    covers: str,
    check: _Check,
    max_n: int,
    reach: int,
    family: Family | None,
    zero_code: bool,
    progress: Callable[[str], object] | None,
) -> Verdict:
    if not callable(predicate):
        raise InputError(f"the predicate must be a function, not {shorten(predicate)}")
    if not (family is None or callable(family)):
        raise InputError(f"the family must be a function of the length, not {shorten(family)}")
    max_n = whole_number(max_n, f"for {covers}, the largest n", 1, reach)
    name = getattr(predicate, "__name__", "")
    name = name if name.isidentifier() else "conjecture"
    zeros: list[MonomialCode] = []

    def nonzero(n: int) -> Iterator[MonomialCode]:
        if not isinstance(codes := (family or decreasing_family)(1 << n), Iterable):
            raise InputError(f"the family gave {shorten(codes)}: make it return a list of codes")
        for code in _reporting(codes, f"{name}, n = {n}", progress) if progress else codes:
            if getattr(code, "dimension", None) != 0:
                yield code
            elif zero_code:
                zeros.append(code)

    statement = getattr(predicate, "__doc__", None) or "The predicate is true."
    method = Method(covers, lambda n: check(nonzero(n), n), max_n, reach)
    verdict = Claim(name, statement, (method,)).check(progress=progress)
    for zero in zeros:
        if verdict.holds:
            verdict = _with_zero_code(verdict, zero, check)
    if not verdict.cases:
        raise InputError(f"the family has no code up to n = {max_n}, so nothing was checked")
    return verdict


def _reporting(
    codes: Iterable[MonomialCode], place: str, progress: Callable[[str], object]
) -> Iterator[MonomialCode]:
    """The codes, with a line now and then on how many have gone by."""
    due = monotonic() + _REPORT_SECONDS
    for count, code in enumerate(codes, 1):
        yield code
        if monotonic() >= due:
            progress(f"{place}: {counted(count, 'code')} so far")
            due = monotonic() + _REPORT_SECONDS


def _with_zero_code(verdict: Verdict, zero: MonomialCode, check: _Check) -> Verdict:
    """The verdict after a zero code is tried as well. A failure is reported at that code's n."""
    remark = (
        f"That is the zero code, and all others pass up to n = {verdict.max_n}: zero_code=False "
        "leaves it out"
    )
    try:
        outcome = check([zero], zero.n)
    except Exception as error:
        error.add_note(f"{remark}.")
        raise
    found = outcome.counterexample
    coverage = verdict.methods[0].including(zero.n if found else verdict.max_n, outcome)
    found = found and replace(found, text=f"{found}. {remark}")
    return replace(verdict, methods=(coverage,), counterexample=found)
