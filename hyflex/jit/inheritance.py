"""`super().name` and `Class.name` in compiled code."""

import inspect
import sys
from collections.abc import Iterator
from typing import Any

from numba.core import byteflow, interpreter, ir
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.errors import TypingError
from numba.core.ir_utils import build_definitions, get_definition, guard

from hyflex.compiling import Compiled, function_behind
from hyflex.jit.attributes import SUPER_MARK
from hyflex.jit.kinds import Unbound


def statements(state: Any, kind: type) -> Iterator[Any]:
    """Yield a function's statements of one kind."""
    for block in state.func_ir.blocks.values():
        yield from block.find_insts(kind)


@register_pass(mutates_CFG=False, analysis_only=False)
class ResolveClasses(FunctionPass):
    """Rewrites `super().name` and `Class.name`, as numba has no type for either."""

    _name = "hyflex_resolve_classes"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        self.state = state
        spent: list[Any] = []
        for statement in statements(state, ir.Assign):
            if getattr(statement.value, "op", None) == "getattr":
                spent += self._rewrite(statement)
        for statement in statements(state, ir.Assign):
            if any(statement.value is value for value in spent):
                statement.value = ir.Const(None, statement.loc)
        state.func_ir._definitions = build_definitions(state.func_ir.blocks)
        return True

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


def _trace_super(runner: Any, state: Any, instruction: Any) -> None:
    receiver, cls, callee = state.pop(), state.pop(), state.pop()
    proxy, result = state.make_temp(), state.make_temp()
    state.append(instruction, callee=callee, arguments=(cls, receiver), proxy=proxy, result=result)
    pushed = [state.make_null(), result] if instruction.arg & 1 else [result]
    for value in reversed(pushed) if sys.version_info >= (3, 13) else pushed:
        state.push(value)


def _read_super(
    reader: Any, instruction: Any, callee: str, arguments: Any, proxy: str, result: str
) -> None:
    call = ir.Expr.call(reader.get(callee), [*map(reader.get, arguments)], (), reader.loc)
    reader.store(call, proxy)
    name = reader.code_names[instruction.arg >> 2]
    reader.store(ir.Expr.getattr(reader.get(proxy), name, reader.loc), result)


# From 3.12 on, Python has one instruction for `super().name`, which numba does not know. These
# turn it into the call and the attribute that it stands for.
byteflow.TraceRunner.op_LOAD_SUPER_ATTR = _trace_super
interpreter.Interpreter.op_LOAD_SUPER_ATTR = _read_super
