"""A small checker for certificates. It shares no logic with polynomials or factorisations."""

import numpy as np

from ...algebra import Certificate
from ...support import shorten


def check_certificate(certificate: Certificate) -> str | None:
    """What is wrong with a certificate, or None if it proves that its map is no automorphism.

    A certificate names a monomial of a code, and a term of its image under the map that is outside
    the code. The coefficient of a term is the parity of the function's values at those points that
    are zero outside the term's variables.

    Parameters
    ----------
    certificate : as ``find_certificate`` gives it, or made by hand

    Returns
    -------
    None for a valid certificate, and otherwise its first fault in words.

    Examples
    --------
    >>> from polaraut.algebra import BLTA, find_certificate
    >>> certificate = find_certificate("256:31,57", BLTA.ga(8).sample(rng=1))
    >>> certificate is not None and check_certificate(certificate) is None
    True
    """
    if not isinstance(certificate, Certificate):
        return f"{shorten(certificate)} is no certificate: a map that preserves the code has none"
    code, mapping, f, term = certificate
    if not code.n == mapping.n == f.n == term.n:
        return "its parts differ in their numbers of variables"
    if not code.row_mask >> f.row & 1:
        return f"{f} is not in the code"
    if code.row_mask >> term.row & 1:
        return f"{term} is in the code"
    points = np.arange(1 << term.degree)[:, None] >> np.arange(term.degree) & 1
    images = (points @ mapping.matrix[:, list(term.indices)].T + mapping.translation) % 2
    if images[:, list(f.indices)].all(axis=1).sum() % 2 == 0:
        return f"{term} is not a term of the image of {f}"
    return None
