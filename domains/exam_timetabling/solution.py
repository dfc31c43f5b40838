"""The conflict graph, and a timetable with the tables that cost a move without a search."""

import numpy as np
from scipy import sparse

from domains.exam_timetabling.instance import Instance
from hyflex import Constant, Solution, compiled
from hyflex.kit import RaggedLists

UNPLACED = -1
# Sets of exams are words of this many bits.
WORD_BITS = 64


class Conflicts(Constant):
    """Which exams share students, as lists and as sets, and what their closeness costs."""

    def __init__(self, instance: Instance) -> None:
        sits = instance.enrolments.sits
        upper = sparse.triu(sits.T @ sits, 1)
        shared = (upper + upper.T).tocsr()
        self.exams, self.periods = instance.exams, instance.periods
        self.neighbours = RaggedLists.from_lengths(
            np.diff(shared.indptr), shared.indices.astype(np.uint32)
        )
        # For each place in `neighbours`.
        self.students = shared.data.astype(np.int32)
        self.sets = np.zeros((self.exams, -(-self.exams // WORD_BITS)), np.int64)
        rows, columns = (each.astype(np.int64) for each in shared.nonzero())
        np.bitwise_or.at(self.sets, (rows, columns // WORD_BITS), 1 << columns % WORD_BITS)
        self.sizes = instance.enrolments.sizes.astype(np.int64)
        self.closeness = instance.closeness().astype(np.int32)
        self.seats, self.seat_weight = instance.seats, instance.seat_weight
        self.clash_weight = instance.clash_weight

    @compiled(inline=True)
    def degree(self, exam: int) -> int:
        return self.neighbours.size(exam)

    @compiled(inline=True)
    def between(self, exam: int, other: int) -> int:
        """Return the number of students that two exams share."""
        if self.sets[exam, other // WORD_BITS] >> other % WORD_BITS & 1:
            for edge in self.neighbours.places(exam):
                if self.neighbours.at(edge) == other:
                    return self.students[np.uint64(edge)]
        return 0


class Timetable(Solution):
    """Each exam's period. `shared[exam, period]` counts its students' other exams in a period."""

    def __init__(self, conflicts: Conflicts) -> None:
        self.conflicts = conflicts
        self.periods = np.full(conflicts.exams, UNPLACED, np.int32)
        self.shared = np.zeros((conflicts.exams, conflicts.periods), np.int32)
        self.members = np.zeros((conflicts.periods, conflicts.sets.shape[1]), np.int64)
        self.taken = np.zeros(conflicts.periods, np.int64)
        self.clashes = 0
        self.missing_seats = 0
        self.soft = 0

    @compiled(inline=True)
    def hard(self) -> int:
        conflicts = self.conflicts
        return conflicts.clash_weight * self.clashes + conflicts.seat_weight * self.missing_seats

    @compiled(inline=True)
    def penalty(self) -> int:
        return self.hard() + self.soft

    @compiled(inline=True)
    def soft_at(self, exam: int, period: int) -> int:
        """Return what an exam's closeness to the others would cost in a period."""
        return weighted_sum(self.shared[exam], self.conflicts.closeness[period])

    @compiled(inline=True)
    def seats_lost(self, period: int, students: int) -> int:
        """Return how many more seats a period would lack with more students, or with fewer."""
        over = self.taken[period] - self.conflicts.seats
        return max(over + students, 0) - max(over, 0)

    @compiled(inline=True)
    def hard_change(self, exam: int, period: int) -> int:
        """Return what moving an exam to another period would add to the hard penalty."""
        conflicts, old, size = self.conflicts, self.periods[exam], self.conflicts.sizes[exam]
        clashes = self.shared[exam, period] - self.shared[exam, old]
        seats = self.seats_lost(period, size) + self.seats_lost(old, -size)
        return conflicts.clash_weight * clashes + conflicts.seat_weight * seats

    def change(self, exam: int, period: int) -> int:
        """Return what moving an exam to another period would add to the penalty."""
        soft = self.soft_at(exam, period) - self.soft_at(exam, self.periods[exam])
        return soft + self.hard_change(exam, period)

    def place(self, exam: int, period: int) -> None:
        """Give a period to an exam that has none."""
        conflicts = self.conflicts
        self._account(exam, period, 1)
        self.periods[exam] = period
        for edge in conflicts.neighbours.places(exam):
            self.shared[conflicts.neighbours.at(edge), period] += conflicts.students[
                np.uint64(edge)
            ]

    def move(self, exam: int, period: int) -> None:
        conflicts, old = self.conflicts, self.periods[exam]
        if period == old:
            return
        self._account(exam, old, -1)
        self._account(exam, period, 1)
        self.periods[exam] = period
        for edge in conflicts.neighbours.places(exam):
            neighbour, students = conflicts.neighbours.at(edge), conflicts.students[np.uint64(edge)]
            self.shared[neighbour, old] -= students
            self.shared[neighbour, period] += students

    def refresh(self) -> None:
        """Fill the tables of a blank timetable that has been given its periods."""
        for exam in range(len(self.periods)):
            self.place(exam, self.periods[exam])

    @compiled(inline=True)
    def _account(self, exam: int, period: int, sign: int) -> None:
        students = sign * self.conflicts.sizes[exam]
        self.clashes += sign * self.shared[exam, period]
        self.soft += sign * self.soft_at(exam, period)
        self.missing_seats += self.seats_lost(period, students)
        self.taken[period] += students
        self.members[period, exam // WORD_BITS] ^= 1 << exam % WORD_BITS


@compiled(inline=True)
def weighted_sum(counts: np.ndarray, weights: np.ndarray) -> int:
    total = 0
    for index in range(len(counts)):
        total += counts[index] * weights[index]
    return total
