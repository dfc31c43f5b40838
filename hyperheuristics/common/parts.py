"""What selections, acceptances, stages and switching rules have in common."""

import copy
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

import numpy as np

import hyflex
from hyflex import InputError
from hyflex.validation import check_number
from hyperheuristics.names import PARTS, build_part

Made = TypeVar("Made", bound="Part")
PartSpec = str | Mapping[str, Any] | object
MAX_COUNT = 10**15  # for a parameter that counts: compiled integers have 64 bits


class Part(hyflex.Compiled):
    """A piece of a hyper-heuristic. `memory_size` is the number of slots that it needs."""

    memory_size = 2

    def learned(self) -> dict[str, Any]:
        """Return what the part has learned, by name, for the run's result."""
        return merge_learned(*_own_parts(self))


class PlainPart(Part):
    """Stands in for a user's plain Python object, whose optional methods may be missing."""

    required = ""

    def __init__(self, plain: object) -> None:
        self.plain = plain
        self.memory_size = getattr(plain, "memory_size", 2)

    def forward(self, method: str, *arguments: object, default: Any = None) -> Any:
        """Call the object's method if it has one, else return `default`."""
        found = getattr(self.plain, method, None)
        return found(*arguments) if callable(found) else default

    def learned(self) -> dict[str, Any]:
        return self.forward("learned", default={})


class Composite(hyflex.CompiledHyperHeuristic):
    """A hyper-heuristic made of parts. It runs compiled unless one of them is plain Python."""

    def runs_compiled(self) -> bool:
        return not any(isinstance(part, PlainPart) for part in parts_of(self))

    def slots_needed(self) -> int:
        """Return the memory size that suits every part."""
        return max(part.memory_size for part in parts_of(self))


def parts_of(owner: object) -> Iterator[Part]:
    """Yield the parts that an object holds, at any depth."""
    for part in _own_parts(owner):
        yield part
        yield from parts_of(part)


def _own_parts(owner: object) -> Iterator[Part]:
    for value in vars(owner).values():
        members = value if isinstance(value, tuple | list) else [value]
        yield from (member for member in members if isinstance(member, Part))


def make_part(kind: str, given: PartSpec, base: type[Made], stand_in: type[PlainPart]) -> Made:
    """Return a part of its own for a name, a mapping with `use`, a class or an object."""
    part: Any = build_part(kind, given)
    if not callable(getattr(part, stand_in.required, None)):
        registry = PARTS[kind]
        shown = repr(given) if type(given).__module__ == "builtins" else type(given).__name__
        raise InputError(
            f"{shown} is no {registry.kind}: give a class with the method {stand_in.required!r}, "
            f"or one of {', '.join(registry.names())}"
        )
    # A copy, so that an object that is given twice does not share its state between the places.
    part = copy.deepcopy(part)
    return part if isinstance(part, base) else stand_in(part)  # type: ignore[return-value]


def check_list(name: str, values: object) -> list[Any]:
    """Return a list that is not empty. A single value counts as a list of one."""
    listed = list(values) if isinstance(values, list | tuple | np.ndarray) else [values]
    if not listed:
        raise InputError(f"{name} must not be empty")
    return listed


def check_numbers(name: str, values: object) -> np.ndarray:
    """Return a list of numbers, none of them negative, as an array."""
    return np.array([check_number(f"each of {name}", each, 0) for each in check_list(name, values)])


def merge_learned(*parts: Part) -> dict[str, Any]:
    """Join what the parts have learned. A name that is taken gets a number: `ranks_2`."""
    merged: dict[str, Any] = {}
    for part in parts:
        for name, value in part.learned().items():
            key, number = name, 1
            while key in merged:
                number += 1
                key = f"{name}_{number}"
            merged[key] = value
    return merged
