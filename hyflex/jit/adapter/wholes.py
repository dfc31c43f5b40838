"""Letting an `Indexed` object stand wherever its array could: in NumPy calls and in arithmetic."""

from typing import Any

from numba.core import ir
from numba.core.ir_utils import build_definitions, get_definition, guard, mk_unique_var

from hyflex.compiling import is_marked
from hyflex.jit.adapter.kinds import Sequence, Struct, Unbound

_OPERANDS = {
    "binop": ("lhs", "rhs"),
    "inplace_binop": ("rhs",),
    **dict.fromkeys(("unary", "getiter", "exhaust_iter"), ("value",)),
    "getitem": ("index",),
}


class ReadWholes:
    """Rewrites `sequence` to `sequence._whole()` where numba would not know what to do with it.

    Types are not known yet, so it finds the sequences that are arguments or their attributes.
    """

    def __init__(self, state: Any) -> None:
        self.function_ir, self.arguments = state.func_ir, state.args
        self.body: list[Any] = []

    def run(self) -> None:
        """Rewrite the function, if it can reach a sequence."""
        if not any(map(_leads_to_sequence, self.arguments)):
            return
        self.function_ir._definitions = build_definitions(self.function_ir.blocks)
        for block in self.function_ir.blocks.values():
            self.body = []
            for statement in block.body:
                if isinstance(statement, ir.Assign) and isinstance(statement.value, ir.Expr):
                    self._rewrite(statement.value)
                elif isinstance(statement, ir.SetItem | ir.StaticSetItem):
                    statement.value = self._as_array(statement.value)
                self.body.append(statement)
            block.body = self.body
        self.function_ir._definitions = build_definitions(self.function_ir.blocks)

    def _rewrite(self, expression: Any) -> None:
        for name in _OPERANDS.get(expression.op, ()):
            setattr(expression, name, self._as_array(getattr(expression, name)))
        if expression.op == "getattr" and isinstance(
            kind := self._kind(expression.value), Sequence
        ):
            if expression.attr not in kind.fields and not hasattr(kind.cls, expression.attr):
                expression.value = self._as_array(expression.value)
        elif expression.op == "call" and self._wants_arrays(expression.func):
            expression.args = list(map(self._as_array, expression.args))
            expression.kws = [(name, self._as_array(each)) for name, each in expression.kws]

    def _wants_arrays(self, function: Any) -> bool:
        """Tell whether a function is NumPy's, numba's or Python's. Ours take the sequence."""
        callee = guard(get_definition, self.function_ir, function)
        if isinstance(callee, ir.Global | ir.FreeVar):
            return not (
                callee.value is len or isinstance(callee.value, Unbound) or is_marked(callee.value)
            )
        while isinstance(callee, ir.Expr) and callee.op == "getattr":
            callee = guard(get_definition, self.function_ir, callee.value)
        return isinstance(callee, ir.Global | ir.FreeVar)

    def _kind(self, variable: Any) -> Any:
        value = guard(get_definition, self.function_ir, variable)
        if isinstance(value, ir.Arg):
            return self.arguments[value.index]
        if isinstance(value, ir.Expr) and value.op == "getattr":
            owner = self._kind(value.value)
            if isinstance(owner, Struct) and value.attr in owner.fields:
                return owner.fields[value.attr].kind
        return None

    def _as_array(self, variable: Any) -> Any:
        if not isinstance(self._kind(variable), Sequence):
            return variable
        place = variable.loc
        method, whole = (ir.Var(variable.scope, mk_unique_var("$whole"), place) for _ in range(2))
        self.body.append(ir.Assign(ir.Expr.getattr(variable, "_whole", place), method, place))
        self.body.append(ir.Assign(ir.Expr.call(method, [], (), place), whole, place))
        return whole


def _leads_to_sequence(kind: Any) -> bool:
    fields = kind.fields.values() if isinstance(kind, Struct) else ()
    return isinstance(kind, Sequence) or any(isinstance(each.kind, Sequence) for each in fields)
