"""The TSP domain: it joins the instance, the tour and the heuristics."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np

import hyflex
from domains.common.numbering import as_indices, permutation_faults, refuse_faults
from domains.common.options import check_heuristics
from domains.common.random_names import parse_random
from domains.tsp import tsplib
from domains.tsp.construction import nearest_neighbour
from domains.tsp.coordinate_tables import read_coordinates
from domains.tsp.drawing import draw_tour
from domains.tsp.heuristics import classic, descent, kicks
from domains.tsp.instance import FEWEST_CITIES, Instance, Rounding, from_array, random_instance
from domains.tsp.solution import Tour
from domains.tsp.workspace import Workspace
from hyflex import files
from hyflex.validation import check_choice

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class TSP(Workspace):
    """Find the shortest closed tour through all cities.

    A solution is an array of the cities in visiting order, counted from 0.

    Parameters
    ----------
    cities
        An n x 2 array of coordinates, or a symmetric n x n array of distances.
    distance
        "file" to round distances as a TSPLIB file says, or "exact" for HyFlex's unrounded ones.
    heuristics
        "classic" for HyFlex's heuristics only, or "all".
    """

    solution_suffix = ".tour"

    def __init__(self, cities: object, *, distance: str = "file", heuristics: str = "all") -> None:
        self.heuristics = check_heuristics(heuristics)
        self.instance = cities if isinstance(cities, Instance) else from_array(cities)
        if check_choice("distance", distance, ("file", "exact")) == "exact":
            self.instance = replace(self.instance, rounding=Rounding.NONE)
        super().__init__(self.instance)

    @classmethod
    def load(cls, instance: str, **options: Any) -> Self:
        """Return the domain for a TSPLIB file, a CSV file of coordinates, or random:SIZE[:SEED]."""
        if drawn := parse_random(instance, FEWEST_CITIES):
            return cls(random_instance(*drawn), **options)
        is_table = files.suffix(instance) in (".csv", ".tsv")
        return cls((read_coordinates if is_table else tsplib.read_instance)(instance), **options)

    move_city = hyflex.mutation(classic.move_city)
    swap_cities = hyflex.mutation(classic.swap_cities)
    shuffle = hyflex.mutation(classic.shuffle)
    shuffle_some = hyflex.mutation(classic.shuffle_some)
    reverse_stretches = hyflex.mutation(classic.reverse_stretches)
    reinsert_cities = hyflex.ruin_recreate(classic.reinsert_cities)
    two_opt = hyflex.local_search(descent.two_opt)
    best_two_opt = hyflex.local_search(descent.best_two_opt)
    three_opt = hyflex.local_search(descent.three_opt)
    order_crossover = hyflex.crossover(classic.order_crossover)
    partially_mapped_crossover = hyflex.crossover(classic.partially_mapped_crossover)
    precedence_crossover = hyflex.crossover(classic.precedence_crossover)
    one_point_crossover = hyflex.crossover(classic.one_point_crossover)

    double_bridge = hyflex.mutation(kicks.double_bridge, extra=True)
    or_opt = hyflex.local_search(descent.or_opt, extra=True)
    lin_kernighan = hyflex.local_search(descent.lin_kernighan, extra=True)
    kick_and_repair = hyflex.ruin_recreate(kicks.kick_and_repair, extra=True)

    def blank_solution(self) -> Tour:
        return Tour(self.metric, self.meter)

    def construct(self, tour: Tour, rng: hyflex.Rng) -> None:
        nearest_neighbour(self, tour, rng)

    def refresh(self, tour: Tour) -> None:
        tour.refresh()

    def cost(self, tour: Tour) -> float:
        return tour.length / self.metric.scale

    def same(self, first: Tour, second: Tour) -> bool:
        return first.has_edges_of(second)

    def export_solution(self, tour: Tour) -> np.ndarray:
        return tour.order.astype(np.int64)

    def import_solution(self, tour: Tour, value: object) -> None:
        refuse_faults(self.violations(value))
        tour.order[:] = self._as_order(value)

    def evaluate(self, value: object) -> float:
        return self.instance.tour_length(self._as_order(value))

    def violations(self, value: object) -> list[str]:
        return permutation_faults(self._as_order(value), self.instance.size, "city")

    def read_solution(self, path: files.FilePath) -> np.ndarray:
        return tsplib.read_tour(path, self.instance.size)

    def write_solution(self, value: object, path: files.FilePath) -> None:
        tsplib.write_tour(path, self._as_order(value), self.evaluate(value))

    def draw(self, value: object, axes: "Axes") -> None:
        draw_tour(self.instance, self._as_order(value), axes)

    def _as_order(self, value: object) -> np.ndarray:
        return as_indices(value, self.instance.size, "city")
