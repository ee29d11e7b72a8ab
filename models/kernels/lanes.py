"""A vector of 32 numbers for kernels. LLVM lowers it to whatever registers the CPU has.

Vectors take `+`, `-`, `*`, `<`, `<=`, `==` and, for floats, `/`, with a vector or a scalar on the
right. Arithmetic keeps the type of the left side, and wraps. A comparison gives a mask: an integer
with one bit per lane.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable
from numpy.typing import DTypeLike, NDArray

LANES = 32
Vector = Any  # it exists only in compiled code

_CACHE_LINE = 64
_BITS, _INDEX, _WORD = ir.IntType(LANES), ir.IntType(32), ir.IntType(64)


def aligned_zeros(shape: tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]:
    """An array on cache lines of its own: a vector that straddles two loads at half the speed."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    memory = np.zeros(size + 2 * _CACHE_LINE, np.uint8)
    begin = -memory.ctypes.data % _CACHE_LINE
    return memory[begin : begin + size].view(dtype).reshape(shape)


def in_blocks(values: NDArray[Any], dtype: DTypeLike = np.float32) -> NDArray[Any]:
    """From (jobs, ...) to (blocks, ..., LANES), with 0 in the lanes after the last item."""
    blocks = aligned_zeros((-(-len(values) // LANES), *values.shape[1:], LANES), dtype)
    block, lane = np.divmod(np.arange(len(values)), LANES)
    np.moveaxis(blocks, -1, 1)[block, lane] = values
    return blocks


class _VectorType(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Vector({dtype})")


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _VectorType) -> None:
        element = manager.lookup(vector.dtype).get_value_type()
        super().__init__(manager, vector, ir.VectorType(element, LANES))


@intrinsic
def load(typing_context: Any, row: Any, begin: Any) -> Any:
    """`row[begin : begin + LANES]`, of a contiguous row."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=1)

    return _VectorType(row.dtype)(row, types.intp), generate


@intrinsic
def store(typing_context: Any, row: Any, begin: Any, vector: Any) -> Any:
    """Write `row[begin : begin + LANES]`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=1)

    return types.void(row, types.intp, _VectorType(row.dtype)), generate


@intrinsic
def spread(typing_context: Any, value: Any, like: Any) -> Any:
    """A scalar in all lanes, or unsigned lanes widened, in the type of a vector or array `like`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _as_vector(context, builder, arguments[0], value, like.dtype)

    return _VectorType(like.dtype)(value, like), generate


@intrinsic
def maximum(typing_context: Any, vector: Any, other: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        left, right = _operands(context, builder, signature, arguments)
        return builder.select(_compare(builder, ">", vector.dtype, left, right), left, right)

    return vector(vector, other), generate


@intrinsic
def square_root(typing_context: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind, name = arguments[0].type, f"llvm.sqrt.v{LANES}f{vector.dtype.bitwidth}"
        root = cgutils.get_or_insert_function(builder.module, ir.FunctionType(kind, [kind]), name)
        return builder.call(root, arguments)

    return vector(vector), generate


@intrinsic
def blend(typing_context: Any, mask: Any, chosen: Any, vector: Any) -> Any:
    """`vector`, but `chosen` (a vector or a scalar) in the lanes of the mask."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = builder.trunc(arguments[0], _BITS)
        flags = builder.bitcast(bits, ir.VectorType(ir.IntType(1), LANES))
        picked = _as_vector(context, builder, arguments[1], chosen, vector.dtype)
        return builder.select(flags, picked, arguments[2])

    return vector(types.int64, chosen, vector), generate


@intrinsic
def total(typing_context: Any, vector: Any) -> Any:
    """The sum of the lanes of a vector of floats."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        sums = arguments[0]
        while (half := sums.type.count // 2) > 0:
            picks = (ir.VectorType(_INDEX, half)(list(range(at, at + half))) for at in (0, half))
            sums = builder.fadd(*(builder.shuffle_vector(sums, sums, pick) for pick in picks))
        return builder.extract_element(sums, _INDEX(0))

    return vector.dtype(vector), generate


@intrinsic
def lowest_lane(typing_context: Any, mask: Any) -> Any:
    """The first lane of a mask that is not 0."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.false_bit)

    return types.int64(types.int64), generate


@intrinsic
def lane_count(typing_context: Any, mask: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.int64), generate


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    row_type, begin = signature.args[0], arguments[1]
    if row_type.ndim != 1 or row_type.layout != "C":
        raise TypeError(f"a vector needs a contiguous row, not {row_type}")
    row = context.make_array(row_type)(context, builder, arguments[0])
    if context.enable_boundscheck:
        for index in (begin, builder.add(begin, begin.type(LANES - 1))):
            cgutils.do_boundscheck(context, builder, index, row.nitems)
    vector = context.get_value_type(_VectorType(row_type.dtype))
    return builder.bitcast(builder.gep(row.data, [begin]), vector.as_pointer())


def _as_vector(context: Any, builder: Any, value: Any, given: Any, dtype: Any) -> Any:
    wanted = context.get_value_type(_VectorType(dtype))
    if isinstance(given, _VectorType):
        return value if given.dtype == dtype else builder.zext(value, wanted)
    scalar = context.cast(builder, value, given, dtype)
    first = builder.insert_element(wanted(ir.Undefined), scalar, _INDEX(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, LANES)(None))


def _operands(context: Any, builder: Any, signature: Any, arguments: Any) -> tuple[Any, Any]:
    vector, other = signature.args
    return arguments[0], _as_vector(context, builder, arguments[1], other, vector.dtype)


def _compare(builder: Any, symbol: str, dtype: Any, left: Any, right: Any) -> Any:
    if isinstance(dtype, types.Float):
        return builder.fcmp_ordered(symbol, left, right)
    return (builder.icmp_signed if dtype.signed else builder.icmp_unsigned)(symbol, left, right)


def _define(function: Callable[[Any, Any], Any], instruction: str) -> None:
    """Give vectors an operator: an LLVM instruction by name, or a comparison by its symbol."""
    compares = not instruction.isalpha()

    def result_type(vector: Any, other: Any) -> Any:
        if not isinstance(vector, _VectorType):
            return None
        return types.int64 if compares else vector

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        dtype, operands = signature.args[0].dtype, _operands(context, builder, signature, arguments)
        if compares:
            flags = _compare(builder, instruction, dtype, *operands)
            return builder.zext(builder.bitcast(flags, _BITS), _WORD)
        prefix = "f" if isinstance(dtype, types.Float) else ""
        return getattr(builder, prefix + instruction)(*operands)

    type_callable(function)(lambda typing_context: result_type)
    for right in (_VectorType, types.Number):
        lower_builtin(function, _VectorType, right)(generate)


for _name in ("add", "sub", "mul"):
    _define(getattr(operator, _name), _name)
    _define(getattr(operator, f"i{_name}"), _name)
_define(operator.truediv, "div")
for _name, _symbol in (("lt", "<"), ("le", "<="), ("eq", "==")):
    _define(getattr(operator, _name), _symbol)
