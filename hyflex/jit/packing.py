"""Turning one object's attributes into words and a type."""

import abc
from types import FunctionType
from typing import Any

import numpy as np

from hyflex.compiling import Compiled, Indexed, function_behind
from hyflex.jit.adapter.kinds import (
    TAG_SHIFT,
    Callee,
    Field,
    Role,
    Sequence,
    Struct,
    Variant,
    array_kind,
)
from hyflex.jit.placed import Placed, Proxy
from hyflex.jit.values import UncompilableError, attributes_of, encode, numbers_kind, refusal

_OBJECTS = (Compiled, Placed, Proxy)
_MOST_OPTIONS = 127


class Packer(abc.ABC):
    """The words of one object. Subclasses say where its arrays and members go."""

    def __init__(self, subject: object) -> None:
        self.subject = subject
        self.words: list[int] = []
        self.fields: dict[str, Field] = {}

    def fill(self) -> Struct:
        """Add every attribute, and return the type."""
        refused = {}
        for name, value in attributes_of(self.subject):
            try:
                self.fields[name] = self._add(name, value)
            except UncompilableError as reason:
                refused[name] = str(reason)
        cls = type(self.subject)
        kind = (Sequence if isinstance(self.subject, Indexed) else Struct)(cls, self.fields)
        kind.refused = refused
        return kind

    def _add(self, name: str, value: Any) -> Field:
        word = len(self.words)
        if (kind := numbers_kind(value)) is not None:
            return Field(Role.NUMBERS, kind, self.add_numbers(name, kind, value))
        if isinstance(value, np.ndarray):
            kind = self.add_array(name, value)
            self.words += value.shape
            return Field(Role.ARRAY, kind, word)
        if isinstance(value, _OBJECTS):
            return Field(Role.MEMBER, self.add_member(name, value), word)
        if isinstance(value, tuple | list) and value and all(map(_is_object, value)):
            kind = self.add_members(name, value)
            self.words.append(len(value))
            return Field(Role.ARRAY, array_kind(kind, 1, is_written=False), word)
        function: FunctionType | None = function_behind(value)
        if function is None:
            raise refusal(value)
        return Field(Role.FUNCTION, Callee((function,)), word)

    def add_numbers(self, name: str, kind: Any, value: Any) -> int:
        """Store a number or a tuple of numbers, and return the index of its first word."""
        word = len(self.words)
        self.words += encode(kind, value)
        return word

    @abc.abstractmethod
    def add_array(self, name: str, array: np.ndarray) -> Any:
        """Append the address of an array's data, and return its type."""

    @abc.abstractmethod
    def add_member(self, name: str, member: Any) -> Struct:
        """Append the address of a member, and return its type."""

    @abc.abstractmethod
    def add_members(self, name: str, members: Any) -> Any:
        """Append the address of a table of members, and return the type of one."""


def tag_members(kinds: list[Struct]) -> tuple[Any, list[int]]:
    """Return the type that covers all the kinds, and what to add to each member's address."""
    options = tuple(dict.fromkeys(kinds))
    if len(options) > _MOST_OPTIONS:
        raise UncompilableError(f"mixes more than {_MOST_OPTIONS} kinds of object")
    tags = [options.index(kind) << TAG_SHIFT for kind in kinds]
    return (options[0] if len(options) == 1 else Variant(options)), tags


def _is_object(value: object) -> bool:
    return isinstance(value, _OBJECTS)
