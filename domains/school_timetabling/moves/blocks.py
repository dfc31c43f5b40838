"""Blocks: a piece together with the simultaneous pieces of its linked events."""

import numpy as np

from domains.school_timetabling.instance import NONE
from domains.school_timetabling.planning.times import TimePlan
from domains.school_timetabling.state.editor import Editor
from domains.school_timetabling.state.masks import has_bit, masks, round_robin
from domains.school_timetabling.state.pieces import State
from hyflex import Compiled, Rng, compiled


class Blocks(Compiled):
    """A list of the blocks that a move takes along, and the splitting and merging of pieces."""

    def __init__(self, editor: Editor, plan: TimePlan) -> None:
        self.editor = editor
        self.pieces = editor.pieces
        self.plan = plan
        # Block b is members[first[b]:first[b + 1]].
        self.members = np.zeros(self.pieces.count, np.int64)
        self.first = np.zeros(self.pieces.count + 1, np.int64)
        self.count = 0
        self.stamps = np.zeros(self.pieces.count, np.int64)
        self.stamp = 1
        self.follows_links = True
        self.taken = masks([()], self.pieces.times)

    @compiled(inline=True)
    def clear(self, follows_links: bool = True) -> None:
        """Empty the list. Without `follows_links`, each piece will be a block of its own."""
        self.count = 0
        self.stamp += 1
        self.follows_links = follows_links

    @compiled(inline=True)
    def holds(self, piece: int) -> bool:
        """Tell whether a piece is in the list."""
        return self.stamps[np.uint64(piece)] == self.stamp

    @compiled(inline=True)
    def places(self, block: int) -> range:
        """Return where a block lies in `members`."""
        return range(self.first[np.uint64(block)], self.first[np.uint64(block + 1)])

    @compiled(inline=True)
    def leader(self, block: int) -> int:
        """Return the piece by which a block was added."""
        return self.members[np.uint64(self.first[np.uint64(block)])]

    @compiled(inline=True)
    def size(self) -> int:
        """Return the number of pieces in the list."""
        return self.first[np.uint64(self.count)]

    def add(self, state: State, piece: int) -> bool:
        """Add the block of a piece that is not in the list, unless it is pinned to its time."""
        event, linked = self.pieces.event_of[np.uint64(piece)], self.plan.linked
        if self.plan.is_pinned[np.uint64(event)]:
            return False
        end = self.size() + 1
        self.members[np.uint64(end - 1)] = piece
        for place in linked.places(event):
            partner = self._partner(state, piece, linked.at(place))
            if partner != NONE:
                if self.plan.is_pinned[linked.at(place)]:
                    return False
                self.members[end] = partner
                end += 1
        for place in range(self.size(), end):
            self.stamps[np.uint64(self.members[place])] = self.stamp
        self.count += 1
        self.first[np.uint64(self.count)] = end
        self.editor.ledger.meter.add(1)
        return True

    def move(self, state: State, block: int, start: int) -> None:
        """Move a block of the list."""
        for place in self.places(block):
            self.editor.move(state, self.members[place], start)

    def survey(self, state: State, block: int) -> None:
        """Find the times at which a preassigned resource of a block is busy, for `is_free`."""
        fixed = self.pieces.fixed
        for word in range(self.taken.shape[1]):
            taken = 0
            for place in self.places(block):
                for entry in fixed.places(self.pieces.event_of[self.members[place]]):
                    taken |= state.busy[fixed.at(entry), word]
            self.taken[0, word] = taken

    @compiled(inline=True)
    def is_free(self, start: int, duration: int) -> bool:
        """Tell whether the surveyed block would cause no clash at a start."""
        for time in range(start, start + duration):
            if has_bit(self.taken, 0, time):
                return False
        return True

    def free_start(self, state: State, block: int, rng: Rng) -> int:
        """Return a random allowed start at which a block causes no clash, or NONE."""
        piece, starts = self.leader(block), self.plan.starts
        row = self.plan.row(piece, state.duration[piece])
        self.survey(state, block)
        self.editor.ledger.meter.add(2)
        offset = rng.integers(max(1, starts.size(row)))
        for index in range(starts.size(row)):
            if self.is_free(round_robin(starts, row, offset + index), state.duration[piece]):
                return round_robin(starts, row, offset + index)
        return NONE

    def split_block(self, state: State, piece: int, head: int) -> int:
        """Split a block that is not in the list, and return the tail of `piece`."""
        linked = self.plan.linked
        for place in linked.places(self.pieces.event_of[piece]):
            partner = self._partner(state, piece, linked.at(place))
            if partner != NONE and not self.plan.is_pinned[linked.at(place)]:
                self.split(state, partner, head)
        return self.split(state, piece, head)

    def split(self, state: State, piece: int, head: int) -> int:
        """Cut a piece after `head` times, and return the tail. No assignment changes."""
        tail = self.pieces.first_piece[self.pieces.event_of[piece]]
        while state.duration[tail]:
            tail += 1
        shift = self.pieces.first_seat[tail] - self.pieces.first_seat[piece]
        for seat in self.pieces.seats(piece):
            self.editor.assign(state, seat + shift, state.holder[seat])
        start, duration = state.start[piece], state.duration[piece]
        self.editor.place(state, piece, start, head)
        self.editor.place(state, tail, NONE if start == NONE else start + head, duration - head)
        return tail

    def merge(self, state: State, piece: int, longest: int) -> bool:
        """Let a piece absorb an adjacent one of its event and day, up to a duration."""
        start, duration = state.start[piece], state.duration[piece]
        if start == NONE or duration >= longest:
            return False
        for other in self.pieces.of_event(self.pieces.event_of[piece]):
            other_start, total = state.start[other], duration + state.duration[other]
            first, second = min(start, other_start), max(start, other_start)
            touches = other_start == start + duration or other_start + total == start + duration
            if first != NONE and touches and total <= longest and not self.plan.begins_day[second]:
                self.editor.place(state, other, NONE, 0)
                self.editor.place(state, piece, first, total)
                return True
        return False

    def sibling(self, state: State, event: int, rng: Rng) -> int:
        """Return a random piece that an event uses."""
        chosen, count = NONE, 0
        for piece in self.pieces.of_event(event):
            if state.duration[piece]:
                count += 1
                if count == 1 or rng.integers(count) == 0:
                    chosen = piece
        return chosen

    def random_piece(self, state: State, rng: Rng) -> int:
        """Return a piece that is not pinned, or NONE. A longer one is more likely."""
        if len(self.plan.movable) == 0:
            return NONE
        piece = self.plan.movable[rng.integers(len(self.plan.movable))]
        if state.duration[piece]:
            return piece
        return self.sibling(state, self.pieces.event_of[piece], rng)

    @compiled(inline=True)
    def _partner(self, state: State, piece: int, event: int) -> int:
        if self.follows_links:
            start, duration = state.start[piece], state.duration[piece]
            for other in self.pieces.of_event(event):
                is_alike = state.start[other] == start and state.duration[other] == duration
                if is_alike and not self.holds(other):
                    return other
        return NONE
