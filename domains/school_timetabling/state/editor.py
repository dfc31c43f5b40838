"""The two edits that every move is made of, and the ways to take them back."""

import numpy as np

from domains.school_timetabling.instance import NONE
from domains.school_timetabling.state.ledger import Ledger
from domains.school_timetabling.state.pieces import HARD, SOFT, Pieces, State
from domains.school_timetabling.state.rules import Rules
from hyflex import Compiled, compiled

# How many moves may wait on the trail at once.
MOST_NESTED_MOVES = 8


class Editor(Compiled):
    """Changes a timetable. A move is `begin`, some edits, and then `keep` or `cancel`."""

    def __init__(self, pieces: Pieces, rules: Rules) -> None:
        self.pieces = pieces
        self.rules = rules
        self.ledger = Ledger(pieces, rules)
        # A row holds a piece with its old start and duration, or a seat (numbered after the
        # pieces) with its old holder. A move saves each only once, so the trail cannot overflow.
        items = pieces.count + len(pieces.piece_of)
        self.trail = np.zeros((MOST_NESTED_MOVES * items, 3), np.int32)
        self.length = 0
        self.saved = np.zeros(items, np.int64)
        self.move_number = 1

    @compiled(inline=True)
    def begin(self, length: int = 0) -> None:
        """Start a move. The first `length` rows of the trail stay, for `undo`."""
        self.length = length
        self.move_number += 1

    @compiled(inline=False)
    def place(self, state: State, piece: int, start: int, duration: int) -> None:
        """Give a piece a start, or NONE, and a duration. An unused piece has NONE and 0."""
        self._save(piece, state.start[np.uint64(piece)], state.duration[np.uint64(piece)])
        self._touch_piece(state, piece, start, duration)
        self._put(state, piece, start, duration)

    @compiled(inline=True)
    def move(self, state: State, piece: int, start: int) -> None:
        """Give a piece another start."""
        self.place(state, piece, start, state.duration[np.uint64(piece)])

    @compiled(inline=False)
    def assign(self, state: State, seat: int, resource: int) -> None:
        """Put a resource, or NONE, in a seat."""
        self._save(self.pieces.count + seat, state.holder[seat], 0)
        self._touch_seat(state, seat, resource)
        self._seat(state, seat, resource)

    @compiled(inline=True)
    def keep(self, state: State) -> None:
        """End a move by booking its cost."""
        self.ledger.settle(state)

    @compiled(inline=False)
    def cancel(self, state: State, length: int = 0) -> None:
        """End a move by taking it back. `length` is the one that it began with."""
        for row in range(self.length - 1, length - 1, -1):
            item, value = self.trail[np.uint64(row), 0], self.trail[np.uint64(row), 1]
            if item < self.pieces.count:
                self._put(state, item, value, self.trail[np.uint64(row), 2])
            else:
                self._seat(state, item - self.pieces.count, value)
        self.length = length
        self.ledger.forget()

    def undo(self, state: State, length: int) -> None:
        """Take back moves that were kept, until `length` rows of the trail are left."""
        for row in range(self.length - 1, length - 1, -1):
            item, value, duration = self.trail[row, 0], self.trail[row, 1], self.trail[row, 2]
            if item < self.pieces.count:
                self._touch_piece(state, item, value, duration)
                self._put(state, item, value, duration)
            else:
                self._touch_seat(state, item - self.pieces.count, value)
                self._seat(state, item - self.pieces.count, value)
        self.length = length
        self.keep(state)

    def refresh(self, state: State) -> None:
        """Fill in a blank timetable whose starts, durations and holders have been written."""
        for piece in range(self.pieces.count):
            start, duration = state.start[piece], state.duration[piece]
            state.start[piece], state.duration[piece] = NONE, 0
            self._put(state, piece, start, duration)
        self.ledger.recost(state)

    @compiled(inline=True)
    def _save(self, item: int, value: int, duration: int) -> None:
        if self.saved[np.uint64(item)] != self.move_number:
            self.saved[np.uint64(item)] = self.move_number
            row = np.uint64(self.length)
            self.trail[row, 0], self.trail[row, 1], self.trail[row, 2] = item, value, duration
            self.length += 1

    @compiled(inline=True)
    def _touch_piece(self, state: State, piece: int, start: int, duration: int) -> None:
        pieces, ledger, index = self.pieces, self.ledger, np.uint64(piece)
        event = pieces.event_of[index]
        ledger.touch_all(self.rules.on_move, event)
        if duration != state.duration[index] or (start == NONE) != (state.start[index] == NONE):
            ledger.touch_all(self.rules.on_reshape, event)
        for place in pieces.fixed.places(event):
            ledger.touch_resource(state, pieces.fixed.at(place))
        for seat in pieces.seats(piece):
            if state.holder[np.uint64(seat)] != NONE:
                ledger.touch_resource(state, state.holder[np.uint64(seat)])

    @compiled(inline=True)
    def _touch_seat(self, state: State, seat: int, resource: int) -> None:
        self.ledger.touch_all(self.rules.on_assign, self.pieces.slot_of[seat])
        if state.holder[seat] != NONE:
            self.ledger.touch_resource(state, state.holder[seat])
        if resource != NONE:
            self.ledger.touch_resource(state, resource)

    @compiled(inline=False)
    def _put(self, state: State, piece: int, start: int, duration: int) -> None:
        pieces, index = self.pieces, np.uint64(piece)
        old_start, old_duration = state.start[index], state.duration[index]
        state.start[index], state.duration[index] = start, duration
        event = pieces.event_of[index]
        self.ledger.meter.add(1 + pieces.fixed.size(event))
        for place in pieces.fixed.places(event):
            state.vacate(pieces.fixed.at(place), piece, old_start, old_duration)
            state.occupy(pieces.fixed.at(place), piece, start, duration)
        for seat in pieces.seats(piece):
            holder = state.holder[np.uint64(seat)]
            if holder != NONE:
                state.vacate(holder, piece, old_start, old_duration)
                state.occupy(holder, piece, start, duration)
                if duration != old_duration:
                    share = pieces.workload_per_time[pieces.slot_of[seat]]
                    state.workload[holder] += share * (duration - old_duration)

    @compiled(inline=False)
    def _seat(self, state: State, seat: int, resource: int) -> None:
        piece, old = self.pieces.piece_of[seat], state.holder[seat]
        start, duration = state.start[piece], state.duration[piece]
        workload = self.pieces.workload_per_time[self.pieces.slot_of[seat]] * duration
        state.holder[seat] = resource
        self.ledger.meter.add(2)
        if old != NONE:
            state.vacate(old, piece, start, duration)
            state.workload[old] -= workload
        if resource != NONE:
            state.occupy(resource, piece, start, duration)
            state.workload[resource] += workload


@compiled(inline=True)
def is_better(state: State, hard: int, soft: int) -> bool:
    """Tell whether a timetable costs less than this pair."""
    return state.totals[HARD] < hard or (state.totals[HARD] == hard and state.totals[SOFT] < soft)
