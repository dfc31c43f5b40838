"""The check on assignments to attributes."""

from collections.abc import Iterator
from typing import Any

from numba import types
from numba.core import ir
from numba.core.errors import TypingError

from hyflex.jit.adapter.inheritance import statements
from hyflex.jit.adapter.kinds import Field, Struct, Variant, options_of
from hyflex.jit.members import AttributeFaultError, assignment_fault, find


def bad_assignments(function_ir: Any, kinds: dict[str, Any]) -> Iterator[TypingError]:
    """Yield an error for each assignment that a fixed layout cannot honour."""
    for statement in statements(function_ir, ir.SetAttr):
        owner, value = kinds.get(statement.target.name), kinds.get(statement.value.name)
        if isinstance(owner, Struct | Variant) and value is not None:
            for option in options_of(owner):
                if fault := _fault(option, statement.attr, value):
                    yield TypingError(fault, statement.loc)


def _fault(owner: Struct, name: str, value: Any) -> str | None:
    try:
        member = find(owner, name)
    except AttributeFaultError:
        return None  # Typing has reported it.
    if (fault := assignment_fault(owner, name)) or not isinstance(member, Field):
        return fault
    if isinstance(member.kind, types.BaseTuple) and isinstance(value, types.BaseTuple):
        fault = next(filter(None, map(_number_fault, member.kind, value)), None)
    else:
        fault = _number_fault(member.kind, value)
    return fault and f"{owner.name}.{name} {fault}"


def _number_fault(kind: Any, value: Any) -> str | None:
    if isinstance(value, types.Float) and kind != types.float64:
        return "started as a whole number but is given a float; start it as a float, such as 1.0"
    if isinstance(value, types.Integer) and kind == types.boolean:
        return "started as a bool but is given an int; start it as 0 or 1"
    if not isinstance(value, types.Number | types.Boolean | types.IntEnumMember | types.Optional):
        return f"is of type {kind} and cannot be given a value of type {value}"
    return None
