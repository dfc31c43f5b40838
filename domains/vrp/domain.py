"""The VRP domain: it joins the instance, the plan and the heuristics."""

import copy
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Self

import hyflex
from domains.common.numbering import refuse_faults
from domains.common.options import check_heuristics
from domains.common.random_names import parse_random
from domains.common.table_options import refuse_table_options
from domains.vrp import answer_tables, conversion, evaluation, route_files, solomon, vrplib
from domains.vrp.construction import build_routes
from domains.vrp.drawing import draw_routes
from domains.vrp.evaluation import as_routes, trips_of
from domains.vrp.heuristics import (
    annealing,
    between_routes,
    crossovers,
    elimination,
    granular,
    reinsertion,
    strings,
    vehicles,
    within_routes,
)
from domains.vrp.instance import Instance, from_array, random_instance
from domains.vrp.options import Options, summarise
from domains.vrp.roads import ROUNDINGS
from domains.vrp.solution import Plan
from domains.vrp.stop_tables import read_stops
from domains.vrp.workspace import Workspace
from hyflex import files
from hyflex.files.frames import is_frame
from hyflex.kit import TEMPERATURE
from hyflex.validation import check_choice

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class VRP(Workspace):
    """Serve all customers within their time windows and the fleet's limits, at the least cost.

    A solution is a list of routes, each a list of customers without the depot. Stops are numbered
    from 0 in the order given. If the vehicles differ, route k is vehicle k, and may be empty.

    Parameters
    ----------
    stops
        A DataFrame, which goes by the names of its columns. Or an array with a row for the depot
        and then one for each customer: x, y, demand, ready time, due time and service time.
    capacity
        What a vehicle can carry. A benchmark file gives its own.
    fleet
        The number of vehicles, or a table of them with the columns capacity, fixed_cost, unit_cost,
        depot, max_duration and count. By default there is no limit, unless a VRPLIB file has one.
    max_duration
        The longest that any route may take, with its waiting and service.
    route_cost
        What each route adds to the cost. It is 1000, as in HyFlex, but 0 for a VRPLIB file, with a
        table of vehicles, and for a Solomon file with distance=one_decimal.
    distance
        How each leg is rounded: "exact", "rounded" or "one_decimal". The default is exact, or the
        way of a VRPLIB file's set.
    distance_matrix
        A table or an array of the distances from each row's stop, in place of the coordinates.
    time_matrix
        The same for the travel times.
    speed
        The distance driven in a unit of time, or in an hour if times are like 08:30. By default, 1.
    columns
        The headings of a table's columns that have unusual ones, such as {demand: pallets}.
    heuristics
        "classic" for HyFlex's heuristics only, or "all".
    """

    solution_suffix = ".sol"
    path_options = ("fleet", "distance_matrix", "time_matrix")

    def __init__(
        self,
        stops: object,
        capacity: float | None = None,
        *,
        fleet: object = None,
        max_duration: float | None = None,
        route_cost: float | None = None,
        distance: str | None = None,
        distance_matrix: object = None,
        time_matrix: object = None,
        speed: float | None = None,
        columns: dict[str, str | int] | None = None,
        heuristics: str = "all",
    ) -> None:
        self.heuristics = check_heuristics(heuristics)
        if is_frame(stops):
            instance = read_stops(stops, columns, None, None)
        else:
            refuse_table_options(columns=columns)
            instance = stops if isinstance(stops, Instance) else from_array(stops)
        options = Options(
            capacity, fleet, max_duration, route_cost, distance, distance_matrix, time_matrix, speed
        )
        super().__init__(options.apply(instance))

    @classmethod
    def load(
        cls,
        instance: str,
        header: bool | None = None,
        sheet: str | int | None = None,
        **options: Any,
    ) -> Self:
        """Return the domain for a Solomon or VRPLIB file, a table or random:SIZE[:SEED].

        A table of stops with demands needs the option capacity, or a table as the option fleet.

        Parameters
        ----------
        header
            Whether a table's first row is a header, where that is in doubt.
        sheet
            In a workbook of several sheets, the name of the one with the stops.
        """
        if files.is_table(instance):
            stops = read_stops(instance, options.pop("columns", None), header, sheet)
            return cls(stops, **options)
        refuse_table_options(header=header, sheet=sheet)
        drawn = parse_random(instance)
        stops = random_instance(*drawn) if drawn else _read_file(instance, options.get("distance"))
        return cls(stops, **options)

    swap_adjacent = hyflex.mutation(within_routes.swap_adjacent)
    swap_adjacent_pairs = hyflex.mutation(within_routes.swap_adjacent_pairs)
    ruin_by_place = hyflex.ruin_recreate(reinsertion.ruin_by_place)
    ruin_by_time = hyflex.ruin_recreate(reinsertion.ruin_by_time)
    improve_outliers = hyflex.local_search(reinsertion.improve_outliers)
    mix_routes = hyflex.crossover(crossovers.mix_routes)
    keep_longest_routes = hyflex.crossover(crossovers.keep_longest_routes)
    move_outliers = hyflex.mutation(reinsertion.move_outliers)
    exchange_tails = hyflex.local_search(between_routes.exchange_tails)
    transfer_worst = hyflex.local_search(between_routes.transfer_worst)

    reinsert_strings = hyflex.ruin_recreate(strings.reinsert_strings, extra=True)
    eliminate_route = hyflex.ruin_recreate(
        elimination.eliminate_route, depth=True, long=True, extra=True
    )
    descend = hyflex.local_search(granular.descend, extra=True)
    exchange_nearby = hyflex.mutation(granular.exchange_nearby, extra=True)
    anneal = hyflex.mutation(annealing.anneal, extra=True, long=True, parameters=[TEMPERATURE])
    change_vehicle = hyflex.ruin_recreate(vehicles.change_vehicle, extra=True)

    def heuristic_table(self) -> tuple[hyflex.Heuristic, ...]:
        """Return the heuristics in use. Equal vehicles have no use for `change_vehicle`."""
        is_mixed = self.network.is_mixed
        table = super().heuristic_table()
        return tuple(entry for entry in table if is_mixed or entry.name != "change_vehicle")

    def blank_solution(self) -> Plan:
        return Plan(self.network, self.meter)

    def construct(self, plan: Plan, rng: hyflex.Rng) -> None:
        build_routes(self, plan, rng)

    def refresh(self, plan: Plan) -> None:
        plan.refresh()

    def cost(self, plan: Plan) -> float:
        return plan.cost()

    def same(self, first: Plan, second: Plan) -> bool:
        return first.has_routes_of(second)

    def export_solution(self, plan: Plan) -> list[list[int]]:
        return conversion.export_routes(self.instance, plan)

    def import_solution(self, plan: Plan, value: object) -> None:
        trips = trips_of(self.instance, value)
        refuse_faults(evaluation.route_faults(self.instance, trips))
        conversion.import_routes(self.instance, plan, trips)

    def evaluate(self, value: object) -> float:
        trips = trips_of(self.instance, value)
        surplus = evaluation.count_surplus(self.instance, trips)
        return (
            evaluation.total(trip.cost() for trip in trips) + surplus * self.instance.surplus_cost
        )

    def objectives(self, value: object) -> dict[str, float]:
        trips = trips_of(self.instance, value)
        return {
            "routes": len(trips),
            "distance": evaluation.total(trip.legs.sum() for trip in trips),
        }

    def violations(self, value: object) -> list[str]:
        instance, trips = self.instance, trips_of(self.instance, value)
        return evaluation.route_faults(instance, trips) + evaluation.fleet_faults(instance, trips)

    def explain(self, value: object) -> list[str]:
        routes, stated = len(trips_of(self.instance, value)), self.instance.stated_vehicles
        if stated is None or routes <= stated or self.instance.fleet.is_limited:
            return []
        return [f"{routes} routes exceed the file's fleet of {stated}, which is not a constraint"]

    def summary(self) -> str:
        return summarise(self.instance)

    def read_solution(self, path: files.FilePath) -> list[list[int]]:
        return route_files.read_routes(path, self.instance)

    def write_solution(self, value: object, path: files.FilePath) -> None:
        route_files.write_routes(path, as_routes(self.instance, value), self.evaluate(value))

    def to_frame(self, value: object) -> "pd.DataFrame":
        """Return a row for each stop of each route, with its times, load and distance so far."""
        return answer_tables.to_frame(self.instance, trips_of(self.instance, value))

    def from_frame(self, frame: "pd.DataFrame") -> list[list[int]]:
        return answer_tables.from_frame(self.instance, frame)

    def draw(self, value: object, axes: "Axes") -> None:
        draw_routes(self.instance, trips_of(self.instance, value), axes)


def _read_file(path: files.FilePath, distance: str | None) -> Instance:
    distance = None if distance is None else check_choice("distance", distance, ROUNDINGS)
    lines = files.read_lines(path, comments=("#",))
    if vrplib.is_vrplib(copy.copy(lines)):
        return vrplib.read_instance(lines, distance)
    instance = solomon.read_instance(lines)
    # CVRPLIB publishes Solomon's instances with this rounding, and with the distance as their cost.
    return replace(instance, route_cost=0) if distance == "one_decimal" else instance
