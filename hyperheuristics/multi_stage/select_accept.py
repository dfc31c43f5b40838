"""A single-stage hyper-heuristic as one stage among others."""

from collections.abc import Sequence

from hyflex import Problem
from hyflex.direct import DEFAULT_STRENGTH
from hyperheuristics.common.durations import STAGE_PATIENCE, Duration
from hyperheuristics.common.frameworks import make_framework
from hyperheuristics.common.heuristic_sets import (
    SINGLE_PARENT,
    check_types,
    heuristics_of,
)
from hyperheuristics.common.parts import PartSpec
from hyperheuristics.multi_stage.search import Search
from hyperheuristics.multi_stage.stage import TimedStage


class SelectAccept(TimedStage):
    """Any selection with any acceptance.

    Parameters
    ----------
    selection, acceptance, framework
        As in single_stage.
    types
        The types of heuristic to select from. If the domain has none, the stage is skipped.
    """

    def __init__(
        self,
        selection: PartSpec = "simple_random",
        acceptance: PartSpec = "improving_or_equal",
        framework: str = "FA",
        types: Sequence[str] = SINGLE_PARENT,
        duration: Duration = None,
        patience: Duration = STAGE_PATIENCE,
        start_from: str = "current",
    ) -> None:
        super().__init__(duration, patience, start_from)
        self.framework = make_framework(framework, selection, acceptance)
        self.types = check_types(types)

    def prepare(self, problem: Problem) -> None:
        heuristics = heuristics_of(problem, self.types)
        self.idle = len(heuristics) == 0
        self.framework.prepare(problem, heuristics)

    def enter(self, problem: Problem, search: Search) -> None:
        super().enter(problem, search)
        # Another stage may have left the strengths of its last heuristic behind.
        problem.intensity_of_mutation = DEFAULT_STRENGTH
        problem.depth_of_search = DEFAULT_STRENGTH
        self.framework.start(problem, search.current, search.level)

    def step(self, problem: Problem, search: Search) -> None:
        search.moved_to(problem, self.framework.step(problem, search.current))

    def highest_accepted(self) -> float:
        return self.framework.acceptance.highest_accepted()
