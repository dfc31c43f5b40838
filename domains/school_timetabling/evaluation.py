"""From deviations to the pair of costs, and from the pair to one number."""

from collections.abc import Iterable
from typing import NamedTuple

from domains.school_timetabling.deviations import Deviations
from domains.school_timetabling.instance import Constraint, CostFunction, Instance, Kind, Point
from domains.school_timetabling.timetable import Lessons
from hyflex import InputError

# The compiled sums are 64-bit integers, and a search multiplies some of them by weights.
_LARGEST_COST = 2**62
_LARGEST_WORKLOAD = 10**9


class Charge(NamedTuple):
    """What a constraint costs at one point, and why."""

    constraint: Constraint
    point: Point
    cost: int
    reasons: list[str]

    def __str__(self) -> str:
        rule = self.constraint
        return (
            f"{self.point.label}: {'; '.join(self.reasons)} "
            f"({rule.kind.title} {rule.id!r}, cost {self.cost})"
        )


def point_cost(constraint: Constraint, deviations: list[int]) -> int:
    """Return the cost of the deviations at one point."""
    total = sum(deviations)
    values = {
        CostFunction.LINEAR: total,
        CostFunction.QUADRATIC: total**2,
        CostFunction.STEP: min(total, 1),
        CostFunction.SUM_SQUARES: sum(deviation**2 for deviation in deviations),
        CostFunction.SUM_STEPS: sum(deviation > 0 for deviation in deviations),
    }
    return constraint.weight * values[constraint.function]


def find_charges(instance: Instance, lessons: Lessons) -> list[Charge]:
    """Return every point that costs something."""
    deviations = Deviations(instance, lessons)
    charges = []
    for constraint in instance.constraints:
        for point in constraint.points if constraint.weight else ():
            if found := deviations.at(constraint, point.members):
                cost = point_cost(constraint, [size for size, _ in found])
                charges.append(Charge(constraint, point, cost, [text for _, text in found]))
    return charges


def cost_pair(charges: Iterable[Charge]) -> tuple[int, int]:
    """Return the infeasibility and the objective."""
    totals = {True: 0, False: 0}
    for charge in charges:
        totals[charge.constraint.required] += charge.cost
    return totals[True], totals[False]


def infeasibility_unit(instance: Instance) -> float:
    """Return a power of ten that is more than twice any objective of this instance.

    The margin keeps the order right even where a double has to round the sum of the two costs.
    """
    ceilings = _Ceilings(instance)
    totals = {True: 0, False: 0}
    for rule in instance.constraints:
        for point in rule.points:
            deviation = ceilings.deviation(rule, point.members)
            # Many deviations of 1 are the worst case for SumSteps, and one large one for the rest.
            is_count = rule.function == CostFunction.SUM_STEPS
            totals[rule.required] += (
                rule.weight * deviation if is_count else point_cost(rule, [deviation])
            )
    if max(totals.values()) >= _LARGEST_COST or ceilings.workload > _LARGEST_WORKLOAD:
        raise InputError(
            f"the costs of {instance.id!r} could overflow: use smaller weights, minima or workloads"
        )
    return 10.0 ** len(str(2 * totals[False]))


class _Ceilings:
    """Bounds on the summed deviations at a point, whatever the timetable."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.attendance = sum(event.duration * len(event.slots) for event in instance.events)
        self.workload = sum(slot.workload for event in instance.events for slot in event.slots)

    def deviation(self, rule: Constraint, members: tuple[int, ...]) -> int:
        times, groups = len(self.instance.times), rule.time_groups
        if rule.kind < Kind.AVOID_CLASHES:
            duration = sum(self.instance.events[event].duration for event in members)
            if rule.kind == Kind.SPREAD_EVENTS:
                return sum(group.minimum + duration for group in groups)
            if rule.kind == Kind.ORDER_EVENTS:
                return rule.minimum + 2 * times
            return rule.minimum + 2 * duration + len(members)
        if rule.kind == Kind.AVOID_CLASHES:
            return self.attendance
        if rule.kind == Kind.LIMIT_WORKLOAD:
            return rule.minimum + self.workload
        minima = len(groups) if rule.kind == Kind.LIMIT_BUSY_TIMES else 1
        return minima * rule.minimum + len(rule.times) + sum(len(group.times) for group in groups)
