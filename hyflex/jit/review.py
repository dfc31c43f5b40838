"""Reading a function that has failed to compile, for the mistakes that need no types to be seen.

numba stops at the first of these. Reading the bytecode finds them all.
"""

import builtins
import dis
import inspect
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

from hyflex.compiling import Compiled, function_behind, is_marked
from hyflex.jit.adapter.kinds import Role, Struct, is_usable
from hyflex.jit.faults import Fault
from hyflex.jit.members import AttributeFaultError, assignment_fault, find
from hyflex.jit.places import nested
from hyflex.jit.settings import is_shipped

_STATEMENTS = {
    "IMPORT_NAME": "import does not compile; import at the top of the file",
    "STORE_GLOBAL": "compiled code cannot assign a global; make it an attribute",
    "BEFORE_WITH": "a with block does not compile",
    "LOAD_BUILD_CLASS": "a class cannot be defined in compiled code",
}
_KEYED = frozenset({"max", "min"})
_UNKNOWN = object()


def review(function: FunctionType, kinds: tuple[Any, ...]) -> list[Fault]:
    """Return the plain mistakes in a function, and in the user's functions that it names."""
    waiting = [(function, kinds)]
    faults: list[Fault] = []
    for function, kinds in waiting:
        if not is_shipped(function.__code__.co_filename):
            reader = _Reader(function, kinds)
            faults += reader.faults()
            waiting += [callee for callee in dict.fromkeys(reader.callees) if callee not in waiting]
    return faults


class _Reader:
    """Follows chains such as `self.part.size` and `np.sum`, as far as their values are known."""

    def __init__(self, function: FunctionType, kinds: tuple[Any, ...]) -> None:
        self.function = function
        self.arguments = dict(zip(function.__code__.co_varnames, kinds, strict=False))
        self.globals = vars(builtins) | function.__globals__
        self.callees: list[tuple[FunctionType, tuple[Any, ...]]] = []
        self.value: Any = _UNKNOWN
        self.reported_names: set[str] = set()

    def faults(self) -> Iterator[Fault]:
        for code in nested(self.function.__code__):
            if code.co_name == "<genexpr>":
                reason = "a generator expression does not compile; write a loop"
                yield Fault(self.function, code.co_firstlineno, reason)
            instructions = list(dis.get_instructions(code))
            assigned = {each.argval for each in instructions if each.opname == "STORE_FAST"}
            self.arguments = {k: v for k, v in self.arguments.items() if k not in assigned}
            for instruction in instructions:
                line = instruction.positions and instruction.positions.lineno
                if (found := self._read(instruction, code)) and line:
                    yield Fault(self.function, line, found)

    def _read(self, instruction: dis.Instruction, code: CodeType) -> str | None:
        name, owner, self.value = instruction.argval, self.value, _UNKNOWN
        readers: dict[str, Callable[[Any, str], str | None]] = {
            "LOAD_ATTR": self._read_attribute,
            "LOAD_METHOD": self._read_attribute,
            "STORE_ATTR": self._write_attribute,
        }
        if instruction.opname in readers:
            return readers[instruction.opname](owner, name)
        if instruction.opname.startswith(("LOAD_FAST", "LOAD_DEREF")):
            self.value = self.arguments.get(name[-1] if isinstance(name, tuple) else name, _UNKNOWN)
        elif instruction.opname == "LOAD_GLOBAL":
            return _keyed_call(instruction, code) or self._read_global(self.globals, name)
        return _STATEMENTS.get(instruction.opname)

    def _read_global(self, scope: dict[str, Any], name: str) -> str | None:
        if name not in scope:
            return f"the name {name} is not defined"
        value = self.value = scope[name]
        if isinstance(value, FunctionType) and is_marked(value):
            self.callees.append((value, ()))
        elif not (is_usable(value) or _is_allowed_class(value)):
            if isinstance(value, FunctionType) and not value.__module__.startswith("numpy"):
                return f"{name} is a plain Python function; mark it with @hyflex.compiled"
            if callable(value):
                return f"{name} does not compile; use loops over NumPy arrays"
            return f"{name} is a Python {type(value).__name__}, which compiled code cannot use"
        return None

    def _read_attribute(self, owner: Any, name: str) -> str | None:
        if isinstance(owner, ModuleType) and hasattr(owner, name):
            return self._read_global({name: getattr(owner, name)}, name)
        if not isinstance(owner, Struct):
            return None
        try:
            member = find(owner, name)
        except AttributeFaultError as fault:
            return self._once(name, str(fault))
        if function := function_behind(member.fget if isinstance(member, property) else member):
            self.callees.append((function, () if isinstance(member, staticmethod) else (owner,)))
        elif member.role is Role.MEMBER:
            self.value = member.kind
        return None

    def _write_attribute(self, owner: Any, name: str) -> str | None:
        if not isinstance(owner, Struct):
            return None
        try:
            return assignment_fault(owner, name)
        except AttributeFaultError as fault:
            return self._once(name, str(fault))

    def _once(self, name: str, reason: str) -> str | None:
        is_new = name not in self.reported_names
        self.reported_names.add(name)
        return reason if is_new else None


def _is_allowed_class(value: object) -> bool:
    return value is super or (
        inspect.isclass(value) and issubclass(value, Compiled | BaseException)
    )


def _keyed_call(instruction: dis.Instruction, code: CodeType) -> str | None:
    """Notice `max(..., key=...)`, by the keywords of the call that starts where the name does."""
    if instruction.argval not in _KEYED or instruction.positions is None:
        return None
    start = instruction.positions.lineno, instruction.positions.col_offset
    for other in dis.get_instructions(code):
        where = other.positions
        is_constant = other.opname in ("KW_NAMES", "LOAD_CONST")
        if is_constant and where and (where.lineno, where.col_offset) == start:
            names = code.co_consts[other.arg or 0]
            if isinstance(names, tuple):
                return f"{instruction.argval}({names[0]}=...) does not compile; write a loop"
    return None
