"""The numba types of compiled objects, and how each is held in a register."""

import enum
import functools
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from types import FunctionType
from typing import Any, ClassVar

import numba
from llvmlite import ir
from numba import types
from numba.core.registry import cpu_target
from numba.extending import NativeValue, models, register_model, typeof_impl, unbox

from hyflex.compiling import Constant, Method, Solution
from hyflex.jit.digests import digest

BOOLEAN = types.boolean
INTEGER = types.int64
UNSIGNED = types.uint64
FLOAT = types.float64

WORD = ir.IntType(64)
POINTER = WORD.as_pointer()

# A member of a mixed tuple carries the number of its class in the top byte of its address.
TAG_SHIFT = 56


class Role(enum.Enum):
    """What an attribute's words hold."""

    NUMBERS = "a number, or a tuple of them"
    ARRAY = "the address of the data, then the shape"
    MEMBER = "the address of another object"
    FUNCTION = "nothing: the type says which function"


@dataclass(frozen=True)
class Field:
    """An attribute. A solution's numbers are counted from the address in its word 0."""

    role: Role
    kind: Any
    word: int


class Struct(types.Type):
    """A `Compiled` object: the address of its words."""

    def __init__(self, cls: type, fields: Mapping[str, Field]) -> None:
        self.cls = cls
        self.fields = dict(fields)
        self.is_solution = issubclass(cls, Solution)
        self.is_constant = issubclass(cls, Constant)
        # Why each other attribute cannot be compiled. Only messages depend on it.
        self.refused: dict[str, str] = {}
        self._layout = tuple((name, field.kind, field.word) for name, field in fields.items())
        self._hash = hash((cls, self._layout))
        super().__init__(cls.__name__)

    @property
    def key(self) -> object:
        return self.cls, self._layout

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or super().__eq__(other)


class Sequence(Struct, types.IterableType):
    """An `Indexed` object. Like its array, it can be indexed and looped over."""

    @property
    def array(self) -> Any:
        return self.fields["values"].kind

    @property
    def iterator_type(self) -> Any:
        return self.array.iterator_type


class Variant(types.Type):
    """One of several kinds of object, told apart at run time."""

    def __init__(self, options: tuple[Struct, ...]) -> None:
        self.options = options
        super().__init__(" | ".join(dict.fromkeys(option.name for option in options)))

    @property
    def key(self) -> object:
        return self.options


class Tracked(types.Array):
    """A solution's array. Its views are read-only, so no write can escape the journal."""

    def __init__(self, dtype: Any, ndim: int) -> None:
        name = f"solution array({dtype}, {ndim}d)"
        super().__init__(dtype, ndim, "C", readonly=True, name=name)


class Callee(types.Callable):
    """A function, or a method with its receiver. A `Variant` has a function for each option."""

    # Typing a call compiles the function, so the compiler supplies this.
    type_call: ClassVar[Callable[..., Any]]

    def __init__(self, functions: tuple[FunctionType, ...], receiver: Any = None) -> None:
        self.functions = functions
        self.receiver = receiver
        super().__init__(functions[0].__qualname__)

    @property
    def key(self) -> object:
        return self.functions, self.receiver

    def get_call_type(self, context: Any, args: Any, kws: Any) -> Any:
        return Callee.type_call(self, args, dict(kws))

    def get_call_signatures(self) -> Any:
        return (), True

    def get_impl_key(self, sig: Any) -> Any:
        return Callee


@dataclass(frozen=True)
class Unbound:
    """A constant that compiled code may call, though the function is not marked."""

    function: FunctionType


@dataclass(frozen=True)
class Shape:
    """Argument types, described in the same way in every process.

    `parts` are the types of all the objects and functions that they lead to, in a fixed order.
    """

    digest: str
    parts: tuple[Any, ...]
    classes: tuple[type, ...]
    functions: tuple[FunctionType, ...]
    is_portable: bool


@functools.lru_cache(maxsize=4096)
def shape_of(kinds: tuple[Any, ...]) -> Shape:
    """Return the description of some argument types."""
    parts: dict[Any, int] = {}
    facts: list[object] = []
    is_portable = True

    def visit(kind: Any) -> None:
        nonlocal is_portable
        if isinstance(kind, Struct | Callee):
            is_new = kind not in parts
            facts.append(parts.setdefault(kind, len(parts)))
            if not is_new:
                return
        elif isinstance(kind, types.Callable | types.Module):
            is_portable &= isinstance(kind, types.NumberClass)
        facts.append(_own_facts(kind))
        for inner in _inner_kinds(kind):
            visit(inner)

    for kind in kinds:
        visit(kind)
    classes = dict.fromkeys(part.cls for part in parts if isinstance(part, Struct))
    facts.append([list(classes).index(part.cls) for part in parts if isinstance(part, Struct)])
    functions = [each for part in parts if isinstance(part, Callee) for each in part.functions]
    return Shape(digest(*facts), tuple(parts), tuple(classes), tuple(functions), is_portable)


def _own_facts(kind: Any) -> object:
    if not isinstance(kind, Struct):
        return str(kind), getattr(kind, "fields", None)
    bases = [base.__qualname__ for base in kind.cls.__mro__]
    return bases, [(name, field.word) for name, field in kind.fields.items()]


def _inner_kinds(kind: Any) -> Iterator[Any]:
    if isinstance(kind, Struct):
        yield from (field.kind for field in kind.fields.values())
    elif not isinstance(kind, types.Number | types.Boolean):
        for name in ("dtype", "type", "types", "options", "receiver", "yield_type", "value_type"):
            found = vars(kind).get(name)
            inner = found if isinstance(found, tuple) else (found,)
            yield from (each for each in inner if isinstance(each, types.Type))


def kind_of(value: object) -> Any:
    """Return the type that numba gives a value."""
    return numba.typeof(value)


def is_usable(value: object) -> bool:
    """Tell whether compiled code can use a global, once the compiler has been loaded."""
    try:
        cpu_target.typing_context.resolve_value_type(value)
    except ValueError:
        return False
    return True


def array_kind(element: Any, dimensions: int, *, is_written: bool) -> Any:
    """Return the type of a contiguous array."""
    return types.Array(element, dimensions, "C", readonly=not is_written)


def named_kind(name: str) -> Any:
    """Return the type of a number by its NumPy name."""
    return getattr(types, name)


def tuple_kind(kinds: list[Any]) -> Any:
    """Return the type of a tuple."""
    return types.BaseTuple.from_types(kinds)


def is_tuple(kind: Any) -> bool:
    """Tell whether a type is that of a tuple."""
    return isinstance(kind, types.BaseTuple)


def describe(kind: Any) -> str:
    """Return "whole" or "real" for a number, these joined by spaces for a tuple, or "other"."""
    if isinstance(kind, types.BaseTuple) and len(kind) > 1:
        return " ".join(map(describe, kind))
    if isinstance(kind, types.Integer | types.Boolean | types.IntEnumMember):
        return "whole"
    return "real" if isinstance(kind, types.Float) else "other"


def options_of(kind: Any) -> tuple[Struct, ...]:
    """Return the kinds of object that a value of this type may be."""
    return kind.options if isinstance(kind, Variant) else (kind,)


class _AddressModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, POINTER)


for _kind in (Struct, Sequence, Variant, Callee):
    register_model(_kind)(_AddressModel)
register_model(Tracked)(models.ArrayModel)


@unbox(Struct)
def _unbox_struct(kind: Struct, address: Any, unboxer: Any) -> NativeValue:
    return NativeValue(unboxer.builder.bitcast(unboxer.pyapi.long_as_voidptr(address), POINTER))


@unbox(Callee)
def _unbox_callee(kind: Callee, function: Any, unboxer: Any) -> NativeValue:
    return NativeValue(POINTER(None))


@typeof_impl.register(Unbound)
@typeof_impl.register(Method)
def _typeof_holder(holder: Unbound | Method, context: Any) -> Callee:
    return Callee((holder.function,))
