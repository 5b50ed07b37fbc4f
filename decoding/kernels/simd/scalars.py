"""Bit counting and hashing on single 64-bit integers."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from ....support import inline
from .lowering import primitive

GOLDEN = np.uint64(0x9E3779B97F4A7C15)


@primitive(types.Integer, result=lambda _: types.int64)
def count_ones(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    """``count_ones(x)``: the number of one bits."""
    return builder.ctpop(context.cast(builder, args[0], sig.args[0], types.uint64))


@primitive(types.Integer, result=lambda _: types.int64)
def lowest_one(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    """``lowest_one(x)``: the place of the lowest one bit, or 64 if there is none."""
    value = context.cast(builder, args[0], sig.args[0], types.uint64)
    return builder.cttz(value, ir.IntType(1)(0))


@inline
def split_mix(key: Any, counter: Any) -> Any:
    """Output number ``counter`` of the SplitMix64 generator (Steele, Lea and Flood)."""
    z = np.uint64(key) + np.uint64(counter + 1) * GOLDEN
    z = (z ^ z >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ z >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return z ^ z >> np.uint64(31)
