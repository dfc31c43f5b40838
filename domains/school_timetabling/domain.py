"""The school timetabling domain: it joins the instance, the timetable and the heuristics."""

from typing import TYPE_CHECKING, Any, Self

import hyflex
from domains.common.labels import read_answer_table
from domains.common.options import check_heuristics
from domains.common.presenting import make_frame, sizes_in_words
from domains.common.random_names import parse_random
from domains.common.sources import check_source, naming_foreign_formats
from domains.school_timetabling import evaluation
from domains.school_timetabling.generator import random_instance
from domains.school_timetabling.heuristics import (
    annealing,
    classic,
    climbing,
    compound,
    construction,
    weighting,
)
from domains.school_timetabling.state import conversion
from domains.school_timetabling.state.pieces import HARD, SOFT, State
from domains.school_timetabling.timetable import SubEvent, to_lessons, to_sub_events
from domains.school_timetabling.views.drawing import draw_timetable
from domains.school_timetabling.views.page import page_text
from domains.school_timetabling.views.table import lesson_table, read_lessons
from domains.school_timetabling.workspace import Workspace
from domains.school_timetabling.xhstt.instances import read_instance
from domains.school_timetabling.xhstt.solutions import archive_text, read_solution
from hyflex import files
from hyflex.kit import TEMPERATURE
from hyflex.validation import check_integer

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_TAKES = "an XHSTT archive, or random:CLASSES[:SEED]"


class SchoolTimetabling(Workspace):
    """Give a school's lessons their times, teachers and rooms, under the constraints of XHSTT.

    The cost is the infeasibility times `infeasibility_unit`, a power of ten above any objective,
    plus the objective. A solution is a list of `SubEvent` objects. The classic heuristics are those
    of Kheiri (2014).

    Parameters
    ----------
    source
        An XHSTT archive, or random:CLASSES[:SEED].
    instance
        The Id of the instance, if the archive holds several.
    solution_group
        The Id of the solution group to read, if a solution file holds several.
    solution_index
        Which of that group's solutions to read, from 0, if it holds several.
    heuristics
        "classic" for the thesis's heuristics only, or "all".
    """

    lower_bound = 0
    solution_suffix = ".xml"

    def __init__(
        self,
        source: files.FilePath,
        *,
        instance: str | None = None,
        solution_group: str | None = None,
        solution_index: int | None = None,
        heuristics: str = "all",
    ) -> None:
        self.heuristics = check_heuristics(heuristics)
        # An Id such as 2012 arrives from a config as a number.
        self.solution_group = None if solution_group is None else str(solution_group)
        if solution_index is not None:
            solution_index = check_integer("solution_index", solution_index, 0)
        self.solution_index = solution_index
        if (random := parse_random(check_source(type(self), source, _TAKES))) is None:
            with naming_foreign_formats(source, _TAKES):
                self.instance = read_instance(source, None if instance is None else str(instance))
        elif instance is None:
            self.instance = random_instance(*random)
        else:
            raise hyflex.InputError(f"{source} is one instance: leave out the option instance")
        self.infeasibility_unit = evaluation.infeasibility_unit(self.instance)
        super().__init__(self.instance)

    # The first argument has no name, since `instance` is an option here.
    @classmethod
    def load(cls, source: str, /, **options: Any) -> Self:  # type: ignore[override]
        """Return the domain for a file or for random:CLASSES[:SEED]."""
        return cls(source, **options)

    swap_times = hyflex.mutation(classic.swap_times)
    move_time = hyflex.mutation(classic.move_time)
    swap_blocks = hyflex.mutation(classic.swap_blocks)
    pass_resource = hyflex.mutation(classic.pass_resource)
    swap_resources = hyflex.mutation(classic.swap_resources)
    change_resource = hyflex.mutation(classic.change_resource)
    merge_lessons = hyflex.mutation(classic.merge_lessons)
    split_lesson = hyflex.mutation(classic.split_lesson)
    ejection_chains = hyflex.local_search(climbing.ejection_chains)
    first_improvement = hyflex.local_search(climbing.first_improvement)

    kempe_chain = hyflex.mutation(compound.kempe_chain, intensity=True, extra=True)
    move_linked = hyflex.mutation(compound.move_linked, intensity=True, extra=True)
    repair_resources = hyflex.local_search(compound.repair_resources, extra=True)
    reinsert_lessons = hyflex.ruin_recreate(construction.reinsert_lessons, extra=True)
    repair_infeasibility = hyflex.local_search(
        weighting.repair_infeasibility, extra=True, long=True
    )
    anneal = hyflex.mutation(annealing.anneal, extra=True, long=True, parameters=[TEMPERATURE])

    construct = construction.construct

    def blank_solution(self) -> State:
        return State(self.pieces, self.editor.rules.subjects)

    def refresh(self, state: State) -> None:
        self.editor.refresh(state)

    def cost(self, state: State) -> float:
        return state.totals[HARD] * self.infeasibility_unit + state.totals[SOFT]

    def same(self, first: State, second: State) -> bool:
        return conversion.same_lessons(self.pieces, first, second)

    def export_solution(self, state: State) -> list[SubEvent]:
        lessons = conversion.lessons_of(self.instance, self.pieces, state)
        return to_sub_events(self.instance, lessons)

    def import_solution(self, state: State, solution: object) -> None:
        lessons = to_lessons(self.instance, solution)
        conversion.write_lessons(self.instance, self.pieces, lessons, state)

    def evaluate(self, solution: object) -> float:
        return self.cost_of_pair(*evaluation.cost_pair(self._charges(solution)))

    def cost_of_pair(self, infeasibility: float, objective: float) -> float:
        """Return the cost of a timetable with these two objectives."""
        return infeasibility * self.infeasibility_unit + objective

    def objectives(self, solution: object) -> dict[str, float]:
        infeasibility, objective = evaluation.cost_pair(self._charges(solution))
        return {"infeasibility": infeasibility, "objective": objective}

    def violations(self, solution: object) -> list[str]:
        return [str(each) for each in self._charges(solution) if each.constraint.required]

    def explain(self, solution: object) -> list[str]:
        return [str(each) for each in self._charges(solution) if not each.constraint.required]

    def _charges(self, solution: object) -> list[evaluation.Charge]:
        return evaluation.find_charges(self.instance, to_lessons(self.instance, solution))

    def read_solution(self, path: files.FilePath) -> list[SubEvent]:
        """Read an XHSTT archive, or a page that `write_solution` wrote."""
        return read_solution(self.instance, path, self.solution_group, self.solution_index)

    def write_solution(self, solution: object, path: files.FilePath) -> None:
        """Write an XHSTT archive or, if the name ends in .html, timetables for people."""
        lessons = to_lessons(self.instance, solution)
        if files.suffix(path) in (".html", ".htm"):
            files.write_text(path, page_text(self.instance, lessons))
        else:
            sub_events = to_sub_events(self.instance, lessons)
            files.write_text(path, archive_text(self.instance, sub_events))

    def summary(self) -> str:
        school = self.instance
        sizes = (school.events, "event"), (school.resources, "resource"), (school.times, "time")
        return f"the school {school.id}: " + sizes_in_words(
            *((len(all_), noun) for all_, noun in sizes)
        )

    def to_frame(self, solution: object) -> "pd.DataFrame":
        """Return a row for each lesson: its event, time, duration and resources."""
        header, *rows = lesson_table(self.instance, to_lessons(self.instance, solution))
        return make_frame(rows, header)

    def from_frame(self, frame: "pd.DataFrame") -> list[SubEvent]:
        table = read_answer_table(frame)
        return to_sub_events(self.instance, read_lessons(self.instance, table))

    def draw(self, solution: object, axes: "Axes") -> None:
        draw_timetable(self.instance, to_lessons(self.instance, solution), axes)
