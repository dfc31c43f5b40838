"""The quadratic assignment domain: it joins the instance, the solution and the heuristics."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

import hyflex
from domains.common.labels import Labels, read_answer_table
from domains.common.numbering import refuse_faults
from domains.common.options import check_heuristics
from domains.common.presenting import make_frame
from domains.common.random_names import parse_random
from domains.qap import parameters
from domains.qap.frames import split_labels
from domains.qap.heuristics import annealing, ants, breakout, large, rebuilding, tabu
from domains.qap.instance import make_instance, random_matrices, read_instance
from domains.qap.solution import Assignment
from domains.qap.solution_files import read_locations, write_locations
from domains.qap.workspace import Workspace
from hyflex import arrays, files
from hyflex.kit import two_distinct

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_LARGEST_WITH_TABLES = 1000
_NEED_TABLES = {
    "simulated_annealing", "tabu_search", "fast_ant_system", "breakout_local_search",
    "steepest_descent",
}  # fmt: skip


class QAP(Workspace):
    """Give each facility its own location, so that the sum of flow times distance is least.

    A solution `p` is an array of the facilities' locations, counted from 0. It costs the sum of
    `flows[i, j] * distances[p[i], p[j]]` over all i and j.

    Parameters
    ----------
    flows, distances
        Square matrices of whole numbers. They may be asymmetric, negative, and have diagonals.
        The labels of DataFrames name the facilities and the locations in `to_frame`.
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
        flows, facilities = split_labels("flows", flows)
        distances, locations = split_labels("distances", distances)
        instance = make_instance(flows, distances)
        self.facility_labels = Labels("facility", instance.size, facilities)
        self.location_labels = Labels("location", instance.size, locations)
        has_tables = instance.size <= _LARGEST_WITH_TABLES or self.heuristics == "classic"
        super().__init__(instance, has_tables=has_tables)
        self.lower_bound = self.instance.lower_bound()

    @classmethod
    def load(cls, instance: str, **options: Any) -> Self:
        """Return the domain for a QAPLIB file, or for "random:SIZE[:SEED]"."""
        if drawn := parse_random(instance):
            return cls(*random_matrices(*drawn), **options)
        found = read_instance(instance)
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
        first, second = two_distinct(self.size, rng)
        solution.swap(first, second)

    @hyflex.mutation(extra=True)
    def swap_many(self, solution: Assignment, rng: hyflex.Rng) -> None:
        """Make two random swaps, and by the intensity up to one more for every two facilities."""
        count = 2 + int(self.intensity_of_mutation * self.size / 2)
        for _ in range(count):
            first, second = two_distinct(self.size, rng)
            solution.swap(first, second)
        self.add_work(count * self.size // 500)

    rebuild_random = hyflex.ruin_recreate(rebuilding.rebuild_random, intensity=True, extra=True)
    rebuild_nearby = hyflex.ruin_recreate(rebuilding.rebuild_nearby, intensity=True, extra=True)
    steepest_descent = hyflex.local_search(breakout.steepest_descent, extra=True)
    uniform_crossover = hyflex.crossover(rebuilding.uniform_crossover, extra=True)
    cohesive_crossover = hyflex.crossover(rebuilding.cohesive_crossover, extra=True)
    random_descent = hyflex.local_search(large.random_descent, extra=True, long=True)

    def heuristic_table(self) -> tuple[hyflex.Heuristic, ...]:
        """Return the heuristics for this size, with their parameters in the chosen ranges."""
        left_out = {"random_descent"} if self.has_tables else _NEED_TABLES
        return tuple(
            dataclasses.replace(
                heuristic,
                parameters=tuple(
                    parameters.within(each, self.ranges.get(f"{heuristic.name}.{each.name}"))
                    for each in heuristic.parameters
                ),
            )
            for heuristic in super().heuristic_table()
            if heuristic.name not in left_out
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
        return self.location_labels.faults(self.instance.as_locations(value))

    def read_solution(self, path: files.FilePath) -> np.ndarray:
        return read_locations(self.instance, path)

    def write_solution(self, value: object, path: files.FilePath) -> None:
        write_locations(self.instance, self.instance.as_locations(value), path)

    def summary(self) -> str:
        return f"flows and distances, each {self.size:,} by {self.size:,}"

    def to_frame(self, value: object) -> "pd.DataFrame":
        """Return each facility's location. Without labels, both count from 1."""
        facilities = self.facility_labels.columns(np.arange(self.size))
        return make_frame(
            facilities | self.location_labels.columns(self.instance.as_locations(value))
        )

    def from_frame(self, frame: "pd.DataFrame") -> np.ndarray:
        table = read_answer_table(frame)
        facilities = self.facility_labels.indices(table)
        if faults := self.facility_labels.faults(facilities):
            raise hyflex.InputError(f"{table.path}: {faults[0]}")
        return self.location_labels.indices(table)[np.argsort(facilities)]

    def draw(self, value: object, axes: "Axes") -> None:
        """Plot flow against distance for each two facilities; good solutions hug the axes."""
        locations = self.instance.as_locations(value)
        distances = self.instance.distances[np.ix_(locations, locations)]
        axes.hexbin(
            distances.ravel(), self.instance.flows.ravel(), gridsize=30, bins="log", mincnt=1
        )
        axes.set(xlabel="distance (second matrix)", ylabel="flow (first matrix)")
