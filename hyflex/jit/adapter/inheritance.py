"""`super().name` and `Class.name` in compiled code."""

import inspect
from collections.abc import Iterator
from typing import Any

from numba.core import ir
from numba.core.errors import TypingError
from numba.core.ir_utils import build_definitions, get_definition, guard

from hyflex.compiling import Compiled, function_behind
from hyflex.jit.adapter.kinds import Unbound
from hyflex.jit.members import SUPER_MARK


def statements(function_ir: Any, kind: type) -> Iterator[Any]:
    """Yield a function's statements of one kind."""
    for block in function_ir.blocks.values():
        yield from block.find_insts(kind)


class ResolveClasses:
    """Rewrites `super().name` and `Class.name`, as numba has no type for either."""

    def run_pass(self, state: Any) -> None:
        self.state = state
        spent: list[Any] = []
        for statement in statements(state.func_ir, ir.Assign):
            if isinstance(statement.value, ir.Expr) and statement.value.op == "getattr":
                spent += self._rewrite(statement)
        if not spent:
            return
        for statement in statements(state.func_ir, ir.Assign):
            if any(statement.value is value for value in spent):
                statement.value = ir.Const(None, statement.loc)
        state.func_ir._definitions = build_definitions(state.func_ir.blocks)

    def _definition(self, variable: Any) -> Any:
        return guard(get_definition, self.state.func_ir, variable)

    def _rewrite(self, statement: Any) -> list[Any]:
        """Rewrite one attribute, and return the expressions that this leaves unused."""
        name, owner = statement.value.attr, self._definition(statement.value.value)
        if getattr(owner, "op", None) == "call":
            callee = self._definition(owner.func)
            if isinstance(callee, ir.Global) and callee.value is super:
                statement.value = self._inherited(name, owner.args, statement)
                return [owner, callee, *map(self._definition, owner.args[:1])]
        elif isinstance(owner, ir.Global | ir.FreeVar) and _is_compiled_class(owner.value):
            member = inspect.getattr_static(owner.value, name, None)
            if member is None:
                raise TypingError(f"{owner.name} has no attribute {name!r}", loc=statement.loc)
            function = function_behind(member)
            value = Unbound(function) if function else member
            statement.value = ir.Global(name, value, statement.loc)
            return [owner]
        return []

    def _inherited(self, name: str, arguments: Any, statement: Any) -> Any:
        function, receiver = self.state.func_id.func, self.state.args[0]
        if arguments:
            cls = self._definition(arguments[0]).value
        else:
            cls = inspect.getclosurevars(function).nonlocals["__class__"]
        skipped = receiver.cls.__mro__.index(cls) + 1
        variable = statement.target.scope.get_exact(self.state.func_ir.arg_names[0])
        return ir.Expr.getattr(variable, f"{name}{SUPER_MARK}{skipped}", statement.loc)


def _is_compiled_class(value: object) -> bool:
    return isinstance(value, type) and issubclass(value, Compiled)
