"""Reading bytecode that numba does not know: `super().name` from Python 3.12 on, and f-strings."""

import sys
from types import FunctionType
from typing import Any

from numba.core import byteflow, interpreter, ir

from hyflex import primitives
from hyflex.jit.adapter.kinds import Unbound

_CONVERSIONS = ("", "s", "r", "a")
_HAS_SPECIFICATION = 4


def _with_globals(function: Any, **replaced: object) -> Any:
    """Return a copy of a method of numba's that uses our classes. The original is left alone."""
    return FunctionType(function.__code__, function.__globals__ | replaced, function.__name__)


class _TraceRunner(byteflow.TraceRunner):
    """Says what each instruction does to the stack."""

    def op_LOAD_SUPER_ATTR(self, state: Any, instruction: Any) -> None:
        receiver, cls, callee = state.pop(), state.pop(), state.pop()
        result = state.make_temp()
        parts = {"callee": callee, "arguments": (cls, receiver), "proxy": state.make_temp()}
        state.append(instruction, **parts, result=result)
        pushed = [state.make_null(), result] if instruction.arg & 1 else [result]
        for value in reversed(pushed) if sys.version_info >= (3, 13) else pushed:
            state.push(value)

    def op_FORMAT_VALUE(self, state: Any, instruction: Any) -> None:
        self._take(state, instruction, 2 if instruction.arg & _HAS_SPECIFICATION else 1)

    def op_FORMAT_SIMPLE(self, state: Any, instruction: Any) -> None:
        self._take(state, instruction, 1)

    def op_CONVERT_VALUE(self, state: Any, instruction: Any) -> None:
        self._take(state, instruction, 1)

    def op_FORMAT_WITH_SPEC(self, state: Any, instruction: Any) -> None:
        self._take(state, instruction, 2)

    def op_BUILD_STRING(self, state: Any, instruction: Any) -> None:
        self._take(state, instruction, instruction.arg)

    def _take(self, state: Any, instruction: Any, count: int) -> None:
        values = [state.pop() for _ in range(count)][::-1]
        spare = [state.make_temp(), state.make_temp()]
        state.append(instruction, values=values, spare=spare, result=(result := state.make_temp()))
        state.push(result)


class _Flow(byteflow.Flow):
    run = _with_globals(byteflow.Flow.run, TraceRunner=_TraceRunner)


class Interpreter(interpreter.Interpreter):
    """Turns instructions into numba's statements. Python itself formats an f-string."""

    interpret = _with_globals(interpreter.Interpreter.interpret, Flow=_Flow)

    def op_LOAD_SUPER_ATTR(
        self, instruction: Any, callee: str, arguments: Any, proxy: str, result: str
    ) -> None:
        call = ir.Expr.call(self.get(callee), [*map(self.get, arguments)], (), self.loc)
        self.store(call, proxy)
        name = self.code_names[instruction.arg >> 2]
        self.store(ir.Expr.getattr(self.get(proxy), name, self.loc), result)

    def op_FORMAT_VALUE(self, instruction: Any, **names: Any) -> None:
        self._call(primitives.format_value, _CONVERSIONS[instruction.arg & 3], **names)

    op_CONVERT_VALUE = op_FORMAT_VALUE

    def op_FORMAT_SIMPLE(self, instruction: Any, **names: Any) -> None:
        self._call(primitives.format_value, "", **names)

    op_FORMAT_WITH_SPEC = op_FORMAT_SIMPLE

    def op_BUILD_STRING(self, instruction: Any, **names: Any) -> None:
        self._call(primitives.join_texts, "", **names)

    def _call(
        self, function: Any, text: str, values: list[str], spare: list[str], result: str
    ) -> None:
        self.store(ir.Global(function.__name__, Unbound(function), self.loc), spare[0])
        self.store(ir.Const(text, self.loc), spare[1])
        arguments = [self.get(name) for name in (spare[1], *values)]
        self.store(ir.Expr.call(self.get(spare[0]), arguments, (), self.loc), result)
