"""The cost of a timetable from scratch, student by student and apart from the compiled code."""

import numpy as np
from scipy import sparse

from domains.common.numbering import as_indices
from domains.exam_timetabling.instance import PROXIMITY, Instance
from hyflex import InputError


def as_timetable(instance: Instance, value: object) -> np.ndarray:
    """Check a user's timetable, which gives each exam's period from 0."""
    periods = as_indices(value, instance.periods, "period")
    if len(periods) != instance.exams:
        raise InputError(
            f"expected a period for each of {instance.exams} exams, not {len(periods)}"
        )
    return periods


def seats_taken(instance: Instance, periods: np.ndarray) -> np.ndarray:
    return np.bincount(periods, instance.enrolments.sizes, instance.periods).astype(np.int64)


def pairs_between(instance: Instance, periods: np.ndarray) -> np.ndarray:
    """Count, for every two periods, the pairs of one student's exams that lie in them."""
    parts = np.ones(instance.exams, np.int64), periods, np.arange(instance.exams + 1)
    sittings = instance.enrolments.sits @ sparse.csr_array(
        parts, (instance.exams, instance.periods)
    )
    pairs = (sittings.T @ sittings).toarray()
    np.fill_diagonal(pairs, (pairs.diagonal() - seats_taken(instance, periods)) // 2)
    return pairs


def objectives(instance: Instance, periods: np.ndarray) -> dict[str, float]:
    """Return the counts that the cost is made of."""
    pairs = pairs_between(instance, periods)
    parts: dict[str, float] = {"clashes": int(pairs.trace())}
    if not instance.is_capacitated:
        apart = (weight * pairs.trace(gap) for gap, weight in enumerate(PROXIMITY, 1))
        return parts | {"proximity": int(sum(apart))}
    ends_day = np.arange(1, instance.periods) % instance.periods_per_day == 0
    missing = np.maximum(seats_taken(instance, periods) - instance.seats, 0)
    adjacent = pairs.diagonal(1)[~ends_day]
    return parts | {"missing_seats": int(missing.sum()), "adjacent": int(adjacent.sum())}


def cost(instance: Instance, periods: np.ndarray) -> float:
    parts = objectives(instance, periods)
    penalty = instance.clash_weight * parts["clashes"]
    if not instance.is_capacitated:
        return (penalty + parts["proximity"]) / len(instance.enrolments.students)
    penalty += instance.seat_weight * parts["missing_seats"]
    return -1 / (1 + penalty + instance.adjacent_weight * parts["adjacent"])


def violations(instance: Instance, periods: np.ndarray) -> list[str]:
    """Return a sentence for each pair of exams that clash, and each period that lacks seats."""
    names, sits = instance.enrolments.exams, instance.enrolments.sits
    shared = sparse.triu(sits.T @ sits, 1).tocoo()
    clash = periods[shared.row] == periods[shared.col]
    faults = [
        f"exams {names[first]} and {names[second]} are both in period {periods[first]}, "
        f"and share {_count(students, 'student')}"
        for first, second, students in sorted(
            zip(shared.row[clash], shared.col[clash], shared.data[clash], strict=True)
        )
    ]
    return faults + [
        f"period {period} has {taken} students for {_count(instance.seats, 'seat')}"
        for period, taken in enumerate(seats_taken(instance, periods))
        if taken > instance.seats
    ]


def explain(instance: Instance, periods: np.ndarray) -> list[str]:
    """Return how often a student's exams are close together."""
    if instance.is_capacitated:
        adjacent = int(objectives(instance, periods)["adjacent"])
        return [f"{_count(adjacent, 'pair')} of one student's exams are adjacent within a day"]
    pairs = pairs_between(instance, periods)
    return [
        f"{_count(pairs.trace(gap), 'pair')} of one student's exams {_count(gap, 'period')} apart: "
        f"penalty {weight * pairs.trace(gap)}"
        for gap, weight in enumerate(PROXIMITY, 1)
        if pairs.trace(gap)
    ]


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
