"""The decorators that declare a model's terms, totals and derived values."""

import enum
import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from hyflex.compiling import Method, function_behind
from hyflex.errors import InputError
from hyflex.validation import check_number

Names = str | tuple[str, ...] | list[str] | None


class Role(enum.IntEnum):
    """What a term's amounts are for."""

    TOTAL = 0
    DERIVED = 1
    HARD = 2
    SOFT = 3


@dataclass(frozen=True)
class Term(Method):
    """A model's method, with what it goes over. A maximised term has a negative weight."""

    function: Any = field(repr=False)
    role: Role
    over: tuple[str, ...]
    groups: tuple[str, ...] = ()
    weight: float = 1.0

    @property
    def is_read(self) -> bool:
        """Whether other terms read its amounts from the plan."""
        return self.role in (Role.TOTAL, Role.DERIVED)

    @property
    def place(self) -> str:
        """Where it is written, as a traceback would put it."""
        code = self.function.__code__
        return f'File "{code.co_filename}", line {code.co_firstlineno}'


def hard(function: Any = None, /, *, over: Names = None) -> Any:
    """Declare a rule. The method returns how far a case is broken: 0 or False if it holds."""
    return _declare(function, Role.HARD, over)


def minimise(function: Any = None, /, *, over: Names = None, weight: float = 1) -> Any:
    """Declare a cost. The method returns a number for each case."""
    return _declare(function, Role.SOFT, over, weight=check_number("weight", weight))


def maximise(function: Any = None, /, *, over: Names = None, weight: float = 1) -> Any:
    """Declare a gain. The method returns a number for each case."""
    return _declare(function, Role.SOFT, over, weight=-check_number("weight", weight))


def total(function: Any = None, /, *, over: Names = None, groups: Names = None) -> Any:
    """Declare sums. The method returns a group's indices, and an amount to add to that group."""
    return _declare(function, Role.TOTAL, over, groups=_names("groups", groups))


def derived(function: Any = None, /, *, over: Names = None) -> Any:
    """Declare a number for each case, which later terms may read from the plan."""
    return _declare(function, Role.DERIVED, over, groups=_names("over", over))


minimize, maximize = minimise, maximise


def _declare(function: Any, role: Role, over: Names, **facts: Any) -> Term | Callable[[Any], Term]:
    def declare(member: Any) -> Term:
        function = function_behind(member)
        if function is None or isinstance(member, Term):
            raise InputError(f"a term must be a plain method, not {member!r}; did you mean over=?")
        term = Term(function, role, _names("over", over), **facts)
        try:
            inspect.signature(function).bind("self", "plan", *term.over)
        except TypeError:
            indices = "".join(f", an index into {name}" for name in term.over)
            raise InputError(
                f"{function.__name__} must take (self, plan{indices})\n  {term.place}"
            ) from None
        return term

    return declare if function is None else declare(function)


def _names(what: str, names: Names) -> tuple[str, ...]:
    listed = () if names is None else (names,) if isinstance(names, str) else names
    if not isinstance(listed, tuple | list) or not all(isinstance(name, str) for name in listed):
        raise InputError(f"{what} must be an attribute's name, or a tuple of names, not {names!r}")
    return tuple(listed)
