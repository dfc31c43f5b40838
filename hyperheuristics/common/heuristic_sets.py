"""Which of a domain's heuristics a method works with."""

from collections.abc import Sequence

import numpy as np

from hyflex import HeuristicType, InputError, Problem
from hyflex.validation import check_choice

PERTURBATIONS = ("mutation", "ruin_recreate")
LOCAL_SEARCHES = ("local_search",)
SINGLE_PARENT = PERTURBATIONS + LOCAL_SEARCHES
ALL_TYPES = (*SINGLE_PARENT, "crossover")


def check_types(types: str | Sequence[str]) -> tuple[str, ...]:
    """Return the names of heuristic types, given as a list or separated by commas."""
    names = [name.strip() for name in types.split(",")] if isinstance(types, str) else types
    if not isinstance(names, list | tuple) or not names:
        raise InputError(f"types must list some of {', '.join(ALL_TYPES)}, not {types!r}")
    return tuple(
        check_choice(
            "type in types", name.name if isinstance(name, HeuristicType) else name, ALL_TYPES
        )
        for name in names
    )


def heuristics_of(problem: Problem, types: Sequence[str]) -> np.ndarray:
    """Return the heuristics of these types, in the domain's order.

    Where a domain has nothing but crossovers, they stand in for its mutations.
    """
    if "mutation" in types and len(crossovers(problem)) == problem.number_of_heuristics:
        return crossovers(problem)
    groups = [problem.heuristics_of_type(HeuristicType[name.upper()]) for name in types]
    return np.unique(np.concatenate(groups))


def crossovers(problem: Problem) -> np.ndarray:
    """Return the heuristics that need a second parent."""
    return problem.heuristics_of_type(HeuristicType.CROSSOVER)
