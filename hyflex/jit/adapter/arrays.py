"""Elements of contiguous arrays, in a few instructions where numba's general code takes dozens."""

import functools
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types

from hyflex.jit.adapter.emitting import set_alias_class
from hyflex.jit.adapter.kinds import WORD

# The places of the parts in numba's form of an array.
_COUNT, _ITEM_SIZE, _DATA, _SHAPE, _STRIDES = range(2, 7)
# All arrays are one class, as two of them may be views of the same memory.
_ELEMENTS = "array elements"

# Writes what happens for a bad index, given the test for it, the index, the size and the axis.
Check = Callable[..., None]


class View:
    """A contiguous array whose memory something else keeps alive."""

    def __init__(self, context: Any, kind: Any, data: Any, shape: list[Any]) -> None:
        self.context = context
        self.kind = kind
        self.data = data
        self.shape = shape

    @classmethod
    def of(cls, context: Any, builder: Any, kind: Any, value: Any) -> "View":
        """Return the view of an array in numba's form."""
        shape = [builder.extract_value(value, [_SHAPE, axis]) for axis in range(kind.ndim)]
        return cls(context, kind, builder.extract_value(value, _DATA), shape)

    def value(self, builder: Any) -> Any:
        """Return the array in numba's form, with no owner."""
        item_size = stride = WORD(self.context.get_abi_sizeof(self.data.type.pointee))
        value = ir.Constant(self.context.get_value_type(self.kind), None)
        for axis in reversed(range(len(self.shape))):
            value = builder.insert_value(value, self.shape[axis], [_SHAPE, axis])
            value = builder.insert_value(value, stride, [_STRIDES, axis])
            if axis:
                stride = builder.mul(stride, self.shape[axis], flags=["nsw"])
        value = builder.insert_value(value, self.size(builder), _COUNT)
        value = builder.insert_value(value, item_size, _ITEM_SIZE)
        return builder.insert_value(value, self.data, _DATA)

    def size(self, builder: Any) -> Any:
        """Return the number of elements."""
        size = self.shape[0] if self.shape else WORD(1)
        for length in self.shape[1:]:
            size = builder.mul(size, length, flags=["nsw"])
        return size

    def pointer(self, builder: Any, indices: list[tuple[Any, bool]], check: Check | None) -> Any:
        """Return where an element or a row starts. Each index says whether it may be negative."""
        offset = None
        for axis, length in enumerate(self.shape):
            offset = offset and builder.mul(offset, length, flags=["nsw"])
            if axis >= len(indices):
                continue
            index, is_signed = indices[axis]
            if check:
                named = axis if len(self.shape) > 1 else -1
                index = _checked(
                    builder, index, is_signed, length, functools.partial(check, axis=named)
                )
            elif is_signed:
                index = _wrapped(builder, index, length)
            offset = builder.add(offset, index, flags=["nsw"]) if offset else index
        return builder.gep(self.data, [offset])

    def load(self, builder: Any, pointer: Any) -> Any:
        """Read an element."""
        set_alias_class(value := builder.load(pointer), builder.module, _ELEMENTS)
        is_flag = isinstance(self.kind.dtype, types.Boolean)
        return builder.icmp_unsigned("!=", value, value.type(0)) if is_flag else value

    def store(self, builder: Any, value: Any, pointer: Any) -> None:
        """Write an element."""
        if isinstance(self.kind.dtype, types.Boolean):
            value = builder.zext(value, pointer.type.pointee)
        set_alias_class(builder.store(value, pointer), builder.module, _ELEMENTS)

    def part(self, builder: Any, kind: Any, start: Any, stop: Any) -> "View":
        """Return `array[start:stop]`."""
        length = self.shape[0]
        first = _clamp(builder, start, length)
        end = _clamp(builder, stop, length)
        count = builder.sub(end, first)
        count = builder.select(builder.icmp_signed("<", count, WORD(0)), WORD(0), count)
        data = self.pointer(builder, [(first, False)], None)
        return View(self.context, kind, data, [count, *self.shape[1:]])


def _wrapped(builder: Any, index: Any, length: Any) -> Any:
    is_negative = builder.icmp_signed("<", index, WORD(0))
    return builder.add(index, builder.select(is_negative, length, WORD(0)))


def _checked(builder: Any, index: Any, is_signed: bool, length: Any, check: Any) -> Any:
    """Return an index that is within bounds. One comparison passes all but the negative ones."""
    is_outside, before = builder.icmp_unsigned(">=", index, length), builder.block
    if not is_signed:
        check(is_outside, index, length)
        return index
    with builder.if_then(is_outside, likely=False):
        wrapped = builder.add(index, length)
        check(builder.icmp_unsigned(">=", wrapped, length), index, length)
        after = builder.block
    result = builder.phi(WORD)
    result.add_incoming(index, before)
    result.add_incoming(wrapped, after)
    return result


def _clamp(builder: Any, bound: Any, length: Any) -> Any:
    bound = _wrapped(builder, bound, length)
    bound = builder.select(builder.icmp_signed("<", bound, WORD(0)), WORD(0), bound)
    return builder.select(builder.icmp_signed(">", bound, length), length, bound)
