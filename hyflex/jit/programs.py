"""Getting a program into this process: from memory, from the disk cache, or by compiling it."""

import functools
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numba
import numpy as np
from llvmlite import binding
from numba import _dynfunc
from numba.core.compiler_lock import global_compiler_lock
from numba.core.environment import Environment
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys

from hyflex.jit.fingerprint import digest, fingerprint
from hyflex.jit.kinds import identify
from hyflex.jit.machine_code import (
    Entry,
    MachineCode,
    native_symbol,
    python_symbol,
    read_cached,
    write_cached,
)
from hyflex.jit.settings import bounds_mode

_programs: dict[str, "Program"] = {}


class Program:
    """Loaded machine code: `functions` for Python to call, and `addresses` of native entries."""

    def __init__(self, key: str, entries: Mapping[str, Entry], code: MachineCode) -> None:
        context = cpu_target.target_context
        rtsys.initialize(context)
        if not all(map(binding.address_of_symbol, code.imports)):
            # Some of numba's C helpers are registered only when their module is imported.
            context.refresh()
        engine = context.codegen()._engine
        engine._ee.add_object_file(binding.ObjectFileRef.from_data(code.object_file))
        engine.finalize_object()
        self._environments = {name: _environment(kept) for name, kept in code.constants.items()}
        for name, environment in self._environments.items():
            context.codegen().set_env(name, environment)
        self.addresses: dict[str, int] = {}
        self.functions: dict[str, Callable[..., Any]] = {}
        for name, entry in entries.items():
            if entry.is_native:
                self.addresses[name] = engine.get_function_address(native_symbol(key, name))
            else:
                address = engine.get_function_address(python_symbol(key, name))
                self.functions[name] = _dynfunc.make_function(
                    sys.modules[__name__], name, "", address, _environment([]), ()
                )


def load(entries: Mapping[str, Entry]) -> Program:
    """Return the program with these entries."""
    key = digest(
        _toolchain(), bounds_mode(), [(name, *_describe(entry)) for name, entry in entries.items()]
    )
    if key not in _programs:
        with global_compiler_lock:
            if key not in _programs:
                _programs[key] = Program(key, entries, read_cached(key) or _build(key, entries))
    return _programs[key]


def _build(key: str, entries: Mapping[str, Entry]) -> MachineCode:
    from hyflex.jit.linker import build

    code = build(key, entries)
    if code.is_portable:
        write_cached(key, code)
    return code


def _describe(entry: Entry) -> tuple[object, ...]:
    kinds = [identify(kind) for kind in entry.kinds]
    return fingerprint(entry.function), kinds, entry.is_native, entry.releases_lock


@functools.cache
def _toolchain() -> str:
    """Return a digest of all that shapes machine code, apart from the code being compiled."""
    sources = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]
    processor = cpu_target.target_context.codegen().magic_tuple()
    versions = (sys.version, numba.__version__, np.__version__, binding.llvm_version_info)
    return digest(sources, processor, versions, numba.config.BOUNDSCHECK)


def _environment(constants: list[object]) -> Environment:
    environment = Environment(globals())
    environment.consts.extend(constants)
    return environment
