"""Incremental costs: only the subjects that an edit has touched are costed again."""

import numpy as np

from domains.school_timetabling.state.event_costs import EventCosts
from domains.school_timetabling.state.masks import masks
from domains.school_timetabling.state.pieces import HARD, SOFT, Pieces, State
from domains.school_timetabling.state.resource_costs import resource_cost
from domains.school_timetabling.state.rules import Rules
from hyflex import Compiled, compiled
from hyflex.kit import Meter, RaggedLists

NO_LIMIT = 2**62
# Effort is counted in elementary steps.
_EFFORT_PER_MICROSECOND = 30


class Ledger(Compiled):
    """Knows which subjects' costs are out of date, prices the change, and books it."""

    def __init__(self, pieces: Pieces, rules: Rules) -> None:
        self.rules = rules
        self.resources = pieces.resources
        self.event_costs = EventCosts(pieces, rules)
        self.touched = np.zeros(rules.subjects, np.int64)
        self.count = 0
        self.stamps = np.zeros(rules.subjects, np.int64)
        self.stamp = 1
        self.is_sifted = False
        self.plain_weights = np.ones(rules.subjects, np.int64)
        # How each touched resource was before.
        self.old_busy = masks([()] * pieces.resources, pieces.times)
        self.old_clashes = np.zeros(pieces.resources, np.int64)
        self.old_workload = np.zeros(pieces.resources, np.int64)
        # Counts elementary steps, so that heuristics can measure their work without a clock.
        self.meter = Meter(_EFFORT_PER_MICROSECOND)

    @compiled(inline=True)
    def touch_resource(self, state: State, resource: int) -> None:
        """Take note of a resource, before it is changed."""
        row = np.uint64(resource)
        if self._touch(resource):
            self.old_busy[row, 0] = state.busy[row, 0]
            for word in range(1, state.busy.shape[1]):
                self.old_busy[row, word] = state.busy[row, word]
            self.old_clashes[row] = state.clashes[row]
            self.old_workload[row] = state.workload[row]

    @compiled(inline=True)
    def touch_all(self, watchers: RaggedLists, row: int) -> None:
        """Take note of the subjects that watch an event or a slot."""
        for place in watchers.places(row):
            self._touch(watchers.at(place))

    @compiled(inline=True)
    def _touch(self, subject: int) -> bool:
        if self.stamps[np.uint64(subject)] == self.stamp:
            return False
        self.stamps[np.uint64(subject)] = self.stamp
        self.touched[np.uint64(self.count)] = subject
        self.count += 1
        return True

    @compiled(inline=True)
    def change(self, state: State, level: int, limit: int) -> int:
        """Return by how much the edits change the hard or the soft cost, if at most by `limit`.

        Otherwise return some number above it. Edits may follow only after `settle` or `forget`.
        """
        return self.weighted_change(state, level, limit, self.plain_weights)

    @compiled(inline=False)
    def weighted_change(self, state: State, level: int, limit: int, weights: np.ndarray) -> int:
        """Like `change`, with each subject's cost multiplied by its weight."""
        self.sift(state)
        change = 0
        for index in range(self.count):
            subject = np.uint64(self.touched[index])
            change -= weights[subject] * state.costs[np.uint64(level), subject]
        # No cost is negative, so the sum only rises from here.
        for index in range(self.count):
            subject = self.touched[index]
            change += weights[np.uint64(subject)] * self._cost(state, subject, level)
            if change > limit:
                break
        return change

    def is_no_worse(self, state: State, slack: int) -> bool:
        """Tell whether the edits lower the hard cost, or keep it and add at most `slack` soft."""
        hard = self.change(state, HARD, 0)
        return hard < 0 or (hard == 0 and self.change(state, SOFT, slack) <= slack)

    @compiled(inline=False)
    def settle(self, state: State, last_level: int = SOFT) -> None:
        """Book the edits. Leaving out the soft costs calls for a later `recost`."""
        self.sift(state)
        for level in range(last_level + 1):
            for index in range(self.count):
                self._book(state, self.touched[index], level)
        self.forget()

    @compiled(inline=True)
    def forget(self) -> None:
        """Drop the notes, as the edits have been booked or taken back."""
        self.count = 0
        self.stamp += 1
        self.is_sifted = False

    def recost(self, state: State) -> None:
        """Cost every subject again."""
        for level in range(SOFT + 1):
            for subject in range(self.rules.subjects):
                self._book(state, subject, level)
        self.forget()

    @compiled(inline=True)
    def _book(self, state: State, subject: int, level: int) -> None:
        change = self._cost(state, subject, level) - state.costs[level, subject]
        if change:
            state.costs[level, subject] += change
            state.totals[level] += change

    @compiled(inline=True)
    def _cost(self, state: State, subject: int, level: int) -> int:
        rules = self.rules.of_subject.size(2 * subject + level)
        if rules == 0:
            return 0
        self.meter.add(rules)
        if subject < self.resources:
            return resource_cost(self.rules, state, subject, level)
        return self.event_costs.cost(state, subject, level)

    @compiled(inline=True)
    def sift(self, state: State) -> int:
        """Drop the resources that a swap left as busy as before; return the subjects left."""
        if self.is_sifted:
            return self.count
        kept = 0
        for index in range(self.count):
            subject = self.touched[index]
            if subject >= self.resources or self._has_changed(state, subject):
                self.touched[np.uint64(kept)] = subject
                kept += 1
        self.count, self.is_sifted = kept, True
        return kept

    @compiled(inline=True)
    def _has_changed(self, state: State, resource: int) -> bool:
        row = np.uint64(resource)
        difference = self.old_busy[row, 0] ^ state.busy[row, 0]
        for word in range(1, state.busy.shape[1]):
            difference |= self.old_busy[row, word] ^ state.busy[row, word]
        difference |= self.old_workload[row] ^ state.workload[row]
        return (difference | self.old_clashes[row] | state.clashes[row]) != 0
