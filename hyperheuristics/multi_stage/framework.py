"""The multi-stage framework."""

from collections.abc import Sequence
from typing import Any

from hyflex import InputError, Problem
from hyperheuristics.acceptance.base import Acceptance
from hyperheuristics.common.parts import Composite, PartSpec, check_list, merge_learned
from hyperheuristics.multi_stage.history import History
from hyperheuristics.multi_stage.search import Search
from hyperheuristics.multi_stage.stage import make_stage
from hyperheuristics.multi_stage.switching import make_switching
from hyperheuristics.slots import STAGE_BEST

_MOST_IDLE_STAGES = 10_000


class MultiStage(Composite):
    """Runs several hyper-heuristics in turn on one solution (Algorithm 11 of Kheiri 2014).

    Parameters
    ----------
    stages
        The hyper-heuristics: names of stages, or classes of your own.
    switching
        The rule that picks the next stage: a name, or a class of your own.
    """

    def __init__(
        self,
        stages: Sequence[PartSpec] = ("roulette_wheel", "dominance"),
        switching: PartSpec = "cycle",
    ) -> None:
        self.stages = tuple(make_stage(each) for each in check_list("stages", stages))
        self.switching = make_switching(switching)
        self.count = len(self.stages)
        self.switching.check(self.count)

    def share_acceptance(self, acceptance: Acceptance) -> None:
        """Have stages with a `mover` judge by one object, whose state then spans them."""
        stages: Any = self.stages
        for stage in stages:
            stage.mover.acceptance = acceptance

    def prepare(self, problem: Problem) -> None:
        for stage in self.stages:
            stage.prepare(problem)
        if all(stage.idle for stage in self.stages):
            raise InputError("the domain has no heuristic of the types that the stages use")
        self.switching.prepare(problem, self.count)
        self.search = Search(problem, relay=any(stage.relay for stage in self.stages))
        self.history = History(self.search.moves)
        self.memory_size = max(self.slots_needed(), STAGE_BEST + 1)

    def solve(self, problem: Problem) -> None:
        self.search.start(problem)
        idle_stages = 0
        while not problem.should_stop():
            steps = problem.steps
            self.run_stage(problem, self.switching.next_stage(problem, self.search, self.count))
            idle_stages = idle_stages + 1 if problem.steps == steps else 0
            if idle_stages == _MOST_IDLE_STAGES:  # a budget of steps would never run out
                raise InputError("the switching rule picks only stages that apply no heuristic")

    def run_stage(self, problem: Problem, chosen: int) -> None:
        if not 0 <= chosen < self.count:
            raise InputError("next_stage must return the position of a stage, counted from 0")
        threshold = self.stages[chosen].run(problem, self.search, chosen)
        self.history.note(problem, self.search, threshold)

    def learned(self) -> dict[str, Any]:
        history = self.history.as_records(self.search.moves)
        parts = merge_learned(self.search.moves, *self.stages, self.switching)
        return parts | {"history": history}
