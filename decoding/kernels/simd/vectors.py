"""The vector operations that kernels are written in.

Vectors have the operators + − * / & | ^ << >> and the comparisons. The bit operators act on the
bit patterns of floats too, and >> shifts zeros in. A comparison gives a vector of flags, and
``v[l]`` is lane l.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types

from .lowering import VectorType, as_vector, call, define, lanewise, primitive, shuffle

# In annotations, for the reader: these values exist only inside compiled code.
Floats = Ints = Any

LANES = 16
ALL_LANES = (1 << LANES) - 1
SIGN = -(1 << 31)
_I32 = ir.IntType(32)


def _is_float(vector: Any) -> bool:
    return vector.type.element == ir.FloatType()


def _bits(builder: Any, vector: Any) -> Any:
    integers = ir.VectorType(_I32, vector.type.count)
    return builder.bitcast(vector, integers) if _is_float(vector) else vector


def _define_operator(name: str, on_floats: str | None, on_integers: str) -> None:
    @lanewise(getattr(operator, f"__{name}__"), getattr(operator, f"__i{name}__"))
    def emit(builder: Any, a: Any, b: Any) -> Any:
        if on_floats and _is_float(a):
            return getattr(builder, on_floats)(a, b)
        result = getattr(builder, on_integers)(_bits(builder, a), _bits(builder, b))
        return builder.bitcast(result, a.type)


def _define_comparison(function: Any, symbol: str) -> None:
    @lanewise(function, result=lambda kind: VectorType(types.boolean, kind.width))
    def emit(builder: Any, a: Any, b: Any) -> Any:
        return (builder.fcmp_ordered if _is_float(a) else builder.icmp_signed)(symbol, a, b)


_define_operator("add", "fadd", "add")
_define_operator("sub", "fsub", "sub")
_define_operator("mul", "fmul", "mul")
_define_operator("truediv", "fdiv", "sdiv")
_define_operator("and", None, "and_")
_define_operator("or", None, "or_")
_define_operator("xor", None, "xor")
_define_operator("lshift", None, "shl")
_define_operator("rshift", None, "lshr")
_define_comparison(operator.lt, "<")
_define_comparison(operator.le, "<=")
_define_comparison(operator.ge, ">=")
_define_comparison(operator.eq, "==")


@lanewise()
def minimum(builder: Any, a: Any, b: Any) -> Any:
    """The smaller float in each lane."""
    return builder.select(builder.fcmp_ordered("<", a, b), a, b)


@lanewise()
def maximum(builder: Any, a: Any, b: Any) -> Any:
    """The larger float in each lane."""
    return builder.select(builder.fcmp_ordered(">", a, b), a, b)


@lanewise(arity=3)
def multiply_add(builder: Any, a: Any, b: Any, c: Any) -> Any:
    """a·b + c, in one instruction where the processor has one."""
    return call(builder, f"llvm.fmuladd.v{a.type.count}f32", a.type, a, b, c)


@lanewise(arity=1)
def magnitude(builder: Any, a: Any) -> Any:
    """The absolute value of each lane."""
    return call(builder, f"llvm.fabs.v{a.type.count}f32", a.type, a)


@lanewise(arity=1)
def square_root(builder: Any, a: Any) -> Any:
    """The square root of each lane."""
    return call(builder, f"llvm.sqrt.v{a.type.count}f32", a.type, a)


@lanewise(arity=1, result=lambda kind: VectorType(types.int32, kind.width))
def bit_pattern(builder: Any, a: Any) -> Any:
    """The bits of floats, as integers."""
    return _bits(builder, a)


@lanewise(arity=1, result=lambda kind: VectorType(types.float32, kind.width))
def from_bit_pattern(builder: Any, a: Any) -> Any:
    """The floats that have these bits."""
    return builder.bitcast(a, ir.VectorType(ir.FloatType(), a.type.count))


@lanewise(arity=1, result=lambda kind: VectorType(types.float32, kind.width))
def to_float(builder: Any, a: Any) -> Any:
    """The floats nearest to these signed integers."""
    return builder.sitofp(a, ir.VectorType(ir.FloatType(), a.type.count))


@lanewise(arity=1, result=lambda kind: VectorType(types.int32, kind.width))
def lane_numbers(builder: Any, like: Any) -> Any:
    """0, 1, 2, … in a vector as wide as ``like``."""
    return ir.Constant(ir.VectorType(_I32, like.type.count), list(range(like.type.count)))


@lanewise(arity=1, result=lambda _: types.int64)
def packed(builder: Any, flags: Any) -> Any:
    """The integer whose bit l is the flag of lane l."""
    return builder.zext(builder.bitcast(flags, ir.IntType(flags.type.count)), ir.IntType(64))


@lanewise(arity=1)
def least_lane(builder: Any, a: Any) -> Any:
    """The smallest float of all lanes, in every lane."""
    width = a.type.count
    for step in range(width.bit_length() - 1):
        other = shuffle(builder, a, a, [lane ^ 1 << step for lane in range(width)])
        a = minimum(builder, a, other)
    return a


@primitive(VectorType, types.Number, result=lambda like, _: like)
def filled(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    """``filled(like, number)``: a vector of the same type, with the number in every lane."""
    return as_vector(context, builder, args[1], sig.args[1], sig.args[0])


@primitive(VectorType, VectorType, VectorType, result=lambda _, kind, __: kind)
def where(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    """``where(flags, a, b)``: a in the flagged lanes and b in the others."""
    return builder.select(*args)


@primitive(VectorType, VectorType, result=lambda kind, _: kind)
def permuted(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    """``permuted(a, index)``: the vector whose lane l is lane index[l] of a."""
    source, index = args
    if source.type.count == 8 and "+avx2" in context.codegen().magic_tuple()[2]:
        lanes = call(builder, "llvm.x86.avx2.permd", index.type, _bits(builder, source), index)
        return builder.bitcast(lanes, source.type)
    result = source
    for lane in map(_I32, range(source.type.count)):
        value = builder.extract_element(source, builder.extract_element(index, lane))
        result = builder.insert_element(result, value, lane)
    return result


def _negate(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    return builder.fneg(args[0])


def _one_lane(context: Any, builder: Any, sig: Any, args: Any) -> Any:
    return builder.extract_element(*args)


define(operator.neg, [(VectorType,)], lambda kind: kind, _negate)
define(operator.getitem, [(VectorType, types.Integer)], lambda kind, _: kind.lane, _one_lane)
