"""Kempe chains: the exams of two periods that are linked by students, and so must swap as one."""

import numpy as np

from domains.exam_timetabling.solution import WORD_BITS, Conflicts, Timetable, weighted_sum
from hyflex import Compiled, compiled
from hyflex.arrays import trailing_zeros


class Chains(Compiled):
    """Splits two periods into their chains. Swapping a chain neither makes nor mends a clash."""

    def __init__(self, conflicts: Conflicts) -> None:
        self.conflicts = conflicts
        self.first = self.second = 0
        self.left = np.zeros(conflicts.sets.shape[1], np.int64)
        self.exams = np.zeros(conflicts.exams, np.int64)
        self.size = 0
        # What going from the first period to the second adds, for a student's exam in each other.
        self.shift = np.zeros(conflicts.periods, np.int32)

    def open(self, timetable: Timetable, first: int, second: int) -> None:
        self.first, self.second = first, second
        for word in range(len(self.left)):
            self.left[word] = timetable.members[first, word] | timetable.members[second, word]
        closeness = self.conflicts.closeness
        for period in range(len(self.shift)):
            self.shift[period] = closeness[second, period] - closeness[first, period]
        # Within a chain, exams stay as far apart as they were.
        self.shift[first] = self.shift[second] = 0

    @compiled(inline=True)
    def take_next(self) -> bool:
        """Gather a chain that has not been taken since `open`, if one is left."""
        for word in range(len(self.left)):
            if self.left[word]:
                self.take(word * WORD_BITS + trailing_zeros(self.left[word]))
                return True
        return False

    @compiled(inline=True)
    def take(self, exam: int) -> None:
        """Gather an exam's chain."""
        left, exams = self.left, self.exams
        left[exam // WORD_BITS] ^= 1 << exam % WORD_BITS
        exams[0], size, visited = exam, 1, 0
        while visited < size:
            neighbours = self.conflicts.sets[exams[visited]]
            visited += 1
            if not _meet(neighbours, left):
                continue
            for word in range(len(left)):
                found = neighbours[word] & left[word]
                left[word] ^= found
                while found:
                    exams[size] = word * WORD_BITS + trailing_zeros(found)
                    found, size = found & (found - 1), size + 1
        self.size = size

    @compiled(inline=True)
    def change(self, timetable: Timetable) -> int:
        """Return what swapping the gathered chain would add to the penalty."""
        soft, students = 0, 0
        for index in range(self.size):
            exam = self.exams[index]
            direction = 1 if timetable.periods[exam] == self.first else -1
            soft += direction * weighted_sum(timetable.shared[exam], self.shift)
            students += direction * self.conflicts.sizes[exam]
        seats = timetable.seats_lost(self.second, students)
        seats += timetable.seats_lost(self.first, -students)
        return soft + self.conflicts.seat_weight * seats

    def swap(self, timetable: Timetable) -> None:
        for index in range(self.size):
            exam = self.exams[index]
            timetable.move(exam, self.first + self.second - timetable.periods[exam])


@compiled(inline=True)
def _meet(first: np.ndarray, second: np.ndarray) -> bool:
    common = 0
    for word in range(len(first)):
        common |= first[word] & second[word]
    return common != 0
