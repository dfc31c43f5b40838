"""A digest of all that a function or class brings into compiled code.

It reads bytecode, not files, so it covers classes typed in a notebook, and code and constants in
other modules. It may cover too much, which only costs a needless compilation.
"""

import contextlib
import enum
import hashlib
import sys
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from hyflex.compiling import Compiled, function_behind, inline_wish, is_marked
from hyflex.jit.settings import is_shipped

_NEVER_COMPILED = frozenset({"__init__", "prepare"})
_PLAIN = (bool, int, float, complex, str, bytes, np.generic, np.dtype, type(None))

# The project's own code does not change while it runs. Users' code may.
_shipped: dict[object, str] = {}


def digest(*parts: object) -> str:
    """Return a hash of the parts' texts."""
    return hashlib.blake2b(repr(parts).encode(), digest_size=16).hexdigest()


def fingerprint(subject: type | FunctionType) -> str:
    """Return the digest of a class or a function."""
    if subject in _shipped:
        return _shipped[subject]
    walk = _Walk()
    if isinstance(subject, type):
        walk.visit_class(subject)
        filename = getattr(sys.modules.get(subject.__module__), "__file__", None) or ""
    else:
        walk.visit_function(subject)
        filename = subject.__code__.co_filename
    result = digest(*walk.facts)
    if is_shipped(filename):
        _shipped[subject] = result
    return result


class _Walk:
    """Collects facts in a fixed order, visiting each function and class once."""

    def __init__(self) -> None:
        self.facts: list[object] = []
        self.seen: dict[object, int] = {}

    def is_new(self, subject: object) -> bool:
        new = subject not in self.seen
        self.facts.append(self.seen.setdefault(subject, len(self.seen)))
        return new

    def visit_class(self, cls: type) -> None:
        if not self.is_new(cls):
            return
        for base in cls.__mro__[:-1]:
            self.facts.append(base.__qualname__)
            for name, member in vars(base).items():
                if name not in _NEVER_COMPILED:
                    self.visit_member(name, member)

    def visit_member(self, name: str, member: object) -> None:
        parts = (member.fget, member.fset) if isinstance(member, property) else (member,)
        for part in parts:
            if function := function_behind(part):
                self.facts.append((name, type(member).__name__))
                self.visit_function(function)

    def visit_function(self, function: FunctionType) -> None:
        if not self.is_new(function):
            return
        self.facts.append(inline_wish(function))
        names: dict[str, None] = {}
        for code in _nested(function.__code__):
            self.visit_code(code)
            names.update(dict.fromkeys(code.co_names))
        self.visit(function.__defaults__, names)
        self.visit(tuple((function.__kwdefaults__ or {}).items()), names)
        for name, cell in zip(
            function.__code__.co_freevars, function.__closure__ or (), strict=True
        ):
            if name != "__class__":
                with contextlib.suppress(ValueError):  # The cell may not be filled yet.
                    self.visit(cell.cell_contents, names)
        self.visit_names(function.__globals__, names)

    def visit_code(self, code: CodeType) -> None:
        # The place counts because tracebacks from compiled code name it.
        place = (code.co_qualname, code.co_filename, code.co_firstlineno, code.co_linetable)
        names = (code.co_names, code.co_varnames, code.co_argcount, code.co_kwonlyargcount)
        constants = [
            sorted(map(repr, constant)) if isinstance(constant, frozenset) else constant
            for constant in code.co_consts
            if not isinstance(constant, CodeType)
        ]
        self.facts.append((place, names, code.co_code, constants))

    def visit_names(self, scope: Any, names: dict[str, None]) -> None:
        for name in names:
            if name in scope and not name.startswith("__"):
                self.facts.append(name)
                self.visit(scope[name], names)

    def visit(self, value: Any, names: dict[str, None]) -> None:
        if isinstance(value, _PLAIN):
            self.facts.append(repr(value))
        elif isinstance(value, np.ndarray):
            self.facts.append((value.dtype, value.shape, hashlib.blake2b(value.tobytes()).digest()))
        elif isinstance(value, tuple):
            self.facts.append((len(value), getattr(value, "_fields", None)))
            for element in value:
                self.visit(element, names)
        elif isinstance(value, ModuleType | type):
            self.visit_namespace(value, names)
        else:
            self.visit_callable(value)

    def visit_namespace(self, value: ModuleType | type, names: dict[str, None]) -> None:
        self.facts.append((value.__name__, getattr(value, "_fields", None)))
        if isinstance(value, enum.EnumMeta):
            self.facts.append(repr(list(value.__members__.items())))
        elif not self.is_new((value, tuple(names))):
            return
        elif isinstance(value, ModuleType):
            self.visit_names(vars(value), names)
        elif issubclass(value, Compiled):
            for base in value.__mro__[:-1]:
                self.visit_names(vars(base), names)
                for name in names:
                    self.visit_member(name, vars(base).get(name))

    def visit_callable(self, value: Any) -> None:
        function = function_behind(value)
        if function and (function is not value or is_marked(function)):
            self.visit_function(function)
        elif type(value).__module__.startswith("numba") and hasattr(value, "py_func"):
            self.facts.append(repr((value.targetoptions, value.locals)))
            self.visit_function(value.py_func)
        else:
            self.facts.append(getattr(value, "__name__", type(value).__name__))


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)
