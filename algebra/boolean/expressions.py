"""Reading SymPy's expressions as Boolean functions."""

from functools import reduce
from typing import Any

import numpy as np
import sympy

from ...support import InputError, shorten
from .gf2 import Bits


def values_of(expression: Any, n: int) -> Bits:
    """The values over GF(2) of an expression in x0, x1, … at the points 0, …, N − 1."""
    points = np.arange(1 << n)
    indices = {f"x{i}": i for i in range(n)}

    def read(term: Any) -> Bits:
        match term:
            case sympy.Poly():
                return read(term.as_expr())
            case sympy.Integer() | int():
                return np.full(1 << n, int(term) % 2, np.uint8)
            case sympy.Symbol() if term.name in indices:
                return (points >> indices[term.name] & 1).astype(np.uint8)
            case sympy.Add() | sympy.Xor():
                return reduce(np.bitwise_xor, map(read, term.args))
            case sympy.Mul() | sympy.And():
                return reduce(np.bitwise_and, map(read, term.args))
            case sympy.Pow() if term.exp.is_Integer and term.exp.is_positive:
                return read(term.base)
        raise InputError(
            f"{shorten(term)} is not a polynomial in {n} variables: give a SymPy expression "
            f"with integer coefficients in the symbols of sympy.symbols('x:{n}')"
        )

    return read(expression)
