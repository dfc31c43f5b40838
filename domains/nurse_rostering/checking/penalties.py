"""All the penalties of a roster: each nurse's rules, the partnerships and the cover."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from domains.nurse_rostering.checking import days, weekends
from domains.nurse_rostering.checking.row import Breaches, Row
from domains.nurse_rostering.instance import Cell, CoverBound, Partnership, Total, Ward

_CHECKS: dict[str, Callable[[Row, Any], Breaches]] = {
    "MaxShiftsPerDay": days.shifts_per_day,
    "MaxShiftTypeRatios": days.ratio,
    "MinShiftTypeRatios": days.ratio,
    "MaxConsecutiveWorkingDays": days.working_days,
    "MinConsecutiveWorkingDays": days.working_days,
    "MaxConsecutiveFreeDays": days.most_free_days,
    "MinConsecutiveFreeDays": days.least_free_days,
    "MaxConsecutiveShiftTypes": days.shift_runs,
    "MinConsecutiveShiftTypes": days.shift_runs,
    "MaxDaysBetweenShiftSeries": days.shift_gaps,
    "MinDaysBetweenShiftSeries": days.shift_gaps,
    "ValidNumConsecutiveShiftTypes": days.run_lengths,
    "TwoFreeDaysAfterNightShifts": days.free_days_after_nights,
    "ValidShiftTypeSuccessions": days.successions,
    "MinTimeBetweenShifts": days.rest,
    "ValidNumConsecutiveShiftGroups": days.run_lengths,
    "GoodPatterns": days.pattern_group,
    "MaxWorkingWeekends": weekends.working,
    "BadPatterns": days.pattern,
    "MaxConsecutiveWorkingWeekends": weekends.working_in_a_row,
    "MaxConsecutiveFreeWeekends": weekends.free_in_a_row,
    "MinConsecutiveFreeWeekends": weekends.free_in_a_row,
    "MaxWorkingWeekendsInFourWeeks": weekends.working_in_four_weeks,
    "MaxWeekendsOff": weekends.weekends_off,
    "MaxWorkingWeekendsIncFriNight": weekends.working_with_friday_night,
    "CompleteWeekends": weekends.complete,
    "IdenticalShiftTypesDuringWeekend": weekends.identical_shifts,
    "NoNightShiftBeforeFreeWeekend": weekends.no_night_before,
}


@dataclass(frozen=True)
class Penalty:
    """One breach of a rule: by whom or what, on which days, and what it costs."""

    rule: str
    subject: str
    days: Sequence[int]
    cost: int
    detail: str = ""
    is_hard: bool = False

    def describe(self, ward: Ward) -> str:
        when = "before the first day"
        if self.days:
            first, last = ward.date(self.days[0]), ward.date(self.days[-1])
            when = f"on {first}" if first == last else f"from {first} to {last}"
        sentence = f"{self.subject} breaks {self.rule}{self.detail} {when}"
        return sentence if self.is_hard else f"{sentence}: penalty {self.cost}"


def penalties(ward: Ward, roster: list[list[Cell]]) -> list[Penalty]:
    """Return every penalty that costs anything. Their sum is the roster's cost."""
    found: list[Penalty] = []
    for nurse, cells in zip(ward.nurses, roster, strict=True):
        found += _row_penalties(Row(ward, nurse, cells))
    for partnership in ward.partnerships:
        found += _partner_penalties(partnership, roster)
    found += [_cover_penalty(ward, bound, roster) for bound in ward.cover]
    return [penalty for penalty in found if penalty.cost > 0]


def changed_fixed_cells(ward: Ward, roster: list[list[Cell]]) -> list[str]:
    """Return a sentence for each frozen or preassigned cell that is not as the file gives it."""
    return [
        f"nurse {nurse.id} does not keep the fixed assignment on {ward.date(day)}"
        for nurse in ward.nurses
        for day, cell in nurse.fixed.items()
        if roster[nurse.number][day] != cell
    ]


def _row_penalties(row: Row) -> Iterator[Penalty]:
    for rule in row.nurse.rules:
        breaches = (
            days.total(row, rule) if isinstance(rule, Total) else _CHECKS[rule.name](row, rule)
        )
        for units, concerned in breaches:
            if units > 0:
                names = sorted(shift.id for shift in getattr(rule, "shifts", ()))
                detail = f" for {', '.join(names)}" if 0 < len(names) < len(row.ward.shifts) else ""
                cost = int(units * rule.weight)
                yield Penalty(rule.name, f"nurse {row.nurse.id}", concerned, cost, detail)


def _partner_penalties(rule: Partnership, roster: list[list[Cell]]) -> Iterator[Penalty]:
    others = roster[rule.other.number]
    for day, cell in enumerate(roster[rule.nurse.number]):
        near = [
            (shift, other_day - day)
            for other_day in range(max(day - 1, 0), min(day + 2, len(others)))
            for shift in others[other_day]
        ]
        for shift in cell:
            if any(rule.meets(shift, *other) for other in near) != rule.is_tutorship:
                detail = f" with nurse {rule.other.id}"
                yield Penalty(rule.name, f"nurse {rule.nurse.id}", [day], rule.weight, detail)


def _cover_penalty(ward: Ward, bound: CoverBound, roster: list[list[Cell]]) -> Penalty:
    post, day = bound.post, bound.day
    rows = [roster[nurse.number] for nurse in ward.nurses if post.admits(nurse)]
    supply = sum(len(row[day] & post.shifts) for row in rows)
    if day and post.shifts_of_day_before:
        supply += sum(len(row[day - 1] & post.shifts_of_day_before) for row in rows)
    units = bound.limit - supply if "Under" in bound.name else supply - bound.limit
    cost, detail = units * ward.weights[bound.name], f" with {supply} against {bound.limit}"
    return Penalty(bound.name, f"the cover of {post.label}", [day], cost, detail)
