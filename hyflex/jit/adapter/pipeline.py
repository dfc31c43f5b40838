"""From bytecode to LLVM code, by those of numba's passes that a function needs."""

import dis
import inspect
from types import CodeType, FunctionType
from typing import Any

from numba import types
from numba.core import bytecode, compiler, errors, funcdesc, ir, ir_utils, postproc, typeinfer
from numba.core import typed_passes as typed
from numba.core import untyped_passes as untyped
from numba.core.analysis import dead_branch_prune
from numba.core.compiler_machinery import PassManager
from numba.core.registry import cpu_target
from numba.core.targetconfig import ConfigStack
from numba.parfors.parfor import ParforDiagnostics

from hyflex.compiling import inline_wish
from hyflex.jit.adapter.assignments import bad_assignments
from hyflex.jit.adapter.bytecode import Interpreter
from hyflex.jit.adapter.context import TargetContext
from hyflex.jit.adapter.fragment import Collector, Fragment
from hyflex.jit.adapter.inheritance import ResolveClasses, statements
from hyflex.jit.adapter.lowering import Lower
from hyflex.jit.adapter.variables import Variables
from hyflex.jit.adapter.wholes import ReadWholes
from hyflex.jit.places import nested

# A function that names one of these, or holds another function, takes all of numba's passes.
_UNUSUAL_NAMES = frozenset({"literal_unroll", "literally", "isinstance", "hasattr", "array"})


class Pipeline:
    """The compilation of one function. `errors` gathers all that typing finds wrong."""

    def __init__(
        self, function: FunctionType, kinds: tuple[Any, ...], typing: Any, *, checks_bounds: bool
    ) -> None:
        self.function = function
        self.errors: list[Exception] = []
        flags = compiler.Flags()
        flags.nrt = flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        flags.error_model = "numpy"
        flags.boundscheck = checks_bounds
        self.state = compiler.StateDict(
            typingctx=typing,
            targetctx=compiler._make_subtarget(cpu_target.target_context, flags),
            func_id=bytecode.FunctionIdentity.from_function(function),
            args=kinds,
            nargs=len(kinds),
            flags=flags,
            status=compiler._CompileStatus(can_fallback=False),
            parfor_diagnostics=ParforDiagnostics(),
            **{name: {} for name in ("locals", "metadata")},
            **dict.fromkeys(("return_type", "typemap", "calltypes", "library")),
            pipeline=self,
        )
        codes = list(nested(function.__code__))
        self.is_plain = not any(code.co_exceptiontable for code in codes)
        names = function.__code__.co_names
        self.is_usual = self.is_plain and len(codes) == 1 and _UNUSUAL_NAMES.isdisjoint(names)

    def run(self, symbol: str, code: str) -> Fragment | None:
        """Return the function's code under a symbol, or None if there are errors."""
        _refuse_suspending(self.function.__code__)
        with ConfigStack().enter(self.state.flags.copy()):
            self._read()
            ReadWholes(self.state).run()
            self._infer_types()
            if self.errors:
                return None
            self._tidy()
            return self._lower(symbol, code)

    def _read(self) -> None:
        state = self.state
        state.func_ir = Interpreter(state.func_id).interpret(bytecode.ByteCode(state.func_id))
        ResolveClasses().run_pass(state)
        if not self.is_usual:
            self._run_all(compiler.DefaultPassBuilder.define_untyped_pipeline(state).passes)
            return
        untyped.RewriteSemanticConstants().run_pass(state)
        dead_branch_prune(state.func_ir, state.args)
        untyped.GenericRewrites().run_pass(state)
        untyped.RewriteDynamicRaises().run_pass(state)
        untyped.ReconstructSSA().run_pass(state)
        dead_branch_prune(state.func_ir, state.args)

    def _run_all(self, passes: list[Any]) -> None:
        manager = PassManager("hyflex")
        manager.passes.extend(entry for entry in passes if entry[0] is not untyped.WithLifting)
        manager.finalize()
        manager.run(self.state)

    def _infer_types(self) -> None:
        state, warnings = self.state, errors.WarningsFixer(errors.NumbaWarning)
        inferer = typeinfer.TypeInferer(state.typingctx, state.func_ir, warnings)
        stack = state.typingctx.callstack
        with stack.register(state.targetctx.target, inferer, state.func_id, state.args), warnings:
            for index, pair in enumerate(zip(state.func_ir.arg_names, state.args, strict=True)):
                inferer.seed_argument(pair[0], index, pair[1])
            inferer.build_constraint()
            self.errors += inferer.propagate(raise_errors=False) or []
            known = {name: variable.type for name, variable in inferer.typevars.items()}
            self.errors += bad_assignments(state.func_ir, known)
            if not self.errors:
                state.typemap, state.return_type, state.calltypes = inferer.unify()

    def _tidy(self) -> None:
        state = self.state
        typed.PreLowerStripPhis().run_pass(state)
        if not self.is_usual or self._needs_rewriting():
            state.reload_init = []
            self._run_all([(step, "") for step in (typed.InlineOverloads, typed.NopythonRewrites)])
        ir_utils.raise_on_unsupported_feature(state.func_ir, state.typemap)

    def _needs_rewriting(self) -> bool:
        """Tell whether there is arithmetic on whole arrays, or an overload that must be inlined."""
        kinds, signatures = self.state.typemap, self.state.calltypes
        for statement in statements(self.state.func_ir, ir.Assign):
            value = statement.value
            operation = value.op if isinstance(value, ir.Expr) else ""
            if operation in ("binop", "unary") and isinstance(
                kinds[statement.target.name], types.Array
            ):
                return True
            if operation == "call" and _is_inlined(kinds[value.func.name], signatures[value]):
                return True
        return False

    def _lower(self, symbol: str, code: str) -> Fragment:
        state = self.state
        variables = Variables(state, is_plain=self.is_plain)
        if not variables.only_borrows:
            postproc.PostProcessor(state.func_ir).run(emit_dels=True)
            variables = Variables(state, is_plain=self.is_plain)
        context = TargetContext.like(
            state.targetctx,
            typing_context=state.typingctx,
            code=code,
            filename=self.function.__code__.co_filename,
            never_catches=self.is_plain,
        )
        description = funcdesc.PythonFunctionDescriptor.from_specialized_function(
            *(state.func_ir, state.typemap, state.return_type, state.calltypes),
            mangler=lambda *_, **__: symbol,
            inline=False,
            noalias=False,
            abi_tags=(),
        )
        description.env_name = f"_ZN08NumbaEnv{symbol}"
        collector = Collector(context.codegen(), symbol)
        with context.push_code_library(collector):
            lower = Lower(context, collector, description, state.func_ir, variables=variables)
            lower.lower()
        if (wish := inline_wish(self.function)) is not None:
            lower.function.attributes.add("alwaysinline" if wish else "noinline")
        fragment = collector.fragment(state.return_type)
        fragment.can_raise, fragment.only_borrows = lower.can_raise(), variables.only_borrows
        return fragment


def _refuse_suspending(code: CodeType) -> None:
    """Numba would give such a function several entry points, where a fragment has one."""
    if code.co_flags & (inspect.CO_COROUTINE | inspect.CO_ASYNC_GENERATOR):
        reason = "an async function does not compile; write a plain def"
        raise errors.UnsupportedError(reason, ir.Loc(code.co_filename, code.co_firstlineno))
    if code.co_flags & inspect.CO_GENERATOR:
        places = (x.positions for x in dis.get_instructions(code) if x.opname == "YIELD_VALUE")
        line = next((x.lineno for x in places if x and x.lineno), code.co_firstlineno)
        reason = "a generator does not compile; write its loop in the caller, or fill an array"
        raise errors.UnsupportedError(reason, ir.Loc(code.co_filename, line))


def _is_inlined(callee: Any, signature: Any) -> bool:
    templates = getattr(callee, "templates", None) or [getattr(callee, "template", None)]
    overloads = (getattr(template, "_inline_overloads", ()) for template in templates)
    return any(overloads) if signature.recvr else any(signature.args in each for each in overloads)
