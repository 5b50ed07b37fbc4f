"""The paper's conjecture where GL(n,2) is too large to try: by its reduction to Theorem 1.

Every affine map is L1·P·L2, with L1 and L2 in LTA (Bruhat). LTA preserves every decreasing code, so
a map preserves one just if its P does. By Theorem 1, that P keeps each variable in its block.
"""

from collections.abc import Callable

import numpy as np

from ...algebra import BLTA, AffineMap, Certificate, Monomial, MonomialCode, find_certificate
from ...algebra.boolean import polar_transform
from .certificates import check_certificate
from .claims import Outcome, refuted
from .groups import lta_generators
from .stabilizers import theorem_1_at_once

_CODES, _MAPS = 25, 8


def ingredients(n: int, triangular: Callable[[int], list[AffineMap]] = lta_generators) -> Outcome:
    """LTA takes each monomial to a sum of monomials ≼ it, and Theorem 1 holds for all codes."""
    g, maps = polar_transform(np.eye(1 << n, dtype=np.uint8)), triangular(n)
    monomials = [Monomial.from_row(row, n) for row in range(1 << n)]
    for mapping in maps:
        for row, term in np.argwhere(polar_transform(g[:, mapping.permutation])).tolist():
            if not monomials[term] <= (f := monomials[row]):
                text = f"{mapping} gives {f} the term {monomials[term]}, which is not ≼ it"
                return refuted(len(maps) << n, text, map=mapping, monomial=f)
    outcome = theorem_1_at_once(n)
    return outcome._replace(cases=outcome.cases + (len(maps) << n))


def certificates(
    n: int, finder: Callable[[MonomialCode, AffineMap], Certificate | None] = find_certificate
) -> Outcome:
    """Just the maps outside a code's group have certificates, and the checker accepts them."""
    rng, cases = np.random.default_rng(n), 0
    for _ in range(_CODES):
        code = MonomialCode.from_generators(1 << n, set(rng.integers(1 << n, size=3)))
        for _ in range(_MAPS):
            cases += 1
            borders = [0, *np.flatnonzero(rng.random(n - 1) < 0.6) + 1, n]
            certificate = finder(code, mapping := BLTA(np.diff(borders)).sample(rng))
            if (certificate is None) != (mapping in code.affine_group):
                fault = "has a certificate just if it is in the group"
            elif certificate is None or not (fault := check_certificate(certificate)):
                continue
            return refuted(cases, f"for {code} and {mapping}: {fault}", code=code, map=mapping)
    return Outcome(cases)
