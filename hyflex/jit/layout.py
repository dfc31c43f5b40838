"""Laying objects out in flat memory, where compiled code uses them without reference counts."""

from typing import Any

import numpy as np

from hyflex.compiling import Constant, Solution
from hyflex.jit.adapter.kinds import Role, Struct, array_kind
from hyflex.jit.block import Blueprint
from hyflex.jit.journal import new_journal
from hyflex.jit.packing import Packer, tag_members
from hyflex.jit.placed import Placed, Proxy, address_of
from hyflex.jit.spacing import apart
from hyflex.jit.values import UncompilableError, element_kind


class Layout:
    """A group of placed objects. An object that is reached twice is placed once.

    The originals hold no address, so they can be pickled and placed again. With `private`, compiled
    code gets its own copy of each array that it may write; otherwise it writes the originals'.
    """

    def __init__(self, *, private: bool = False) -> None:
        self.private = private
        self.kept: list[object] = []
        self._placed: dict[int, tuple[Any, Placed]] = {}
        self._open: set[int] = set()
        self._copies: dict[int, np.ndarray] = {}
        self._blocks: list[tuple[Any, Blueprint, np.ndarray]] = []

    def place(self, subject: Any) -> Placed:
        """Lay out an object and all that it holds."""
        if isinstance(subject, Placed | Proxy):
            self.kept.append(subject)
            return subject if isinstance(subject, Placed) else subject.placed
        if id(subject) in self._open:
            raise UncompilableError("refers back to its owner; pass the owner as an argument")
        if id(subject) not in self._placed:
            self._open.add(id(subject))
            place = self._place_solution if isinstance(subject, Solution) else self._place_object
            self._placed[id(subject)] = subject, place(subject)
            self._open.remove(id(subject))
        return self._placed[id(subject)][1]

    def write_back(self) -> None:
        """Give the originals the values that compiled code has left."""
        for subject, blueprint, block in self._blocks:
            blueprint.read(block, subject)
        for subject, placed in self._placed.values():
            if not isinstance(subject, Solution | Constant):
                for name, field in placed.kind.fields.items():
                    if field.role is Role.NUMBERS and placed[name] != getattr(subject, name):
                        vars(subject)[name] = placed[name]

    def usable(self, array: np.ndarray, is_written: bool) -> np.ndarray:
        """Return the array, or the copy of it that compiled code is to use."""
        self.kept.append(array)
        if array.flags.c_contiguous and array.flags.aligned and not (is_written and self.private):
            return array
        if id(array) not in self._copies:
            self._copies[id(array)] = apart(array)
        return self._copies[id(array)]

    def _place_object(self, subject: Any) -> Placed:
        packer = _ObjectPacker(subject, self)
        kind = packer.fill()
        words = apart(np.array([*packer.words, 0], np.int64))
        self.kept.append(words)
        return Placed(kind, words, (self.kept, self._copies))

    def _place_solution(self, solution: Solution) -> Placed:
        """Place a solution that is in no slot. Nobody reads its journal."""
        blueprint = Blueprint(solution, self, new_journal())
        block = blueprint.write(solution)
        self._blocks.append((solution, blueprint, block))
        placed = blueprint.place(block)
        self.kept.append(placed)
        return placed


class _ObjectPacker(Packer):
    def __init__(self, subject: object, layout: Layout) -> None:
        super().__init__(subject)
        self.layout = layout

    def add_array(self, name: str, array: np.ndarray) -> Any:
        element = element_kind(array.dtype)
        is_written = array.flags.writeable and not isinstance(self.subject, Constant)
        usable = self.layout.usable(array, is_written)
        if is_written and usable is not array and not self.layout.private:
            vars(self.subject)[name] = usable
        self.words.append(address_of(usable))
        return array_kind(element, array.ndim, is_written=is_written)

    def add_member(self, name: str, member: Any) -> Struct:
        placed = self.layout.place(member)
        self.words.append(placed.address)
        return placed.kind

    def add_members(self, name: str, members: Any) -> Any:
        placed = [self.layout.place(member) for member in members]
        kind, tags = tag_members([member.kind for member in placed])
        table = np.array([member.address for member in placed], np.int64) + tags
        self.layout.kept.append(table)
        self.words.append(address_of(table))
        return kind
