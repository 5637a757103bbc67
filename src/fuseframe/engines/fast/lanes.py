"""A numba type for one value in each of LANES analyses, or at each of LANES steps or springs.

It compiles to LLVM's vector type, so the kernel's arithmetic is SIMD on any processor without relying on the
auto-vectoriser, and every lane goes through the same instructions. Scalars mix with lanes as they do in numpy.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import njit, types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model
from numpy.typing import DTypeLike, NDArray

LANES = 16
_CACHE_LINE = 64

# Without the runtime there is no reference counting, and nothing may allocate.
compiled: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "no_cpython_wrapper": True}
inlined: dict[str, Any] = {**compiled, "forceinline": True}

unsigned: Any = np.uint64  # numba tests every signed index for counting from the end


def aligned(shape: tuple[int, ...], dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """An array of zeros that starts on a cache line."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    buffer = np.zeros(size + _CACHE_LINE, dtype=np.uint8)
    start = -buffer.ctypes.data % _CACHE_LINE
    return buffer[start : start + size].view(dtype).reshape(shape)


def lane_rows(*rows: int, dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """An aligned array of zeros, with a last axis of LANES added to this shape."""
    return aligned((*rows, LANES), dtype)


def whole_vectors(count: int) -> int:
    """The count, rounded up to a multiple of LANES."""
    return -(-count // LANES) * LANES


def padded(values: NDArray[Any]) -> NDArray[Any]:
    """An aligned copy, with its last axis filled out with zeros to whole vectors."""
    result = aligned((*values.shape[:-1], whole_vectors(values.shape[-1])))
    result[..., : values.shape[-1]] = values
    return result


class Lanes(types.Type):
    """The numba type of a vector of LANES numbers."""

    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")


@register_model(Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        super().__init__(manager, lanes, ir.VectorType(manager.lookup(lanes.dtype).get_value_type(), LANES))


def _row_pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    rows = signature.args[0]
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    first = builder.gep(
        context.make_array(rows)(context, builder, arguments[0]).data, [builder.mul(row, row.type(LANES))]
    )
    return builder.bitcast(first, context.get_value_type(Lanes(rows.dtype)).as_pointer())


def _as_lanes(context: Any, builder: Any, value: Any, given: Any, wanted: Lanes) -> Any:
    vector = context.get_value_type(wanted)
    if given == wanted:
        return value
    if isinstance(given, Lanes):
        return (builder.fptrunc if wanted.dtype == types.float32 else builder.fpext)(value, vector)
    scalar = context.cast(builder, value, given, wanted.dtype)
    first = builder.insert_element(vector(ir.Undefined), scalar, cgutils.int32_t(0))
    return builder.shuffle_vector(first, first, ir.VectorType(cgutils.int32_t, LANES)(None))


@intrinsic
def load(_: Any, rows: Any, row: Any) -> Any:
    """The vector at that place in a contiguous array: a row, if it is (rows, LANES)."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row_pointer(context, builder, signature, arguments), align=4)

    return Lanes(rows.dtype)(rows, row), generate


@intrinsic
def store(_: Any, rows: Any, row: Any, value: Any) -> Any:
    """Write a row, in the array's precision."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        lanes = _as_lanes(context, builder, arguments[2], signature.args[2], Lanes(rows.dtype))
        builder.store(lanes, _row_pointer(context, builder, signature, arguments), align=4)

    return types.none(rows, row, value), generate


@njit(**inlined)
def update(rows: Any, row: int, value: Any) -> None:
    """Write a row as `store` does, for a value that leaves some lanes as they were.

    Adding zero stops LLVM from writing only the other lanes, by a masked store that is very slow on AMD processors.
    """
    store(rows, row, value + 0.0)


def _binary(instruction: Callable[[Any, Any, Any], Any], result: Any = None) -> Any:
    @intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        lanes = left if isinstance(left, Lanes) else right

        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            pairs = zip(arguments, signature.args, strict=True)
            return instruction(builder, *(_as_lanes(context, builder, value, given, lanes) for value, given in pairs))

        return (result or lanes)(left, right), generate

    return apply


def _define_operator(symbol: Callable[[Any, Any], Any], name: str) -> None:
    apply = _binary(lambda builder, left, right: getattr(builder, name)(left, right, flags=("contract",)))

    @overload(symbol, jit_options=inlined)
    def _(left: Any, right: Any) -> Any:
        if not isinstance(left, Lanes) and not isinstance(right, Lanes):
            return None

        def implementation(left: Any, right: Any) -> Any:
            return apply(left, right)

        return implementation


_define_operator(operator.add, "fadd")
_define_operator(operator.sub, "fsub")
_define_operator(operator.mul, "fmul")
_define_operator(operator.truediv, "fdiv")

# Where either is NaN these give their second argument.
maximum = _binary(lambda builder, left, right: builder.select(builder.fcmp_ordered(">", left, right), left, right))
minimum = _binary(lambda builder, left, right: builder.select(builder.fcmp_ordered("<", left, right), left, right))


def _call(builder: Any, name: str, *arguments: Any) -> Any:
    """Call one of LLVM's intrinsic functions on vectors."""
    vector = arguments[0].type
    kind, name = (
        ir.FunctionType(vector, [vector] * len(arguments)),
        f"llvm.{name}.v{LANES}{vector.element.intrinsic_name}",
    )
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


copy_sign = _binary(lambda builder, size, sign: _call(builder, "copysign", size, sign))


def _mask(builder: Any, left: Any, right: Any) -> Any:
    bits = builder.bitcast(builder.fcmp_unordered(">", left, right), ir.IntType(LANES))
    return builder.zext(bits, ir.IntType(64))


# An integer with a bit set for each lane in which the first is greater than the second, or either is NaN.
exceeds = _binary(_mask, types.int64)


@intrinsic
def magnitude(_: Any, value: Any) -> Any:
    """The absolute value in each lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _call(builder, "fabs", arguments[0])

    return value(value), generate


@intrinsic
def where_positive(_: Any, test: Any, value: Any, otherwise: Any) -> Any:
    """`value` in the lanes where `test` is positive, and `otherwise` in the rest."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", arguments[0], arguments[0].type(None)), *arguments[1:])

    return value(test, value, otherwise), generate


def _shuffled(builder: Any, vector: Any, places: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.VectorType(cgutils.int32_t, len(places))(places))


def _exchanged(builder: Any, upper: Any, lower: Any, size: int) -> tuple[Any, Any]:
    """Two rows of a matrix, with the blocks of that size swapped across the diagonal of each twice the size."""
    places = [place + (LANES - size if place & size else 0) for place in range(LANES)]
    masks = (ir.VectorType(cgutils.int32_t, LANES)([place + shift for place in places]) for shift in (0, size))
    first, second = (builder.shuffle_vector(upper, lower, mask) for mask in masks)
    return first, second


@intrinsic
def transpose(_: Any, source: Any, target: Any) -> Any:
    """Write the transpose of one (LANES, LANES) array into another, whose rows need not be contiguous."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector = context.get_value_type(Lanes(source.dtype)).as_pointer()
        given, wanted = (
            context.make_array(kind)(context, builder, array)
            for kind, array in zip(signature.args, arguments, strict=True)
        )
        first, stride = builder.bitcast(given.data, vector), builder.extract_value(wanted.strides, 0)
        rows = [builder.load(builder.gep(first, [cgutils.int32_t(row)]), align=4) for row in range(LANES)]
        for size in (1 << power for power in range(LANES.bit_length() - 1)):
            for row in (row for row in range(LANES) if not row & size):
                rows[row], rows[row + size] = _exchanged(builder, rows[row], rows[row + size], size)
        for row, values in enumerate(rows):
            offset = builder.mul(stride, stride.type(row))
            builder.store(values, cgutils.pointer_add(builder, wanted.data, offset, vector), align=4)

    return types.none(source, target), generate


@intrinsic
def following(_: Any, value: Any) -> Any:
    """The vector shifted by one lane: each takes the value of the next, and the last keeps its own."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _shuffled(builder, arguments[0], [*range(1, LANES), LANES - 1])

    return value(value), generate


@intrinsic
def greatest(_: Any, value: Any) -> Any:
    """The greatest value among the lanes, none of which may be NaN."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = arguments[0]
        while (half := vector.type.count // 2) > 0:
            low, high = (_shuffled(builder, vector, list(range(first, first + half))) for first in (0, half))
            vector = builder.select(builder.fcmp_ordered(">", low, high), low, high)
        return builder.extract_element(vector, cgutils.int32_t(0))

    return value.dtype(value), generate


@intrinsic
def broadcast(_: Any, value: Any) -> Any:
    """A scalar in every lane, in its own precision."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _as_lanes(context, builder, arguments[0], value, Lanes(value))

    return Lanes(value)(value), generate


@intrinsic
def lowest_bit(_: Any, bits: Any) -> Any:
    """The first lane in a mask that is not empty."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.true_bit)

    return bits(bits), generate
