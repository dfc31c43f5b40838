"""The flow shop domain: it joins the instance, the solution and the heuristics."""

from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

import hyflex
from domains.common import numbering
from domains.common.labels import counted
from domains.common.options import check_heuristics, choose_problem
from domains.common.random_names import parse_random
from domains.common.table_options import refuse_table_options
from domains.flow_shop import insertion, tables
from domains.flow_shop import instance as instances
from domains.flow_shop.drawing import draw_schedule
from domains.flow_shop.heuristics import classic, modern
from domains.flow_shop.instance import Instance, check_times
from domains.flow_shop.instance_files import read_times
from domains.flow_shop.solution import Schedule
from domains.flow_shop.workspace import Workspace
from hyflex import files
from hyflex.files.frames import is_frame
from hyflex.validation import check_choice, check_flag

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class FlowShop(Workspace):
    """Order jobs that all visit the same machines in turn, so that the makespan is least.

    A solution is an array of the job numbers, from 0, in the order that every machine takes them.

    Parameters
    ----------
    times
        Whole processing times, with a row for each job and a column for each machine. A DataFrame
        may have labels and totals too.
    columns
        A table's columns of times, by heading or by number from 1, such as "saw,drill".
    heuristics
        "classic" for HyFlex's heuristics only, or "all".
    """

    solution_suffix = ".txt"

    def __init__(
        self,
        times: ArrayLike | Instance,
        *,
        columns: str | list[str | int] | None = None,
        heuristics: str = "all",
    ) -> None:
        self.heuristics = check_heuristics(heuristics)
        if is_frame(times):
            self.instance = tables.read_shop(times, None, columns)
        else:
            refuse_table_options(columns=columns)
            self.instance = times if isinstance(times, Instance) else Instance(check_times(times))
        super().__init__(self.instance.times)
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
        header: bool | None = None,
        sheet: str | int | None = None,
        **options: Any,
    ) -> Self:
        """Return the domain for a file, a benchmark such as "ta082", or "random:JOBS[:SEED]".

        Parameters
        ----------
        problem
            In a file of several problems, the name of one, or its number from 1.
        rows
            What each line of times is for, "jobs" or "machines", where the file does not show it.
            A .csv or .xlsx table needs it. Otherwise the default is "machines".
        header
            Whether the first line is a header, where that is in doubt.
        sheet
            In a workbook of several sheets, the name of one or its number from 1.
        """
        rows = None if rows is None else check_choice("rows", rows, ("jobs", "machines"))
        header = None if header is None else check_flag("header", header)
        if files.is_table(instance):
            shop = tables.read_shop(instance, rows, options.pop("columns", None), header, sheet)
            return cls(choose_problem(instance, {"1": shop}, problem), **options)
        refuse_table_options(sheet=sheet)
        drawn = parse_random(instance)
        if not drawn and not cls.generates(instance):
            return cls(read_times(instance, problem, rows, header), **options)
        if (problem, rows, header) != (None, None, None):
            raise hyflex.InputError("the options problem, rows and header are only for files")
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
    descend_across_plateaus = hyflex.local_search(
        modern.descend_across_plateaus, extra=True, long=True
    )
    reorder_window = hyflex.local_search(modern.reorder_window, extra=True, long=True)

    def blank_solution(self) -> Schedule:
        return Schedule(self.shop.jobs)

    def construct(self, solution: Schedule, rng: hyflex.Rng) -> None:
        insertion.construct(self, solution, rng)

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
        return self.instance.jobs.faults(self._as_order(value))

    def read_solution(self, path: files.FilePath) -> np.ndarray:
        return np.concatenate(numbering.read_index_lines(path, self.shop.jobs, "job"))

    def write_solution(self, value: object, path: files.FilePath) -> None:
        numbering.write_index_lines(path, [self._as_order(value)])

    def summary(self) -> str:
        shop = f"{counted(self.shop.jobs, 'job')} on {counted(self.shop.machines, 'machine')}"
        return ", ".join(filter(None, (shop, self.instance.source)))

    def to_frame(self, value: object) -> "pd.DataFrame":
        """Return a row for each job on each machine, with its start and its end."""
        return tables.to_frame(self.instance, self._as_order(value))

    def from_frame(self, frame: "pd.DataFrame") -> np.ndarray:
        return tables.from_frame(self.instance, frame)

    def draw(self, value: object, axes: "Axes") -> None:
        draw_schedule(self.instance, self._as_order(value), axes)

    def _as_order(self, value: object) -> np.ndarray:
        return numbering.as_indices(value, self.shop.jobs, "job")
