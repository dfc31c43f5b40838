"""The fixed room that a timetable takes, and the timetable itself.

An event of duration D has D *pieces*. Each is a sub-event, or is unused and has duration 0, so
splitting never allocates. A piece has a *seat* for each open slot of its event.
"""

import numpy as np

from domains.school_timetabling.instance import NONE, Instance
from domains.school_timetabling.state.masks import masks, offsets
from hyflex import Constant, Solution, compiled
from hyflex.kit import RaggedLists

# Workloads are whole multiples of 1 / this, so sums cannot drift. Durations up to 16 divide it.
WORKLOAD_UNIT = 720_720_000
# A cell of `load` holds the number of its pieces above this bit, and the sum of their numbers
# below. So a cell with one piece says which.
LOAD_SHIFT = 40
ONE = 1 << LOAD_SHIFT

HARD, SOFT = 0, 1


class Pieces(Constant):
    """Which pieces, seats and preassigned resources belong to which event."""

    def __init__(self, instance: Instance) -> None:
        events = instance.events
        self.times = len(instance.times)
        self.resources = len(instance.resources)
        durations = [event.duration for event in events]
        self.first_piece = offsets(durations)
        self.event_of = np.repeat(np.arange(len(events)), durations)
        self.count = len(self.event_of)
        self.fixed = RaggedLists(
            [slot.resource for slot in event.slots if slot.resource != NONE] for event in events
        )
        self.fixed_workload = np.zeros(self.resources, np.int64)
        # Open slots are numbered across the instance: (event, place in its slots) -> number.
        self.open_slots: dict[tuple[int, int], int] = {}
        attended: list[list[int]] = [[] for _ in instance.resources]
        shares: list[int] = []
        for number, event in enumerate(events):
            for place, slot in enumerate(event.slots):
                if slot.resource == NONE:
                    self.open_slots[number, place] = len(shares)
                    shares.append(slot.workload * WORKLOAD_UNIT // event.duration)
                else:
                    self.fixed_workload[slot.resource] += slot.workload * WORKLOAD_UNIT
                    attended[slot.resource] += self.of_event(number)
        self.attended = RaggedLists(attended)
        self.workload_per_time = np.array(shares, np.int64)
        self._number_seats(len(events))

    def _number_seats(self, events: int) -> None:
        slots_of: list[list[int]] = [[] for _ in range(events)]
        for (event, _), slot in self.open_slots.items():
            slots_of[event].append(slot)
        seats = RaggedLists(slots_of[event] for event in self.event_of)
        self.first_seat, self.slot_of = seats.starts.astype(np.int64), seats.items
        self.piece_of = np.repeat(np.arange(self.count), np.diff(self.first_seat))
        seats_of_slot: list[list[int]] = [[] for _ in self.open_slots]
        for seat, slot in enumerate(self.slot_of):
            seats_of_slot[slot].append(seat)
        self.seats_of_slot = RaggedLists(seats_of_slot)

    @compiled(inline=True)
    def of_event(self, event: int) -> range:
        """Return an event's pieces, used or not."""
        return range(self.first_piece[np.uint64(event)], self.first_piece[np.uint64(event + 1)])

    @compiled(inline=True)
    def seats(self, piece: int) -> range:
        """Return a piece's seats."""
        return range(self.first_seat[np.uint64(piece)], self.first_seat[np.uint64(piece + 1)])


class State(Solution):
    """A timetable. `start`, `duration` and `holder` define it, and the rest follows from them."""

    def __init__(self, pieces: Pieces, subjects: int) -> None:
        self.start = np.full(pieces.count, NONE, np.int32)
        self.duration = np.zeros(pieces.count, np.int32)
        self.holder = np.full(len(pieces.piece_of), NONE, np.int32)
        self.load = np.zeros((pieces.resources, pieces.times), np.int64)
        self.busy = masks([()] * pieces.resources, pieces.times)
        self.clashes = np.zeros(pieces.resources, np.int32)
        self.workload = pieces.fixed_workload.copy()
        self.costs = np.zeros((2, subjects), np.int64)
        self.totals = np.zeros(2, np.int64)

    @compiled(inline=True)
    def occupy(self, resource: int, piece: int, start: int, duration: int) -> None:
        """Enter a piece in a resource's timetable."""
        row = np.uint64(resource)
        for time in range(start, start + duration if start != NONE else start):
            before = self.load[row, np.uint64(time)]
            self.load[row, np.uint64(time)] = before + ONE + piece
            if before == 0:
                self.busy[row, np.uint64(time >> 6)] ^= 1 << (time & 63)
            else:
                self.clashes[row] += 1

    @compiled(inline=True)
    def vacate(self, resource: int, piece: int, start: int, duration: int) -> None:
        """Take a piece out of a resource's timetable."""
        row = np.uint64(resource)
        for time in range(start, start + duration if start != NONE else start):
            after = self.load[row, np.uint64(time)] - ONE - piece
            self.load[row, np.uint64(time)] = after
            if after == 0:
                self.busy[row, np.uint64(time >> 6)] ^= 1 << (time & 63)
            else:
                self.clashes[row] -= 1

    @compiled(inline=True)
    def attendance(self, resource: int, time: int) -> int:
        """Return the number of slots that a resource fills at a time."""
        return self.load[np.uint64(resource), np.uint64(time)] >> LOAD_SHIFT

    @compiled(inline=True)
    def occupant(self, resource: int, time: int) -> int:
        """Return the only piece that a resource attends at a time, or NONE."""
        cell = self.load[np.uint64(resource), np.uint64(time)]
        return cell - ONE if cell >> LOAD_SHIFT == 1 else NONE

    @compiled(inline=True)
    def covers(self, piece: int, time: int) -> bool:
        """Tell whether a piece is running at a time."""
        start = self.start[np.uint64(piece)]
        return start != NONE and start <= time < start + self.duration[np.uint64(piece)]
