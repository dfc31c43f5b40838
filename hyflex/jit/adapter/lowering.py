"""Writing a typed function as LLVM code, with no more stack and reference counts than it needs."""

from typing import Any

from llvmlite import ir as llvm
from numba.core import ir, lowering
from numba.core.errors import LoweringError, NumbaError

from hyflex.jit.adapter.arrays import View
from hyflex.jit.adapter.attributes import frame_words
from hyflex.jit.adapter.kinds import Struct
from hyflex.jit.adapter.shortcuts import Shortcuts
from hyflex.jit.adapter.variables import Variables


class Lower(lowering.Lower):
    """numba's lowering, which handles whatever `Shortcuts` leaves."""

    def __init__(self, *arguments: Any, variables: Variables) -> None:
        self.variables = variables
        self.registers: dict[str, Any] = {}
        super().__init__(*arguments, metadata={})
        self.shortcuts = Shortcuts(self)

    def can_raise(self) -> bool:
        """Tell whether the lowered function can return anything but success."""
        endings = (block.terminator for block in self.function.blocks)
        codes = (ending.return_value for ending in endings if isinstance(ending, llvm.Ret))
        return any(getattr(code, "constant", None) != 0 for code in codes)

    def _find_singly_assigned_variable(self) -> None:
        self._singly_assigned_vars: set[str] = set()
        self._blk_local_varmap: dict[str, Any] = {}

    def emit_environment_object(self) -> None:
        """The few functions that need Python's constants declare them when they do."""

    def lower_normal_function(self, description: Any) -> None:
        super().lower_normal_function(description)
        names = (f"arg.{name}" for name in description.args)
        kinds = dict(zip(names, description.argtypes, strict=True))
        for argument in self.function.args:
            if isinstance(kind := kinds.get(argument.name), Struct) and frame_words(kind):
                argument.attributes.dereferenceable = 8 * frame_words(kind)
                argument.attributes.align = 8

    def lower_block(self, block: Any) -> None:
        if not self.context.never_catches:
            self.pre_block(block)
        for statement in block.body:
            self.loc = statement.loc
            self.context.line = statement.loc.line
            try:
                self._lower_statement(statement)
            except NumbaError as error:
                raise LoweringError(str(error), statement.loc) from error
            except NotImplementedError as error:
                raise LoweringError("this line does not compile", statement.loc) from error
        self.post_block(block)

    def _lower_statement(self, statement: Any) -> None:
        if isinstance(statement, ir.Assign):
            self._assign(statement)
        elif isinstance(statement, ir.Jump):
            self.builder.branch(self.blkmap[statement.target])
        elif isinstance(statement, ir.Del):
            if statement.value not in self.variables.in_registers:
                self.delvar(statement.value)
        elif not self.shortcuts.statement(statement):
            if isinstance(statement, ir.Return) and self.variables.only_borrows:
                # The caller gets a reference of its own, as numba's convention has it.
                self.incref(self.typeof(statement.value.name), self.loadvar(statement.value.name))
            self.lower_inst(statement)

    def _assign(self, statement: Any) -> None:
        name = statement.target.name
        kind = self.typeof(name)
        value = self.shortcuts.expression(kind, statement.value)
        if value is None:
            value = self.lower_assign(kind, statement)
            if self.variables.only_borrows:
                self.decref(kind, value)
        if name in self.variables.in_registers:
            self.registers[name] = value
            return
        value = value.value(self.builder) if isinstance(value, View) else value
        if self.variables.only_borrows or not self.variables.is_counted(kind):
            self.builder.store(value, self.getvar(name))
        else:
            self.storevar(value, name)

    def loadvar(self, name: str) -> Any:
        if name not in self.variables.in_registers:
            return self.builder.load(self.getvar(name))
        value = self.registers[name]
        return value.value(self.builder) if isinstance(value, View) else value

    def incref(self, kind: Any, value: Any) -> None:
        if self.variables.is_counted(kind):
            super().incref(kind, value)

    def decref(self, kind: Any, value: Any) -> None:
        if self.variables.is_counted(kind):
            super().decref(kind, value)
