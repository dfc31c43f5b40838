"""Bringing the one working state to a slot's solution, and back."""

import numpy as np

from hyflex.compiling import Compiled, Solution, compiled
from hyflex.kit.index_set import IndexSet
from hyflex.models.search.ledger import DECISION, INDEX, Ledger
from hyflex.primitives import multiply_high, wrapping_add, wrapping_multiply

_FIRST_MIXER, _SECOND_MIXER = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)


class Saved(Solution):
    """What a slot holds: the variables, a hash of them, and the cost."""

    def __init__(self, variables: int) -> None:
        self.values = np.zeros(variables, np.int64)
        self.stamp = np.uint64(0)
        self.cost = 0.0


@compiled(inline=True)
def _hash(variable: int, value: int) -> int:
    word = wrapping_add(wrapping_multiply(variable + 1, _FIRST_MIXER), value)
    word = wrapping_multiply(word ^ (word >> 31), _SECOND_MIXER)
    word ^= word >> 29
    return wrapping_multiply(word, _FIRST_MIXER) ^ np.uint64(multiply_high(word, _FIRST_MIXER))


class Keeper(Compiled):
    """Brings the working state to a slot's solution, and saves it there.

    A single move stays an open trial after its heuristic has returned. The next call's slot shows
    whether the method has kept it, and only then is it committed or undone.

    Attributes
    ----------
    stamp
        That of the slot from which the ledger differs only in its unsaved variables.
    unsettled
        The variables that have changed since a descent last looked at them.
    record
        The least cost that has been saved.
    """

    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.stamp = self.stamp_before = np.uint64(0)
        self.is_in_step = self.is_trial_open = False
        self.unsettled = IndexSet(len(ledger.values))
        self.record = np.inf

    @compiled(inline=True)
    def open(self, solution: Saved) -> None:
        """Make the working state that of a solution. Until `close`, it may go anywhere."""
        ledger = self.ledger
        if self.is_trial_open and solution.stamp == self.stamp:
            ledger.commit()
            ledger.unsaved.clear()
        elif self.is_trial_open or not self.is_in_step:
            ledger.undo()
            self.stamp = self.stamp_before
            self.unsettled.clear()
        is_in_step = self.is_in_step and solution.stamp == self.stamp
        self.is_in_step = self.is_trial_open = False
        if not is_in_step:
            self._load(solution)

    @compiled(inline=False)
    def _load(self, solution: Saved) -> None:
        ledger = self.ledger
        for decision in ledger.decisions:
            for index in range(decision.size):
                ledger.put(decision, index, solution.values[np.uint64(decision.first + index)])
        ledger.work += len(ledger.values)
        ledger.settle()
        ledger.unsaved.clear()
        self.unsettled.clear()
        self.stamp = solution.stamp

    def adopt(self, solution: Saved) -> None:
        """Open a blank solution, which is to get all of the working state, as it happens to be."""
        self.ledger.undo()
        self.is_in_step = self.is_trial_open = False
        for variable in range(len(solution.values)):
            self.ledger.unsaved.add(variable)

    @compiled(inline=False)
    def save(self, solution: Saved) -> None:
        """Write the working state to the solution. An open trial must be all that is unsaved."""
        ledger = self.ledger
        for place in range(ledger.unsaved.count):
            self._write(solution, ledger.unsaved.members[np.uint64(place)])
        ledger.unsaved.clear()
        self.stamp_before = solution.stamp
        for number in range(ledger.changed):
            change = ledger.changes[np.uint64(number)]
            self._write(
                solution, ledger.decisions[np.uint64(change[DECISION])].first + change[INDEX]
            )
        self.stamp, solution.cost = solution.stamp, ledger.cost()
        self.record = min(self.record, solution.cost)

    @compiled(inline=True)
    def _write(self, solution: Saved, variable: int) -> None:
        old, new = solution.values[np.uint64(variable)], self.ledger.values[np.uint64(variable)]
        if old != new:
            solution.values[np.uint64(variable)] = new
            solution.stamp ^= _hash(variable, old) ^ _hash(variable, new)
            self.unsettled.add(variable)

    @compiled(inline=False)
    def restore(self, solution: Saved) -> None:
        """Take the working state back to the solution."""
        ledger = self.ledger
        for place in range(ledger.unsaved.count):
            variable = ledger.unsaved.members[place]
            ledger.put_anywhere(variable, solution.values[variable])
        ledger.settle()
        ledger.unsaved.clear()

    def keep_if_better(self, solution: Saved) -> bool:
        """Save the working state if its true cost is no worse, and otherwise go back."""
        is_kept = self.ledger.cost() <= solution.cost
        if is_kept:
            self.save(solution)
        else:
            self.restore(solution)
        return is_kept

    @compiled(inline=True)
    def close(self) -> None:
        """End a heuristic, which has saved or restored."""
        self.is_in_step, self.is_trial_open = True, self.ledger.changed > 0

    def stamp_anew(self, solution: Saved) -> None:
        """Give a solution that Python has written its stamp. That of the blank one is 0."""
        solution.stamp = np.uint64(0)
        for variable in range(len(solution.values)):
            solution.stamp ^= _hash(variable, 0) ^ _hash(variable, solution.values[variable])
