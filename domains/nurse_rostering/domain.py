"""The nurse rostering domain: it joins the ward, the rules and the heuristics."""

from collections import Counter
from typing import TYPE_CHECKING, Any, Self

import hyflex
from domains.common.labels import check_frame
from domains.common.options import check_heuristics
from domains.common.presenting import make_frame, sizes_in_words
from domains.common.random_names import parse_random
from domains.common.sources import check_source, naming_foreign_formats
from domains.nurse_rostering import checking
from domains.nurse_rostering.drawing import draw_roster
from domains.nurse_rostering.formats import RosFormat, TextFormat
from domains.nurse_rostering.generator import random_ward
from domains.nurse_rostering.heuristics import (
    aimed,
    annealing,
    chains,
    crossovers,
    descents,
    rebuilding,
)
from domains.nurse_rostering.instance import Ward
from domains.nurse_rostering.reading import read_ward
from domains.nurse_rostering.roster_files import Rows, read_roster, roster_table, to_cells, to_rows
from domains.nurse_rostering.text import heuristics as text
from domains.nurse_rostering.text.instance import TextWard
from domains.nurse_rostering.text.reading import is_text_format, read_text_ward
from domains.nurse_rostering.text.workspace import TextWorkspace
from domains.nurse_rostering.workspace import Workspace
from hyflex import files
from hyflex.heuristics import declared_heuristics
from hyflex.kit import TEMPERATURE

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


_TAKES = "a .ros file, a text file of Curtois and Qu, or random:NURSES[:SEED]"


class _TextHeuristics:
    """The table of heuristics for text files."""

    reassign = hyflex.mutation(text.reassign, intensity=True)
    exchange = hyflex.mutation(text.exchange, intensity=True)
    rebuild_row = hyflex.ruin_recreate(text.rebuild_row)
    descend = hyflex.local_search(text.descend)
    anneal = hyflex.mutation(text.anneal, extra=True, long=True, parameters=[TEMPERATURE])


class NurseRostering(Workspace, TextWorkspace):
    """Give nurses their shifts so that the cover is met and their contracts and wishes are kept.

    A solution has a list for each nurse, with an item for each day: None, a shift type's ID, or a
    list of several. For a .ros file, the cost is the weighted sum of all broken rules, and none is
    hard. Those rules and the classic heuristics are HyFlex's (Curtois, Ochoa, Hyde and
    Vázquez-Rodríguez 2010). In a text file (Curtois and Qu 2014), the contracts are hard.

    Parameters
    ----------
    instance
        A .ros file, a text file, or "random:NURSES[:SEED]".
    heuristics
        "classic" for HyFlex's twelve heuristics only, or "all". For a text file, "classic" leaves
        out the annealing.
    """

    lower_bound = 0
    solution_suffix = ".csv"

    def __init__(self, instance: files.FilePath, *, heuristics: str = "all") -> None:
        self.heuristics = check_heuristics(heuristics)
        self.ward = _load_ward(check_source(type(self), instance, _TAKES))
        self.format: Any
        if isinstance(self.ward, TextWard):
            self.format = TextFormat(self.ward)
            TextWorkspace.__init__(self, self.ward)
        else:
            self.format = RosFormat(self.ward)
            Workspace.__init__(self, self.ward)

    @classmethod
    def load(cls, instance: str, **options: Any) -> Self:
        """Return the domain for a file, a benchmark's name, or a random instance."""
        return super().load(str(check_source(cls, instance, _TAKES)), **options)

    assign_descent = hyflex.local_search(descents.assign_descent)
    slide_descent = hyflex.local_search(descents.slide_descent)
    swap_descent = hyflex.local_search(descents.swap_descent)
    chain_search = hyflex.local_search(chains.chain_search, long=True)
    rebuilding_chain_search = hyflex.local_search(chains.rebuilding_chain_search, long=True)
    rebuild_one = hyflex.ruin_recreate(rebuilding.rebuild_one)
    rebuild_few = hyflex.ruin_recreate(rebuilding.rebuild_few)
    rebuild_share = hyflex.ruin_recreate(rebuilding.rebuild_share)
    keep_best_assignments = hyflex.crossover(crossovers.keep_best_assignments)
    unite = hyflex.crossover(crossovers.unite)
    intersect = hyflex.crossover(crossovers.intersect)
    delete_shifts = hyflex.mutation(crossovers.delete_shifts)

    swap_blocks = hyflex.mutation(aimed.swap_blocks, extra=True)
    mend_rule = hyflex.local_search(aimed.mend_rule, extra=True)
    eject = hyflex.local_search(aimed.eject, extra=True)
    anneal_rows = hyflex.ruin_recreate(annealing.anneal_rows, extra=True)
    anneal = hyflex.mutation(annealing.anneal, extra=True, long=True, parameters=[TEMPERATURE])

    def heuristic_table(self) -> tuple[hyflex.Heuristic, ...]:
        """Return the heuristics for this kind of file, and then any that a subclass adds."""
        table = super().heuristic_table()
        if not isinstance(self.ward, TextWard):
            return table
        own = declared_heuristics(_TextHeuristics)
        added = [each for each in table if each.name not in vars(NurseRostering)]
        return (*(each for each in own if self.heuristics == "all" or not each.extra), *added)

    def blank_solution(self) -> Any:
        return self.format.blank(self)

    def construct(self, solution: Any, rng: hyflex.Rng) -> None:
        self.format.construct(self, solution, rng)

    def refresh(self, solution: Any) -> None:
        self.format.refresh(self, solution)

    def cost(self, solution: Any) -> int:
        return solution.cost

    def export_solution(self, solution: Any) -> Rows:
        return to_rows(self.format.read_cells(solution))

    def import_solution(self, solution: Any, value: object) -> None:
        self.format.write_cells(solution, to_cells(self.ward, value))

    def evaluate(self, value: object) -> int:
        return sum(penalty.cost for penalty in self._penalties(value))

    def objectives(self, value: object) -> dict[str, float]:
        """Return the penalty of each broken rule, by its name in the file."""
        costs: Counter[str] = Counter()
        for penalty in self._penalties(value):
            costs[penalty.rule] += penalty.cost
        return dict(sorted(costs.items()))

    def explain(self, value: object) -> list[str]:
        changed = checking.changed_fixed_cells(self.ward, to_cells(self.ward, value))
        soft = [penalty for penalty in self._penalties(value) if not penalty.is_hard]
        return changed + [penalty.describe(self.ward) for penalty in soft]

    def violations(self, value: object) -> list[str]:
        penalties = self._penalties(value) if isinstance(self.ward, TextWard) else []
        return [penalty.describe(self.ward) for penalty in penalties if penalty.is_hard]

    def summary(self) -> str:
        ward = self.ward
        sizes = (len(ward.nurses), "nurse"), (ward.days, "day"), (len(ward.shifts), "shift type")
        return sizes_in_words(*sizes) + (
            ", with hard contracts" if isinstance(ward, TextWard) else ""
        )

    def to_frame(self, value: object) -> "pd.DataFrame":
        """Return a row for each employee, and a column for each day."""
        header, *rows = roster_table(self.ward, to_cells(self.ward, value))
        return make_frame(rows, header)

    def from_frame(self, frame: "pd.DataFrame") -> Rows:
        return to_rows(read_roster(self.ward, check_frame(frame)))

    def read_solution(self, path: files.FilePath) -> Rows:
        return to_rows(read_roster(self.ward, path))

    def write_solution(self, value: object, path: files.FilePath) -> None:
        files.write_table(path, roster_table(self.ward, to_cells(self.ward, value)))

    def draw(self, value: object, axes: "Axes") -> None:
        draw_roster(self.ward, to_cells(self.ward, value), axes)

    def _penalties(self, value: object) -> list[checking.Penalty]:
        return self.format.penalties(to_cells(self.ward, value))


def _load_ward(source: files.FilePath) -> Ward:
    if generated := parse_random(source):
        return random_ward(*generated)
    with naming_foreign_formats(source, _TAKES):
        return (read_text_ward if is_text_format(files.read_text(source)) else read_ward)(source)
