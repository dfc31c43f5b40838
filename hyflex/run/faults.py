"""Mistakes of a hyper-heuristic, which compiled code leaves Python to put into words."""

import enum
from collections.abc import Sequence

from hyflex.heuristics import Heuristic


class Fault(enum.IntEnum):
    """What was wrong."""

    SLOT = 0
    EMPTY = 1
    HEURISTIC = 2
    PARTNER = 3
    COST = 4
    INTENSITY = 5
    DEPTH = 6
    TYPE = 7


def describe(
    fault: Fault, value: float, domain: object, table: Sequence[Heuristic], slots: int
) -> str:
    """Return the message for a fault. `value` is the number that it is about."""
    number = f"{value:.15g}"
    if fault in (Fault.PARTNER, Fault.COST) and value >= 0:
        number += f" ({table[int(value)].name})"
    origin = f"heuristic {number}" if value >= 0 else "a solution"
    return {
        Fault.SLOT: f"a slot must be from 0 to {slots - 1}, not {number}; "
        "memory_size sets how many there are",
        Fault.EMPTY: f"slot {number} is empty; fill it with initialise_solution first",
        Fault.HEURISTIC: f"a heuristic must be from 0 to {len(table) - 1}, not {number}",
        Fault.PARTNER: f"heuristic {number} is a crossover, so it needs a partner slot",
        Fault.COST: f"{origin} of {type(domain).__name__} gave the cost NaN; "
        "a cost must be a number",
        Fault.INTENSITY: f"intensity_of_mutation must be a number from 0 to 1, not {number}",
        Fault.DEPTH: f"depth_of_search must be a number from 0 to 1, not {number}",
        Fault.TYPE: f"a heuristic type must be a hyflex.HeuristicType, not {number}",
    }[fault]
