"""Reading and writing the attributes of compiled objects."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.core.imputils import lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr

from hyflex.compiling import function_behind
from hyflex.jit.adapter import emitting
from hyflex.jit.adapter.arrays import View
from hyflex.jit.adapter.calls import Calls, common_type, specialise
from hyflex.jit.adapter.kinds import POINTER, WORD, Callee, Field, Role, Struct, Variant, options_of
from hyflex.jit.members import AttributeFaultError, find


def _attribute_type(kind: Struct | Variant, attribute: str) -> Any:
    known = Calls.current.attributes
    if (kind, attribute) not in known:
        try:
            known[kind, attribute] = _find_type(kind, attribute)
        except AttributeFaultError as fault:
            raise TypingError(str(fault)) from None
    return known[kind, attribute]


def _find_type(kind: Struct | Variant, attribute: str) -> Any:
    options = options_of(kind)
    members = [find(option, attribute) for option in options]
    functions = tuple(function for member in members if (function := function_behind(member)))
    if len(functions) == len(options):
        if not any(isinstance(member, staticmethod) for member in members):
            return Callee(functions, kind)
        if len(set(functions)) == 1:
            return Callee(functions[:1])
    if functions:
        raise TypingError(f"{attribute} must be a plain method in all of {kind.name}")
    kinds = [_value_type(*pair) for pair in zip(options, members, strict=True)]
    return common_type(kinds, f"{attribute} of {kind.name}")


def _value_type(kind: Struct, member: Any) -> Any:
    return member.kind if isinstance(member, Field) else specialise(member.fget, (kind,)).result


@infer_getattr
class _StructAttributes(AttributeTemplate):
    key = Struct

    def resolve(self, kind: Struct | Variant, attribute: str) -> Any:
        # numba asks every type for this, to see whether it can be called.
        return None if attribute == "__call__" else _attribute_type(kind, attribute)


@infer_getattr
class _VariantAttributes(_StructAttributes):
    key = Variant  # type: ignore[assignment]


@lower_getattr_generic(Struct)
@lower_getattr_generic(Variant)
def get_attribute(context: Any, builder: Any, kind: Any, value: Any, attribute: str) -> Any:
    """Read a field or a property, or bind a method."""
    result = _attribute_type(kind, attribute)
    if isinstance(result, Callee):
        return value if result.receiver else POINTER(None)

    def get_from(number: int, address: Any) -> Any:
        option = options_of(kind)[number]
        member = find(option, attribute)
        if isinstance(member, Field):
            found = _load_field(context, builder, option, address, attribute)
        else:
            found = specialise(member.fget, (option,)).emit(context, builder, [address])
        return context.cast(builder, found, _value_type(option, member), result)

    return emitting.for_each_option(builder, kind, value, get_from)


@lower_setattr_generic(Struct)
@lower_setattr_generic(Variant)
def _set(context: Any, builder: Any, signature: Any, arguments: Any, attribute: str) -> None:
    kind, given = signature.args

    def set_in(number: int, address: Any) -> Any:
        option = options_of(kind)[number]
        member = find(option, attribute)
        if isinstance(member, Field):
            value = context.cast(builder, arguments[1], given, member.kind)
            _store_numbers(builder, option, address, attribute, value)
        else:
            specialise(member.fset, (option, given)).emit(context, builder, [address, arguments[1]])
        return WORD(0)

    emitting.for_each_option(builder, kind, arguments[0], set_in)


def _load_field(context: Any, builder: Any, kind: Struct, address: Any, name: str) -> Any:
    field = kind.fields[name]
    if field.role is Role.ARRAY:
        return load_view(context, builder, field, address).value(builder)
    if field.role is Role.MEMBER:
        member = emitting.load_fixed(builder, address, field.word, POINTER)
        return emitting.promise_readable(builder, member, frame_words(field.kind))
    base = _numbers_address(builder, kind, address)
    numbers = [
        _load_number(builder, kind, base, field.word + index, element, name)
        for index, element in enumerate(_elements(field))
    ]
    if isinstance(field.kind, types.BaseTuple):
        return context.make_tuple(builder, field.kind, numbers)
    return numbers[0]


def _load_number(builder: Any, kind: Struct, base: Any, word: int, element: Any, name: str) -> Any:
    stored = ir.DoubleType() if element == types.float64 else WORD
    if kind.is_constant:
        number = emitting.load_fixed(builder, base, word, stored)
    else:
        pointer = emitting.word_pointer(builder, base, word, stored)
        number = emitting.load_named(builder, pointer, f"attribute {name}")
    return builder.trunc(number, ir.IntType(1)) if element == types.boolean else number


def _store_numbers(builder: Any, kind: Struct, address: Any, name: str, value: Any) -> None:
    field = kind.fields[name]
    base = _numbers_address(builder, kind, address)
    is_tuple = isinstance(field.kind, types.BaseTuple)
    numbers = cgutils.unpack_tuple(builder, value, len(field.kind)) if is_tuple else [value]
    for index, number in enumerate(numbers):
        if number.type == ir.IntType(1):
            number = builder.zext(number, WORD)
        pointer = emitting.word_pointer(builder, base, field.word + index, number.type)
        emitting.store_named(builder, number, pointer, f"attribute {name}")


def load_view(context: Any, builder: Any, field: Field, address: Any) -> View:
    """Load where an array attribute is, and its shape."""
    element = context.get_data_type(field.kind.dtype)
    data = emitting.load_fixed(builder, address, field.word, element.as_pointer())
    shape = [
        emitting.load_fixed(builder, address, field.word + 1 + axis)
        for axis in range(field.kind.ndim)
    ]
    for length in shape:
        length.set_metadata("range", builder.module.add_metadata([WORD(0), WORD(1 << 56)]))
    return View(context, field.kind, data, shape)


def _numbers_address(builder: Any, kind: Struct, address: Any) -> Any:
    if not kind.is_solution:
        return address
    ends = [
        field.word + len(_elements(field))
        for field in kind.fields.values()
        if field.role is Role.NUMBERS
    ]
    base = emitting.load_fixed(builder, address, 0, POINTER)
    return emitting.promise_readable(builder, base, max(ends))


def frame_words(kind: Struct) -> int:
    """Return how many words lie behind the address of an object."""
    words = int(kind.is_solution)
    for field in kind.fields.values():
        if field.role is Role.ARRAY:
            words += 1 + field.kind.ndim
        elif field.role is Role.MEMBER:
            words += 1
        elif field.role is Role.NUMBERS and not kind.is_solution:
            words += len(_elements(field))
    return words


def _elements(field: Field) -> tuple[Any, ...]:
    return tuple(field.kind) if isinstance(field.kind, types.BaseTuple) else (field.kind,)
