"""Digests of live objects, and of classes and functions that have no file, as in a notebook.

A pickle would not do: its bytes differ between processes, and hold docstrings and line numbers.
"""

import copyreg
import dis
import functools
import hashlib
import sys
from collections.abc import Mapping
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

import numpy as np

from experiments.provenance.digests import short_digest
from experiments.provenance.places import Owner, file_of, owner_of

_PLAIN = frozenset({bool, int, float, complex, str, bytes, type(None), range})
# What Python itself puts on a class or a function, at times only when it is first asked for.
_BOOKKEEPING = frozenset(
    f"__{name}__"
    for name in (
        *("doc", "module", "dict", "weakref", "slotnames", "annotations", "annotate_func"),
        *("annotations_cache", "firstlineno", "static_attributes", "dataclass_fields"),
    )
) | {"_abc_impl"}


class Survey:
    """What an object is made of.

    Attributes
    ----------
    state
        A digest of its values, in which classes and functions count by their names.
    modules
        The names of the modules that its classes and functions come from, or use.
    definitions
        For those that have no file, a digest by name of their code and of the globals it reads.
    """

    def __init__(self, value: object) -> None:
        self.modules: set[str] = set()
        walk = _Walk(self.modules, enters_code=False)
        self.state = walk.digest(value)
        self.definitions: dict[str, str] = {}
        for found in walk.without_file:
            digest = _Walk(self.modules, enters_code=True).digest(found)
            name = found.__qualname__
            self.definitions[name] = short_digest(self.definitions.get(name), digest)


class _Walk:
    def __init__(self, modules: set[str], enters_code: bool) -> None:
        self.modules = modules
        self.enters_code = enters_code
        self.without_file: list[Any] = []
        # Each value is kept beside its number, so that no other can take over its `id`.
        self.seen: dict[int, tuple[int, object]] = {}

    def digest(self, value: object) -> str:
        """Hash all that can be reached. There is no recursion, as a linked list may be long."""
        hashed, waiting = hashlib.sha256(), [value]
        while waiting:
            value = waiting.pop()
            if type(value) in _PLAIN:
                hashed.update(ascii(value).encode() + b" ")
            elif type(value) is np.ndarray and not value.dtype.hasobject:
                hashed.update(f"{value.dtype}{value.shape}".encode() + value.tobytes())
            elif id(value) in self.seen and type(value) is not tuple:
                hashed.update(b"#%d " % self.seen[id(value)][0])
            else:
                if type(value) is not tuple:  # Which equal tuples are one object is chance.
                    self.seen[id(value)] = len(self.seen), value
                parts = self.parts(value)
                hashed.update(f"{type(value).__name__} {len(parts)} ".encode())
                waiting += reversed(parts)
        return short_digest(hashed.hexdigest())

    def parts(self, value: Any) -> list[Any]:
        kind = type(value)
        if kind in (list, tuple):
            return list(value)
        if kind in (dict, MappingProxyType):
            return list(value.items())
        if kind in (set, frozenset):
            return sorted(value, key=_order)
        if isinstance(value, ModuleType):
            self.modules.add(value.__name__)
            return [value.__name__]
        if isinstance(value, type | FunctionType):
            return self.definition(value)
        return _instructions(value) if kind is CodeType else _members(value)

    def definition(self, value: Any) -> list[Any]:
        is_class = isinstance(value, type)
        if _has_a_file(value):
            homes = (each.__module__ for each in (value.__mro__ if is_class else [value]))
            self.modules.update(filter(None, homes))
            is_closure = not is_class and "<locals>" in value.__qualname__
            return [value.__qualname__, _closure(value) if is_closure else None]
        if not self.enters_code:
            self.without_file.append(value)
            return [value.__qualname__]
        if is_class:
            return [value.__qualname__, value.__bases__, _own(vars(value))]
        names = dict.fromkeys(_global_names(value.__code__))
        read = {name: value.__globals__[name] for name in names if name in value.__globals__}
        defaults = value.__defaults__, value.__kwdefaults__
        return [value.__code__, defaults, _closure(value), read, _own(vars(value))]


def _has_a_file(value: Any) -> bool:
    """Tell whether a class or a function is a library's, or can be imported by its name."""
    if isinstance(value, FunctionType) and owner_of(value.__code__.co_filename) is not Owner.USER:
        return True
    found: object = sys.modules.get(value.__module__)
    path = file_of(found)
    if value.__module__ == "__main__" or path is None:
        return str(value.__module__).partition(".")[0] in sys.stdlib_module_names
    for name in value.__qualname__.split("."):
        found = getattr(found, name, None)
    return found is value or owner_of(path) is not Owner.USER


def _members(value: Any) -> list[Any]:
    if isinstance(value, property):
        return [value.fget, value.fset]
    if isinstance(value, functools.cached_property):
        return [value.func]
    # Caches and compiled functions hold addresses and counts beside the function.
    if isinstance(value, staticmethod | classmethod) or "__wrapped__" in _attributes(value):
        return [value.__wrapped__, _attributes(value).get("targetoptions")]
    try:
        reducer = copyreg.dispatch_table.get(type(value))
        recipe = reducer(value) if reducer else value.__reduce_ex__(4)
    except Exception:  # What cannot be pickled is refused when it is sent to a worker.
        return [type(value)]
    if isinstance(recipe, str):
        return [recipe]
    return [*recipe[:3], *(list(items or ()) for items in recipe[3:5])]


def _attributes(value: object) -> Mapping[str, Any]:
    return getattr(value, "__dict__", {})


def _own(members: Mapping[str, Any]) -> list[tuple[str, Any]]:
    return sorted(item for item in members.items() if item[0] not in _BOOKKEEPING)


def _order(member: object) -> str:
    return ascii(member) if type(member) in _PLAIN else _Walk(set(), False).digest(member)


def _closure(function: FunctionType) -> list[Any]:
    cells = function.__closure__ or ()
    return [cell.cell_contents for cell in cells if not repr(cell).endswith("empty>")]


def _instructions(code: CodeType) -> list[Any]:
    """Return what code does. Constants count by value, since a docstring shifts their numbers."""
    steps = [
        (step.opname, code.co_consts[step.arg or 0] if step.opcode in dis.hasconst else step.argval)
        for step in dis.get_instructions(code)
    ]
    counts = code.co_argcount, code.co_kwonlyargcount
    return [*steps, counts, code.co_varnames, code.co_exceptiontable]


def _global_names(code: CodeType) -> list[str]:
    steps = dis.get_instructions(code)
    names = [step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")]
    inner = (constant for constant in code.co_consts if isinstance(constant, CodeType))
    return names + [name for each in inner for name in _global_names(each)]
