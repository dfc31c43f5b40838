"""The key of a function's machine code: a digest of all that may go into it.

It reads bytecode, not files, so it covers classes typed in a notebook, and code and constants in
other modules. A method counts if a function that counts names it, and an object of its class can be
reached from the arguments. That may cover too much, which only costs a needless compilation.
"""

import builtins
import contextlib
import enum
import hashlib
import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from hyflex.compiling import IMPLICIT_METHODS, Compiled, function_behind, inline_wish, is_marked
from hyflex.jit import places
from hyflex.jit.adapter import extensions, loader
from hyflex.jit.adapter.kinds import shape_of
from hyflex.jit.digests import digest
from hyflex.jit.settings import bounds_mode, checks_bounds, is_shipped

_PLAIN = (bool, int, float, complex, str, bytes, np.generic, np.dtype, enum.Enum, type(None))


@dataclass(frozen=True)
class Key:
    """What code is cached under. Code that is not portable is valid in this process only."""

    text: str
    is_portable: bool
    functions: tuple[FunctionType, ...]


# The project's own code does not change while it runs. Users' code may.
_shipped_outlines: dict[FunctionType, "_Outline"] = {}
_shipped_keys: dict[object, Key] = {}
# numba never compiles one of its own functions twice, whatever has changed since.
_first_digests: dict[FunctionType, str] = {}
_unique_numbers = itertools.count()


class Survey:
    """The keys of functions, as the code stands at one moment."""

    def __init__(self) -> None:
        self.mode = bounds_mode()
        self._outlines: dict[FunctionType, _Outline] = {}
        self._members: dict[type, dict[str, list[tuple[str, FunctionType]]]] = {}
        self._keys: dict[object, Key] = {}

    def key(self, function: FunctionType, kinds: tuple[Any, ...]) -> Key:
        """Return the key of a function for these argument types."""
        request = (function, kinds, self.mode)
        if key := _shipped_keys.get(request) or self._keys.get(request):
            return key
        key = self._keys[request] = self._walk(function, kinds)
        modules = {cls.__module__.partition(".")[0] for cls in shape_of(kinds).classes}
        if modules <= {"hyflex", "domains", "hyperheuristics"} and all(
            map(_is_ours, key.functions)
        ):
            _shipped_keys[request] = key
        return key

    def code_of(self, function: FunctionType) -> str:
        """Return the name under which `places` knows a function."""
        return self._outline(function).code

    def _walk(self, root: FunctionType, kinds: tuple[Any, ...]) -> Key:
        shape = shape_of(kinds)
        functions = list(dict.fromkeys((root, *shape.functions)))
        numbers = {function: number for number, function in enumerate(functions)}
        facts: list[object] = [loader.toolchain(), shape.digest, *map(numbers.get, shape.functions)]
        is_portable, named = shape.is_portable, set[str]()
        for function in functions:
            outline = self._outline(function)
            facts += outline.digest, checks_bounds(function, self.mode)
            is_portable &= not outline.is_opaque
            fresh = [name for name in (*outline.names, *IMPLICIT_METHODS) if name not in named]
            named.update(fresh)
            for label, callee in (*outline.callees, *self._methods(shape.classes, fresh)):
                if callee not in numbers:
                    numbers[callee] = len(functions)
                    functions.append(callee)
                facts += label, numbers[callee]
        is_portable = is_portable and not self._is_frozen_in_the_past(functions)
        if not is_portable:
            facts.append(next(_unique_numbers))
        return Key(digest(*facts), is_portable, tuple(functions))

    def _is_frozen_in_the_past(self, functions: list[FunctionType]) -> bool:
        """Tell whether numba may hold code for one of its own functions that has changed since."""
        waiting = [callee for function in functions for callee in self._outline(function).foreign]
        reached = set(waiting)
        while waiting:
            outline = self._outline(function := waiting.pop())
            state = digest(outline.digest, [id(callee) for _, callee in outline.callees])
            if _first_digests.setdefault(function, state) != state:
                return True
            waiting += (fresh := {callee for _, callee in outline.callees} - reached)
            reached |= fresh
        return False

    def _methods(
        self, classes: tuple[type, ...], names: list[str]
    ) -> Iterator[tuple[str, FunctionType]]:
        for number, cls in enumerate(classes):
            if cls not in self._members:
                self._members[cls] = _members_of(cls)
            members = self._members[cls]
            for name in names:
                for label, function in members.get(name, ()):
                    yield f"{number} {label}", function

    def _outline(self, function: FunctionType) -> "_Outline":
        outlines = _shipped_outlines if _is_ours(function) else self._outlines
        if function not in outlines:
            outlines[function] = _Outline(function)
        return outlines[function]


def _is_ours(function: FunctionType) -> bool:
    return is_shipped(function.__code__.co_filename) and "<locals>" not in function.__qualname__


def _members_of(cls: type) -> dict[str, list[tuple[str, FunctionType]]]:
    """Return the functions behind each name, overridden ones too, which `super()` reaches."""
    members: dict[str, list[tuple[str, FunctionType]]] = {}
    for depth, base in enumerate(cls.__mro__[:-1]):
        for name, member in vars(base).items():
            parts = (member.fget, member.fset) if isinstance(member, property) else (member,)
            for index, part in enumerate(parts):
                if function := function_behind(part):
                    label = f"{name} {depth} {type(member).__name__} {index}"
                    members.setdefault(name, []).append((label, function))
    return members


class _Outline:
    """One function: its own digest, the names that it uses, and the functions that it may call.

    `foreign` are the callees that numba compiles by itself. The outline `is_opaque` if the function
    reads something whose changes cannot be seen.
    """

    def __init__(self, function: FunctionType) -> None:
        self.code = places.register(function.__code__, function.__doc__)
        self.names = _names_in(function)
        self.callees: list[tuple[str, FunctionType]] = []
        self.foreign: list[FunctionType] = []
        self.is_opaque = False
        self._facts: list[object] = [self.code, inline_wish(function)]
        self._seen: set[object] = set()
        self._follows_all = extensions.is_compiled_by_numba(function)
        if self._follows_all:  # numba's own code holds its lines.
            code = function.__code__
            self._facts += code.co_filename, code.co_firstlineno, code.co_linetable
        self._visit(function.__defaults__)
        self._visit(tuple((function.__kwdefaults__ or {}).items()))
        cells = zip(function.__code__.co_freevars, function.__closure__ or (), strict=True)
        for name, cell in cells:
            with contextlib.suppress(ValueError):  # The cell may not be filled yet.
                self._visit(None if name == "__class__" else cell.cell_contents)
        self._visit_scope(function.__globals__)
        self._visit_scope(vars(builtins))
        for name in self.names:
            self._add_foreign(extensions.overloads_of(name))
        self.digest = digest(*self._facts)

    def _visit_scope(self, scope: Any) -> None:
        for name in self.names:
            if name in scope and not name.startswith("__"):
                self._facts.append(name)
                self._visit(scope[name])

    def _visit(self, value: Any) -> None:
        if isinstance(value, _PLAIN):
            self._facts.append(repr(value))
        elif isinstance(value, np.ndarray):
            self._facts += value.dtype, value.shape, hashlib.blake2b(value.tobytes()).digest()
        elif isinstance(value, tuple) or (self._follows_all and isinstance(value, list | dict)):
            self._visit_container(value)
        elif isinstance(value, ModuleType | type):
            self._visit_namespace(value)
        else:
            self._visit_callable(value)

    def _visit_container(self, value: Any) -> None:
        self._facts += len(value), getattr(value, "_fields", None)
        if isinstance(value, tuple) or id(value) not in self._seen:
            self._seen.add(id(value))
            for element in value.items() if isinstance(value, dict) else value:
                self._visit(element)

    def _visit_namespace(self, value: ModuleType | type) -> None:
        self._facts += value.__name__, getattr(value, "_fields", None)
        if value in self._seen:
            return
        self._seen.add(value)
        if isinstance(value, enum.EnumMeta):
            self._facts.append(repr(list(value.__members__.items())))
        elif isinstance(value, ModuleType):
            self._visit_scope(vars(value))
        elif issubclass(value, Compiled):
            self._visit_class(value)
        else:
            self._facts.append(value.__module__)
            self._visit_callable(value)

    def _visit_class(self, cls: type) -> None:
        members = _members_of(cls)
        for name in self.names:
            self.callees += members.get(name, ())
        for base in cls.__mro__[:-1]:
            self._visit_scope(vars(base))

    def _visit_callable(self, value: Any) -> None:
        function = function_behind(value)
        self._facts.append(getattr(value, "__name__", type(value).__name__))
        if function and (function is not value or is_marked(function)):
            self.callees.append((str(len(self._facts)), function))
            return
        found = extensions.describe(value, follows_plain=self._follows_all)
        self._facts.append(found.options)
        self.is_opaque |= found.is_opaque
        self._add_foreign(found.functions)

    def _add_foreign(self, functions: tuple[FunctionType, ...]) -> None:
        self.foreign += functions
        self.callees += [(f"numba {len(self._facts)}", function) for function in functions]


def _names_in(function: FunctionType) -> tuple[str, ...]:
    names: list[str] = []
    for code in places.nested(function.__code__):
        names += code.co_names
        if "getattr" in code.co_names:
            names += [constant for constant in code.co_consts if isinstance(constant, str)]
    return tuple(dict.fromkeys(names))
