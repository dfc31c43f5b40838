"""Filling open slots: augmenting paths for single seats, and exchanges for tied ones."""

import numpy as np

from domains.school_timetabling.instance import NONE
from domains.school_timetabling.planning.resources import ResourcePlan
from domains.school_timetabling.state.editor import Editor
from domains.school_timetabling.state.masks import has_bit, round_robin
from domains.school_timetabling.state.pieces import ONE, State
from hyflex import Compiled, Rng, compiled

_MOST_SEATS_SEARCHED = 12
_MOST_RIVALS = 3
# What blocks a resource, where it is not one piece or NONE.
_IMMOVABLE = -2


class Seating(Compiled):
    """Moves that change the holders of seats, and no times."""

    def __init__(self, editor: Editor, plan: ResourcePlan) -> None:
        self.editor = editor
        self.pieces = editor.pieces
        self.plan = plan
        self.queue = np.zeros(_MOST_SEATS_SEARCHED, np.int64)
        self.parents = np.zeros(_MOST_SEATS_SEARCHED, np.int64)
        self.visited = np.zeros(self.pieces.resources, np.int64)
        self.visit = 0

    @compiled(inline=True)
    def is_tied(self, seat: int) -> bool:
        """Tell whether a seat should have the same holder as some others."""
        return self.plan.tied_seats.size(self.pieces.slot_of[np.uint64(seat)]) > 0

    @compiled(inline=True)
    def mend(self, state: State, piece: int, rng: Rng) -> None:
        """Find new holders for a piece's untied seats that are empty or whose holder is taken."""
        for seat in self.pieces.seats(piece):
            if not self.is_tied(seat) and self.is_troubled(state, seat):
                self.augment(state, seat, rng)

    def is_troubled(self, state: State, seat: int) -> bool:
        """Tell whether a seat lacks a holder, or has one that is not free at its times."""
        piece, holder = self.pieces.piece_of[seat], state.holder[seat]
        if holder == NONE:
            return self.plan.is_wanted[self.pieces.slot_of[seat]] and state.duration[piece] > 0
        start = state.start[piece]
        for time in range(start, start + state.duration[piece] if start != NONE else start):
            if state.attendance(holder, time) > 1 and self.plan.avoids_clashes[holder]:
                return True
            if has_bit(self.plan.unavailable, holder, time):
                return True
        return False

    def augment(self, state: State, seat: int, rng: Rng) -> bool:
        """Give a seat a free holder, if need be by passing others along a shortest path."""
        candidates = self.plan.candidates
        self.visit += 1
        self.queue[0], self.parents[0], head, size = seat, NONE, 0, 1
        if state.holder[seat] != NONE:
            self.visited[state.holder[seat]] = self.visit
        while head < size:
            seat = self.queue[head]
            slot, piece = self.pieces.slot_of[seat], self.pieces.piece_of[seat]
            offset = rng.integers(max(1, candidates.size(slot)))
            self.editor.ledger.meter.add(1 + candidates.size(slot) // 4)
            for index in range(candidates.size(slot)):
                resource = round_robin(candidates, slot, offset + index)
                if self.visited[resource] == self.visit:
                    continue
                blocker = self._blocker(state, resource, piece)
                if blocker == NONE and self._can_take(state, resource, self._workload(state, seat)):
                    self._pass_along(state, head, resource)
                    return True
                if blocker >= 0 and size < _MOST_SEATS_SEARCHED:
                    self.visited[resource] = self.visit
                    rival = self.seat_held(state, blocker, resource)
                    if rival != NONE and not self.is_tied(rival):
                        self.queue[size], self.parents[size] = rival, head
                        size += 1
            head += 1
        return False

    def _pass_along(self, state: State, index: int, resource: int) -> None:
        while index != NONE:
            released = state.holder[self.queue[index]]
            self.editor.assign(state, self.queue[index], resource)
            resource, index = released, self.parents[index]

    def exchange(self, state: State, seat: int, resource: int, with_ties: bool, rng: Rng) -> None:
        """Give a seat a resource, and find other holders for the seats that it has to leave."""
        released = state.holder[seat]
        self.give(state, seat, resource, with_ties)
        for _ in range(_MOST_RIVALS if resource != NONE else 0):
            rival = self._rival(state, seat, resource, with_ties, rng)
            if rival == NONE:
                return
            if not self.is_tied(rival) and self.augment(state, rival, rng):
                continue
            successor = self.free_holder(state, rival, with_ties, rng)
            suits = released != NONE and self.suits(released, rival)
            if successor == NONE and suits and rng.random() < 0.8:
                successor = released
            self.give(state, rival, successor, with_ties)

    def give(self, state: State, seat: int, resource: int, with_ties: bool) -> None:
        """Put a resource in a seat and, `with_ties`, in the tied seats that it suits."""
        self.editor.assign(state, seat, resource)
        tied = self.plan.tied_seats
        for place in tied.places(self.pieces.slot_of[seat]) if with_ties else range(0):
            other = tied.at(place)
            is_used = state.duration[self.pieces.piece_of[other]] > 0
            if is_used and (resource == NONE or self.suits(resource, other)):
                self.editor.assign(state, other, resource)

    def free_holder(self, state: State, seat: int, with_ties: bool, rng: Rng) -> int:
        """Return a random resource that has the time and workload left for a seat, or NONE."""
        candidates, slot = self.plan.candidates, self.pieces.slot_of[seat]
        offset = rng.integers(max(1, candidates.size(slot)))
        self.editor.ledger.meter.add(1 + candidates.size(slot) // 2)
        for index in range(candidates.size(slot)):
            resource = round_robin(candidates, slot, offset + index)
            if resource != state.holder[seat] and self._is_free(state, resource, seat, with_ties):
                return resource
        return NONE

    @compiled(inline=True)
    def suits(self, resource: int, seat: int) -> bool:
        """Tell whether a resource is a candidate for a seat."""
        return has_bit(self.plan.suits, self.pieces.slot_of[seat], resource)

    @compiled(inline=True)
    def seat_held(self, state: State, piece: int, resource: int) -> int:
        """Return a seat of a piece that a resource holds, or NONE."""
        for seat in self.pieces.seats(piece):
            if state.holder[np.uint64(seat)] == resource:
                return seat
        return NONE

    def _is_free(self, state: State, resource: int, seat: int, with_ties: bool) -> bool:
        if self._is_blocked(state, resource, seat):
            return False
        tied, workload = self.plan.tied_seats, self._workload(state, seat)
        for place in tied.places(self.pieces.slot_of[seat]) if with_ties else range(0):
            other = tied.at(place)
            if other != seat and state.holder[other] != resource:
                if self._is_blocked(state, resource, other):
                    return False
                workload += self._workload(state, other)
        return self._can_take(state, resource, workload)

    def _is_blocked(self, state: State, resource: int, seat: int) -> bool:
        return self._blocker(state, resource, self.pieces.piece_of[seat]) != NONE

    def _rival(self, state: State, seat: int, resource: int, with_ties: bool, rng: Rng) -> int:
        """Return a seat that the resource must leave in order to keep this one, or NONE."""
        rival, tied = self._clashing_seat(state, seat, resource), self.plan.tied_seats
        for place in tied.places(self.pieces.slot_of[seat]) if with_ties else range(0):
            if rival == NONE:
                rival = self._clashing_seat(state, tied.at(place), resource)
        if rival == NONE and not self._can_take(state, resource, 0):
            return self.random_seat_held(state, resource, rng)
        return rival

    def _clashing_seat(self, state: State, seat: int, resource: int) -> int:
        piece = self.pieces.piece_of[seat]
        start = state.start[piece]
        if start != NONE and state.holder[seat] == resource:
            for time in range(start, start + state.duration[piece]):
                if state.attendance(resource, time) == 2:
                    other = state.load[resource, time] - 2 * ONE - piece
                    return self.seat_held(state, other, resource)
        return NONE

    def random_seat_held(self, state: State, resource: int, rng: Rng) -> int:
        """Return a seat that a resource holds at a random time, or NONE."""
        times = self.pieces.times
        offset = rng.integers(max(1, times))
        for index in range(offset, offset + times):
            piece = state.occupant(resource, index if index < times else index - times)
            if piece != NONE and self.seat_held(state, piece, resource) != NONE:
                return self.seat_held(state, piece, resource)
        return NONE

    @compiled(inline=True)
    def _blocker(self, state: State, resource: int, piece: int) -> int:
        """Return the one piece that keeps a resource from attending this one."""
        start, blocker = state.start[np.uint64(piece)], NONE
        for time in range(start, start + state.duration[piece] if start != NONE else start):
            if has_bit(self.plan.unavailable, resource, time):
                return _IMMOVABLE
            if has_bit(state.busy, resource, time) and self.plan.avoids_clashes[resource]:
                occupant = state.occupant(resource, time)
                if occupant == NONE or (blocker != NONE and blocker != occupant):
                    return _IMMOVABLE
                blocker = occupant
        return blocker

    @compiled(inline=True)
    def _workload(self, state: State, seat: int) -> int:
        duration = state.duration[self.pieces.piece_of[seat]]
        return self.pieces.workload_per_time[self.pieces.slot_of[seat]] * duration

    @compiled(inline=True)
    def _can_take(self, state: State, resource: int, workload: int) -> bool:
        return state.workload[resource] + workload <= self.plan.most_workload[resource]
