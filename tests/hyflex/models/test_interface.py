"""What a model tells its user, and the corners of its definition."""

import copy
import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import hyflex
from hyflex.jit import building
from tests.hyflex.models.mixed import Edited, Rounds, Tour
from tests.hyflex.models.reference import walk


class Seating(hyflex.Model):
    """Its terms have the names of a domain's methods."""

    def __init__(self, guests, tables, seats=2, pairs=()):
        self.guests, self.tables, self.seats = guests, tables, seats
        self.pairs = np.array(pairs, np.int64).reshape(-1, 2)
        self.table = hyflex.Choices(guests, among=tables)

    @hyflex.total(over="guests", groups="tables")
    def load(self, plan, guest):
        return plan.table[guest], 1

    @hyflex.hard(over="tables")
    def crowded(self, plan, table):
        return max(0, plan.load[table] - self.seats)

    @hyflex.minimize(over="guests", weight=2)
    def cost(self, plan, guest):
        return plan.table[guest] * (guest + 1)

    @hyflex.maximize(over="pairs")
    def together(self, plan, pair):
        return plan.table[self.pairs[pair, 0]] == plan.table[self.pairs[pair, 1]]


def dinner(kind=Seating, seats=2):
    guests = pd.Index(["Ann", "Bob", "Cy"], name="guest")
    return kind(guests, pd.Index(["window", "door"], name="table"), seats, [(1, 2)])


def solve(model, **options):
    return hyflex.solve(model, steps=40, seed=1, **options)


def test_an_answer_has_labels_and_explanations():
    model = dinner()
    result = solve(model)
    assert result.cost == 1
    assert model.objectives(result.solution) == {"crowded": 0, "cost": 1, "together": 1}
    assert model.explain(result.solution) == ["cost[Ann] is 1", "together[0] is 1"]
    assert result.solution.load.tolist() == [2, 1]
    seats = result.solution.to_frame("table")["table"]
    assert seats.to_dict() == {"Ann": "door", "Bob": "window", "Cy": "window"}
    assert result.solution.to_frame("load")["load"].to_dict() == {"window": 2, "door": 1}


def test_an_infeasible_model_gives_its_least_broken_solution():
    model = dinner(seats=1)
    result = solve(model)
    assert not model.is_feasible(result.solution)
    assert model.violations(result.solution) == ["crowded[window] is broken by 1"]
    assert dinner().evaluate({"table": [0, 1, 1]}) < result.cost
    assert result.cost < model.evaluate({"table": [0, 0, 0]})


def test_pins_go_before_a_start():
    model = dinner()
    yesterday = solve(model).solution
    model.table.pin("Cy", "door")
    assert model.violations(yesterday) == ["table[Cy] is window, but it is pinned to door"]
    assert solve(model, start=yesterday).solution.table.tolist() == [0, 0, 1]


@pytest.mark.parametrize("seed", [0, 3, 6, 9])
@pytest.mark.parametrize("kind", [Tour, Rounds])
def test_pins_go_before_a_start_of_items(kind, seed):
    pinned, free = kind(seed), kind(seed)
    decision = free.order if kind is Tour else free.routes
    decision.pins = {}
    pinned.set_solution(0, solve(free).solution)
    assert not any("pinned" in each for each in pinned.violations(pinned.get_solution(0)))


@pytest.mark.parametrize(("guests", "tables"), [(1, 1), (1, 3), (2, 1)])
def test_a_model_with_next_to_nothing_to_decide(guests, tables):
    walk(Seating(guests, tables), seed=1)
    assert solve(Seating(guests, tables)).cost == 0


def test_a_model_that_is_all_pinned_ends_under_any_budget():
    model = Seating(2, 2)
    model.table.pin(0, 1)
    model.table.pin(1, 0)
    walk(model, seed=1)
    assert solve(model).cost == hyflex.solve(model, seconds=0.02).cost == 2


def test_terms_are_inherited_overridden_and_dropped():
    class Reversed(Seating):
        together = None

        @hyflex.maximise(over="guests")
        def cost(self, plan, guest):
            return plan.table[guest] * (guest + 1)

        def crowded(self, plan, table):
            return max(0, plan.load[table] - 3)

    model = dinner(Reversed)
    assert model.objectives(solve(model).solution) == {"crowded": 0, "cost": 6}


@pytest.mark.parametrize("name", ["cost", "load", "seed", "heuristics", "summary", "progress"])
def test_data_may_have_the_name_of_a_method(name):
    model = dinner()
    setattr(model, name, np.ones(3))
    assert solve(model).cost == 1


def test_a_total_with_the_name_of_a_method_keeps_its_place():
    class Layered(Seating):
        plain = True

        @hyflex.derived
        def summary(self, plan):
            return plan.load[0]

        @hyflex.derived
        def doubled(self, plan):
            return 2 * plan.summary

    assert solve(dinner(Layered)).solution.doubled == 4


def test_data_called_cost_can_be_read():
    class Shop(hyflex.Model):
        def __init__(self):
            self.cost, self.load = np.array([3, -1, 2]), np.array([1, 2, 3])
            self.bought = hyflex.Choices(3, among=2)

        @hyflex.minimise(over="cost")
        def paid(self, plan, item):
            return plan.bought[item] * self.cost[item] * self.load[item]

    assert solve(Shop()).cost == -2


def test_a_plain_term_runs_only_when_what_it_read_has_changed():
    calls = []

    class Counted(hyflex.Model):
        plain = True

        def __init__(self):
            self.prices = {"even": 1, "odd": 2}
            self.pick = hyflex.Choices(200, among=2)

        @hyflex.minimise(over="pick")
        def price(self, plan, item):
            calls.append(item)
            return self.prices["odd" if item % 2 else "even"] * plan.pick[item]

    model = Counted()
    model.intensity_of_mutation = 0
    model.initialise_solution(0)
    before = model.get_solution(0).pick
    calls.clear()
    model.apply_heuristic(0, 0, 1)
    assert calls.copy() == np.flatnonzero(before != model.get_solution(1).pick).tolist()


def test_new_data_of_the_same_types_compiles_nothing(monkeypatch):
    for model in (Seating(4, 3), Rounds(1), Edited(0)):
        model.violations(solve(model).solution)
    monkeypatch.setattr(building, "build", None)
    labelled = dinner()
    labelled.table.pin(0, 1)
    for model in (labelled, Seating(list("abc"), 2), Rounds(2), Rounds(3), Edited(3), Edited(4)):
        model.violations(solve(model).solution)


@pytest.mark.parametrize(
    ("value", "message"),
    [
        *((each, "expected a DataFrame") for each in (None, "best.csv", [[1]], {"index": [1]})),
        (np.eye(4), "not a ndarray"),
        (pd.Series([1, 2]), "not a Series"),
        (pd.DataFrame(), "lacks the column decision"),
        (pd.DataFrame(columns=["decision", "index", "value", "value", "place"]), "2 columns"),
    ],
)
def test_what_is_not_the_table_of_a_solution_is_refused(value, message):
    with pytest.raises(hyflex.InputError, match=message):
        Edited(0).from_frame(value)


@pytest.mark.parametrize("seed", range(4))
def test_a_solution_survives_files_tables_and_pickling(tmp_path, seed):
    model = Edited(seed)
    result = solve(model)
    model.write_solution(result.solution, tmp_path / "best.json")
    assert model.read_solution(tmp_path / "best.json") == result.solution
    assert model.from_frame(model.to_frame(result.solution)) == result.solution
    twin, solution = pickle.loads(pickle.dumps((model, result.solution)))
    assert twin.evaluate(copy.deepcopy(solution)) == result.cost
    for name in ("pick", "grid", "cube", "order", "routes", "carried", "length", "excess"):
        cells = getattr(solution, name)
        size = sum(map(len, cells)) if name == "routes" else np.size(cells)
        table = solution.to_frame(name)
        assert (len(table) if name in ("order", "routes") else table.size) == size


class Dials(hyflex.Model):
    def __init__(self):
        self.dial = hyflex.Choices(3, among=11)

    @hyflex.total(over="dial")
    def level(self, plan, dial):
        return plan.dial[dial]

    @hyflex.minimise
    def noise(self, plan):
        return plan.level

    @hyflex.mutation(intensity=True, parameters=[hyflex.Parameter("setting", 0, 10, 2)])
    def turn(self, plan, rng, setting):
        plan.dial[0] = int(10 * self.intensity_of_mutation)
        plan.dial[1] = int(setting)
        plan.dial[2] = plan.level - plan.dial[2]


class PlainDials(Dials):
    plain = True


@pytest.mark.parametrize("kind", [Dials, PlainDials])
@pytest.mark.parametrize(("is_pinned", "dials"), [(False, [5, 3, 8]), (True, [0, 0, 0])])
def test_an_own_heuristic_sees_its_settings_and_its_writes(kind, is_pinned, dials):
    model = kind()
    if is_pinned:
        model.dial.pin(2, 0)
    turn = model.number_of_heuristics - 1
    model.set_solution(0, {"dial": [0, 0, 0]})
    model.intensity_of_mutation = 0.5
    model._session.problem.set_parameter(turn, 0, 3)
    assert model.apply_heuristic(turn, 0, 1) == sum(dials)
    assert model.get_solution(1).dial.tolist() == dials


class Namesake(PlainDials):
    @hyflex.mutation
    def swap(self, plan, rng):
        plan.dial[:] = 7


class Renamed(Namesake):
    def heuristic_table(self):
        *built_in, turn, swap = super().heuristic_table()
        pairs = zip(built_in, reversed(built_in), strict=True)
        return (*(replace(each, name=other.name) for each, other in pairs), turn, swap)


def dials_after_each_heuristic(model):
    model.seed(1)
    model.set_solution(0, {"dial": [1, 5, 9]})
    dials = []
    for heuristic in range(model.number_of_heuristics):
        model.apply_heuristic(heuristic, 0, 1, partner=0)
        dials.append(model.get_solution(1).dial.tolist())
    return dials


def test_a_heuristics_name_does_not_decide_what_it_does():
    names = [each.name for each in Namesake().heuristic_table()]
    dials = dials_after_each_heuristic(Namesake())
    built_in, own = (dials[number] for number, name in enumerate(names) if name == "swap")
    assert sorted(built_in) == [1, 5, 9]
    assert own == [7, 7, 7]
    assert dials_after_each_heuristic(Renamed()) == dials
