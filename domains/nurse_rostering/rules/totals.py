"""The rules on sums: of shifts, hours or days, and the ratios between shifts."""

import math
from fractions import Fraction

import numpy as np

from domains.nurse_rostering.instance import Limit, Nurse, Total, Ward
from domains.nurse_rostering.rules.tables import OFF, bits, cell_word, nurse_table, rules_of
from domains.nurse_rostering.solution import Draft, Roster
from hyflex import Constant, compiled
from hyflex.arrays import count_ones, trailing_zeros

# After AMOUNTS comes what each member adds to the excess on each of its days.
DAYS, DAYS_OF_OFF, BASE, THRESHOLD, UNIT, IS_SQUARED, WEIGHT, AMOUNTS = range(8)
GROUP, PERCENT, SIGN, RATIO_WEIGHT = range(4)


class Tally:
    """A `Total` in whole numbers: its excess is `base` plus each member's amount on its days."""

    def __init__(self, ward: Ward, nurse: Nurse, rule: Total) -> None:
        self.rule = rule
        self.days = self.days_of_off = list(rule.days)
        base = rule.carry - rule.limit
        amounts: dict[int, int | Fraction] = {OFF: 1}
        if rule.counted == "shifts":
            amounts = {shift.number: 1 for shift in rule.shifts}
        elif rule.counted == "days worked":
            amounts, base = {OFF: -1}, base + len(rule.days)
        elif rule.counted == "hours":
            amounts = {shift.number: shift.hours or 0 for shift in ward.shifts}
            amounts[OFF] = rule.hours_of_leave
            self.days_of_off = [day for day in rule.days if day in nurse.holidays]
        # Counting in parts of the weight makes the rounding come last.
        self.weight, parts = (1, rule.weight) if rule.is_pro_rata else (rule.weight, 1)
        base, amounts = base * parts, {member: each * parts for member, each in amounts.items()}
        numbers = (base, rule.threshold, *amounts.values())
        self.unit = math.lcm(*(number.denominator for number in numbers))
        scale = -self.unit if rule.is_minimum else self.unit
        self.base = int(base * scale)
        self.amounts = {member: int(each * scale) for member, each in amounts.items() if each}
        extremes = [len(self.days_of(member)) * each for member, each in self.amounts.items()]
        self.least = self.base + sum(min(extreme, 0) for extreme in extremes)
        self.most = self.base + sum(max(extreme, 0) for extreme in extremes)

    def days_of(self, member: int) -> list[int]:
        return self.days_of_off if member == OFF else self.days

    @property
    def is_linear(self) -> bool:
        """Whether each member costs the same whatever the others, as in a request."""
        is_plain = self.unit == 1 and not self.rule.threshold and not self.rule.is_squared
        return is_plain and self.least >= 0

    def row(self, members: int) -> list[int]:
        rule, threshold = self.rule, int(self.rule.threshold * self.unit)
        days = bits(self.days), bits(self.days_of_off)
        amounts = [self.amounts.get(member, 0) for member in range(members)]
        return [*days, self.base, threshold, self.unit, rule.is_squared, self.weight, *amounts]


class TotalRules(Constant):
    """The sums that are not linear. A roster keeps each one's excess over its limit."""

    def __init__(self, ward: Ward) -> None:
        rows = []
        for nurse in ward.nurses:
            tallies = [Tally(ward, nurse, rule) for rule in rules_of(nurse, Total)]
            live = [tally for tally in tallies if tally.most > 0 and not tally.is_linear]
            rows.append([tally.row(len(ward.shifts) + 1) for tally in live])
        self.table = nurse_table(rows)
        self.most = max(map(len, rows))

    def recount(self, roster: Roster, nurse: int) -> int:
        """Set a nurse's excesses from scratch, and return their penalty."""
        penalty = 0
        for index in self.table.places(nurse):
            rule = self.table.items[index]
            excess = rule[BASE]
            for member in range(len(rule) - AMOUNTS):
                days = roster.masks[nurse, member] & rule[DAYS + (member == OFF)]
                excess += rule[AMOUNTS + member] * count_ones(days)
            roster.excess[index] = excess
            penalty += _penalty(rule, excess)
        return penalty

    @compiled(inline=True)
    def penalty(self, roster: Roster, draft: Draft) -> int:
        """Return a draft's penalty, from the members and days that it changes.

        Every rule takes the same steps, as a test for whether it is touched would cost more.
        """
        rules, first = self.table.of(draft.nurse), self.table.start(draft.nurse)
        excess, members, penalty = draft.excess, draft.changed_members, 0
        old_excess = roster.excess[first:]
        for index in range(len(rules)):
            excess[index] = old_excess[index]
        while members:
            member = trailing_zeros(members)
            members &= members - 1
            new, old = draft.masks[member], roster.masks[draft.nurse, member]
            days, amount = np.uint64(DAYS + (member == OFF)), np.uint64(AMOUNTS + member)
            for index in range(len(rules)):
                rule = rules[index]
                more = count_ones(new & rule[days]) - count_ones(old & rule[days])
                excess[index] += rule[amount] * more
        for index in range(len(rules)):
            penalty += _penalty(rules[index], excess[index])
        return penalty

    @compiled(inline=True)
    def commit(self, roster: Roster, draft: Draft) -> None:
        first = self.table.start(draft.nurse)
        for index in self.table.places(draft.nurse):
            if roster.excess[index] != draft.excess[index - first]:
                roster.excess[index] = draft.excess[index - first]


@compiled(inline=True)
def _penalty(rule: np.ndarray, excess: int) -> int:
    units = excess * (excess > rule[THRESHOLD])
    if rule[UNIT] > 1:
        units //= rule[UNIT]
    return rule[WEIGHT] * units * (units if rule[IS_SQUARED] else 1)


class RatioRules(Constant):
    """The share that a group may have of a nurse's shifts."""

    def __init__(self, ward: Ward) -> None:
        self.members = len(ward.shifts) + 1
        self.table = nurse_table([_ratio_rows(nurse) for nurse in ward.nurses])

    @compiled(inline=True)
    def penalty(self, nurse: int, masks: np.ndarray) -> int:
        rules, penalty = self.table.of(nurse), 0
        for index in range(len(rules)):
            rule, in_group, in_all = rules[index], 0, 0
            for member in range(OFF + 1, self.members):
                in_all += count_ones(masks[member])
                in_group += count_ones(masks[member]) * (rule[GROUP] >> member & 1)
            percent = 100 * in_group // max(in_all, 1)
            penalty += rule[RATIO_WEIGHT] * max(rule[SIGN] * (percent - rule[PERCENT]), 0)
        return penalty


def _ratio_rows(nurse: Nurse) -> list[tuple[int, ...]]:
    return [
        (cell_word(rule.shifts), rule.limit, -1 if rule.is_minimum else 1, rule.weight)
        for rule in rules_of(nurse, Limit)
        if rule.name.endswith("Ratios")
        and (rule.limit > 0 if rule.is_minimum else rule.limit < 100)
    ]
