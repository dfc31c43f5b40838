"""What lies behind what users make with numba itself, such as `@njit` and `@overload`."""

import sys
from types import FunctionType
from typing import Any, NamedTuple

from numba import types
from numba.core.typing.templates import builtin_registry
from numba.core.typing.typeof import typeof_impl

_LIBRARIES = frozenset({"numba", "numpy", "llvmlite", "hyflex", *sys.stdlib_module_names})


class Behind(NamedTuple):
    """The Python functions that a value stands for in compiled code, and their options.

    A value `is_opaque` if compiled code can use it, but what it does cannot be told.
    """

    functions: tuple[FunctionType, ...] = ()
    options: str = ""
    is_opaque: bool = False


# Users' typing templates, by the `id` of the value or the name of the attribute that they are for.
_templates: dict[int | str, list[Any]] = {}
_read = {"globals": 0, "attributes": 0}
_compiled_by_numba: set[FunctionType] = set()


def describe(value: Any, *, follows_plain: bool) -> Behind:
    """Return what is behind a global. With `follows_plain`, a plain function stands for itself."""
    if isinstance(value, types.Type):
        return Behind(options=str(value))
    if type(value).__module__.partition(".")[0] == "numba":
        return _describe_numba_object(value)
    templates = _templates_for(id(value))
    functions = [getattr(template, "_overload_func", None) for template in templates]
    is_opaque = None in functions or _has_own_type(value)
    if (templates or follows_plain) and isinstance(value, FunctionType) and _is_foreign(value):
        functions.append(value)
    options = [getattr(template, "_jit_options", None) for template in templates]
    return Behind(_noted(*filter(None, functions)), repr(options), is_opaque)


def overloads_of(attribute: str) -> tuple[FunctionType, ...]:
    """Return the functions behind users' `@overload_method` and `@overload_attribute`."""
    return _noted(*(template._overload_func for template in _templates_for(attribute)))


def is_compiled_by_numba(function: FunctionType) -> bool:
    """Tell whether a function has been found behind one of numba's decorators."""
    return function in _compiled_by_numba


def _describe_numba_object(value: Any) -> Behind:
    # A ufunc keeps its function in a dispatcher.
    builder = getattr(value, "gufunc_builder", None)
    dispatcher = getattr(builder, "nb_func", None) or getattr(value, "_dispatcher", value)
    function = getattr(dispatcher, "py_func", None) or getattr(value, "_defn", None)
    if function is None:
        return Behind(is_opaque=_is_foreign(value) or hasattr(value, "class_type"))
    options = [getattr(dispatcher, name, None) for name in ("targetoptions", "locals")]
    if getattr(value, "_frozen", False) or not getattr(value, "_can_compile", True):
        options.append(list(dispatcher.overloads))
    return Behind(_noted(function) if _is_foreign(function) else (), repr(options))


def _noted(*functions: FunctionType) -> tuple[FunctionType, ...]:
    _compiled_by_numba.update(functions)
    return functions


def _has_own_type(value: Any) -> bool:
    rule = typeof_impl.dispatch(type(value))
    return _is_foreign(rule) or (_is_foreign(type(value)) and hasattr(value, "_numba_type_"))


def _is_foreign(value: Any) -> bool:
    return str(getattr(value, "__module__", "")).partition(".")[0] not in _LIBRARIES


def _templates_for(subject: int | str) -> list[Any]:
    for value, kind in _unread("globals"):
        for template in getattr(kind, "templates", ()):
            definition = getattr(template, "_overload_func", None)
            if _is_foreign(value) or (definition is not None and _is_foreign(definition)):
                _templates.setdefault(id(value), []).append(template)
    for template in _unread("attributes"):
        if hasattr(template, "_overload_func") and _is_foreign(template._overload_func):
            _templates.setdefault(template._attr, []).append(template)
    return _templates.get(subject, [])


def _unread(table: str) -> list[Any]:
    entries = getattr(builtin_registry, table)
    start, _read[table] = _read[table], len(entries)
    return entries[start:]
