"""Loading object files into numba's execution engine."""

import functools
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
from llvmlite import binding
from numba import _dynfunc
from numba.core import serialize
from numba.core.compiler_lock import global_compiler_lock as compiler_lock
from numba.core.environment import Environment
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys

from hyflex.errors import InputError
from hyflex.jit import places
from hyflex.jit.digests import digest
from hyflex.jit.machine_code import Pack

__all__ = ["compiler_lock"]

# The symbol whose address is that of the Python function `places.raise_index_error`.
INDEX_ERROR_HOOK = "hyflex_raise_index_error"
binding.add_symbol(INDEX_ERROR_HOOK, id(places.raise_index_error))

_environments: list[Environment] = []


def refuse_if_disabled() -> None:
    """Explain why hyflex cannot run with numba switched off."""
    if numba.config.DISABLE_JIT:
        raise InputError(
            "NUMBA_DISABLE_JIT is set, but hyflex needs numba: its slots, counts and clock are "
            "machine code in every run. To step through your own code, derive it from "
            "HyperHeuristic or ProblemDomain, or give a Model the attribute plain = True"
        )


@functools.cache
def toolchain() -> str:
    """Return a digest of all that shapes machine code, apart from the code being compiled."""
    sources = [path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py"))]
    processor = cpu_target.target_context.codegen().magic_tuple()
    versions = (sys.version, numba.__version__, np.__version__, binding.llvm_version_info)
    return digest(sources, processor, versions, numba.config.BOUNDSCHECK)


def install(pack: Pack) -> None:
    """Make a pack's symbols known, and give it its constants."""
    context = cpu_target.target_context
    rtsys.initialize(context)
    if not all(map(binding.address_of_symbol, pack.imports)):
        # Some of numba's C helpers are registered only when their module is imported.
        context.refresh()
    engine = context.codegen()._engine
    engine._ee.add_object_file(binding.ObjectFileRef.from_data(pack.object_file))
    engine.finalize_object()
    for name, constants in pack.constants.items():
        _environments.append(environment := Environment(globals()))
        environment.consts.extend(constants)
        context.codegen().set_env(name, environment)


def install_assembly(text: str) -> None:
    """Compile a few lines of LLVM code, and make their symbols known."""
    with compiler_lock:
        codegen = cpu_target.target_context.codegen()
        object_file = codegen._tm.emit_object(binding.parse_assembly(text))
        install(Pack("", (), object_file, {}, [], is_portable=False))


def address_of(symbol: str) -> int:
    """Return the address of an installed function."""
    return cpu_target.target_context.codegen()._engine.get_function_address(symbol)


def python_function(name: str, address: int) -> Callable[..., Any]:
    """Return a built-in function for an entry that takes Python's arguments."""
    module = sys.modules[__name__]
    return _dynfunc.make_function(module, name, "", address, Environment(globals()), ())


def forget_locations() -> None:
    """Have each error's line looked up again, as a notebook's cell may have been edited."""
    memo = serialize._unpickled_memo
    for key, value in list(memo.items()):
        if isinstance(value, tuple) and value and isinstance(value[-1], places.Location):
            del memo[key]
