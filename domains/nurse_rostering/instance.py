"""A ward: its shift types, nurses, rules and cover. Days count from 0, and times are in minutes."""

import datetime
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MINUTES_A_DAY = 24 * 60
WEEKS_AGO = ("WeekendWorkedThreeWeeksAgo", "WeekendWorkedTwoWeeksAgo", "WeekendWorkedOneWeekAgo")

# A row's days, a cell's shift types and a day's cover lines are each the bits of one word.
WORD_BITS = 63
MOST_DAYS = WORD_BITS - 2
MOST_SHIFT_TYPES = 60
MOST_NURSES = 2000


@dataclass(frozen=True, eq=False)
class Shift:
    """A shift type. `number` counts from 1 in shift order; a night's `end` is past 24 hours."""

    id: str
    number: int
    start: int
    end: int
    hours: Fraction | None = None
    rest_before: int = 0
    rest_after: int = 0
    skills: frozenset[str] = frozenset()
    is_automatic: bool = True

    @property
    def is_night(self) -> bool:
        return self.end >= MINUTES_A_DAY

    def spans(self, start: int, end: int, days_later: int = 0) -> bool:
        """Tell whether this shift, worked `days_later`, lasts from `start` to `end` at least."""
        delay = days_later * MINUTES_A_DAY
        return self.start + delay <= start and end <= self.end + delay

    def overlaps(self, start: int, end: int, days_later: int = 0) -> bool:
        """Tell whether this shift, worked `days_later`, shares any time with `start` to `end`."""
        delay = days_later * MINUTES_A_DAY
        return self.start + delay < end and start < self.end + delay

    def missing_rest(self, following: "Shift", days_later: int) -> int:
        """Return the minutes of rest that both shifts lack between them."""
        gap = following.start + days_later * MINUTES_A_DAY - self.end
        return max(self.rest_after - gap, 0) + max(following.rest_before - gap, 0)


Cell = frozenset[Shift]


@dataclass(frozen=True)
class Rule:
    """One nurse's rule. It costs `weight` for each unit by which it is broken."""

    name: str
    weight: int


@dataclass(frozen=True)
class Limit(Rule):
    """A rule with a limit, which is a minimum if the name says so and else a maximum."""

    limit: int = 0
    shifts: Cell = frozenset()
    # What the days before the roster add to the count, or to the first run.
    carry: int = 0

    @property
    def is_minimum(self) -> bool:
        return self.name.startswith("Min")


@dataclass(frozen=True)
class Total(Rule):
    """A bound on a sum over some days. An excess up to `threshold` is free."""

    counted: Literal["shifts", "hours", "days worked", "days off"]
    days: tuple[int, ...]
    limit: int | Fraction = 0
    is_minimum: bool = False
    shifts: Cell = frozenset()
    carry: int | Fraction = 0
    threshold: int | Fraction = 0
    is_squared: bool = False
    hours_of_leave: int | Fraction = 0
    # Whether a part of an hour costs its share of the weight. The product is rounded down.
    is_pro_rata: bool = False


@dataclass(frozen=True)
class RunLengths(Rule):
    """The lengths that a run of one shift type, or of a group's, may have."""

    shifts: Cell
    lengths: frozenset[int]
    carry: int


@dataclass(frozen=True)
class Successions(Rule):
    """The pairs of shift numbers that may follow each other. 0 stands for no shift."""

    allowed: frozenset[tuple[int, int]]


@dataclass(frozen=True)
class Step:
    """What a pattern asks of one day."""

    kind: Literal["has", "lacks", "busy", "not busy", "duty", "any"]
    shifts: Cell = frozenset()

    def fits(self, cell: Cell, is_duty: bool) -> bool:
        if self.kind in ("duty", "any"):
            return is_duty or self.kind == "any"
        if self.kind in ("busy", "not busy"):
            return (bool(cell) or is_duty) == (self.kind == "busy")
        return bool(cell & self.shifts) == (self.kind == "has")


@dataclass(frozen=True)
class Pattern(Rule):
    """An unwanted series of days, which may have to begin on a given weekday."""

    steps: tuple[Step, ...]
    weekday: int | None = None


@dataclass(frozen=True)
class GoodPattern:
    """A welcome series of days from a given one, and what it still costs."""

    weight: int
    start: int
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class PatternGroup(Rule):
    """The first pattern that matches gives the cost. If none does, the cost is `weight`."""

    patterns: tuple[GoodPattern, ...]


@dataclass
class History:
    """What a nurse did before day 0. `numbers` holds counts and flags by their element's name."""

    is_given: bool = False
    numbers: Counter[str] = field(default_factory=Counter)
    overtime: Fraction = Fraction(0)
    last_shifts: Cell = frozenset()
    run_of: dict[Shift, int] = field(default_factory=dict)
    days_since: dict[Shift, int] = field(default_factory=dict)
    # Each day's shifts and whether it was a duty day, ending with day -1.
    days: list[tuple[Cell, bool]] = field(default_factory=list)


@dataclass(eq=False)
class Nurse:
    """An employee. The search leaves the `fixed` cells as they are given."""

    id: str
    number: int
    skills: frozenset[str] = frozenset()
    rules: list[Rule] = field(default_factory=list)
    history: History = field(default_factory=History)
    holidays: set[int] = field(default_factory=set)
    duty_days: set[int] = field(default_factory=set)
    fixed: dict[int, Cell] = field(default_factory=dict)
    weekend: str = "SaturdaySunday"


@dataclass(frozen=True)
class Partnership(Rule):
    """Each shift of `nurse` must lie within one of `other`'s (Tutorship), or overlap none."""

    nurse: Nurse
    other: Nurse

    @property
    def is_tutorship(self) -> bool:
        return self.name == "Tutorship"

    def meets(self, shift: Shift, others: Shift, days_later: int) -> bool:
        """Tell whether the other's shift counts as being there during `shift`."""
        test = others.spans if self.is_tutorship else others.overlaps
        return test(shift.start, shift.end, days_later)


@dataclass(frozen=True)
class Post:
    """What a cover line counts: shifts of that day or the one before, by nurses with a skill."""

    label: str
    skills: frozenset[str] | None
    shifts: Cell
    shifts_of_day_before: Cell = frozenset()

    def admits(self, nurse: Nurse) -> bool:
        return self.skills is None or bool(self.skills & nurse.skills)


@dataclass(frozen=True)
class CoverBound:
    """One side of a cover line on one day. `name` is one of `COVER_RULES`."""

    name: str
    day: int
    post: Post
    limit: int


COVER_RULES = ("MinUnderStaffing", "PrefUnderStaffing", "PrefOverStaffing", "MaxOverStaffing")


@dataclass
class Ward:
    """An instance."""

    source: str
    start: datetime.date
    days: int
    shifts: list[Shift] = field(default_factory=list)
    nurses: list[Nurse] = field(default_factory=list)
    weights: Counter[str] = field(default_factory=Counter)
    cover: list[CoverBound] = field(default_factory=list)
    partnerships: list[Partnership] = field(default_factory=list)

    @property
    def nights(self) -> Cell:
        return frozenset(shift for shift in self.shifts if shift.is_night)

    def weekday(self, day: int) -> int:
        return (self.start.weekday() + day) % 7

    def days_on(self, weekday: str) -> tuple[int, ...]:
        """Return the days that fall on a weekday."""
        return tuple(range((WEEKDAYS.index(weekday) - self.weekday(0)) % 7, self.days, 7))

    def saturday_just_before(self) -> list[int]:
        """Return the Saturday before day 0 if that is a Sunday or a Monday, and else nothing."""
        return [day for day in (-1, -2) if WEEKDAYS[self.weekday(day)] == "Saturday"]

    def date(self, day: int) -> str:
        return (self.start + datetime.timedelta(day)).isoformat()
