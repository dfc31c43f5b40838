"""The machine code of `hyflex.primitives`."""

import sys
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError

from hyflex import primitives
from hyflex.jit.adapter.calls import INTRINSICS, Routine
from hyflex.jit.adapter.emitting import call_function, call_symbol
from hyflex.jit.adapter.kinds import POINTER, WORD, Callee, Struct, Variant

_DOUBLE = ir.DoubleType()


def _on_words(primitive: object, result: Any) -> Callable[[Any], Any]:
    """Register `emit(builder, *words)` for a primitive that takes integers only."""

    def register(emit: Callable[..., Any]) -> Any:
        def routine(*kinds: Any) -> Routine:
            if not all(isinstance(kind, types.Integer) for kind in kinds):
                raise TypingError(f"expected integers, not {', '.join(map(str, kinds))}")
            return Routine(result, lambda _, builder, words: emit(builder, *words))

        INTRINSICS[primitive] = routine
        return emit

    return register


@_on_words(primitives.clock, types.float64)
def _clock(builder: Any) -> Any:
    # Python's own counter, which needs no interpreter lock, so both sides read the same time.
    if sys.version_info >= (3, 13):
        place = cgutils.alloca_once(builder, WORD)
        call_symbol(builder, "PyTime_PerfCounterRaw", ir.IntType(32), [place])
        nanoseconds = builder.load(place)
    else:
        nanoseconds = call_symbol(builder, "_PyTime_GetPerfCounter", WORD, [])
    return builder.fmul(builder.sitofp(nanoseconds, _DOUBLE), _DOUBLE(1e-9))


@_on_words(primitives.wrapping_add, types.uint64)
def _wrapping_add(builder: Any, first: Any, second: Any) -> Any:
    return builder.add(first, second)


@_on_words(primitives.wrapping_multiply, types.uint64)
def _wrapping_multiply(builder: Any, first: Any, second: Any) -> Any:
    return builder.mul(first, second)


@_on_words(primitives.multiply_high, types.int64)
def _multiply_high(builder: Any, first: Any, second: Any) -> Any:
    wide = ir.IntType(128)
    product = builder.mul(builder.zext(first, wide), builder.zext(second, wide))
    return builder.trunc(builder.lshr(product, wide(64)), WORD)


@_on_words(primitives.count_ones, types.int64)
def _count_ones(builder: Any, word: Any) -> Any:
    return builder.ctpop(word)


@_on_words(primitives.trailing_zeros, types.int64)
def _trailing_zeros(builder: Any, word: Any) -> Any:
    return builder.cttz(word, cgutils.false_bit)


@_on_words(primitives.leading_zeros, types.int64)
def _leading_zeros(builder: Any, word: Any) -> Any:
    return builder.ctlz(word, cgutils.false_bit)


@_on_words(primitives.load_word, types.int64)
def _load_word(builder: Any, address: Any) -> Any:
    return builder.load(builder.inttoptr(address, POINTER), align=8)


@_on_words(primitives.store_word, types.none)
def _store_word(builder: Any, address: Any, word: Any) -> None:
    builder.store(word, builder.inttoptr(address, POINTER), align=8)


@_on_words(primitives.copy_bytes, types.none)
def _copy_bytes(builder: Any, source: Any, destination: Any, count: Any) -> None:
    written, read = (builder.inttoptr(area, cgutils.voidptr_t) for area in (destination, source))
    cgutils.raw_memcpy(builder, written, read, count, 1)


@_on_words(primitives.equal_bytes, types.boolean)
def _equal_bytes(builder: Any, first: Any, second: Any, count: Any) -> Any:
    areas = [builder.inttoptr(area, cgutils.voidptr_t) for area in (first, second)]
    return cgutils.is_null(builder, call_symbol(builder, "memcmp", ir.IntType(32), [*areas, count]))


def _object_at(_: Any, template: Any) -> Routine:
    return Routine(template, lambda _, builder, arguments: builder.inttoptr(arguments[0], POINTER))


def _call_native(_: Any, *kinds: Any) -> Routine:
    if not all(isinstance(kind, types.Integer) for kind in kinds):
        raise TypingError(f"expected integers, not {', '.join(map(str, kinds))}")

    def emit(context: Any, builder: Any, arguments: list[Any]) -> Any:
        pointer = context.call_conv.get_function_type(types.float64, kinds).as_pointer()
        function = builder.inttoptr(arguments[0], pointer)
        return call_function(context, builder, function, types.float64, kinds, arguments[1:])

    return Routine(types.float64, emit)


def _try_native(_: Any, *kinds: Any) -> Routine:
    def emit(context: Any, builder: Any, arguments: list[Any]) -> Any:
        convention = context.call_conv
        pointer = convention.get_function_type(types.float64, kinds).as_pointer()
        function = builder.inttoptr(arguments[0], pointer)
        status, _ = convention.call_function(builder, function, types.float64, kinds, arguments[1:])
        with cgutils.if_unlikely(builder, status.is_python_exc):
            python = context.get_python_api(builder)
            lock = python.gil_ensure()
            python.err_clear()
            python.gil_release(lock)
        return status.is_ok

    return Routine(types.boolean, emit)


def _call_python(_: Any, *kinds: Any) -> Routine:
    def emit(context: Any, builder: Any, arguments: list[Any]) -> Any:
        def callee(python: Any) -> Any:
            python.incref(function := builder.inttoptr(arguments[0], python.pyobj))
            return function

        return _emit_python_call(context, builder, callee, kinds, arguments[1:], types.float64)

    return Routine(types.float64, emit)


def _in_python(primitive: Any) -> None:
    """Have Python itself run a primitive that returns a text."""

    def routine(*kinds: Any) -> Routine:
        for kind in kinds:
            if isinstance(kind, Struct | Variant | Callee):
                raise TypingError(f"a {kind} cannot be formatted; format its attributes")

        def emit(context: Any, builder: Any, arguments: list[Any]) -> Any:
            def callee(python: Any) -> Any:
                return python.unserialize(python.serialize_object(primitive))

            return _emit_python_call(context, builder, callee, kinds, arguments, types.unicode_type)

        return Routine(types.unicode_type, emit)

    INTRINSICS[primitive] = routine


def _emit_python_call(
    context: Any, builder: Any, callee: Any, kinds: Any, arguments: list[Any], result: Any
) -> Any:
    """Call the object to which `callee(python)` gives a new reference."""
    python = context.get_python_api(builder)
    lock = python.gil_ensure()
    function = callee(python)
    boxed = [_box(context, python, *pair) for pair in zip(kinds, arguments, strict=True)]
    answer = python.call_function_objargs(function, boxed)
    for reference in (function, *boxed):
        python.decref(reference)
    with cgutils.if_unlikely(builder, cgutils.is_null(builder, answer)):
        # The exception stays with the thread, traceback and all, until Python is reached.
        python.gil_release(lock)
        context.call_conv.return_exc(builder)
    if result == types.float64:
        value = python.float_as_double(answer)
    else:
        value = python.to_native_value(result, answer).value
    python.decref(answer)
    python.gil_release(lock)
    return value


def _box(context: Any, python: Any, kind: Any, value: Any) -> Any:
    if isinstance(kind, types.StringLiteral):
        return python.unserialize(python.serialize_object(kind.literal_value))
    if isinstance(kind, types.Number | types.Boolean):
        return python.from_native_value(kind, value)
    context.nrt.incref(python.builder, kind, value)  # Boxing takes over a reference.
    return python.from_native_value(kind, value, context.get_env_manager(python.builder))


_in_python(primitives.format_value)
_in_python(primitives.join_texts)
INTRINSICS[primitives.object_at] = _object_at
INTRINSICS[primitives.call_native] = _call_native
INTRINSICS[primitives.try_native] = _try_native
INTRINSICS[primitives.call_python] = _call_python
