"""The maximum satisfiability domain: it joins the instance, the solution and the heuristics."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

import hyflex
from domains.common.labels import counted, read_answer_table
from domains.common.options import check_heuristics
from domains.common.presenting import make_frame
from domains.common.random_names import parse_random
from domains.max_sat.dimacs import read_instance
from domains.max_sat.drawing import draw_clauses
from domains.max_sat.heuristics import classic, walks
from domains.max_sat.instance import HARD, Instance, check_weights, make_instance, random_instance
from domains.max_sat.solution import Assignment
from domains.max_sat.solution_files import read_value_table, read_values, write_values
from domains.max_sat.workspace import Workspace
from hyflex import arrays, files

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class MaxSat(Workspace):
    """Give each variable a truth value, so that the broken clauses weigh as little as possible.

    A solution is an array of 0 and 1, whose entry i is for variable i + 1.

    Parameters
    ----------
    clauses
        Lists of variable numbers from 1, negative where negated: `[[1, -2], [2, 3]]`.
    variables
        How many there are. By default, the largest number in the clauses.
    weights
        A whole weight for each clause, or `math.inf` for a hard one. By default each weighs 1.
    heuristics
        "classic" for HyFlex's heuristics only, or "all".
    """

    solution_suffix = ".sol"

    def __init__(
        self,
        clauses: Iterable[Iterable[int]] | Instance,
        variables: int | None = None,
        *,
        weights: ArrayLike | None = None,
        heuristics: str = "all",
    ) -> None:
        self.heuristics = check_heuristics(heuristics)
        instance = make_instance(clauses, variables)
        if weights is not None:
            instance = replace(instance, weights=check_weights(weights, instance.clauses))
        super().__init__(instance)
        self.lower_bound = self.formula.cost_of(0, 0)

    @classmethod
    def load(cls, instance: str, **options: Any) -> Self:
        """Return the domain for a DIMACS CNF or WCNF file, or for "random:VARIABLES[:SEED]"."""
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

    probsat = hyflex.local_search(walks.probsat, depth=True, long=True, extra=True)
    weigh_clauses = hyflex.local_search(walks.weigh_clauses, depth=True, long=True, extra=True)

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

    def cost(self, solution: Assignment) -> float:
        return solution.broken.cost()

    def same(self, first: Assignment, second: Assignment) -> bool:
        """Compare the values, whatever their ages."""
        return first.broken.cost() == second.broken.cost() and arrays.equal(
            first.values, second.values
        )

    def export_solution(self, solution: Assignment) -> np.ndarray:
        return solution.values

    def import_solution(self, solution: Assignment, value: object) -> None:
        solution.values[:] = self.instance.as_values(value)

    def evaluate(self, value: object) -> float:
        hard, soft = self._broken(value)
        soft_weight = int(self.instance.clause_weights[soft].sum())
        return soft_weight + len(hard) * int(self.instance.hard_cost)

    def objectives(self, value: object) -> dict[str, float]:
        if self.instance.weights is None:
            return {}
        hard, soft = self._broken(value)
        return {"broken_hard": len(hard), "soft_weight": int(self.instance.weights[soft].sum())}

    def violations(self, value: object) -> list[str]:
        return self._name_broken("hard clause", self._broken(value)[0])

    def explain(self, value: object) -> list[str]:
        return self._name_broken("clause", self._broken(value)[1])

    def summary(self) -> str:
        instance = self.instance
        sizes = (
            f"{counted(instance.variables, 'variable')} in {counted(instance.clauses, 'clause')}"
        )
        if instance.weights is None:
            return sizes
        return f"{sizes}, {np.sum(instance.weights == HARD):,} hard and the rest with weights"

    def read_solution(self, path: files.FilePath) -> np.ndarray:
        return read_values(self.instance.variables, path)

    def write_solution(self, value: object, path: files.FilePath) -> None:
        write_values(self.instance.as_values(value), path)

    def to_frame(self, value: object) -> "pd.DataFrame":
        """Return a row for each variable, with its value of 0 or 1."""
        values = self.instance.as_values(value)
        return make_frame({"variable": np.arange(1, len(values) + 1), "value": values})

    def from_frame(self, frame: "pd.DataFrame") -> np.ndarray:
        return read_value_table(self.instance.variables, read_answer_table(frame))

    def draw(self, value: object, axes: "Axes") -> None:
        draw_clauses(self._true_counts(value), axes)

    def _broken(self, value: object) -> tuple[np.ndarray, np.ndarray]:
        """Return the broken hard clauses, and the broken soft ones."""
        broken = np.flatnonzero(self._true_counts(value) == 0)
        is_hard = self.instance.clause_weights[broken] == HARD
        return broken[is_hard], broken[~is_hard]

    def _name_broken(self, noun: str, clauses: np.ndarray) -> list[str]:
        return [f"{noun} {at + 1} is broken: {self.instance.clause(at)}" for at in clauses.tolist()]

    def _true_counts(self, value: object) -> np.ndarray:
        return self.instance.true_counts(self.instance.as_values(value))
