"""Linking and optimising a program's functions into one object file."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from llvmlite import binding
from numba.core.compiler_lock import global_compiler_lock
from numba.core.environment import Environment
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys

from hyflex.jit.compiler import compile_function
from hyflex.jit.fragment import Fragment, merge
from hyflex.jit.machine_code import Entry, MachineCode, native_symbol, python_symbol

_ENVIRONMENT_PREFIX = "_ZN08NumbaEnv"
# numba keeps addresses that hold in this process only under these names.
_PROCESS_BOUND_PREFIXES = ("numba.dynamic.globals", ".numba.unresolved$")


@global_compiler_lock
def build(key: str, entries: Mapping[str, Entry]) -> MachineCode:
    """Compile the entries. Every symbol that the object file exports contains `key`."""
    context = cpu_target.target_context
    context.refresh()
    fragments, exports = [], {}
    for name, entry in entries.items():
        fragment = compile_function(entry.function, entry.kinds)
        if entry.is_native:
            exports[fragment.description.mangled_name] = native_symbol(key, name)
        else:
            exports[fragment.description.llvm_cpython_wrapper_name] = python_symbol(key, name)
        fragments.append(fragment if entry.is_native else _wrap(fragment, entry))
    module = merge(fragments)
    environments = _hide_all_but(module, exports, key)
    _optimise(context.codegen(), module)
    if folder := os.environ.get("HYFLEX_DUMP_ASSEMBLY"):
        Path(folder, f"{key}.s").write_text(context.codegen()._tm.emit_assembly(module))
    variables = {variable.name for variable in module.global_variables}
    return MachineCode(
        object_file=context.codegen()._tm.emit_object(module),
        constants={name: found for name, found in environments.items() if name in variables},
        imports=[
            symbol.name
            for symbol in (*module.functions, *module.global_variables)
            if symbol.is_declaration and not symbol.name.startswith("llvm.")
        ],
        is_portable=not any(name.startswith(_PROCESS_BOUND_PREFIXES) for name in variables),
    )


def _wrap(fragment: Fragment, entry: Entry) -> Fragment:
    """Return the code that lets Python call a fragment."""
    description, environment = fragment.description, fragment.environment
    context = cpu_target.target_context.subtarget(
        environment=environment, fndesc=description, enable_nrt=True
    )
    wrapper = Fragment(context.codegen(), f"wrapper of {fragment.name}")
    wrapper.add_linking_library(fragment)
    wrapper.add_linking_library(rtsys.library)
    with context.push_code_library(wrapper):
        context.create_cpython_wrapper(
            wrapper, description, environment, fragment.call_helper, entry.releases_lock
        )
    wrapper.finalize()
    return wrapper


def _hide_all_but(module: Any, exports: dict[str, str], key: str) -> dict[str, list[object]]:
    """Make the rest internal, for LLVM to inline or drop. Return each environment's constants."""
    for function in module.functions:
        if function.name in exports:
            function.linkage = "external"
            function.name = exports[function.name]
        elif not function.is_declaration:
            function.linkage = "internal"
    environments: dict[str, list[object]] = {}
    for variable in module.global_variables:
        if variable.name.startswith(_ENVIRONMENT_PREFIX):
            environment = Environment._memo.get(variable.name)
            variable.name = f"hyflex_{key}_environment_{len(environments)}"
            variable.linkage = binding.Linkage.linkonce_odr
            environments[variable.name] = list(environment.consts) if environment else []
        elif not variable.is_declaration and not variable.name.startswith(_PROCESS_BOUND_PREFIXES):
            variable.linkage = "internal"
    return environments


def _optimise(codegen: Any, module: Any) -> None:
    builder = codegen._pass_builder(opt=3, loop_vectorize=True, slp_vectorize=True)
    builder.getModulePassManager().run(module, builder)
    module.verify()
