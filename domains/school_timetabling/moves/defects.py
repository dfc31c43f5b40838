"""Finding the subjects that cost something, and the pieces that are to blame."""

import numpy as np

from domains.school_timetabling.instance import NONE
from domains.school_timetabling.moves.blocks import Blocks
from domains.school_timetabling.moves.seating import Seating
from domains.school_timetabling.state.masks import has_bit, round_robin
from domains.school_timetabling.state.pieces import HARD, SOFT, State
from domains.school_timetabling.state.rules import Family
from hyflex import Compiled, Rng


class Defects(Compiled):
    """A list of subjects with a cost. It goes stale as the timetable changes, and that is safe."""

    def __init__(self, blocks: Blocks, seating: Seating) -> None:
        self.blocks = blocks
        self.seating = seating
        self.pieces = blocks.pieces
        self.rules = blocks.editor.rules
        self.subjects = np.zeros(self.rules.subjects, np.int64)
        self.count = 0
        self.times = np.zeros(self.pieces.times, np.int64)

    def collect(self, state: State, level: int) -> None:
        """List the subjects that have a hard cost, or those that have a soft one."""
        count = 0
        for subject in range(self.rules.subjects):
            if state.costs[np.uint64(level), np.uint64(subject)]:
                self.subjects[np.uint64(count)] = subject
                count += 1
        self.count = count
        self.blocks.editor.ledger.meter.add(1 + self.rules.subjects // 16)

    def collect_either(self, state: State, rng: Rng) -> None:
        """List the hard defects or the soft ones, at random if there are both."""
        is_hard = state.totals[HARD] > 0 and (state.totals[SOFT] == 0 or rng.random() < 0.7)
        self.collect(state, HARD if is_hard else SOFT)

    def draw(self, rng: Rng) -> int:
        """Return a random subject of a list that is not empty."""
        return self.subjects[rng.integers(self.count)]

    def culprit(self, state: State, subject: int, rng: Rng) -> int:
        """Return a piece whose change might lower a subject's cost, or NONE."""
        family, members = self.rules.family[subject], self.rules.members
        if family == Family.RESOURCE:
            return self._attendee(state, subject, rng)
        if members.size(subject) == 0:
            return NONE
        if family == Family.SLOTS:
            seat = self.culprit_seat(state, subject, rng)
            return NONE if seat == NONE else self.pieces.piece_of[seat]
        event = members.draw(subject, rng)
        for piece in self.pieces.of_event(event):
            if state.duration[piece] and state.start[piece] == NONE and rng.random() < 0.8:
                return piece
        return self.blocks.sibling(state, event, rng)

    def culprit_seat(self, state: State, subject: int, rng: Rng) -> int:
        """Return a seat of a subject that is made of slots, an empty one by choice, or NONE."""
        slot, seats = self.rules.members.draw(subject, rng), self.pieces.seats_of_slot
        chosen = NONE
        if slot >= 0:
            offset = rng.integers(seats.size(slot))
            for index in range(seats.size(slot)):
                seat = round_robin(seats, slot, offset + index)
                is_used = state.duration[self.pieces.piece_of[seat]] > 0
                if is_used and (chosen == NONE or state.holder[seat] == NONE):
                    chosen = seat
        return chosen

    def _attendee(self, state: State, resource: int, rng: Rng) -> int:
        time = self._telling_time(state, resource, rng)
        if time == NONE:
            return NONE
        if state.attendance(resource, time) == 1:
            return state.occupant(resource, time)
        wanted, attended = rng.integers(state.attendance(resource, time)), self.pieces.attended
        for place in attended.places(resource):
            wanted -= state.covers(attended.at(place), time)
            if wanted < 0:
                return attended.at(place)
        self.blocks.editor.ledger.meter.add(len(state.holder) // 32)
        for seat in range(len(state.holder)):
            if state.holder[np.uint64(seat)] == resource:
                wanted -= state.covers(self.pieces.piece_of[seat], time)
                if wanted < 0:
                    return self.pieces.piece_of[seat]
        return NONE

    def _telling_time(self, state: State, resource: int, rng: Rng) -> int:
        """Return a time of a clash or of unavailability, or else any busy time, or NONE."""
        count, has_fault = 0, False
        self.blocks.editor.ledger.meter.add(self.pieces.times // 8)
        for time in range(self.pieces.times):
            attendance = state.attendance(resource, time)
            if attendance == 0:
                continue
            is_fault = attendance > 1 and self.seating.plan.avoids_clashes[resource]
            is_fault |= has_bit(self.seating.plan.unavailable, resource, time)
            if is_fault and not has_fault:
                count, has_fault = 0, True
            if is_fault == has_fault:
                self.times[np.uint64(count)] = time
                count += 1
        return self.times[rng.integers(count)] if count else NONE
