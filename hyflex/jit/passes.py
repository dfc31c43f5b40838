"""numba's pipeline, with the steps that compiled classes need."""

import inspect
from collections.abc import Iterator
from typing import Any

from llvmlite import ir as llvm
from numba import types
from numba.core import callconv, cpu, ir, lowering
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import FunctionPass, register_pass
from numba.core.errors import TypingError
from numba.core.ir_utils import build_definitions, get_definition, guard
from numba.core.typed_passes import NativeLowering, NopythonTypeInference
from numba.core.untyped_passes import IRProcessing

from hyflex.compiling import Compiled, function_behind
from hyflex.jit.attributes import SUPER_MARK, find, frame_words
from hyflex.jit.emitting import set_alias_class
from hyflex.jit.kinds import Role, Struct, Unbound, Variant, options_of


def _statements(state: Any, kind: type) -> Iterator[Any]:
    for block in state.func_ir.blocks.values():
        yield from block.find_insts(kind)


@register_pass(mutates_CFG=False, analysis_only=False)
class _ResolveClasses(FunctionPass):
    """Rewrites `super().name` and `Class.name`, as numba has no type for either."""

    _name = "hyflex_resolve_classes"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        self.state = state
        spent: list[Any] = []
        for statement in _statements(state, ir.Assign):
            if getattr(statement.value, "op", None) == "getattr":
                spent += self._rewrite(statement)
        for statement in _statements(state, ir.Assign):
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
                statement.value = self._inherited(name, statement)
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

    def _inherited(self, name: str, statement: Any) -> Any:
        function, receiver = self.state.func_id.func, self.state.args[0]
        cell = function.__closure__[function.__code__.co_freevars.index("__class__")]
        skipped = receiver.cls.__mro__.index(cell.cell_contents) + 1
        variable = statement.target.scope.get_exact(self.state.func_ir.arg_names[0])
        return ir.Expr.getattr(variable, f"{name}{SUPER_MARK}{skipped}", statement.loc)


def _is_compiled_class(value: object) -> bool:
    return isinstance(value, type) and issubclass(value, Compiled)


@register_pass(mutates_CFG=False, analysis_only=True)
class _CheckAssignments(FunctionPass):
    """Refuses the assignments that a fixed layout cannot honour."""

    _name = "hyflex_check_assignments"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        for statement in _statements(state, ir.SetAttr):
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


class _LocatingConvention(callconv.CPUCallConv):
    """Gives the errors that numba raises itself, such as IndexError, the user's line."""

    def return_user_exc(
        self, builder: Any, exc: Any, exc_args: Any = None, loc: Any = None, func_name: Any = None
    ) -> None:
        lower = self.context.lower
        if loc is None and builder.module is lower.module:
            loc, func_name = lower.loc, lower.func_ir.func_id.func_name
        super().return_user_exc(builder, exc, exc_args, loc, func_name)


class _LocatingContext(cpu.CPUContext):
    @property
    def call_conv(self) -> _LocatingConvention:
        return _LocatingConvention(self)


class _Lower(lowering.Lower):
    def init(self) -> None:
        super().init()
        # The context is this lowering's own copy.
        self.context.__class__ = _LocatingContext
        self.context.lower = self

    def lower_normal_function(self, description: Any) -> None:
        super().lower_normal_function(description)
        self._describe_arguments(description)
        for block in self.function.blocks:
            for instruction in block.instructions:
                if _is_element_access(instruction):
                    set_alias_class(instruction, self.module, "array elements")

    def _describe_arguments(self, description: Any) -> None:
        names = (f"arg.{name}" for name in description.args)
        kinds = dict(zip(names, description.argtypes, strict=True))
        for argument in self.function.args:
            if isinstance(kind := kinds.get(argument.name), Struct) and frame_words(kind):
                argument.attributes.dereferenceable = 8 * frame_words(kind)
                argument.attributes.align = 8


def _is_element_access(instruction: Any) -> bool:
    if not isinstance(instruction, llvm.LoadInstr | llvm.StoreInstr) or instruction.metadata:
        return False
    return isinstance(instruction.operands[-1], llvm.GEPInstr)


@register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(NativeLowering):
    _name = "hyflex_lowering"

    @property
    def lowering_class(self) -> type:
        return _Lower


class Pipeline(CompilerBase):
    """The compiler for one function."""

    def define_pipelines(self) -> list[Any]:
        manager = DefaultPassBuilder.define_nopython_pipeline(self.state)
        manager.add_pass_after(_ResolveClasses, IRProcessing)
        manager.add_pass_after(_CheckAssignments, NopythonTypeInference)
        manager.passes = [
            (_Lowering if step is NativeLowering else step, description)
            for step, description in manager.passes
        ]
        manager.finalize()
        return [manager]
