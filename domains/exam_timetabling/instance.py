"""An instance: enrolments, periods, and one of the two ways of costing a timetable."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from domains.common.random_names import parse_random
from domains.common.sources import naming_foreign_formats
from domains.exam_timetabling.enrolments import Enrolments, random_enrolments, read_enrolments
from hyflex import InputError, files
from hyflex.files.frames import is_frame
from hyflex.validation import check_choice, check_integer

TAKES = "a .stu file, a table or a DataFrame of student and exam, or random:EXAMS[:SEED]"
MOST_PERIODS = 1000
# What two exams of one student cost when 1 to 5 periods apart (Carter, Laporte and Lee 1996).
PROXIMITY = (16, 8, 4, 2, 1)
# The options of the capacitated formulation, and their defaults. Its paper gives no weights.
CAPACITATED = {
    "periods_per_day": 3,
    "clash_weight": 1000,
    "seat_weight": 1000,
    "adjacent_weight": 1,
}
_LARGEST_OPTION = 10**6
NO_SEAT_LIMIT = 2**40

# Exams, periods (Carter, Laporte and Lee 1996), and days and seats (Özcan et al. 2010).
_TORONTO = {
    "car91": (682, 35, 17, 1550), "car92": (543, 32, 12, 2000), "ear83": (190, 24, 8, 350),
    "hec92": (81, 18, 6, 650), "kfu93": (461, 20, 7, 1955), "lse91": (381, 18, 6, 635),
    "pur93": (2419, 42, 10, 5000), "rye93": (486, 23, 8, 2055), "rye92": (486, 23, 8, 2055),
    "sta83": (139, 13, 4, 3024), "tre92": (261, 23, 10, 655), "uta92": (622, 35, 12, 2800),
    "ute92": (184, 10, 3, 1240), "yor83": (181, 21, 7, 300),
}  # fmt: skip


@dataclass(frozen=True)
class Instance:
    """The penalty is a weighted sum of clashes, missing seats and the closeness of exams."""

    enrolments: Enrolments
    periods: int
    is_capacitated: bool
    clash_weight: int
    seats: int = NO_SEAT_LIMIT
    seat_weight: int = 0
    adjacent_weight: int = 0
    periods_per_day: int = 1

    @property
    def exams(self) -> int:
        return len(self.enrolments.exams)

    def closeness(self) -> np.ndarray:
        """Return what a student's exams in two different periods add to the penalty."""
        periods = np.arange(self.periods)
        apart = np.abs(periods[:, None] - periods)
        if self.is_capacitated:
            days = periods // self.periods_per_day
            return self.adjacent_weight * ((apart == 1) & (days[:, None] == days))
        return np.array([0, *PROXIMITY, 0])[np.minimum(apart, len(PROXIMITY) + 1)]


def make_instance(
    source: Any,
    reading: dict[str, Any],
    formulation: str,
    periods: int | None,
    **options: int | None,
) -> Instance:
    """Return the instance for a file, a DataFrame or a random name.

    `reading` holds the options of `read_enrolments`, and `options` the capacitated ones.
    """
    formulation = check_choice("formulation", formulation, ("carter", "capacitated"))
    given = {
        key: check_integer(key, value, int(not key.endswith("weight")), _LARGEST_OPTION)
        for key, value in options.items()
        if value is not None
    }
    if given and formulation == "carter":
        raise InputError(f"the option {next(iter(given))} needs formulation: capacitated")
    settings = CAPACITATED | given
    enrolments, usual_periods, days, seats = _load(source, reading, settings["periods_per_day"])
    if formulation == "carter":
        # One clash then outweighs the worst proximity penalty.
        pairs = int((enrolments.loads * (enrolments.loads - 1)).sum()) // 2
        periods = _count_periods(enrolments.source, periods, usual_periods)
        return _checked(Instance(enrolments, periods, False, max(PROXIMITY) * pairs + 1))
    periods = _count_periods(enrolments.source, periods, days * settings["periods_per_day"])
    return _checked(Instance(enrolments, periods, True, **({"seats": seats} | settings)))


def _load(
    source: Any, reading: dict[str, Any], periods_per_day: int
) -> tuple[Enrolments, int, int, int]:
    """Return the enrolments with their usual periods, days and seats; periods of 0 are unknown."""
    if is_frame(source):
        return read_enrolments(source, **reading), 0, 0, NO_SEAT_LIMIT
    if generated := parse_random(source):
        if given := [key for key, value in reading.items() if value is not None]:
            raise InputError(f"the option {given[0]} is only for files")
        enrolments, periods = random_enrolments(*generated)
        seats = max(2 * enrolments.sizes.sum() // periods, enrolments.sizes.max())
        return enrolments, periods, math.ceil(periods / periods_per_day), int(seats)
    with naming_foreign_formats(source, TAKES):
        enrolments = read_enrolments(source, **reading)
    stem = Path(source).name.lower().partition(".")[0]
    exams, periods, days, seats = _TORONTO.get(stem[:3] + stem[-2:], (0, 0, 0, 0))
    if exams == len(enrolments.exams):
        return enrolments, periods, days, seats
    return enrolments, 0, 0, NO_SEAT_LIMIT


def _count_periods(name: files.FilePath, given: int | None, usual: int) -> int:
    if given is None and not usual:
        raise InputError(f"{name}: give the number of periods, as in --option periods=20")
    return check_integer("periods", usual if given is None else given, 1, MOST_PERIODS)


def _checked(instance: Instance) -> Instance:
    enrolments = instance.enrolments
    loads, sizes = enrolments.loads, enrolments.sizes
    if loads.max() > instance.periods:
        raise InputError(
            f"{enrolments.source}: student {enrolments.students[loads.argmax()]} has "
            f"{loads.max()} exams, which cannot fit in {instance.periods} periods"
        )
    if sizes.max() > instance.seats:
        raise InputError(
            f"{enrolments.source}: exam {enrolments.exams[sizes.argmax()]} has {sizes.max()} "
            f"students, who cannot fit in {instance.seats} seats"
        )
    return instance
