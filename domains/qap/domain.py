"""The quadratic assignment domain: it joins the instance, the solution and the heuristics."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

import hyflex
from domains.common.numbering import permutation_faults, refuse_faults
from domains.common.options import check_heuristics
from domains.common.random_names import parse_random
from domains.qap import parameters
from domains.qap.heuristics import annealing, ants, breakout, rebuilding, tabu
from domains.qap.instance import make_instance, random_instance, read_instance
from domains.qap.solution import Assignment
from domains.qap.solution_files import read_locations, write_locations
from domains.qap.workspace import Workspace
from hyflex import arrays, files
from hyflex.kit import two_distinct

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class QAP(Workspace):
    """Give each facility its own location, so that the sum of flow times distance is least.

    A solution `p` is an array of the facilities' locations, counted from 0. It costs the sum of
    `flows[i, j] * distances[p[i], p[j]]` over all i and j.

    Parameters
    ----------
    flows, distances
        Square matrices of whole numbers. They may be asymmetric, negative, and have diagonals.
    heuristics
        "classic" for the four metaheuristics of Dokeroglu and Cosar (2016) with the ranges of
        their Table 2, or "all".
    ranges
        Other ranges for named parameters, such as `{"tabu_search.failures": (100, 500)}`. One
        number fixes a parameter.
    """

    solution_suffix = ".sln"

    def __init__(
        self,
        flows: ArrayLike,
        distances: ArrayLike,
        *,
        heuristics: str = "all",
        ranges: Mapping[str, float | Sequence[float]] | None = None,
    ) -> None:
        self.heuristics = check_heuristics(heuristics)
        names = [
            f"{heuristic.name}.{parameter.name}"
            for heuristic in super().heuristic_table()
            for parameter in heuristic.parameters
        ]
        self.ranges = parameters.choose_ranges(self.heuristics, ranges, names)
        super().__init__(make_instance(flows, distances))
        self.lower_bound = self.instance.lower_bound()

    @classmethod
    def load(cls, instance: str, **options: Any) -> Self:
        """Return the domain for a QAPLIB file, or for "random:SIZE[:SEED]"."""
        drawn = parse_random(instance)
        found = random_instance(*drawn) if drawn else read_instance(instance)
        return cls(found.flows, found.distances, **options)

    simulated_annealing = hyflex.local_search(
        annealing.simulated_annealing, parameters=parameters.ANNEALING, long=True
    )
    tabu_search = hyflex.local_search(tabu.tabu_search, parameters=parameters.TABU, long=True)
    fast_ant_system = hyflex.local_search(
        ants.fast_ant_system, parameters=parameters.ANTS, long=True
    )
    breakout_local_search = hyflex.local_search(
        breakout.breakout_local_search, parameters=parameters.BREAKOUT, long=True
    )

    @hyflex.mutation(extra=True)
    def swap(self, solution: Assignment, rng: hyflex.Rng) -> None:
        """Swap two random facilities."""
        first, second = two_distinct(self.walker.size, rng)
        solution.swap(first, second)

    @hyflex.mutation(extra=True)
    def swap_many(self, solution: Assignment, rng: hyflex.Rng) -> None:
        """Make from 2 to n/2 + 2 random swaps, by the intensity of mutation."""
        count = 2 + int(self.intensity_of_mutation * self.walker.size / 2)
        for _ in range(count):
            first, second = two_distinct(self.walker.size, rng)
            solution.swap(first, second)
        self.add_work(count * self.walker.size // 500)

    rebuild_random = hyflex.ruin_recreate(rebuilding.rebuild_random, intensity=True, extra=True)
    rebuild_nearby = hyflex.ruin_recreate(rebuilding.rebuild_nearby, intensity=True, extra=True)
    steepest_descent = hyflex.local_search(breakout.steepest_descent, extra=True)
    uniform_crossover = hyflex.crossover(rebuilding.uniform_crossover, extra=True)
    cohesive_crossover = hyflex.crossover(rebuilding.cohesive_crossover, extra=True)

    def heuristic_table(self) -> tuple[hyflex.Heuristic, ...]:
        """Return the heuristics, with their parameters in the chosen ranges."""
        return tuple(
            dataclasses.replace(
                heuristic,
                parameters=tuple(
                    parameters.within(each, self.ranges.get(f"{heuristic.name}.{each.name}"))
                    for each in heuristic.parameters
                ),
            )
            for heuristic in super().heuristic_table()
        )

    def blank_solution(self) -> Assignment:
        return Assignment(self.entries)

    def construct(self, solution: Assignment, rng: hyflex.Rng) -> None:
        rng.shuffle(arrays.edit(solution.locations))
        solution.refresh()

    def refresh(self, solution: Assignment) -> None:
        solution.refresh()

    def cost(self, solution: Assignment) -> int:
        return solution.cost

    def export_solution(self, solution: Assignment) -> np.ndarray:
        return solution.locations.astype(np.int64)

    def import_solution(self, solution: Assignment, value: object) -> None:
        refuse_faults(self.violations(value))
        solution.locations[:] = self.instance.as_locations(value)

    def evaluate(self, value: object) -> int:
        return self.instance.cost_of(self.instance.as_locations(value))

    def violations(self, value: object) -> list[str]:
        return permutation_faults(self.instance.as_locations(value), self.instance.size, "location")

    def read_solution(self, path: files.FilePath) -> np.ndarray:
        return read_locations(self.instance, path)

    def write_solution(self, value: object, path: files.FilePath) -> None:
        write_locations(self.instance, self.instance.as_locations(value), path)

    def draw(self, value: object, axes: "Axes") -> None:
        """Plot flow against distance for each two facilities; good solutions hug the axes."""
        locations = self.instance.as_locations(value)
        distances = self.instance.distances[np.ix_(locations, locations)]
        axes.hexbin(
            distances.ravel(), self.instance.flows.ravel(), gridsize=30, bins="log", mincnt=1
        )
        axes.set(xlabel="distance (second matrix)", ylabel="flow (first matrix)")
