"""The running sum of each term, and the sums of the totals' groups."""

from typing import Any

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.models.costs import add_exactly
from hyflex.models.kernels import AMOUNT, NO_GROUP, quotient
from hyflex.models.memory import Memory
from hyflex.models.search.network import Network
from hyflex.models.terms import Role

_HIGH, _LOW = range(2)


class Account(Compiled):
    """One term. The backend fills in its kernel.

    Attributes
    ----------
    weight
        That of a soft term, or what the search now charges for a unit of a hard one.
    high, low
        The committed sum, in two parts. `next_high` and `next_low` include the open trial.
    """

    def __init__(self, number: int, memory: Memory) -> None:
        outline = memory.outline.terms[number]
        self.number, self.start, self.stop = number, outline.cases.start, outline.cases.stop
        self.is_read, self.is_hard = outline.term.is_read, outline.term.role is Role.HARD
        self.is_whole = memory.is_whole[outline.name]
        self.weight = float(outline.term.weight)
        self.function = self.kernel = 0
        self.high = self.low = self.next_high = self.next_low = self.change = 0.0
        self.broken = 0
        self.is_added = False
        watches = outline.watches
        self.first_group, self.first_watch = outline.groups.start, watches.cells
        self.first_row, self.whole = watches.rows, watches.whole
        rows = watches.whole - watches.rows
        self.width = (outline.groups.stop - outline.groups.start) // rows if rows else 0

    @compiled(inline=True)
    def tally(self, bench: Any, end: int) -> None:
        """Work out the sum with the open trial. Floats are added one by one, so none is lost."""
        high, low = self.high, self.low
        if self.is_whole and abs(high) + abs(self.change) < 2.0**52 and low == 0:
            high += self.change
        else:
            for place in range(self.start, end):
                high, low = add_exactly(high, low, bench.amounts[place])
                high, low = add_exactly(high, low, -bench.records[bench.queue[place], AMOUNT])
        self.next_high, self.next_low = high, low


class Groups(Compiled):
    """The groups' exact sums, and the arrays in which terms read them."""

    def __init__(self, memory: Memory, network: Network) -> None:
        self.network = network
        self.sums = np.zeros((memory.outline.group_count, 2))
        self.reals, self.wholes = memory.reals, memory.wholes

    @compiled(inline=True)
    def add_trial(self, account: Account, end: int, sign: float) -> None:
        """Move the queued cases' amounts to their new groups; or, with the sign -1, back again."""
        bench, group_of = self.network.bench, self.network.group_of
        for place in range(account.start, end):
            case = bench.queue[np.uint64(place)]
            self._add(account, group_of[case], -sign * bench.records[case, AMOUNT])
            self._add(
                account, bench.groups[np.uint64(place)], sign * bench.amounts[np.uint64(place)]
            )
        for place in range(account.start, end):
            self._publish(account, group_of[bench.queue[np.uint64(place)]], sign > 0)
            self._publish(account, bench.groups[np.uint64(place)], sign > 0)
        account.is_added = sign > 0

    @compiled(inline=True)
    def _add(self, account: Account, group: int, amount: float) -> None:
        if group == NO_GROUP:
            return
        pair = self.sums[np.uint64(group)]
        if account.is_whole:
            pair[_HIGH] += amount
        else:
            pair[_HIGH], pair[_LOW] = add_exactly(pair[_HIGH], pair[_LOW], amount)

    @compiled(inline=True)
    def _publish(self, account: Account, group: int, wakes: bool) -> None:
        if group == NO_GROUP or self.reals[np.uint64(group)] == self.sums[np.uint64(group), _HIGH]:
            return
        value = self.reals[np.uint64(group)] = self.sums[np.uint64(group), _HIGH]
        if account.is_whole:
            self.wholes[np.uint64(group)] = int(value)
        if wakes:
            self._wake(account, group - account.first_group)

    @compiled(inline=True)
    def _wake(self, account: Account, group: int) -> None:
        self.network.wake(account.first_watch + group)
        self.network.wake(account.whole)
        if account.width:
            self.network.wake(account.first_row + quotient(group, account.width))
