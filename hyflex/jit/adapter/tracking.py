"""Writes to a solution's arrays, which go into the journal. `block` describes the memory."""

import operator
from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.core.imputils import impl_ret_borrowed, lower_builtin
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.np.arrayobj import basic_indexing, make_array, normalize_indices, store_item

from hyflex import primitives
from hyflex.jit.adapter import emitting
from hyflex.jit.adapter.calls import INTRINSICS, Routine
from hyflex.jit.adapter.kinds import POINTER, WORD, Tracked
from hyflex.jit.journal import CHUNK_SHIFT, RING


@infer_global(operator.setitem)
class _SetElement(AbstractTemplate):
    def generic(self, args: Any, kws: Any) -> Any:
        array, index, value = args
        if not isinstance(array, Tracked):
            return None
        indices = tuple(index) if isinstance(index, types.BaseTuple) else (index,)
        if len(indices) != array.ndim or not all(map(_is_integer, indices)):
            return None
        if not self.context.can_convert(value, array.dtype):
            return None
        wide = types.UniTuple(types.intp, array.ndim) if index is not indices[0] else types.intp
        is_unsigned = isinstance(index, types.Integer) and not index.signed
        return signature(types.none, array, types.uintp if is_unsigned else wide, array.dtype)


def _is_integer(kind: Any) -> bool:
    return isinstance(kind, types.Integer | types.IntEnumMember)


@lower_builtin(operator.setitem, Tracked, types.Any, types.Any)
def _set_element(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind, index_kind, _ = signature.args
    array = make_array(kind)(context, builder, arguments[0])
    if isinstance(index_kind, types.BaseTuple):
        kinds, indices = tuple(index_kind), cgutils.unpack_tuple(builder, arguments[1])
    else:
        kinds, indices = (index_kind,), (arguments[1],)
    kinds, indices = normalize_indices(context, builder, kinds, indices)
    pointer, _, _ = basic_indexing(
        context, builder, kind, array, kinds, indices, boundscheck=context.enable_boundscheck
    )
    store_item(context, builder, kind, arguments[2], pointer)
    note_write(builder, array.data, pointer)
    return context.get_dummy_value()


def note_write(builder: Any, data: Any, pointer: Any) -> None:
    """Add a written element to the journal. `data` is the start of its array."""
    offset = builder.sub(builder.ptrtoint(pointer, WORD), builder.ptrtoint(data, WORD))
    journal = _Journal(builder, data)
    journal.add(journal.chunk_at(offset))


class _Journal:
    """The journal that an array's header names."""

    def __init__(self, builder: Any, data: Any) -> None:
        self.builder = builder
        self.address = emitting.load_fixed(builder, data, -2, POINTER)
        emitting.promise_readable(builder, self.address, 1 + RING)
        self.array_offset = emitting.load_fixed(builder, data, -1)

    def chunk_at(self, offset: Any) -> Any:
        return self.builder.lshr(self.builder.add(self.array_offset, offset), WORD(CHUNK_SHIFT))

    def advance(self, entries: Any) -> Any:
        count = emitting.load_named(self.builder, self.address, "journal count")
        raised = self.builder.add(count, entries)
        emitting.store_named(self.builder, raised, self.address, "journal count")
        return count

    def add(self, chunk: Any) -> None:
        builder = self.builder
        place = builder.add(builder.and_(self.advance(WORD(1)), WORD(RING - 1)), WORD(1))
        pointer = builder.gep(self.address, [place], inbounds=True)
        emitting.store_named(builder, chunk, pointer, "journal entries")


def _mark_changed(kind: Any, *_: Any) -> Routine:
    def emit(context: Any, builder: Any, arguments: list[Any]) -> None:
        if not isinstance(kind, Tracked):
            return
        array = make_array(kind)(context, builder, arguments[0])
        row = builder.extract_value(array.strides, 0)
        start, stop = (builder.mul(bound, row) for bound in arguments[1:])
        with builder.if_then(builder.icmp_signed("<", start, stop)):
            journal = _Journal(builder, array.data)
            first = journal.chunk_at(start)
            end = builder.add(journal.chunk_at(builder.sub(stop, WORD(1))), WORD(1))
            is_long = builder.icmp_signed(">", builder.sub(end, first), WORD(RING // 2))
            with builder.if_else(is_long) as (too_long, short):
                with too_long:
                    journal.advance(WORD(RING))
                with short, cgutils.for_range(builder, end, start=first) as loop:
                    journal.add(loop.index)

    return Routine(types.none, emit)


def _writable(kind: Any) -> Routine:
    if not isinstance(kind, Tracked) and not getattr(kind, "mutable", False):
        raise TypingError(f"Cannot modify readonly array of type: {kind}")
    result = kind.copy(readonly=False)

    def emit(context: Any, builder: Any, arguments: list[Any]) -> Any:
        return impl_ret_borrowed(context, builder, result, arguments[0])

    return Routine(result, emit, only_borrows=True)


INTRINSICS[primitives.mark_changed] = _mark_changed
INTRINSICS[primitives.writable] = _writable
