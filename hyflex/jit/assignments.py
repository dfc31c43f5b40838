"""The check on assignments to attributes."""

from typing import Any

from numba import types
from numba.core import ir
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.errors import TypingError

from hyflex.jit.attributes import find
from hyflex.jit.inheritance import statements
from hyflex.jit.kinds import Role, Struct, Variant, options_of


@register_pass(mutates_CFG=False, analysis_only=True)
class CheckAssignments(FunctionPass):
    """Refuses the assignments that a fixed layout cannot honour."""

    _name = "hyflex_check_assignments"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        for statement in statements(state, ir.SetAttr):
            owner, value = state.typemap[statement.target.name], state.typemap[statement.value.name]
            if isinstance(owner, Struct | Variant):
                for option in options_of(owner):
                    if fault := _assignment_fault(option, statement.attr, value):
                        raise TypingError(f"{option.name}.{statement.attr} {fault}", statement.loc)
        return False


def _assignment_fault(owner: Struct, name: str, value: Any) -> str | None:
    member = find(owner, name)
    if isinstance(member, property):
        return None if member.fset else "is read-only"
    if owner.is_constant:
        return "belongs to a Constant, which compiled code may only read"
    role = getattr(member, "role", None)
    if role is Role.ARRAY:
        return f"cannot be rebound; write into it instead, as in {name}[:] = ..."
    if role is not Role.NUMBERS:
        return "cannot be rebound; change its attributes instead, or keep an index into a tuple"
    if isinstance(member.kind, types.BaseTuple) and isinstance(value, types.BaseTuple):
        faults = map(_number_fault, member.kind, value)
        return next(filter(None, faults), None)
    return _number_fault(member.kind, value)


def _number_fault(kind: Any, value: Any) -> str | None:
    if isinstance(value, types.Float) and kind != types.float64:
        return "started as a whole number but is given a float; start it as a float, such as 1.0"
    if isinstance(value, types.Integer) and kind == types.boolean:
        return "started as a bool but is given an int; start it as 0 or 1"
    if not isinstance(value, types.Number | types.Boolean | types.IntEnumMember | types.Optional):
        return f"is of type {kind} and cannot be given a value of type {value}"
    return None
