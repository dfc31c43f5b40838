"""The maximum satisfiability domain: it joins the instance, the solution and the heuristics."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Self

import numpy as np

import hyflex
from domains.common.options import check_heuristics
from domains.common.random_names import parse_random
from domains.max_sat.drawing import draw_clauses
from domains.max_sat.heuristics import classic, walks
from domains.max_sat.instance import Instance, make_instance, random_instance, read_instance
from domains.max_sat.solution import Assignment
from domains.max_sat.solution_files import read_values, write_values
from domains.max_sat.workspace import Workspace
from hyflex import arrays, files

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class MaxSat(Workspace):
    """Give each variable a truth value, so that as few clauses as possible are broken.

    A solution is an array of 0 and 1, whose entry i is for variable i + 1.

    Parameters
    ----------
    clauses
        Lists of variable numbers from 1, negative where negated: `[[1, -2], [2, 3]]`.
    variables
        How many there are. By default, the largest number in the clauses.
    heuristics
        "classic" for HyFlex's heuristics only, or "all".
    """

    solution_suffix = ".sol"

    def __init__(
        self,
        clauses: Iterable[Iterable[int]] | Instance,
        variables: int | None = None,
        *,
        heuristics: str = "all",
    ) -> None:
        self.heuristics = check_heuristics(heuristics)
        super().__init__(make_instance(clauses, variables))
        self.lower_bound = self.formula.empty_clauses

    @classmethod
    def load(cls, instance: str, **options: Any) -> Self:
        """Return the domain for a DIMACS CNF file, or for "random:VARIABLES[:SEED]"."""
        drawn = parse_random(instance, smallest=3)
        found = random_instance(*drawn) if drawn else read_instance(instance)
        return cls(found, found.variables, **options)

    gsat = hyflex.mutation(classic.gsat)
    hsat = hyflex.mutation(classic.hsat)
    walksat = hyflex.mutation(classic.walksat)
    flip_in_broken = hyflex.mutation(classic.flip_in_broken)
    flip_random = hyflex.mutation(classic.flip_random)
    novelty = hyflex.mutation(classic.novelty)
    reinitialise = hyflex.ruin_recreate(classic.reinitialise)
    climb_in_broken = hyflex.local_search(classic.climb_in_broken)
    climb_random = hyflex.local_search(classic.climb_random)
    two_point_crossover = hyflex.crossover(classic.two_point_crossover)
    one_point_crossover = hyflex.crossover(classic.one_point_crossover)

    probsat = hyflex.local_search(walks.probsat, depth=True, extra=True)
    weigh_clauses = hyflex.local_search(walks.weigh_clauses, depth=True, extra=True)

    def blank_solution(self) -> Assignment:
        return Assignment(self.formula)

    def construct(self, solution: Assignment, rng: hyflex.Rng) -> None:
        values = arrays.edit(solution.values)
        for variable in range(len(values)):
            values[variable] = rng.integers(2)
        solution.refresh()
        self.add_work(len(values) * self.formula.flip_work / 2)

    def refresh(self, solution: Assignment) -> None:
        solution.refresh()

    def cost(self, solution: Assignment) -> int:
        return solution.broken.count + self.formula.empty_clauses

    def same(self, first: Assignment, second: Assignment) -> bool:
        """Compare the values, whatever their ages."""
        return first.broken.count == second.broken.count and arrays.equal(
            first.values, second.values
        )

    def export_solution(self, solution: Assignment) -> np.ndarray:
        return solution.values

    def import_solution(self, solution: Assignment, value: object) -> None:
        solution.values[:] = self.instance.as_values(value)

    def evaluate(self, value: object) -> int:
        return int(np.count_nonzero(self._true_counts(value) == 0))

    def explain(self, value: object) -> list[str]:
        return [
            f"clause {clause + 1} is broken: {self.instance.clause(clause)}"
            for clause in np.flatnonzero(self._true_counts(value) == 0).tolist()
        ]

    def read_solution(self, path: files.FilePath) -> np.ndarray:
        return read_values(self.instance.variables, path)

    def write_solution(self, value: object, path: files.FilePath) -> None:
        write_values(self.instance.as_values(value), path)

    def draw(self, value: object, axes: "Axes") -> None:
        draw_clauses(self._true_counts(value), axes)

    def _true_counts(self, value: object) -> np.ndarray:
        return self.instance.true_counts(self.instance.as_values(value))
