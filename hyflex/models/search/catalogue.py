"""Which of the built-in heuristics a model gets."""

from collections.abc import Sequence
from dataclasses import dataclass

from hyflex.heuristics import (
    Heuristic,
    HeuristicType,
    crossover,
    local_search,
    mutation,
    ruin_recreate,
)
from hyflex.kit import TEMPERATURE
from hyflex.models.decisions import Choices, Decision
from hyflex.models.search.solver import GROUPS, MEND, Solver

_DESCRIPTIONS = {
    "change": "Give a cell another value.",
    "swap": "Swap the values of two cells, or the places of two items.",
    "eject": "Change a cell, and others that stand in its way or share a term with it.",
    "move_block": "Swap, fill or shift a stretch of a row, a whole row or a column.",
    "move_linked": "Change or swap a cell in all the decisions that have it.",
    "swap_chain": "Swap two values in a chain of cells that share terms, or in all cells.",
    "relocate": "Move an item or a stretch to another place, or into or out of the lists.",
    "exchange": "Exchange two stretches, in one list or between two.",
    "reverse": "Reverse a stretch, or exchange the ends of two lists.",
    "mend": "Move a cell or an item that a broken term depends on.",
}
_GROUP_NUMBERS = {name: number for number, name in enumerate(GROUPS)} | {"mend": MEND}


@dataclass(frozen=True, kw_only=True)
class GroupMutation(Heuristic):
    """A built-in mutation, which is `Solver.mutate` on one group of moves."""

    group: int
    summary: str

    @property
    def description(self) -> str:
        return self.summary


def _mutation(name: str) -> GroupMutation:
    return GroupMutation(
        name,
        HeuristicType.MUTATION,
        Solver.mutate,
        uses_intensity=True,
        group=_GROUP_NUMBERS[name],
        summary=_DESCRIPTIONS[name],
    )


_REBUILD, _DESCEND = ruin_recreate(Solver.rebuild), local_search(Solver.descend)
_CHAINS = local_search(Solver.ejection_chains)
_ANNEAL = mutation(Solver.anneal, parameters=[TEMPERATURE], long=True)
_CROSSOVERS = (crossover(Solver.uniform_crossover), crossover(Solver.region_crossover))


def heuristics_for(decisions: Sequence[Decision], *, has_rules: bool) -> tuple[Heuristic, ...]:
    """Return the heuristics that have something to work on."""
    choices = [each for each in decisions if isinstance(each, Choices)]
    names = ["change", "swap", "eject", "move_block"] if choices else ["swap"]
    names += ["move_linked"] * (len({each.shape for each in choices}) < len(choices))
    names += ["swap_chain"] * any(each.options.size > 2 for each in choices)
    names += ["relocate", "exchange", "reverse"] * (len(choices) < len(decisions))
    names += ["mend"] * has_rules
    searches = (_DESCEND, _CHAINS) if has_rules else (_DESCEND,)
    return (*map(_mutation, names), _REBUILD, *searches, _ANNEAL, *_CROSSOVERS)
