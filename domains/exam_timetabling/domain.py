"""The exam timetabling domain: it joins the instance, the timetable and the heuristics."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np

import hyflex
from domains.common.labels import read_answer_table
from domains.common.options import check_heuristics
from domains.common.presenting import make_frame, sizes_in_words
from domains.common.sources import check_source
from domains.exam_timetabling import evaluation
from domains.exam_timetabling.drawing import draw_timetable
from domains.exam_timetabling.enrolments import course_file
from domains.exam_timetabling.evaluation import as_timetable
from domains.exam_timetabling.heuristics import annealing, classic, colouring, small
from domains.exam_timetabling.instance import TAKES, make_instance
from domains.exam_timetabling.solution import Timetable
from domains.exam_timetabling.timetable_files import read_periods, read_timetable, write_timetable
from domains.exam_timetabling.workspace import Workspace
from hyflex import files
from hyflex.files.frames import is_frame
from hyflex.kit import TEMPERATURE

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class ExamTimetabling(Workspace):
    """Give each exam a period, so that no student has two at once and few have two close together.

    A solution is an array of each exam's period, from 0. The default cost is the proximity penalty
    per student (Carter, Laporte and Lee 1996), and any clash outweighs all of it. The capacitated
    cost is -1 / (1 + the weighted violations), after Bilgin, Özcan and Korkmaz (2006). Their
    weights are not known to us, so its values are not comparable with published ones.

    Parameters
    ----------
    instance
        A .stu file, a table or a DataFrame with the columns student and exam, or
        "random:EXAMS[:SEED]".
    periods
        The number of periods. The Toronto and the random instances have their own.
    formulation
        "carter" or "capacitated". The next five options belong to the latter.
    seats
        The most students in a period. By default the instance's own, or else no limit.
    periods_per_day
        3 by default.
    clash_weight
        The penalty for two exams of one student in one period. 1000 by default.
    seat_weight
        The penalty for each student without a seat. 1000 by default.
    adjacent_weight
        The penalty for two exams of one student in adjacent periods of a day. 1 by default.
    heuristics
        "classic" for those of Bilgin, Özcan and Korkmaz only, or "all".
    pairs
        Whether each line of a .stu file is a student and an exam, and not one student's exams.
        By default the content decides.
    sheet
        In a workbook with several, the name of one or its number from 1.
    """

    own_suffixes = (".csv", ".tsv")

    def __init__(
        self,
        instance: "files.FilePath | pd.DataFrame",
        *,
        periods: int | None = None,
        formulation: str = "carter",
        seats: int | None = None,
        periods_per_day: int | None = None,
        clash_weight: int | None = None,
        seat_weight: int | None = None,
        adjacent_weight: int | None = None,
        heuristics: str = "all",
        pairs: bool | None = None,
        sheet: str | int | None = None,
    ) -> None:
        self.heuristics = check_heuristics(heuristics)
        self.instance = make_instance(
            instance if is_frame(instance) else check_source(type(self), instance, TAKES),
            {"pairs": pairs, "sheet": sheet},
            formulation,
            periods,
            seats=seats,
            periods_per_day=periods_per_day,
            clash_weight=clash_weight,
            seat_weight=seat_weight,
            adjacent_weight=adjacent_weight,
        )
        self.students = len(self.instance.enrolments.students)
        self.lower_bound = -1.0 if self.instance.is_capacitated else 0.0
        self.solution_suffix = ".csv" if files.is_table(instance) else ".sol"
        super().__init__(self.instance)

    @classmethod
    def load(cls, instance: str, **options: Any) -> Self:
        """Return the domain for a file, a benchmark's name, or a random instance."""
        if is_frame(instance):
            return cls(instance, **options)
        return super().load(str(check_source(cls, instance, TAKES)), **options)

    @classmethod
    def instance_files(cls, path: files.FilePath) -> list[Path]:
        courses = course_file(path)
        return [Path(path), courses] if courses else [Path(path)]

    mend_clash = hyflex.mutation(classic.mend_clash)
    mend_seats = hyflex.mutation(classic.mend_seats)
    mend_closeness = hyflex.mutation(classic.mend_closeness)
    scatter = hyflex.mutation(classic.scatter)

    move_exam = hyflex.mutation(small.move_exam, extra=True)
    swap_exams = hyflex.mutation(small.swap_exams, extra=True)
    swap_chain = hyflex.mutation(small.swap_chain, extra=True)
    swap_periods = hyflex.mutation(small.swap_periods, extra=True)
    remove_clashes = hyflex.local_search(colouring.remove_clashes, extra=True, long=True)
    anneal = hyflex.mutation(annealing.anneal, extra=True, long=True, parameters=[TEMPERATURE])

    def blank_solution(self) -> Timetable:
        return Timetable(self.conflicts)

    def construct(self, solution: Timetable, rng: hyflex.Rng) -> None:
        self.saturation.build(solution, rng)
        colouring.tabu_search(self, solution, rng, colouring.FIRST_TABU_STEPS)

    def refresh(self, solution: Timetable) -> None:
        solution.refresh()

    def cost(self, solution: Timetable) -> float:
        penalty = solution.penalty()
        return -1 / (1 + penalty) if self.is_capacitated else penalty / self.students

    def export_solution(self, solution: Timetable) -> np.ndarray:
        return solution.periods.astype(np.int64)

    def import_solution(self, solution: Timetable, value: object) -> None:
        solution.periods[:] = as_timetable(self.instance, value)

    def evaluate(self, value: object) -> float:
        return evaluation.cost(self.instance, as_timetable(self.instance, value))

    def objectives(self, value: object) -> dict[str, float]:
        return evaluation.objectives(self.instance, as_timetable(self.instance, value))

    def violations(self, value: object) -> list[str]:
        return evaluation.violations(self.instance, as_timetable(self.instance, value))

    def explain(self, value: object) -> list[str]:
        return evaluation.explain(self.instance, as_timetable(self.instance, value))

    def read_solution(self, path: files.FilePath) -> np.ndarray:
        return read_timetable(self.instance, path)

    def write_solution(self, value: object, path: files.FilePath) -> None:
        write_timetable(self.instance, as_timetable(self.instance, value), path)

    def summary(self) -> str:
        exams, periods = self.instance.exams, self.instance.periods
        return sizes_in_words((exams, "exam"), (self.students, "student"), (periods, "period"))

    def to_frame(self, value: object) -> "pd.DataFrame":
        """Return a row for each exam: its period from 0, and its number of students."""
        enrolments, periods = self.instance.enrolments, as_timetable(self.instance, value)
        return make_frame(
            {"exam": enrolments.exams, "period": periods, "students": enrolments.sizes}
        )

    def from_frame(self, frame: "pd.DataFrame") -> np.ndarray:
        return read_periods(self.instance, read_answer_table(frame))

    def draw(self, value: object, axes: "Axes") -> None:
        draw_timetable(self.instance, as_timetable(self.instance, value), axes)
