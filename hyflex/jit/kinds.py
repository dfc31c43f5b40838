"""The numba types of compiled objects, and how each is held in a register."""

import enum
from collections.abc import Mapping
from dataclasses import dataclass
from types import FunctionType
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import NativeValue, models, register_model, typeof_impl, unbox

from hyflex.compiling import Constant, Method, Solution, is_marked
from hyflex.jit.fingerprint import digest, fingerprint

INTEGER = types.int64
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

    def __init__(self, cls: type, code: str, fields: Mapping[str, Field]) -> None:
        self.cls = cls
        self.fields = dict(fields)
        self.is_solution = issubclass(cls, Solution)
        self.is_constant = issubclass(cls, Constant)
        # Why each other attribute cannot be compiled. Only messages depend on it.
        self.refused: dict[str, str] = {}
        layout = [(name, identify(field.kind), field.word) for name, field in fields.items()]
        self.digest = digest(code, layout)
        super().__init__(cls.__name__)

    @property
    def key(self) -> object:
        return self.cls, self.digest


class Variant(types.Type):
    """One of several kinds of object, told apart at run time."""

    def __init__(self, options: tuple[Struct, ...]) -> None:
        self.options = options
        self.digest = digest(*(option.digest for option in options))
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

    def __init__(self, functions: tuple[FunctionType, ...], receiver: Any = None) -> None:
        self.functions = functions
        self.receiver = receiver
        # A receiver's digest covers its methods already.
        self.digest = receiver.digest if receiver else fingerprint(functions[0])
        super().__init__(functions[0].__qualname__)

    @property
    def key(self) -> object:
        return self.functions, self.receiver, self.digest

    def get_call_type(self, context: Any, args: Any, kws: Any) -> Any:
        from hyflex.jit.calls import type_call

        return type_call(self, args, dict(kws))

    def get_call_signatures(self) -> Any:
        return (), True

    def get_impl_key(self, sig: Any) -> Any:
        return Callee


@dataclass(frozen=True)
class Unbound:
    """A constant that compiled code may call, though the function is not marked."""

    function: FunctionType


def identify(kind: Any) -> str:
    """Return a text that is the same for a type in every process, and differs between types."""
    if isinstance(kind, types.Array) and hasattr(kind.dtype, "digest"):
        return f"members {kind.dtype.digest}"
    return getattr(kind, "digest", None) or str(kind)


def options_of(kind: Any) -> tuple[Struct, ...]:
    """Return the kinds of object that a value of this type may be."""
    return kind.options if isinstance(kind, Variant) else (kind,)


class _AddressModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, POINTER)


for _kind in (Struct, Variant, Callee):
    register_model(_kind)(_AddressModel)
register_model(Tracked)(models.ArrayModel)


@unbox(Struct)
def _unbox_struct(kind: Struct, address: Any, unboxer: Any) -> NativeValue:
    return NativeValue(unboxer.builder.bitcast(unboxer.pyapi.long_as_voidptr(address), POINTER))


@unbox(Callee)
def _unbox_callee(kind: Callee, function: Any, unboxer: Any) -> NativeValue:
    return NativeValue(POINTER(None))


_typeof_other_function = typeof_impl.dispatch(FunctionType)


@typeof_impl.register(FunctionType)
def _typeof_function(function: FunctionType, context: Any) -> Any:
    return Callee((function,)) if is_marked(function) else _typeof_other_function(function, context)


@typeof_impl.register(Unbound)
@typeof_impl.register(Method)
def _typeof_holder(holder: Unbound | Method, context: Any) -> Callee:
    return Callee((holder.function,))
