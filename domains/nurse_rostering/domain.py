"""The nurse rostering domain: it joins the ward, the rules and the heuristics."""

from collections import Counter
from typing import TYPE_CHECKING

import hyflex
from domains.common.options import check_heuristics
from domains.common.random_names import parse_random
from domains.nurse_rostering import checking
from domains.nurse_rostering.drawing import draw_roster
from domains.nurse_rostering.generator import random_ward
from domains.nurse_rostering.heuristics import (
    aimed,
    annealing,
    chains,
    crossovers,
    descents,
    rebuilding,
)
from domains.nurse_rostering.heuristics.moves import ASSIGN
from domains.nurse_rostering.reading import read_ward
from domains.nurse_rostering.roster_files import Rows, read_roster, to_cells, to_rows, write_roster
from domains.nurse_rostering.rules.tables import cell_word
from domains.nurse_rostering.solution import Roster
from domains.nurse_rostering.workspace import Workspace
from hyflex import files
from hyflex.kit import TEMPERATURE

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class NurseRostering(Workspace):
    """Give nurses their shifts so that the cover is met and their contracts and wishes are kept.

    The cost is the weighted sum of all broken rules; none is hard. A solution has a list for each
    nurse, with an item for each day: None, a shift type's ID, or a list of several. The rules and
    the classic heuristics are those of HyFlex (Curtois, Ochoa, Hyde and Vázquez-Rodríguez 2010).

    Parameters
    ----------
    instance
        A .ros file, or "random:NURSES[:SEED]".
    heuristics
        "classic" for HyFlex's twelve heuristics only, or "all".
    """

    lower_bound = 0
    solution_suffix = ".csv"

    def __init__(self, instance: files.FilePath, *, heuristics: str = "all") -> None:
        self.heuristics = check_heuristics(heuristics)
        generated = parse_random(instance)
        super().__init__(random_ward(*generated) if generated else read_ward(instance))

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

    def blank_solution(self) -> Roster:
        return self.trial.rules.blank_roster()

    def construct(self, solution: Roster, rng: hyflex.Rng) -> None:
        self.refresh(solution)
        for nurse in range(self.moves.nurses):
            rebuilding.empty(self, solution, nurse)
        descents.descend_all(self, solution, rng, ASSIGN)

    def refresh(self, solution: Roster) -> None:
        self.trial.refresh(solution)

    def cost(self, solution: Roster) -> int:
        return solution.cost

    def export_solution(self, solution: Roster) -> Rows:
        rows, shifts = solution.cells[:, :-1].tolist(), self.ward.shifts
        cells = {
            word: frozenset(shift for shift in shifts if word >> shift.number & 1)
            for word in set().union(*rows)
        }
        return to_rows(map(cells.__getitem__, row) for row in rows)

    def import_solution(self, solution: Roster, value: object) -> None:
        solution.cells[:, :-1] = [list(map(cell_word, row)) for row in to_cells(self.ward, value)]

    def evaluate(self, value: object) -> int:
        return sum(penalty.cost for penalty in self._penalties(value))

    def objectives(self, value: object) -> dict[str, float]:
        """Return the penalty of each broken rule, by its name in the .ros format."""
        costs: Counter[str] = Counter()
        for penalty in self._penalties(value):
            costs[penalty.rule] += penalty.cost
        return dict(sorted(costs.items()))

    def explain(self, value: object) -> list[str]:
        changed = checking.changed_fixed_cells(self.ward, to_cells(self.ward, value))
        return changed + [penalty.describe(self.ward) for penalty in self._penalties(value)]

    def read_solution(self, path: files.FilePath) -> Rows:
        return to_rows(read_roster(self.ward, path))

    def write_solution(self, value: object, path: files.FilePath) -> None:
        write_roster(self.ward, to_cells(self.ward, value), path)

    def draw(self, value: object, axes: "Axes") -> None:
        draw_roster(self.ward, to_cells(self.ward, value), axes)

    def _penalties(self, value: object) -> list[checking.Penalty]:
        return checking.penalties(self.ward, to_cells(self.ward, value))
