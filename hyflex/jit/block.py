"""A solution's numbers and arrays in one block of memory, so that a slot copies as plain bytes.

The block holds all the numbers, and then the arrays. The chunk before each array is its header: the
address of the journal, and the array's offset in the block. With these, a write to the array adds
the number of the chunk that it hit to the journal.
"""

import math
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from hyflex.compiling import Solution
from hyflex.errors import InputError
from hyflex.jit.adapter.kinds import Struct, Tracked
from hyflex.jit.journal import CHUNK
from hyflex.jit.packing import Packer, tag_members
from hyflex.jit.placed import Placed, address_of
from hyflex.jit.spacing import bytes_apart
from hyflex.jit.values import UncompilableError, codec, decode, element_kind, encode

# What a word of the frame is counted from.
_NOTHING, _FRAME, _NUMBERS, _ARRAYS = range(4)

# The attribute names and tuple indices that lead from a solution to one of its parts.
Path = tuple[str | int, ...]


class Sharing(Protocol):
    """The `Layout` that places what solutions share, such as an instance."""

    kept: list[object]

    def place(self, subject: Any) -> Placed: ...


@dataclass(frozen=True)
class _Numbers:
    path: Path
    name: str
    kind: Any
    offset: int


@dataclass(frozen=True)
class _Array:
    path: Path
    name: str
    dtype: np.dtype
    shape: tuple[int, ...]
    offset: int


class Blueprint:
    """Where everything goes, for all solutions that are shaped like `template`.

    Each block also gets a frame: the words of the solution and of its parts, which point into it.
    """

    def __init__(self, template: Solution, layout: Sharing, journal: np.ndarray) -> None:
        self.layout = layout
        self.journal = journal
        self.numbers: list[_Numbers] = []
        self.arrays: list[_Array] = []
        self.numbers_size = self.arrays_size = 0
        self.frame: list[int] = []
        self.bases: list[int] = []
        self._parts: dict[int, tuple[Struct, int] | None] = {}
        self.kind, self._root = self.add_part(template, ())
        self.numbers_size = _round_up(max(self.numbers_size, 1))
        self.size = self.numbers_size + self.arrays_size

    def add_part(self, part: Solution, path: Path) -> tuple[Struct, int]:
        """Add a solution or a part of one, and return its type and first word in the frame."""
        if id(part) not in self._parts:
            self._parts[id(part)] = None
            packer = _PartPacker(part, self, path)
            kind = packer.fill()
            bases = [packer.bases.get(word, _NOTHING) for word in range(len(packer.words))]
            self._parts[id(part)] = kind, self.extend_frame(packer.words, bases)
        if (added := self._parts[id(part)]) is None:
            raise UncompilableError("refers back to its owner; pass the owner as an argument")
        return added

    def extend_frame(self, words: list[int], bases: list[int]) -> int:
        """Append words, and return the index of the first."""
        self.frame += words
        self.bases += bases
        return len(self.frame) - len(words)

    def new_block(self) -> np.ndarray:
        """Return a block with headers and nothing else. Compiled code takes headers as fixed."""
        block = bytes_apart(self.size)
        self.write_headers(block)
        return block

    def place(self, block: np.ndarray) -> Placed:
        """Return the solution that lives in a block."""
        frame = np.array(self.frame, np.int64)
        start = address_of(block)
        frame += np.array([0, address_of(frame), start, start + self.numbers_size])[self.bases]
        return Placed(self.kind, frame, (block, self.journal, self.layout.kept), self._root)

    def write(self, solution: Solution) -> np.ndarray:
        """Return a new block with a solution's values."""
        block = self.new_block()
        for numbers in self.numbers:
            value = getattr(_follow(solution, numbers.path), numbers.name)
            words = np.array(encode(numbers.kind, value), np.int64).view(np.uint8)
            block[numbers.offset : numbers.offset + len(words)] = words
        for array in self.arrays:
            value = getattr(_follow(solution, array.path), array.name)
            if np.shape(value) != array.shape:
                raise InputError(
                    f"the solution's {array.name} must keep the shape {array.shape}, "
                    f"not {np.shape(value)}"
                )
            self._view(block, array)[...] = value
        return block

    def write_headers(self, block: np.ndarray) -> None:
        """Tie a block's arrays to this journal."""
        words = block.view(np.int64)
        for array in self.arrays:
            offset = self.numbers_size + array.offset
            words[offset // 8 - 2 : offset // 8] = address_of(self.journal), offset

    def read(self, block: np.ndarray, solution: Solution) -> None:
        """Copy a block's values into a solution."""
        for numbers in self.numbers:
            part = _follow(solution, numbers.path)
            vars(part)[numbers.name] = decode(numbers.kind, block, numbers.offset)
        for array in self.arrays:
            getattr(_follow(solution, array.path), array.name)[...] = self._view(block, array)

    def _view(self, block: np.ndarray, array: _Array) -> np.ndarray:
        return np.ndarray(array.shape, array.dtype, block, self.numbers_size + array.offset)


class _PartPacker(Packer):
    def __init__(self, part: Solution, blueprint: Blueprint, path: Path) -> None:
        super().__init__(part)
        self.blueprint = blueprint
        self.path = path
        self.bases: dict[int, int] = {}
        self._append(0, _NUMBERS)

    def _append(self, word: int, base: int) -> None:
        self.bases[len(self.words)] = base
        self.words.append(word)

    def add_numbers(self, name: str, kind: Any, value: Any) -> int:
        offset = self.blueprint.numbers_size
        self.blueprint.numbers.append(_Numbers(self.path, name, kind, offset))
        self.blueprint.numbers_size += codec(kind).size
        return offset // 8

    def add_array(self, name: str, array: np.ndarray) -> Any:
        kind = Tracked(element_kind(array.dtype), array.ndim)
        offset = self.blueprint.arrays_size + CHUNK
        self.blueprint.arrays.append(_Array(self.path, name, array.dtype, array.shape, offset))
        self.blueprint.arrays_size = offset + _round_up(array.nbytes)
        self._append(offset, _ARRAYS)
        return kind

    def add_member(self, name: str, member: Any) -> Struct:
        kind, word, base = self._locate(member, (name,))
        self._append(word, base)
        return kind

    def add_members(self, name: str, members: Any) -> Any:
        located = [self._locate(member, (name, index)) for index, member in enumerate(members)]
        kind, tags = tag_members([kind for kind, _, _ in located])
        table = [word + tag for (_, word, _), tag in zip(located, tags, strict=True)]
        self._append(8 * self.blueprint.extend_frame(table, [base for *_, base in located]), _FRAME)
        return kind

    def _locate(self, member: Any, steps: Path) -> tuple[Struct, int, int]:
        if isinstance(member, Solution):
            kind, word = self.blueprint.add_part(member, self.path + steps)
            return kind, 8 * word, _FRAME
        shared = self.blueprint.layout.place(member)
        return shared.kind, shared.address, _NOTHING


def _follow(part: Any, path: Path) -> Any:
    for step in path:
        part = part[step] if isinstance(step, int) else getattr(part, step)
    return part


def _round_up(size: int) -> int:
    return math.ceil(size / CHUNK) * CHUNK
