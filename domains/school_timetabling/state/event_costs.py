"""The costs of the constraints on events. Each looks at the few pieces of its own events."""

import numpy as np

from domains.school_timetabling.instance import NONE, Kind
from domains.school_timetabling.state.masks import has_bit, masks
from domains.school_timetabling.state.pieces import Pieces, State
from domains.school_timetabling.state.resource_costs import (
    count_in,
    groups_of,
    outside,
    term,
    weigh,
)
from domains.school_timetabling.state.rules import Rules
from hyflex import Compiled, compiled
from hyflex.arrays import count_ones


class EventCosts(Compiled):
    """Costs the subjects that are not resources."""

    def __init__(self, pieces: Pieces, rules: Rules) -> None:
        self.pieces = pieces
        self.rules = rules
        self.starts = masks([()], pieces.times)
        self.repeated_starts = np.zeros(pieces.count, np.int64)
        self.seen = np.zeros(pieces.resources, np.int64)
        self.visit = 0

    @compiled(inline=False)
    def cost(self, state: State, subject: int, level: int) -> int:
        """Return the hard or the soft cost of a subject."""
        rules, cost = self.rules, 0
        for place in rules.of_subject.places(2 * subject + level):
            rule = rules.of_subject.at(place)
            if rules.kind[np.uint64(rule)] == Kind.SPREAD_EVENTS:
                total = self._spread(state, rule, subject)
            else:
                total = term(rules.function[np.uint64(rule)], self._deviation(state, rule, subject))
            cost += weigh(rules, rule, total)
        return cost

    @compiled(inline=True)
    def _deviation(self, state: State, rule: int, subject: int) -> int:
        kind, members = self.rules.kind[np.uint64(rule)], self.rules.members
        if kind == Kind.LINK_EVENTS:
            return self._times_apart(state, subject)
        if kind == Kind.AVOID_SPLIT_ASSIGNMENTS:
            return max(0, self._different_holders(state, subject) - 1)
        first = members.at(members.start(subject))
        if kind == Kind.PREFER_TIMES:
            return self._badly_timed(state, rule, first)
        if kind == Kind.ORDER_EVENTS:
            return self._separation(state, rule, first, members.at(members.start(subject) + 1))
        if kind == Kind.ASSIGN_RESOURCE or kind == Kind.PREFER_RESOURCES:
            return self._badly_seated(state, rule, first)
        return self._shape(state, rule, first)

    def _shape(self, state: State, rule: int, event: int) -> int:
        rules = self.rules
        unassigned = used = out_of_range = matching = 0
        for piece in self.pieces.of_event(event):
            duration = state.duration[piece]
            if duration:
                used += 1
                unassigned += duration if state.start[piece] == NONE else 0
                out_of_range += not rules.shortest[rule] <= duration <= rules.longest[rule]
                matching += duration == rules.duration[rule]
        if rules.kind[rule] == Kind.ASSIGN_TIME:
            return unassigned
        if rules.kind[rule] == Kind.SPLIT_EVENTS:
            return out_of_range + outside(used, rules.minimum[rule], rules.maximum[rule])
        return outside(matching, rules.minimum[rule], rules.maximum[rule])

    @compiled(inline=True)
    def _badly_timed(self, state: State, rule: int, event: int) -> int:
        rules, total = self.rules, 0
        wanted, group = rules.duration[rule], rules.first_group[rule]
        for piece in self.pieces.of_event(event):
            start, duration = state.start[np.uint64(piece)], state.duration[np.uint64(piece)]
            is_judged = start != NONE and (wanted == 0 or wanted == duration)
            if is_judged and not has_bit(rules.group_times, group, start):
                total += duration
        return total

    def _badly_seated(self, state: State, rule: int, slot: int) -> int:
        seats, total = self.pieces.seats_of_slot, 0
        for place in seats.places(slot):
            holder = state.holder[seats.at(place)]
            if self.rules.kind[rule] == Kind.ASSIGN_RESOURCE:
                is_bad = holder == NONE
            else:
                is_bad = holder != NONE and not has_bit(self.rules.preferred, rule, holder)
            if is_bad:
                total += state.duration[self.pieces.piece_of[seats.at(place)]]
        return total

    def _different_holders(self, state: State, subject: int) -> int:
        members, seats, count = self.rules.members, self.pieces.seats_of_slot, 0
        self.visit += 1
        for place in members.places(subject):
            slot = members.at(place)
            if slot < 0:
                count += self._is_new(~slot)
                continue
            for seat_place in seats.places(slot):
                seat = seats.at(seat_place)
                if state.holder[seat] != NONE and state.duration[self.pieces.piece_of[seat]]:
                    count += self._is_new(state.holder[seat])
        return count

    @compiled(inline=True)
    def _is_new(self, resource: int) -> bool:
        is_new = self.seen[resource] != self.visit
        self.seen[resource] = self.visit
        return is_new

    @compiled(inline=True)
    def _spread(self, state: State, rule: int, subject: int) -> int:
        rules, total = self.rules, 0
        repeats = self._gather_starts(state, subject)
        for group in groups_of(rules, rule):
            count = count_in(rules, group, self.starts, 0)
            for index in range(repeats):
                count += has_bit(rules.group_times, group, self.repeated_starts[index])
            row = np.uint64(group)
            deviation = outside(count, rules.group_minimum[row], rules.group_maximum[row])
            total += term(rules.function[np.uint64(rule)], deviation)
        return total

    @compiled(inline=True)
    def _gather_starts(self, state: State, subject: int) -> int:
        """Set a bit for each start. List those whose bit was set already, and return how many."""
        members, repeats = self.rules.members, 0
        for word in range(self.starts.shape[1]):
            seen = 0
            for place in members.places(subject):
                for piece in self.pieces.of_event(members.at(place)):
                    start = state.start[np.uint64(piece)]
                    if start >> 6 == word:
                        if seen & (1 << (start & 63)):
                            self.repeated_starts[repeats] = start
                            repeats += 1
                        seen |= 1 << (start & 63)
            self.starts[0, word] = seen
        return repeats

    def _times_apart(self, state: State, subject: int) -> int:
        members, count = self.rules.members, 0
        for word in range(self.starts.shape[1]):
            some, every = 0, -1
            for place in members.places(subject):
                covered = self._covered(state, members.at(place), word)
                some, every = some | covered, every & covered
            count += count_ones(some & ~every)
        return count

    @compiled(inline=True)
    def _covered(self, state: State, event: int, word: int) -> int:
        covered = 0
        for piece in self.pieces.of_event(event):
            start = state.start[np.uint64(piece)]
            for time in range(start, start + state.duration[np.uint64(piece)]):
                if start != NONE and time >> 6 == word:
                    covered |= 1 << (time & 63)
        return covered

    def _separation(self, state: State, rule: int, first: int, second: int) -> int:
        end, begin = 0, self.pieces.times
        for piece in self.pieces.of_event(first):
            if state.duration[piece]:
                if state.start[piece] == NONE:
                    return 0
                end = max(end, state.start[piece] + state.duration[piece])
        for piece in self.pieces.of_event(second):
            if state.duration[piece]:
                if state.start[piece] == NONE:
                    return 0
                begin = min(begin, state.start[piece])
        return outside(begin - end, self.rules.minimum[rule], self.rules.maximum[rule])
