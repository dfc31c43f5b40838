"""numba's pipeline, with the steps and the lowering that compiled classes need."""

from typing import Any

from llvmlite import ir as llvm
from numba.core import callconv, cpu, lowering
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import register_pass
from numba.core.typed_passes import NativeLowering, NopythonTypeInference
from numba.core.untyped_passes import IRProcessing

from hyflex.jit.assignments import CheckAssignments
from hyflex.jit.attributes import frame_words
from hyflex.jit.emitting import set_alias_class
from hyflex.jit.inheritance import ResolveClasses
from hyflex.jit.kinds import Struct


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
        manager.add_pass_after(ResolveClasses, IRProcessing)
        manager.add_pass_after(CheckAssignments, NopythonTypeInference)
        manager.passes = [
            (_Lowering if step is NativeLowering else step, description)
            for step, description in manager.passes
        ]
        manager.finalize()
        return [manager]
