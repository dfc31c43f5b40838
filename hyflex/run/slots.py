"""Slots that copy in time proportional to what changed.

Every write to any slot's arrays adds the number of a chunk to one journal. For each two slots,
`agreed` holds a count of the journal such that they differ only in chunks that were added since.
A copy replays those entries, or copies the whole block if that is quicker.

A search mostly goes back and forth between two slots, so the latest pair has a short cut: its
count is `mark`, and the table is left alone until another pair is used.
"""

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.jit.block import Blueprint
from hyflex.jit.journal import CHUNK, RING
from hyflex.jit.placed import address_of
from hyflex.primitives import copy_bytes, equal_bytes, load_word, store_word
from hyflex.run.barrier import FIRST_SLOT, MOST_SLOTS

# The values of `writer` that are not a slot.
_NOBODY, _SEVERAL = -1, -2
# Copying a chunk from the journal costs about this many chunks of a block copy.
_REPLAY_COST = 4
_WORD = 8


class Slots(Compiled):
    """The copying. The blocks, the journal and the table belong to the backend."""

    def __init__(self, blueprint: Blueprint, checkpoints: int = 0) -> None:
        self.block_size = blueprint.size
        self.numbers_size = blueprint.numbers_size
        self.most_replayed = min(RING // 2, blueprint.size // CHUNK // _REPLAY_COST)
        self.journal = address_of(blueprint.journal)
        self.blocks = np.zeros(FIRST_SLOT + MOST_SLOTS + checkpoints, np.int64)
        self.agreed = 0
        self.count = 0
        self.first = 0
        self.second = 0
        self.mark = 0
        # The slot that all entries since the mark were written to.
        self.writer = _SEVERAL
        # The slot that is being written.
        self.current = 0

    @compiled(inline=True)
    def copy(self, source: int, destination: int) -> None:
        """Make `destination` equal to `source`."""
        if source == destination:
            return
        is_pair = (source == self.first and destination == self.second) or (
            source == self.second and destination == self.first
        )
        if not is_pair:
            self._change_pair(source, destination)
        end = load_word(self.journal)
        self._replay(self.block(source), self.block(destination), self.mark, end)
        if self.writer == destination and end - self.mark <= RING // 2:
            # A rejected move has been undone, so its entries concern no other slot.
            store_word(self.journal, self.mark)
        else:
            self.mark = end
        self.writer = _NOBODY

    @compiled(inline=True)
    def begin_writing(self, slot: int) -> None:
        """Announce that the next entries of the journal are writes to `slot`."""
        self.writer = slot if self.writer == _NOBODY or self.writer == slot else _SEVERAL
        self.current = slot

    def save(self, checkpoint: int) -> float:
        """Copy the slot that is being written to a checkpoint's. Those are the last slots."""
        return self._copy_while_writing(self.current, self.count - 1 - checkpoint)

    def roll_back(self, checkpoint: int) -> float:
        """Copy a checkpoint's slot to the one that is being written."""
        return self._copy_while_writing(self.count - 1 - checkpoint, self.current)

    @compiled(inline=False)
    def _copy_while_writing(self, source: int, destination: int) -> float:
        self.copy(source, destination)
        self.begin_writing(self.current)
        return 0.0

    def forget(self, slot: int) -> None:
        """Take note that a slot has been overwritten behind the journal's back."""
        self._leave_pair()
        for other in range(self.count):
            self._set_agreed(slot, other, 0)

    def same(self, first: int, second: int) -> bool:
        """Tell whether two slots are equal, byte for byte."""
        return equal_bytes(self.block(first), self.block(second), self.block_size)

    @compiled(inline=True)
    def block(self, slot: int) -> int:
        """Return the address of a slot's block."""
        return self.blocks[np.uint64(slot)]

    @compiled(inline=True)
    def _replay(self, source: int, destination: int, start: int, end: int) -> None:
        if end - start > self.most_replayed:
            copy_bytes(source, destination, self.block_size)
            return
        copy_bytes(source, destination, CHUNK)
        if self.numbers_size > CHUNK:
            copy_bytes(source, destination, self.numbers_size)
        entries = self.journal + _WORD
        while start < end:
            offset = CHUNK * load_word(entries + _WORD * (start & (RING - 1)))
            copy_bytes(source + offset, destination + offset, CHUNK)
            start += 1

    @compiled(inline=False)
    def _change_pair(self, source: int, destination: int) -> None:
        """Prepare for a copy, after which `destination` is as far from the others as `source`."""
        self._leave_pair()
        self.first, self.second = source, destination
        self.mark = self._get_agreed(source, destination)
        for other in range(self.count):
            self._set_agreed(destination, other, self._get_agreed(source, other))

    def _leave_pair(self) -> None:
        self._set_agreed(self.first, self.second, self.mark)
        self.first = self.second = 0
        self.writer = _SEVERAL

    def _get_agreed(self, first: int, second: int) -> int:
        return load_word(self.agreed + _WORD * (first * self.count + second))

    def _set_agreed(self, first: int, second: int, count: int) -> None:
        store_word(self.agreed + _WORD * (first * self.count + second), count)
        store_word(self.agreed + _WORD * (second * self.count + first), count)
