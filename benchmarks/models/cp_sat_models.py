"""Each family of models, restated as an experienced user of CP-SAT would."""

import itertools

import numpy as np
from ortools.sat.python.cp_model import CpModel, LinearExpr

from benchmarks.models.problems import Assignment, Conference, Deliveries, Layout
from domains import JobShop, Knapsack, MaxCut


def _booleans(model: CpModel, *shape: int) -> np.ndarray:
    variables = [model.new_bool_var("") for _ in range(np.prod(shape))]
    return np.fromiter(variables, object).reshape(shape)


def _weighted(variables: np.ndarray, weights: np.ndarray) -> LinearExpr:
    return LinearExpr.weighted_sum(list(np.ravel(variables)), np.ravel(weights).tolist())


def max_cut(model: CpModel, graph: MaxCut) -> None:
    """An edge's variable is tied only on the side that its weight pushes it to."""
    sides, cut = _booleans(model, len(graph.side)), _booleans(model, len(graph.weights))
    model.add(sides[0] == 0)
    for (one, other), is_cut, weight in zip(sides[graph.ends], cut, graph.weights, strict=True):
        clauses = [(~is_cut, one, other), (~is_cut, ~one, ~other)]
        for clause in clauses if weight > 0 else [(is_cut, ~one, other), (is_cut, one, ~other)]:
            model.add_bool_or(clause)
    model.minimize(-_weighted(cut, graph.weights))


def knapsack(model: CpModel, items: Knapsack) -> None:
    packed = _booleans(model, len(items.profits))
    model.add(_weighted(packed, items.weights) <= int(items.capacity))
    model.minimize(-_weighted(packed, items.profits))


def assignment(model: CpModel, work: Assignment) -> None:
    given = _booleans(model, work.agents, work.jobs)
    for agents in given.T:
        model.add_exactly_one(list(agents))
    for jobs, needs, limit in zip(given, work.needs, work.limits, strict=True):
        model.add(_weighted(jobs, needs) <= int(limit))
    model.minimize(_weighted(given, work.prices))


def job_shop(model: CpModel, shop: JobShop) -> None:
    horizon = int(shop.times.sum())
    makespan = model.new_int_var(0, horizon, "")
    intervals: list[list] = [[] for _ in shop.machine_free]
    for machines, times in zip(shop.machines.tolist(), shop.times.tolist(), strict=True):
        end = 0
        for machine, time in zip(machines, times, strict=True):
            start = model.new_int_var(0, horizon, "")
            intervals[machine].append(model.new_fixed_size_interval_var(start, time, ""))
            model.add(start >= end)
            end = start + time
        model.add(makespan >= end)
    for on_one_machine in intervals:
        model.add_no_overlap(on_one_machine)
    model.minimize(makespan)


def deliveries(model: CpModel, rounds: Deliveries) -> None:
    """Routes through the depot, which is node 0 here, with a load that grows along each."""
    distance, demand = np.roll(rounds.distance, 1, (0, 1)), [0, *rounds.demand.tolist()]
    loads = [model.new_int_var(least, int(rounds.capacity), "") for least in demand]
    arcs = [
        (one, other, model.new_bool_var(""))
        for one, other in itertools.permutations(range(len(demand)), 2)
        if demand[one] + demand[other] <= rounds.capacity
    ]
    model.add_multiple_circuit(arcs)
    for one, other, is_driven in arcs:
        if one and other:
            model.add(loads[other] >= loads[one] + demand[other]).only_enforce_if(is_driven)
    model.add(sum(is_driven for one, _, is_driven in arcs if one == 0) <= len(rounds.routes))
    model.minimize(sum(int(distance[one, other]) * is_driven for one, other, is_driven in arcs))


def layout(model: CpModel, plant: Layout) -> None:
    """A variable for each facility and site, and a cost for each facility that follows its site."""
    size = len(plant.flows)
    placed, costs = _booleans(model, size, size), []
    for line in (*placed, *placed.T):
        model.add_exactly_one(list(line))
    # The distance from each site to each facility keeps the sums short.
    most = int(plant.distances.max())
    away = [[model.new_int_var(0, most, "") for _ in range(size)] for _ in range(size)]
    for site, facility in np.ndindex(size, size):
        model.add(away[site][facility] == _weighted(placed[facility], plant.distances[site]))
    for flows, sites in zip(plant.flows, placed, strict=True):
        costs.append(model.new_int_var(0, most * int(flows.sum()), ""))
        for site, is_there in enumerate(sites):
            traffic = LinearExpr.weighted_sum(away[site], flows.tolist())
            model.add(costs[-1] == traffic).only_enforce_if(is_there)
    model.minimize(sum(costs))


def conference(model: CpModel, event: Conference) -> None:
    """The limit on each room's talks is redundant, but gives the solver a tight bound."""
    in_room = _booleans(model, event.talks, event.rooms)
    slots = [model.new_int_var(0, event.slots - 1, "") for _ in in_room]
    bookings = [model.new_int_var(0, event.slots * event.rooms - 1, "") for _ in in_room]
    for rooms, slot, booking in zip(in_room, slots, bookings, strict=True):
        model.add_exactly_one(list(rooms))
        model.add(booking == slot + _weighted(rooms, event.slots * np.arange(event.rooms)))
    model.add_all_different(bookings)
    for talks in in_room.T:
        model.add(sum(talks) <= event.slots)
    for one, other in event.clashes:
        model.add(slots[one] != slots[other])
    model.minimize(-_weighted(in_room, np.minimum(event.audience[:, None], event.seats)))


RESTATEMENTS = {
    each.__name__: each
    for each in (max_cut, knapsack, assignment, job_shop, deliveries, layout, conference)
}
