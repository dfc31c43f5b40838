"""The flow shop domain: it joins the instance, the solution and the heuristics."""

from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

import hyflex
from domains.common import numbering
from domains.common.options import check_heuristics
from domains.common.random_names import parse_random
from domains.flow_shop import insertion
from domains.flow_shop import instance as instances
from domains.flow_shop.drawing import draw_schedule
from domains.flow_shop.heuristics import classic, modern
from domains.flow_shop.instance_files import read_times
from domains.flow_shop.solution import Schedule
from domains.flow_shop.workspace import Workspace
from hyflex import files

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class FlowShop(Workspace):
    """Order jobs that all visit the same machines in turn, so that the makespan is least.

    A solution is an array of the job numbers, from 0, in the order that every machine takes them.

    Parameters
    ----------
    times
        Whole processing times, with a row for each job and a column for each machine.
    heuristics
        "classic" for HyFlex's heuristics only, or "all".
    """

    solution_suffix = ".txt"

    def __init__(self, times: ArrayLike, *, heuristics: str = "all") -> None:
        self.heuristics = check_heuristics(heuristics)
        super().__init__(instances.check_times(times))
        self.lower_bound = instances.makespan_bound(self.times)

    @property
    def times(self) -> np.ndarray:
        """The processing times, with a row for each job."""
        return self.shop.times[0]

    @classmethod
    def generates(cls, name: str) -> bool:
        return name in instances.TAILLARD

    @classmethod
    def load(
        cls,
        instance: str,
        problem: str | int | None = None,
        rows: str | None = None,
        **options: Any,
    ) -> Self:
        """Return the domain for a file, a benchmark such as "ta082", or "random:JOBS[:SEED]".

        Parameters
        ----------
        problem
            In a file of several problems, the name of one, or its number from 1.
        rows
            What each line of times is for, "jobs" or "machines", where the file does not show it.
            A CSV table needs it. Otherwise the default is "machines", as in Taillard's files.
        """
        drawn = parse_random(instance)
        if not drawn and not cls.generates(instance):
            return cls(read_times(instance, problem, rows), **options)
        if (problem, rows) != (None, None):
            raise hyflex.InputError("the options problem and rows are only for files")
        times = instances.random_times(*drawn) if drawn else instances.taillard_times(instance)
        return cls(times, **options)

    shift_job = hyflex.mutation(classic.shift_job)
    swap_jobs = hyflex.mutation(classic.swap_jobs)
    shuffle_all = hyflex.mutation(classic.shuffle_all)
    shuffle_some = hyflex.mutation(classic.shuffle_some)
    rebuild_all = hyflex.mutation(classic.rebuild_all)
    reinsert = hyflex.ruin_recreate(classic.reinsert, intensity=True)
    reinsert_by_beam = hyflex.ruin_recreate(classic.reinsert_by_beam, intensity=True)
    descend_by_best = hyflex.local_search(classic.descend_by_best)
    descend_by_first = hyflex.local_search(classic.descend_by_first)
    improve_by_best = hyflex.local_search(classic.improve_by_best, depth=True)
    improve_by_first = hyflex.local_search(classic.improve_by_first, depth=True)
    ordered_crossover = hyflex.crossover(classic.ordered_crossover)
    precedence_crossover = hyflex.crossover(classic.precedence_crossover)
    mapped_crossover = hyflex.crossover(classic.mapped_crossover)
    one_point_crossover = hyflex.crossover(classic.one_point_crossover)

    nudge_job = hyflex.mutation(modern.nudge_job, extra=True)
    greedy_step = hyflex.ruin_recreate(modern.greedy_step, extra=True)
    polished_step = hyflex.ruin_recreate(modern.polished_step, extra=True)
    descend_across_plateaus = hyflex.local_search(modern.descend_across_plateaus, extra=True)
    reorder_window = hyflex.local_search(modern.reorder_window, extra=True)

    def blank_solution(self) -> Schedule:
        return Schedule(self.shop.jobs)

    def construct(self, solution: Schedule, rng: hyflex.Rng) -> None:
        self.shuffle_all(solution, rng)
        self.rebuild_all(solution, rng)

    def refresh(self, solution: Schedule) -> None:
        self.sequence.load(solution.order)
        insertion.save(self, solution)

    def cost(self, solution: Schedule) -> int:
        return solution.makespan

    def export_solution(self, solution: Schedule) -> np.ndarray:
        return solution.order.astype(np.int64)

    def import_solution(self, solution: Schedule, value: object) -> None:
        numbering.refuse_faults(self.violations(value))
        solution.order[:] = self._as_order(value)

    def evaluate(self, value: object) -> int:
        return int(instances.finish_times(self.times, self._as_order(value)).max(initial=0))

    def violations(self, value: object) -> list[str]:
        return numbering.permutation_faults(self._as_order(value), self.shop.jobs, "job")

    def read_solution(self, path: files.FilePath) -> np.ndarray:
        return np.concatenate(numbering.read_index_lines(path, self.shop.jobs, "job"))

    def write_solution(self, value: object, path: files.FilePath) -> None:
        numbering.write_index_lines(path, [self._as_order(value)])

    def draw(self, value: object, axes: "Axes") -> None:
        draw_schedule(self.times, self._as_order(value), axes)

    def _as_order(self, value: object) -> np.ndarray:
        return numbering.as_indices(value, self.shop.jobs, "job")
