"""The size of BLTA and the chances of drawing an invertible matrix, as SymPy expressions.

Block sizes may be integers or SymPy symbols. Products stay unevaluated until ``doit()``.
"""

from collections.abc import Iterable
from itertools import accumulate
from typing import Any, Literal, cast

from sympy import Dummy, Expr, Integer, Mul, Pow, Product, Symbol

from ...support import InputError, shorten, whole_number

_TWO: Any = Integer(2)


def order_formula(profile: Iterable[int | Expr], form: Literal["rows", "blocks"] = "rows") -> Expr:
    """The number of elements of a ``BLTA`` group, as a formula.

    It is 2^n translations times the number of invertible block lower-triangular matrices.

    Parameters
    ----------
    profile : the sizes of the diagonal blocks, as integers or SymPy expressions
    form : ``"rows"`` counts, for each row i, the choices outside the span of the rows above.
        ``"blocks"`` counts, for each block row, an invertible block and anything to its left.

    Returns
    -------
    A SymPy expression, whose products stay unevaluated until ``doit()``.

    Raises
    ------
    InputError : if the form is unknown, or a size is neither symbolic nor from 1 to 1000

    Examples
    --------
    >>> order_formula([Symbol("s")], "blocks")
    2**s*Product(-2**i + 2**s, (i, 0, s - 1))
    >>> order_formula([3, 5]).doit()
    14091959496867840
    """
    blocks, i = _blocks(profile)
    if form == "rows":
        factors = [_product(_TWO ** (g + s) - _TWO**i, (i, g, g + s - 1)) for g, s in blocks]
    elif form == "blocks":
        factors = []
        for g, s in blocks:
            factors += [_power_of_two(g * s)] if g != 0 else []
            factors += [_product(_TWO**s - _TWO**i, (i, 0, s - 1))]
    else:
        raise InputError(f"unknown form {shorten(form)}: use 'rows' or 'blocks'")
    return Mul(_power_of_two(sum(s for _, s in blocks)), *factors, evaluate=False)


def gl_probability(n: int | Expr) -> Expr:
    """The chance that a uniform n × n matrix over GF(2) is invertible. It falls to 0.28878….

    Parameters
    ----------
    n : the size, as an integer or a SymPy expression

    Returns
    -------
    A SymPy product, which stays unevaluated until ``doit()``.

    Raises
    ------
    InputError : if n is neither symbolic nor from 1 to 1000

    Examples
    --------
    >>> gl_probability(3), gl_probability(3).doit()
    (Product(1 - 1/2**i, (i, 1, 3)), 21/64)
    """
    [(_, size)], i = _blocks([n])
    return _product(1 - _TWO**-i, (i, 1, size))


def blt_probability(profile: Iterable[int | Expr]) -> Expr:
    """The chance that a uniform block lower-triangular matrix over GF(2) is invertible.

    Each diagonal block must be invertible, so with n blocks of size 1 the chance is only 2^−n.

    Parameters
    ----------
    profile : the sizes of the diagonal blocks, as integers or SymPy expressions

    Returns
    -------
    A SymPy expression, whose products stay unevaluated until ``doit()``.

    Raises
    ------
    InputError : if a size is neither symbolic nor from 1 to 1000

    Examples
    --------
    >>> blt_probability([1, 1, 1]).doit()
    1/8
    """
    blocks, i = _blocks(profile)
    factors = (_product(1 - _TWO ** (i - g - s), (i, g, g + s - 1)) for g, s in blocks)
    return Mul(*factors, evaluate=False)


def _product(term: Any, limits: tuple[Any, Any, Any]) -> Expr:
    return cast(Expr, Product(term, limits))


def _power_of_two(exponent: Any) -> Expr:
    return Pow(2, exponent, evaluate=False)


def _blocks(profile: Iterable[int | Expr]) -> tuple[list[tuple[Any, Any]], Any]:
    """The pairs (γ_k, s_k), and an index i that is none of the symbols in them."""
    if not isinstance(profile, Iterable):
        raise InputError(f"a profile is a list of block sizes, not {shorten(profile)}")
    sizes: list[Any] = [
        s
        if isinstance(s, Expr) and not s.is_Number
        else Integer(whole_number(s, "block size", 1, 1000))
        for s in profile
    ]
    taken = any(symbol.name == "i" for s in sizes for symbol in s.free_symbols)
    starts = accumulate(sizes, initial=Integer(0))
    return list(zip(starts, sizes, strict=False)), (Dummy if taken else Symbol)("i", integer=True)
