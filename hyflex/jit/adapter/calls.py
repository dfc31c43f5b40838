"""Calls from compiled code to methods and marked functions."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from types import FunctionType
from typing import Any, ClassVar

from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.core.imputils import lower_builtin, lower_constant
from numba.core.registry import cpu_target
from numba.core.typing.templates import Signature

from hyflex.jit.adapter import emitting
from hyflex.jit.adapter.fragment import Fragment, Lent
from hyflex.jit.adapter.kinds import POINTER, Callee, options_of


@dataclass(frozen=True)
class Routine:
    """A function for given argument types. `emit(context, builder, arguments)` writes a call.

    If it `only_borrows`, any array that it returns is part of an argument or an attribute.
    """

    result: Any
    emit: Callable[[Any, Any, list[Any]], Any]
    only_borrows: bool = False


# For each primitive, a function from its argument types to its routine.
INTRINSICS: dict[object, Callable[..., Routine]] = {}


class Calls:
    """The routines of one compilation. Typing and lowering ask for each many times."""

    current: ClassVar["Calls"]

    def __init__(self, compile_function: Callable[[FunctionType, tuple[Any, ...]], Fragment]):
        self.compile_function = compile_function
        self.routines: dict[object, Routine] = {}
        self.signatures: dict[object, Signature] = {}
        self.attributes: dict[object, Any] = {}


def specialise(function: FunctionType, kinds: tuple[Any, ...]) -> Routine:
    """Return the routine for a call with these argument types, compiling it if need be."""
    if function in INTRINSICS:
        return INTRINSICS[function](*kinds)
    routines = Calls.current.routines
    if (function, kinds) not in routines:
        fragment = Calls.current.compile_function(function, kinds)
        emit = functools.partial(_emit_call, fragment, kinds)
        routines[function, kinds] = Routine(fragment.result, emit, fragment.only_borrows)
    return routines[function, kinds]


def _emit_call(
    fragment: Fragment, kinds: tuple[Any, ...], context: Any, builder: Any, arguments: list[Any]
) -> Any:
    context.add_linking_libs([Lent(context.codegen(), fragment)])
    function_type = context.call_conv.get_function_type(fragment.result, kinds)
    callee = cgutils.get_or_insert_function(builder.module, function_type, fragment.symbol)
    return emitting.call_function(
        context, builder, callee, fragment.result, kinds, arguments, can_raise=fragment.can_raise
    )


def _type_call(callee: Callee, positional: Any, keywords: dict[str, Any]) -> Signature:
    """Return the signature of a call, with keywords and defaults put in their places."""
    signatures, request = Calls.current.signatures, (callee, *positional, *keywords.items())
    if request not in signatures:
        parameters = _parameters(callee)
        if parameters is None:
            kinds = tuple(map(_widen, positional))
        else:
            kinds = _bind(callee, parameters, positional, keywords)
        results = [routine.result for routine in routines_of(callee, kinds)]
        result = common_type(results, f"the result of {callee.name}")
        signatures[request] = Signature(result, kinds, recvr=callee, pysig=parameters)
    return signatures[request]


Callee.type_call = _type_call


def common_type(kinds: list[Any], subject: str) -> Any:
    """Return the one type that can hold a value of each of the kinds."""
    common = cpu_target.typing_context.unify_types(*kinds) if len(set(kinds)) > 1 else kinds[0]
    if common is None:
        raise TypingError(f"{subject} has several types: {', '.join(map(str, set(kinds)))}")
    return common


def _parameters(callee: Callee) -> inspect.Signature | None:
    """Return the parameters that a caller fills, or None for a primitive that takes any number."""
    function = callee.functions[0]
    parameters = list(inspect.signature(function, follow_wrapped=False).parameters.values())
    if any(entry.kind in (entry.VAR_POSITIONAL, entry.VAR_KEYWORD) for entry in parameters):
        if function in INTRINSICS:
            return None
        raise TypingError(f"{callee.name} takes * or ** arguments, which do not compile")
    # numba puts keyword-only arguments in the wrong places.
    plain = [entry.replace(kind=entry.POSITIONAL_OR_KEYWORD) for entry in parameters]
    return inspect.Signature(plain[bool(callee.receiver) :], __validate_parameters__=False)


def _bind(callee: Callee, parameters: inspect.Signature, positional: Any, keywords: Any) -> Any:
    try:
        given = parameters.bind(*positional, **keywords).arguments
    except TypeError as error:
        raise TypingError(f"{callee.name}(): {error}") from None
    type_of = cpu_target.typing_context.resolve_value_type
    return tuple(
        _widen(given[name] if name in given else type_of(parameter.default))
        for name, parameter in parameters.parameters.items()
    )


def _widen(kind: Any) -> Any:
    """Return the type to pass, so that a function compiles once for all kinds of integer."""
    if isinstance(kind, types.StringLiteral):
        return kind
    kind = types.unliteral(kind)
    is_narrow = isinstance(kind, types.Integer) and kind.bitwidth < 64
    return types.int64 if is_narrow or isinstance(kind, types.IntEnumMember) else kind


def routines_of(callee: Callee, kinds: tuple[Any, ...]) -> list[Routine]:
    """Return a routine for each kind of object that a call may go to."""
    if callee.receiver is None:
        return [specialise(callee.functions[0], kinds)]
    pairs = zip(callee.functions, options_of(callee.receiver), strict=True)
    return [specialise(function, (option, *kinds)) for function, option in pairs]


@lower_builtin(Callee, Callee, types.VarArg(types.Any))
def lower_call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Write a call. The first argument is the callee."""
    callee, *kinds = signature.args
    routines = routines_of(callee, tuple(kinds))

    def call(number: int, address: Any) -> Any:
        routine = routines[number]
        receiver = [address] if callee.receiver else []
        result = routine.emit(context, builder, [*receiver, *arguments[1:]])
        if result is None:
            result = context.get_dummy_value()
        return context.cast(builder, result, routine.result, signature.return_type)

    return emitting.for_each_option(builder, callee.receiver, arguments[0], call)


@lower_constant(Callee)
def _lower_function(context: Any, builder: Any, kind: Callee, function: object) -> Any:
    return cgutils.get_null_value(POINTER)
