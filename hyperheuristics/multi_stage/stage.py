"""The interface of a stage, and a base for stages that end after a time."""

import math

from hyflex import Problem
from hyflex.validation import check_choice
from hyperheuristics.common.durations import Duration, Timer
from hyperheuristics.common.parts import Part, PartSpec, PlainPart, make_part
from hyperheuristics.multi_stage.search import Search
from hyperheuristics.slots import BEST, CURRENT, STAGE_BEST

_STARTS = {"current": CURRENT, "stage_best": STAGE_BEST, "best": BEST}


class Stage(Part):
    """One hyper-heuristic among those of a multi-stage method.

    A subclass is compiled, and needs only `step`. By default a stage is one step long.
    """

    relay = False  # whether it needs the relay pairs among the search's moves
    idle = False  # whether it has nothing to apply in this domain
    start_slot = CURRENT

    def prepare(self, problem: Problem) -> None:
        """Create the state for a run, in plain Python."""

    def enter(self, problem: Problem, search: Search) -> None:
        """Get ready for the first step."""

    def step(self, problem: Problem, search: Search) -> None:
        """Search a little, and tell `search` of each change to the current solution."""
        raise NotImplementedError("a stage needs the method step(problem, search)")

    def finished(self, problem: Problem, search: Search) -> bool:
        """Tell, after a step, whether the stage is over."""
        return True

    def leave(self, problem: Problem, search: Search) -> None:
        """Hand on what the stage has found out."""

    def highest_accepted(self) -> float:
        """Return the acceptance's threshold, for the history, or nan if there is none."""
        return math.nan

    def run(self, problem: Problem, search: Search, position: int) -> float:
        """Run the stage to its end, as in lines 7 to 12 of Algorithm 11. Return its threshold."""
        search.resume_from(problem, self.start_slot)
        search.begin_stage(problem, position)
        problem.note("stage", position)
        if not self.idle:
            self.enter(problem, search)
            while not problem.should_stop():
                self.step(problem, search)
                if self.finished(problem, search):
                    break
            self.leave(problem, search)
        return self.highest_accepted()


class TimedStage(Stage):
    """A stage that ends after a duration, or when it has not improved for a while.

    Parameters
    ----------
    duration
        How long the stage lasts at most, such as 15ms, 9s, 500steps or 1.5% of the budget.
    patience
        The duration without a better solution after which the stage ends.
    start_from
        The solution that it starts from: "current", "best", or the previous stage's "stage_best".
    """

    def __init__(self, duration: Duration, patience: Duration, start_from: str) -> None:
        self.duration = Timer("duration", duration)
        self.patience = Timer("patience", patience)
        self.start_slot = check_start(start_from)
        self.lowest_cost = math.inf

    def enter(self, problem: Problem, search: Search) -> None:
        self.duration.restart(problem)
        self.patience.restart(problem)
        self.lowest_cost = search.stage_best

    def finished(self, problem: Problem, search: Search) -> bool:
        if search.stage_best < self.lowest_cost:
            self.lowest_cost = search.stage_best
            self.patience.restart(problem)
        return self.duration.is_over(problem) or self.patience.is_over(problem)


class PlainStage(PlainPart, Stage):
    """A user's stage in plain Python."""

    required = "step"

    def prepare(self, problem: Problem) -> None:
        self.forward("prepare", problem)
        self.relay = getattr(self.plain, "relay", False)

    def enter(self, problem: Problem, search: Search) -> None:
        self.forward("enter", problem, search)

    def step(self, problem: Problem, search: Search) -> None:
        self.forward("step", problem, search)

    def finished(self, problem: Problem, search: Search) -> bool:
        return self.forward("finished", problem, search, default=True)

    def leave(self, problem: Problem, search: Search) -> None:
        self.forward("leave", problem, search)


def check_start(start_from: str) -> int:
    """Return the slot of the solution that a stage is to start from."""
    return _STARTS[check_choice("start_from", start_from, _STARTS)]


def make_stage(given: PartSpec) -> Stage:
    """Return the stage for a name, a mapping with `use`, a class or an object."""
    return make_part("stage", given, Stage, PlainStage)
