"""`len`, indexing and loops on compiled objects. They become calls of the objects' own methods."""

import operator
from typing import Any

from numba import types
from numba.core.errors import TypingError
from numba.core.imputils import lower_builtin
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global, signature

from hyflex.jit.adapter.calls import Routine, specialise
from hyflex.jit.adapter.kinds import Sequence, Struct


def _method(kind: Struct, name: str, *kinds: Any) -> Routine:
    return specialise(getattr(kind.cls, name), (kind, *kinds))


def _indices(index: Any) -> Any:
    """Return the type of an index as a tuple of words, or None unless it is made of integers."""
    parts = tuple(index) if isinstance(index, types.BaseTuple) else (index,)
    is_plain = parts and all(
        isinstance(each, types.Integer | types.IntEnumMember) for each in parts
    )
    return types.UniTuple(types.int64, len(parts)) if is_plain else None


def _as_words(context: Any, builder: Any, index: Any, value: Any) -> Any:
    if isinstance(index, types.BaseTuple):
        return context.cast(builder, value, index, _indices(index))
    word = context.cast(builder, value, index, types.int64)
    return context.make_tuple(builder, _indices(index), [word])


def _reading(kind: Sequence, index: Any) -> Routine | None:
    """Return the routine for `sequence[index]`: an element, a row, or some part of the whole."""
    indices = _indices(index)
    if indices is not None and len(indices) == kind.array.ndim:
        element = _method(kind, "_element", indices)

        def emit_element(context: Any, builder: Any, arguments: list[Any]) -> Any:
            words = _as_words(context, builder, index, arguments[1])
            return element.emit(context, builder, [arguments[0], words])

        return Routine(element.result, emit_element)
    if isinstance(index, types.Integer):
        row = _method(kind, "_row", types.int64)

        def emit_row(context: Any, builder: Any, arguments: list[Any]) -> Any:
            word = context.cast(builder, arguments[1], index, types.int64)
            return row.emit(context, builder, [arguments[0], word])

        return Routine(row.result, emit_row)
    return _reading_part(kind, index)


def _indexing(array: Any, index: Any) -> Routine | None:
    """Return NumPy's `array[index]`. It checks bounds if the code that asks for it does."""
    typing = cpu_target.typing_context
    getitem = typing.resolve_value_type(operator.getitem)
    found = typing.resolve_function_type(getitem, (array, index), {})

    def emit(context: Any, builder: Any, arguments: list[Any]) -> Any:
        converted = context.cast(builder, arguments[1], index, found.args[1])
        return context.get_function(getitem, found)(builder, [arguments[0], converted])

    return found and Routine(found.return_type, emit)


def _cells_of(kind: Sequence, index: Any) -> Routine | None:
    """Return the routine for the numbers of the cells that an index picks."""
    return _indexing_result(_method(kind, "_numbers"), index)


def _indexing_result(source: Routine, index: Any) -> Routine | None:
    """Return the routine for `source(sequence)[index]`."""
    indexing: Any = _indexing(source.result, index)

    def emit(context: Any, builder: Any, arguments: list[Any]) -> Any:
        array = source.emit(context, builder, arguments[:1])
        part = indexing.emit(context, builder, [array, arguments[1]])
        context.nrt.decref(builder, source.result, array)
        return part

    return indexing and Routine(indexing.result, emit)


def _reading_part(kind: Sequence, index: Any) -> Routine | None:
    cells: Any = hasattr(kind.cls, "_numbers") and _cells_of(kind, index)
    if not (cells and isinstance(cells.result, types.Array)):
        return _indexing_result(_method(kind, "_whole"), index)
    noting = _method(kind, "_before_reading_cells", cells.result)
    indexing: Any = _indexing(noting.result, index)

    def emit(context: Any, builder: Any, arguments: list[Any]) -> Any:
        numbers = cells.emit(context, builder, arguments)
        array = noting.emit(context, builder, [arguments[0], numbers])
        context.nrt.decref(builder, cells.result, numbers)
        return indexing.emit(context, builder, [array, arguments[1]])

    return Routine(indexing.result, emit)


def _writing(kind: Sequence, index: Any, value: Any) -> Routine | None:
    """Return the routine for `sequence[index] = value`: one element or list, or several cells."""
    indices, has_cells = _indices(index), hasattr(kind.cls, "_assign_cells")
    if indices is not None and (len(indices) == kind.array.ndim or not has_cells):
        assign = _method(kind, "_assign", indices, value)

        def emit_one(context: Any, builder: Any, arguments: list[Any]) -> None:
            words = _as_words(context, builder, index, arguments[1])
            assign.emit(context, builder, [arguments[0], words, arguments[2]])

        return Routine(types.none, emit_one)
    cells: Any = has_cells and _cells_of(kind, index)
    if not cells:
        return None
    assign_cells = _method(kind, "_assign_cells", cells.result, value)

    def emit(context: Any, builder: Any, arguments: list[Any]) -> None:
        numbers = cells.emit(context, builder, arguments[:2])
        assign_cells.emit(context, builder, [arguments[0], numbers, arguments[2]])
        context.nrt.decref(builder, cells.result, numbers)

    return Routine(types.none, emit)


@infer_global(len)
class _Length(AbstractTemplate):
    def generic(self, args: Any, kws: Any) -> Any:
        if len(args) == 1 and isinstance(args[0], Struct) and hasattr(args[0].cls, "__len__"):
            return signature(_method(args[0], "__len__").result, *args)
        return None


@infer_global(operator.getitem)
class _GetItem(AbstractTemplate):
    def generic(self, args: Any, kws: Any) -> Any:
        routine = _reading(*args) if isinstance(args[0], Sequence) else None
        return routine and signature(routine.result, *args)


@infer_global(operator.setitem)
class _SetItem(AbstractTemplate):
    def generic(self, args: Any, kws: Any) -> Any:
        kind, index, value = args
        if not (isinstance(kind, Sequence) and hasattr(kind.cls, "_assign")):
            return None
        is_number = isinstance(value, types.Integer | types.Boolean | types.IntEnumMember)
        value = types.int64 if is_number else value
        return _writing(kind, index, value) and signature(types.none, kind, index, value)


@lower_builtin(len, Struct)
def _lower_length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _method(signature.args[0], "__len__").emit(context, builder, list(arguments))


@lower_builtin(operator.getitem, Sequence, types.Any)
def _lower_getitem(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    routine: Any = _reading(*signature.args)
    return routine.emit(context, builder, list(arguments))


@lower_builtin(operator.setitem, Sequence, types.Any, types.Any)
def _lower_setitem(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    routine: Any = _writing(*signature.args)
    routine.emit(context, builder, list(arguments))
    return context.get_dummy_value()


@lower_builtin("getiter", Sequence)
def _lower_loop(context: Any, builder: Any, given: Any, arguments: Any) -> Any:
    whole = _method(given.args[0], "_whole")
    if not isinstance(whole.result, types.Array):
        raise TypingError("a loop cannot go over these lists; go over range(len(...)) instead")
    array = whole.emit(context, builder, list(arguments))
    start = context.get_function("getiter", signature(given.return_type, whole.result))
    return start(builder, [array])
