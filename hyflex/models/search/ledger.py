"""The working state, and the trial of a move on it: `put`, `evaluate`, then `commit` or `undo`."""

import math

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.kit.index_set import IndexSet
from hyflex.models.costs import cost_of
from hyflex.models.decisions import LIST_SHIFT
from hyflex.models.kernels import AMOUNT, FACTOR, MARK, Bench, quotient
from hyflex.models.memory import Memory
from hyflex.models.search.accounts import Account, Groups
from hyflex.models.search.network import Network
from hyflex.models.search.variables import Kind, Variables
from hyflex.primitives import call_python, try_native

# The columns of the trial's changes.
DECISION, INDEX, OLD = range(3)
# Rough nanoseconds: for a trial, a changed variable, a case, and an element of a row that is read.
_TRIAL_WORK, _CHANGE_WORK, _CASE_WORK, _ELEMENT_WORK = 40, 5, 5, 2
_PLAIN_CASE_WORK = 4000
# A change in violation this small is the rounding of floats.
_NEGLIGIBLE = 1e-11


class Ledger(Compiled):
    """The working state, on which a move is tried and then committed or undone.

    Only the cases that have read something changed are evaluated, and nothing is stored for them
    until the move is committed.

    Attributes
    ----------
    soft_change, violation_change, penalty_change
        What the trial does to the weighted soft terms, to the hard ones, and to the penalty that
        the search charges for those.
    is_barred
        Whether the trial breaks a pin, or takes a value that is not allowed.
    unsaved
        The variables that committed moves have changed since a slot was last in step.
    """

    def __init__(self, memory: Memory, bench: Bench, *, is_plain: bool) -> None:
        outline = memory.outline
        bench.records[:, FACTOR] = 1
        self.bench, self.network = bench, Network(outline, bench)
        self.groups = Groups(memory, self.network)
        self.decisions = tuple(
            Variables(number, memory) for number in range(len(outline.decisions))
        )
        self.accounts = tuple(Account(number, memory) for number in range(len(outline.terms)))
        self.values = memory.values
        self.changes = np.zeros((outline.variable_count + 1, 3), np.int64)
        self.changed = 0
        self.is_barred = False
        self.soft_change = self.violation_change = self.penalty_change = 0.0
        self.broken = IndexSet(outline.case_count)
        self.unsaved = IndexSet(outline.variable_count)
        self.trials = self.work = 0
        self.case_work = _PLAIN_CASE_WORK if is_plain else _CASE_WORK
        # The `id` of the Python function that raises a failed kernel's error.
        self.explain_failure = 0

    def evaluate_all(self) -> None:
        """Evaluate every case for the first time."""
        for account in self.accounts:
            for case in range(account.start, account.stop):
                self.bench.queue[case] = case
                self.bench.words[case, MARK] = self.network.trial
            self.network.ends[account.number] = account.stop
        self._run_queues()
        self.commit()

    @compiled(inline=True)
    def put(self, decision: Variables, index: int, value: int) -> None:
        """Add a change to the trial. A move puts each variable at most once."""
        old = decision.value(index)
        if old == value:
            return
        if decision.is_restricted and not decision.allows(index, value):
            self.is_barred = True
        change = self.changes[np.uint64(self.changed)]
        change[DECISION], change[INDEX], change[OLD] = decision.number, index, old
        self.changed += 1
        decision.write(index, old, value)

    @compiled(inline=False)
    def evaluate(self) -> bool:
        """Work out the trial's changes in cost. One that is empty or barred is undone instead."""
        self.trials += 1
        self.work += _TRIAL_WORK + _CHANGE_WORK * self.changed
        if self.changed == 0 or self.is_barred:
            self.undo()
            return False
        self.network.trial += np.uint64(1)
        for number in range(self.changed):
            change = self.changes[np.uint64(number)]
            self._wake(self.decisions[np.uint64(change[DECISION])], change[INDEX], change[OLD])
        self._run_queues()
        return True

    @compiled(inline=True)
    def _wake(self, decision: Variables, index: int, old: int) -> None:
        network, new = self.network, decision.value(index)
        if decision.kind != Kind.LISTS or old >> LIST_SHIFT != new >> LIST_SHIFT:
            network.wake(decision.first + index)
        if decision.kind == Kind.LISTS:
            for number in (old >> LIST_SHIFT, new >> LIST_SHIFT):
                if number >= 0:
                    network.wake(decision.first_row + number)
            return
        network.wake(decision.whole)
        if decision.has_rows:
            is_order = decision.kind == Kind.ORDER
            row = new if is_order else quotient(index, decision.width)
            network.wake(decision.first_row + row)

    @compiled(inline=True)
    def _run_queues(self) -> None:
        bench = self.bench
        soft = violation = penalty = 0.0
        for number in range(len(self.accounts)):
            account, end = self.accounts[np.uint64(number)], self._end(number)
            if end == account.start:
                continue
            self._run(account, account.start, end)
            account.change = bench.change
            if account.is_read:
                self.groups.add_trial(account, end, 1.0)
            elif account.is_hard:
                violation += bench.change
                penalty += account.weight * bench.weighted_change
            else:
                soft += account.weight * bench.change
        self.soft_change, self.violation_change, self.penalty_change = soft, violation, penalty
        self.work += _ELEMENT_WORK * bench.reads.elements
        bench.reads.elements = 0

    @compiled(inline=True)
    def _end(self, term: int) -> int:
        return np.int64(self.network.ends[np.uint64(term)])  # type: ignore[return-value]

    @compiled(inline=True)
    def _run(self, account: Account, start: int, stop: int) -> None:
        self.work += self.case_work * (stop - start)
        if not account.function:
            self._run_in_python(account, start, stop)
        elif not (
            try_native(account.function, account.kernel, start, stop)
            and math.isfinite(self.bench.change)
        ):
            self._fail(account, start, stop)

    @compiled(inline=False)
    def _run_in_python(self, account: Account, start: int, stop: int) -> None:
        call_python(account.kernel, start, stop)

    @compiled(inline=False)
    def _fail(self, account: Account, start: int, stop: int) -> None:
        call_python(self.explain_failure, account.number, start, stop)

    @compiled(inline=False)
    def undo(self) -> None:
        """Drop the trial."""
        for number in range(len(self.accounts)):
            account = self.accounts[np.uint64(number)]
            if account.is_added:
                self.groups.add_trial(account, self._end(number), -1.0)
            self.network.ends[np.uint64(number)] = account.start
        while self.changed:
            self.changed -= 1
            change = self.changes[np.uint64(self.changed)]
            decision = self.decisions[np.uint64(change[DECISION])]
            decision.write(change[INDEX], decision.value(change[INDEX]), change[OLD])
        self.bench.moved_count, self.is_barred = 0, False

    @compiled(inline=False)
    def commit(self) -> None:
        """Make the evaluated trial the state."""
        for account in self.accounts:
            end = self._end(account.number)
            if end > account.start:
                self._store(account, end)
                self.network.ends[account.number] = account.start
        if self.bench.moved_count:
            self._rewire()
        for number in range(self.changed):
            change = self.changes[np.uint64(number)]
            decision, index = self.decisions[change[DECISION]], change[INDEX]
            self.unsaved.add(decision.first + index)
            decision.note_change(index, change[OLD], self.trials)
        self.changed = 0

    @compiled(inline=True)
    def _store(self, account: Account, end: int) -> None:
        bench, network = self.bench, self.network
        if not account.is_read:
            account.tally(bench, end)
            account.high, account.low = account.next_high, account.next_low
        for place in range(account.start, end):
            case, amount = bench.queue[np.uint64(place)], bench.amounts[np.uint64(place)]
            if account.is_hard and (amount > 0) != (bench.records[case, AMOUNT] > 0):
                self._note_breach(account, case, amount > 0)
            elif account.is_read and bench.groups[place] != network.group_of[case]:
                network.regroup(case, bench.groups[place])
            bench.records[case, AMOUNT] = amount
        account.is_added = False
        self.work += 2 * (end - account.start)

    def _note_breach(self, account: Account, case: int, is_broken: bool) -> None:
        if is_broken:
            self.broken.add_absent(case)
        else:
            self.broken.remove_present(case)
        account.broken += 1 if is_broken else -1

    @compiled(inline=False)
    def _rewire(self) -> None:
        """Evaluate the cases that now read other things once more, to list those."""
        bench, spare = self.bench, len(self.bench.queue) - 1
        count, number = bench.moved_count, 0
        bench.reads.is_listing = True
        for place in range(count):
            case = bench.queue[spare] = bench.moved[place]
            while case >= self.accounts[number].stop:
                number += 1
            bench.moved_count = count
            self._run(self.accounts[number], spare, spare + 1)
            self.network.rewire(number, case)
        bench.reads.is_listing, bench.moved_count = False, 0

    def cost(self) -> float:
        """Return the true cost, with the evaluated trial if there is one."""
        soft = violation = 0.0
        for account in self.accounts:
            if account.is_read:
                continue
            total, end = account.high, self._end(account.number)
            if end > account.start:
                account.tally(self.bench, end)
                total = account.next_high
            if account.is_hard:
                violation += total
            else:
                soft += account.weight * total
        return cost_of(soft, violation)

    @compiled(inline=True)
    def change(self) -> float:
        """Return what the trial adds to the cost with penalties, which the search goes by."""
        return self.soft_change + self.penalty_change

    @compiled(inline=True)
    def improves(self) -> bool:
        """Tell whether the trial lowers the true cost."""
        if abs(self.violation_change) > _NEGLIGIBLE:
            return self.violation_change < 0
        return self.soft_change < 0

    def age(self) -> float:
        """Return how long the trial's first variable has stood still, in moves a variable."""
        decision = self.decisions[self.changes[0, DECISION]]
        return (self.trials - decision.changed_at[self.changes[0, INDEX]]) / decision.size

    def decision_of(self, variable: int) -> Variables:
        """Return the decision that a variable of the whole model belongs to."""
        number = 0
        while variable >= self.decisions[number].first + self.decisions[number].size:
            number += 1
        return self.decisions[number]

    def put_anywhere(self, variable: int, value: int) -> None:
        """Put a variable that is counted in the whole model."""
        decision = self.decision_of(variable)
        self.put(decision, variable - decision.first, value)

    def settle(self) -> None:
        """Commit the trial, whatever it costs."""
        if self.evaluate():
            self.commit()
