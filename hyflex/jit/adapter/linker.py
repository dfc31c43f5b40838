"""Linking and optimising entries, with all that they call, into one object file."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from llvmlite import binding
from numba.core import funcdesc
from numba.core.environment import Environment
from numba.core.registry import cpu_target

from hyflex.jit.adapter.fragment import (
    PROCESS_BOUND_PREFIXES,
    Collector,
    Fragment,
    merge,
    with_callees,
)
from hyflex.jit.digests import digest
from hyflex.jit.machine_code import Entry, Pack, entry_symbol


def link(entries: Mapping[str, tuple[Entry, Fragment]]) -> Pack:
    """Return the pack of these entries, by their keys. Every symbol in it holds the pack's name."""
    name, codegen = digest(*entries), cpu_target.target_context.codegen()
    exported = {
        entry_symbol(name, key): fragment if entry.is_native else _wrap(key, entry, fragment)
        for key, (entry, fragment) in entries.items()
    }
    fragments = with_callees(exported.values())
    module = merge(fragments)
    constants = _hide_all_but(module, exported, fragments, name)
    _optimise(codegen, module)
    if folder := os.environ.get("HYFLEX_DUMP_ASSEMBLY"):
        Path(folder, f"{name}.s").write_text(codegen._tm.emit_assembly(module))
    symbols = [*module.functions, *module.global_variables]
    names = {symbol.name for symbol in symbols}
    return Pack(
        name=name,
        keys=tuple(entries),
        object_file=codegen._tm.emit_object(module),
        constants={variable: found for variable, found in constants.items() if variable in names},
        imports=[
            symbol.name
            for symbol in symbols
            if symbol.is_declaration and not symbol.name.startswith("llvm.")
        ],
        is_portable=all(fragment.is_portable for fragment in fragments),
    )


class _WrapperDescriptor(funcdesc.FunctionDescriptor):
    @property
    def llvm_cpython_wrapper_name(self) -> str:
        return f"wrapper_{self.unique_name}"


def _wrap(key: str, entry: Entry, fragment: Fragment) -> Fragment:
    """Return the code that lets Python call a fragment."""
    description = _WrapperDescriptor(
        *(True, __name__, entry.function.__qualname__, key, "", {}, fragment.result, {}),
        args=[f"argument{number}" for number in range(len(entry.kinds))],
        kws=(),
        argtypes=entry.kinds,
        mangler=lambda *_, **__: fragment.symbol,
        env_name=f"_ZN08NumbaEnv{key}",
    )
    environment = Environment.from_fndesc(description)
    context = cpu_target.target_context.subtarget(
        environment=environment, fndesc=description, enable_nrt=True
    )
    collector = Collector(context.codegen(), description.llvm_cpython_wrapper_name)
    collector.needs[fragment.symbol] = fragment
    with context.push_code_library(collector):
        context.create_cpython_wrapper(
            collector, description, environment, None, entry.releases_lock
        )
    return collector.fragment(fragment.result)


def _hide_all_but(
    module: Any, exported: dict[str, Fragment], fragments: list[Fragment], pack: str
) -> dict[str, list[object]]:
    """Make the rest internal, for LLVM to inline or drop. Return the constants of each variable."""
    exports = {fragment.symbol: symbol for symbol, fragment in exported.items()}
    for function in module.functions:
        if function.name in exports:
            function.linkage = "external"
            function.name = exports[function.name]
        elif not function.is_declaration:
            function.linkage = "internal"
    known = {name: found for fragment in fragments for name, found in fragment.constants.items()}
    constants = {}
    for variable in module.global_variables:
        if variable.name in known:
            constants[f"{variable.name}_{pack}"] = known[variable.name]
            variable.name = f"{variable.name}_{pack}"
            variable.linkage = binding.Linkage.linkonce_odr
        elif not variable.is_declaration and not variable.name.startswith(PROCESS_BOUND_PREFIXES):
            variable.linkage = "internal"
    return constants


def _optimise(codegen: Any, module: Any) -> None:
    builder = codegen._pass_builder(opt=3, loop_vectorize=True, slp_vectorize=True)
    # Forced inlining comes first in LLVM's own order, and would copy each function's clutter.
    tidying = binding.create_new_module_pass_manager()
    tidying.add_sroa_pass()
    tidying.add_instruction_combine_pass()
    tidying.add_simplify_cfg_pass()
    tidying.run(module, builder)
    builder = codegen._pass_builder(opt=3, loop_vectorize=True, slp_vectorize=True)
    builder.getModulePassManager().run(module, builder)
