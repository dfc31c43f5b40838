"""The project scheduling domain: it joins the instance, the builder and the heuristics."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np

import hyflex
from domains.common.labels import read_answer_table
from domains.common.numbering import refuse_faults
from domains.common.options import check_heuristics
from domains.common.presenting import make_frame, sizes_in_words
from domains.common.random_names import parse_random
from domains.common.sources import check_source
from domains.project_scheduling.constructors.greedy import Greedy
from domains.project_scheduling.constructors.rollout import Rollouts
from domains.project_scheduling.drawing import draw_schedule
from domains.project_scheduling.evaluation import Timetable
from domains.project_scheduling.generation import random_instance
from domains.project_scheduling.heuristics import projects, ruin, small, windows
from domains.project_scheduling.instance import TIME_LIMIT
from domains.project_scheduling.instance_files import TAKES, files_of_instance, read_instance
from domains.project_scheduling.schedule_files import read_schedule, write_schedule
from domains.project_scheduling.schedule_table import read_schedule_table, schedule_columns
from domains.project_scheduling.solution import Plan, from_schedule, to_schedule
from domains.project_scheduling.workspace import Workspace
from hyflex import arrays, files
from hyflex.validation import check_choice

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_CONSTRUCTORS = ("greedy", "mcts", "random")
_GREEDY, _MCTS = range(2)


class ProjectScheduling(Workspace):
    """Give each job of several projects a mode and a start, as in the MISTA 2013 challenge.

    The cost is the total project delay plus a millionth of the makespan. A solution has a row for
    each job: project, job, mode and start. The classic heuristics are those of Kheiri (2014).

    Parameters
    ----------
    instance
        A challenge file, a PSPLIB .mm or .sm file, a Patterson file, or "random:JOBS[:SEED]".
    heuristics
        "classic" for the thesis's 17 heuristics only, or "all".
    constructor
        "mcts" or "random" from the thesis, or "greedy". By default it is "mcts" with the classic
        heuristics, and otherwise "greedy".
    """

    solution_suffix = ".txt"
    # The makespan pulls against the delay, so it counts only from 70% of the budget on.
    tie_break = (1.0, 0.7)

    def __init__(
        self, instance: files.FilePath, *, heuristics: str = "all", constructor: str | None = None
    ) -> None:
        self.heuristics = check_heuristics(heuristics)
        if constructor is None:
            constructor = "mcts" if self.heuristics == "classic" else "greedy"
        constructor = check_choice("constructor", constructor, _CONSTRUCTORS)
        self.constructor = _CONSTRUCTORS.index(constructor)
        generated = parse_random(check_source(type(self), instance, TAKES))
        super().__init__(random_instance(*generated) if generated else read_instance(instance))
        self.lower_bound = self.instance.least_cost()
        self.rollouts, self.greedy = Rollouts(self.network), Greedy(self.network)

    @classmethod
    def load(cls, instance: str, **options: Any) -> Self:
        """Return the domain for a file, a benchmark's name, or a random instance."""
        return super().load(str(check_source(cls, instance, TAKES)), **options)

    swap_activities = hyflex.mutation(small.swap_activities)
    insert_activity = hyflex.mutation(small.insert_activity)
    set_mode = hyflex.mutation(small.set_mode)
    move_uniform_modes = hyflex.ruin_recreate(ruin.move_uniform_modes, intensity=True)
    move_uniform = hyflex.ruin_recreate(ruin.move_uniform, intensity=True)
    move_local_modes = hyflex.ruin_recreate(
        ruin.move_local_modes, intensity=True, parameters=ruin.LOCAL_PARAMETERS
    )
    move_local = hyflex.ruin_recreate(
        ruin.move_local, intensity=True, parameters=ruin.LOCAL_PARAMETERS
    )
    move_biased_global_resource = hyflex.ruin_recreate(
        ruin.move_biased_global_resource, intensity=True
    )
    move_end_biased = hyflex.ruin_recreate(ruin.move_end_biased, intensity=True)
    move_project = hyflex.ruin_recreate(ruin.move_project, intensity=True)
    fils_swap = hyflex.local_search(small.fils_swap, depth=True)
    fils_insert = hyflex.local_search(small.fils_insert, depth=True)
    fils_set_mode = hyflex.local_search(small.fils_set_mode, depth=True)
    move_projects = hyflex.mutation(projects.move_projects, parameters=projects.MOVE_PARAMETERS)
    swap_two_projects = hyflex.mutation(
        projects.swap_two_projects, parameters=projects.SWAP_PARAMETERS
    )
    mutation_one_extreme = hyflex.mutation(projects.mutation_one_extreme)
    mutation_one = hyflex.mutation(projects.mutation_one)
    justify = hyflex.local_search(windows.justify, extra=True)
    anneal_window = hyflex.local_search(windows.anneal_window, depth=True, extra=True, long=True)
    reorder_window = hyflex.local_search(windows.reorder_window, depth=True, extra=True, long=True)

    def blank_solution(self) -> Plan:
        return Plan(self.network)

    def construct(self, plan: Plan, rng: hyflex.Rng) -> None:
        if self.constructor == _GREEDY:
            self.greedy.build(self, plan, rng)
            return
        if self.constructor == _MCTS:
            self.rollouts.search(self, plan, rng)
        self.rollouts.roll_out(self, plan, rng)

    def refresh(self, plan: Plan) -> None:
        self.builder.try_plan(plan, 0, self.network.size)
        self.builder.commit(plan)

    def cost(self, plan: Plan) -> float:
        return plan.score / TIME_LIMIT

    def same(self, first: Plan, second: Plan) -> bool:
        """Tell whether two plans give the same schedule, as many sequences do."""
        modes_agree = arrays.equal(first.modes, second.modes)
        return modes_agree and arrays.equal(first.finishes, second.finishes)

    def export_solution(self, plan: Plan) -> np.ndarray:
        return to_schedule(self.instance, self.network, plan)

    def import_solution(self, plan: Plan, value: object) -> None:
        timetable = Timetable(self.instance, value)
        refuse_faults(timetable.violations())
        from_schedule(self.network, timetable.rows, plan)

    def evaluate(self, value: object) -> float:
        parts = self.objectives(value)
        return self.cost_of_pair(parts["tpd"], parts["tms"])

    def cost_of_pair(self, delay: float, makespan: float) -> float:
        """Return the cost of a schedule with this total project delay and total makespan."""
        return (delay * TIME_LIMIT + makespan) / TIME_LIMIT

    def objectives(self, value: object) -> dict[str, float]:
        timetable = Timetable(self.instance, value)
        return {"tpd": int(timetable.delays.sum()), "tms": int(timetable.ends.max())}

    def violations(self, value: object) -> list[str]:
        return Timetable(self.instance, value).violations()

    def explain(self, value: object) -> list[str]:
        timetable = Timetable(self.instance, value)
        return [
            f"project {project} ends at {timetable.ends[project]}, with a delay of {delay}"
            for project, delay in enumerate(timetable.delays)
        ]

    @classmethod
    def instance_files(cls, path: files.FilePath) -> list[Path]:
        return files_of_instance(path)

    def read_solution(self, path: files.FilePath) -> np.ndarray:
        return read_schedule(self.instance, path)

    def write_solution(self, value: object, path: files.FilePath) -> None:
        write_schedule(Timetable(self.instance, value), path)

    def summary(self) -> str:
        instance = self.instance
        real = sum(not job.is_dummy for job in instance.jobs)
        resources = instance.capacities.shape[1]
        return sizes_in_words(
            (len(instance.projects), "project"), (real, "job"), (resources, "resource")
        )

    def to_frame(self, value: object) -> "pd.DataFrame":
        """Return a row for each real activity. Projects, activities and modes count from 1."""
        return make_frame(schedule_columns(Timetable(self.instance, value)))

    def from_frame(self, frame: "pd.DataFrame") -> np.ndarray:
        return read_schedule_table(self.instance, read_answer_table(frame))

    def draw(self, value: object, axes: "Axes") -> None:
        draw_schedule(Timetable(self.instance, value), axes)
