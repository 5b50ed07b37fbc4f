"""Teaches Numba two types, a SIMD vector and a raw pointer, and how to define operations on them.

LLVM lowers the vectors for any processor, splitting them where its registers are narrower.
"""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.typing.templates import AbstractTemplate, infer, infer_global, signature
from numba.extending import lower_builtin, models, overload, register_model


class VectorType(types.Type):
    """``width`` lanes of float32, integers or flags."""

    def __init__(self, lane: Any, width: int) -> None:
        self.lane, self.width = lane, width
        super().__init__(f"{lane}x{width}")


class PointerType(types.Type):
    """The address of a run of numbers or vectors. Nothing checks an index or counts references."""

    def __init__(self, item: Any) -> None:
        self.item = item
        super().__init__(f"pointer({item})")


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: VectorType) -> None:
        lane = manager.lookup(kind.lane).get_value_type()
        super().__init__(manager, kind, ir.VectorType(lane, kind.width))


@register_model(PointerType)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: PointerType) -> None:
        super().__init__(manager, kind, manager.lookup(kind.item).get_value_type().as_pointer())


def define(
    function: Any, patterns: Sequence[tuple[Any, ...]], result: Callable[..., Any], emit: Any
) -> None:
    """Let kernels call ``function`` on arguments whose types fit one of the ``patterns``.

    ``result`` maps the argument types to the result type; ``emit`` is a Numba lowering function.
    """

    class Template(AbstractTemplate):
        key = function

        def generic(self, args: Any, kws: Any) -> Any:
            if any(len(p) == len(args) and all(map(isinstance, args, p)) for p in patterns):
                return signature(result(*args), *args)
            return None

    infer_global(function, types.Function(infer(Template)))
    for pattern in patterns:
        lower_builtin(function, *pattern)(emit)


def primitive(
    *pattern: Any, result: Callable[..., Any]
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Turn a Numba lowering function into a function of that name that kernels can call."""

    def register(emit: Callable[..., Any]) -> Callable[..., Any]:
        define(emit, [pattern], result, emit)
        return emit

    return register


def lanewise(
    *operators: Any, arity: int = 2, result: Callable[[VectorType], Any] = lambda kind: kind
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Define ``emit(builder, *vectors)`` as these operators, or else as a function of its name.

    A plain number among the arguments stands for a vector with that number in every lane.
    """
    kinds = product((VectorType, types.Number), repeat=arity)
    patterns = [pattern for pattern in kinds if VectorType in pattern]

    def vector_among(*args: Any) -> VectorType:
        return next(kind for kind in args if isinstance(kind, VectorType))

    def register(emit: Callable[..., Any]) -> Callable[..., Any]:
        def lower(context: Any, builder: Any, sig: Any, args: Any) -> Any:
            kind = vector_among(*sig.args)
            pairs = zip(args, sig.args, strict=True)
            return emit(builder, *(as_vector(context, builder, *pair, kind) for pair in pairs))

        for function in operators or [emit]:
            define(function, patterns, lambda *args: result(vector_among(*args)), lower)
        return emit

    return register


def by_lane_type(on_floats: Any, on_integers: Any) -> Callable[..., Any]:
    """One function for kernels, which is either of two inlined ones by its first argument."""

    def either(*args: Any) -> Any:
        raise NotImplementedError("only kernels can call this")

    @overload(either, strict=False, jit_options={"forceinline": True, "error_model": "numpy"})
    def _(*args: Any) -> Any:
        return (on_floats if args[0].lane == types.float32 else on_integers).py_func

    return either


def as_vector(context: Any, builder: Any, value: Any, kind: Any, target: VectorType) -> Any:
    """A vector as it is, or a number repeated in every lane of ``target``."""
    if isinstance(kind, VectorType):
        return value
    empty = ir.Constant(context.get_value_type(target), None)
    lane = context.cast(builder, value, kind, target.lane)
    first = builder.insert_element(empty, lane, ir.IntType(32)(0))
    return shuffle(builder, first, first, [0] * target.width)


def shuffle(builder: Any, a: Any, b: Any, lanes: Sequence[int]) -> Any:
    """The given lanes of the concatenation of a and b."""
    indices = ir.Constant(ir.VectorType(ir.IntType(32), len(lanes)), list(lanes))
    return builder.shuffle_vector(a, b, indices)


def call(builder: Any, name: str, result: Any, *args: Any) -> Any:
    """Call an LLVM intrinsic."""
    function = builder.module.globals.get(name) or ir.Function(
        builder.module, ir.FunctionType(result, [arg.type for arg in args]), name
    )
    return builder.call(function, args)
