"""The TSP domain: it joins the instance, the tour and the heuristics."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np

import hyflex
from domains.common.labels import counted, read_answer_table
from domains.common.numbering import as_indices, refuse_faults
from domains.common.options import check_heuristics
from domains.common.places import warn_if_coarse
from domains.common.presenting import make_frame
from domains.common.random_names import parse_random
from domains.common.table_options import refuse_table_options
from domains.tsp import tour_files, tsplib
from domains.tsp.construction import build_tour
from domains.tsp.drawing import draw_tour
from domains.tsp.heuristics import classic, descent, kicks
from domains.tsp.instance import FEWEST_CITIES, Instance, Rounding, from_array, random_instance
from domains.tsp.solution import Tour
from domains.tsp.tables import read_cities
from domains.tsp.workspace import Workspace
from hyflex import files
from hyflex.files.frames import is_frame
from hyflex.validation import check_choice

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class TSP(Workspace):
    """Find the shortest closed tour through all cities.

    A solution is an array of the cities in visiting order, counted from 0.

    Parameters
    ----------
    cities
        An n x 2 array of coordinates, an n x n array of the distances from each row's city, or a
        DataFrame with the columns x and y, or lat and lon, or the distances.
    distance
        "file" to round distances as a TSPLIB file says, or "exact" for HyFlex's unrounded ones.
    columns
        A table's columns of coordinates, by heading or by number from 1, such as "east,north".
    heuristics
        "classic" for HyFlex's heuristics only, or "all".
    """

    solution_suffix = ".tour"

    def __init__(
        self,
        cities: object,
        *,
        distance: str = "file",
        columns: str | list[str | int] | None = None,
        heuristics: str = "all",
    ) -> None:
        self.heuristics = check_heuristics(heuristics)
        if is_frame(cities):
            self.instance = read_cities(cities, columns)
        else:
            refuse_table_options(columns=columns)
            self.instance = cities if isinstance(cities, Instance) else from_array(cities)
        if check_choice("distance", distance, ("file", "exact")) == "exact":
            self.instance = replace(self.instance, rounding=Rounding.NONE)
        super().__init__(self.instance)
        if self.instance.rounding:
            self._check_rounding()

    @classmethod
    def load(
        cls,
        instance: str,
        header: bool | None = None,
        sheet: str | int | None = None,
        **options: Any,
    ) -> Self:
        """Return the domain for a TSPLIB file, a table, a benchmark or random:SIZE[:SEED].

        Parameters
        ----------
        header
            Whether a table's first row is a header, where that is in doubt.
        sheet
            In a workbook of several sheets, the name of one or its number from 1.
        """
        if files.is_table(instance):
            return cls(
                read_cities(instance, options.pop("columns", None), header, sheet), **options
            )
        refuse_table_options(header=header, sheet=sheet)
        drawn = parse_random(instance, FEWEST_CITIES)
        return cls(random_instance(*drawn) if drawn else tsplib.read_instance(instance), **options)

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
        build_tour(self, tour, rng)

    def refresh(self, tour: Tour) -> None:
        tour.refresh()

    def cost(self, tour: Tour) -> float:
        return (tour.length + self.metric.fixed.count * self.metric.bonus) / self.metric.scale

    def same(self, first: Tour, second: Tour) -> bool:
        return first.has_edges_of(second)

    def export_solution(self, tour: Tour) -> np.ndarray:
        return tour.order.astype(np.int64)

    def import_solution(self, tour: Tour, value: object) -> None:
        refuse_faults(self.instance.labels.faults(self._as_order(value)))
        tour.order[:] = self._as_order(value)

    def evaluate(self, value: object) -> float:
        instance, order = self.instance, self._as_order(value)
        missing = len(instance.missing_edges(order))
        return instance.tour_length(order) + missing * instance.edge_penalty

    def violations(self, value: object) -> list[str]:
        labels, order = self.instance.labels, self._as_order(value)
        return labels.faults(order) + [
            f"the fixed edge from city {labels.name(one)} to city {labels.name(other)} is missing"
            for one, other in self.instance.missing_edges(order).tolist()
        ]

    def summary(self) -> str:
        instance = self.instance
        parts = [f"{instance.size:,} cities", instance.source]
        if instance.is_directed:
            parts.append("asymmetric")
        if self.metric.fixed.count:
            parts.append(f"with {counted(self.metric.fixed.count, 'fixed edge')}")
        return ", ".join(filter(None, parts))

    def read_solution(self, path: files.FilePath) -> np.ndarray:
        return tour_files.read_tour(path, self.instance.size, self.instance.first_number)

    def write_solution(self, value: object, path: files.FilePath) -> None:
        first = self.instance.first_number
        tour_files.write_tour(path, self._as_order(value), self.evaluate(value), first)

    def to_frame(self, value: object) -> "pd.DataFrame":
        """Return a row for each city in turn, with the distance from it to the next."""
        order = self._as_order(value)
        return make_frame(
            {
                "position": np.arange(1, len(order) + 1),
                **self.instance.labels.columns(order),
                "distance_to_next": self.instance.distances(order, np.roll(order, -1)),
            }
        )

    def from_frame(self, frame: "pd.DataFrame") -> np.ndarray:
        return self.instance.labels.indices(read_answer_table(frame))

    def draw(self, value: object, axes: "Axes") -> None:
        draw_tour(self.instance, self._as_order(value), axes)

    def _check_rounding(self) -> None:
        cities = np.arange(0, self.instance.size, 1 + self.instance.size // 1000)
        legs = cities, self.nearest.cities[cities, 0]
        exact = replace(self.instance, rounding=Rounding.NONE).distances(*legs)
        warn_if_coarse("tsp", exact, self.instance.distances(*legs))

    def _as_order(self, value: object) -> np.ndarray:
        return as_indices(value, self.instance.size, "city")
