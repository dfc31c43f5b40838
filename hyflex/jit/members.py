"""What the name of an attribute means in compiled code."""

import inspect
from typing import Any

from hyflex.compiling import function_behind
from hyflex.jit.adapter.kinds import Role, Struct
from hyflex.validation import suggest

# `super().name` becomes the attribute "name@k": the search starts k classes up the hierarchy.
SUPER_MARK = "@"


class AttributeFaultError(Exception):
    """Compiled code cannot use an attribute. The text says why."""


def find(kind: Struct, attribute: str) -> Any:
    """Return the field, property or method that an attribute names."""
    name, _, skipped = attribute.partition(SUPER_MARK)
    if name in kind.fields and not skipped:
        return kind.fields[name]
    if name in kind.refused and not skipped:
        raise AttributeFaultError(f"the attribute {kind.name}.{name} {kind.refused[name]}")
    for base in kind.cls.__mro__[int(skipped or 0) :]:
        if name in vars(base):
            member = vars(base)[name]
            if isinstance(member, property) or function_behind(member):
                return member
            what = type(member).__name__
            raise AttributeFaultError(f"{kind.name}.{name} is a {what}: it cannot compile")
    known = [*kind.fields, *(name for name, _ in inspect.getmembers_static(kind.cls))]
    hint = suggest(name, known)
    hint += f"{' ' if hint else '. '}Attributes are created in __init__ or prepare"
    raise AttributeFaultError(f"{kind.name} has no attribute {name!r}{hint}")


def assignment_fault(owner: Struct, name: str) -> str | None:
    """Return why no value at all can be assigned to an attribute, if that is so."""
    member, subject = find(owner, name), f"{owner.name}.{name}"
    if isinstance(member, property):
        return None if member.fset else f"{subject} is read-only"
    if owner.is_constant:
        return f"{subject} belongs to a Constant, which compiled code may only read"
    role = getattr(member, "role", None)
    if role is Role.ARRAY:
        return f"{subject} cannot be rebound; write into it instead, as in {name}[:] = ..."
    if role is not Role.NUMBERS:
        advice = "change its attributes instead, or keep an index into a tuple"
        return f"{subject} cannot be rebound; {advice}"
    return None
