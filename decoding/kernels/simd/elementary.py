"""Exponentials, logarithms and sines on vectors, to a relative error of about 1e-6.

Each reduces its argument to a short interval and evaluates a minimax polynomial there.
"""

import math
from typing import Any

from numba import types

from ....support import inline
from .lowering import VectorType, as_vector, primitive
from .vectors import Floats, bit_pattern, from_bit_pattern, multiply_add, to_float

LOG_2 = math.log(2)
_EXPONENT_FIELD = -(1 << 23)
_ROOT_HALF = 0x3F3504F3  # the bits of √½
# Adding this rounds to an integer k and leaves the exponent field of 2^k in the lowest bits.
_ROUNDER = 1.5 * 2**23 + 127

# Coefficients, from the constant term up.
_EXP = (0.693147144, 0.240223513, 0.0555050021, 0.00966624576, 0.00133335388)  # (2^r − 1)/r
_ATANH = (2.00000061, 0.666395044, 0.417837347)  # 2·atanh(z)/z in z², |z| ≤ 0.2
_LOG = (1.00000097, -0.500011129, 0.333145087, -0.249097431, 0.204963321, -0.18667867, 0.118961114)
_SINE = (1.57079485, -0.645920977, 0.0794876552, -0.00436246914)  # sin(πt/2)/t in t², |t| ≤ 1
_COSINE = (0.999999953, -1.23369821, 0.253650745, -0.0208106276, 0.00085819062)


@primitive(VectorType, types.UniTuple, result=lambda kind, _: kind)
def polynomial(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    """``polynomial(x, coefficients)``, by Horner's rule."""
    *lower, total = (
        as_vector(context, builder, builder.extract_value(args[1], i), lane, sig.args[0])
        for i, lane in enumerate(sig.args[1])
    )
    for coefficient in reversed(lower):
        total = multiply_add(builder, total, args[0], coefficient)
    return total


@inline
def exponential_parts(x: Floats, factor: float) -> tuple[Floats, Floats]:
    """A power of two s and a small t with exp(factor·x) = s·(1 + t), for |factor·x| < 87.

    s·t + (s − 1) is then accurate for small x too.
    """
    rounded = multiply_add(x, factor / LOG_2, _ROUNDER)
    rest = multiply_add(x, factor / LOG_2, _ROUNDER - rounded)
    return from_bit_pattern(bit_pattern(rounded) << 23), rest * polynomial(rest, _EXP)


@inline
def log_one_plus_ratio(top: Floats, bottom: Floats) -> Floats:
    """log(1 + top/bottom) for positive numbers, with one division."""
    exponent = bit_pattern(top + bottom) - bit_pattern(bottom) + (1 << 22) & _EXPONENT_FIELD
    scaled = from_bit_pattern(bit_pattern(bottom) + exponent)
    z = (top + (bottom - scaled)) / (top + bottom + scaled)
    return multiply_add(z, polynomial(z * z, _ATANH), to_float(exponent) * (LOG_2 / 2**23))


@inline
def logarithm(x: Floats) -> Floats:
    """The natural logarithm of positive numbers. It is exactly 0 at 1."""
    exponent = bit_pattern(x) - _ROOT_HALF & _EXPONENT_FIELD
    t = from_bit_pattern(bit_pattern(x) - exponent) - 1.0
    return multiply_add(t, polynomial(t, _LOG), to_float(exponent) * (LOG_2 / 2**23))


@inline
def sine_and_cosine(t: Floats) -> tuple[Floats, Floats]:
    """The sine and cosine of t·π/2, for |t| ≤ 1."""
    square = t * t
    return t * polynomial(square, _SINE), polynomial(square, _COSINE)
