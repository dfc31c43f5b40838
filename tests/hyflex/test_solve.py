"""Budgets, seeds, results and mistakes, in all four pairings of plain and compiled."""

import gc
import math
import pickle
import signal
import traceback

import numpy as np
import pytest

import hyflex
from hyflex.run.backend import Backend
from tests.hyflex.toys import WEIGHTS, Descent, FastDescent, FastPartition, Partition

domains = pytest.mark.parametrize("domain", [Partition(), FastPartition()], ids=["plain", "fast"])
methods = pytest.mark.parametrize("method", [Descent(), FastDescent()], ids=["plain", "fast"])


@domains
@methods
class TestEveryPairing:
    def test_the_result_is_consistent(self, domain, method):
        result = hyflex.solve(domain, method, steps=2000, seed=1)
        assert (result.steps, result.stopped_by, result.seed) == (2000, "steps", 1)
        assert result.cost == domain.evaluate(result.solution) == result.trace[-1].cost
        costs = [point.cost for point in result.trace]
        assert result.trace[0].steps == 0
        assert costs == sorted(set(costs), reverse=True)
        flip = result.heuristics[0]
        assert (flip.name, flip.calls) == ("flip", 2000)
        assert flip.improvements == flip.new_bests >= len(costs) - 1 > 0

    def test_the_reported_seed_replays_on_unpickled_objects(self, domain, method):
        first = hyflex.solve(domain, method, steps=300)
        domain, method = pickle.loads(pickle.dumps((domain, method)))
        assert hyflex.solve(domain, method, steps=300, seed=first.seed).trace == first.trace
        assert hyflex.solve(domain, method, steps=300, seed=first.seed + 1).trace != first.trace

    def test_each_limit_ends_a_run(self, domain, method):
        assert hyflex.solve(domain, method, seconds=0.02).stopped_by == "seconds"
        assert hyflex.solve(domain, method, steps=0).steps == 0
        reached = hyflex.solve(domain, method, target=1e8, steps=10**6, seed=1)
        assert (reached.stopped_by, reached.steps) == ("target", reached.trace[-1].steps)
        solved = hyflex.solve(type(domain)([1, 1]), method, seed=1)
        assert (solved.stopped_by, solved.cost) == ("lower_bound", 0)

    def test_a_run_leaves_no_memory_for_the_garbage_collector(self, domain, method):
        hyflex.solve(domain, method, steps=1)
        gc.collect()
        gc.disable()
        try:
            before = sum(Backend in type(each).__mro__ for each in gc.get_objects())
            hyflex.solve(domain, method, steps=1)
            assert sum(Backend in type(each).__mro__ for each in gc.get_objects()) == before
        finally:
            gc.enable()

    def test_a_start_is_searched_from(self, domain, method):
        start = np.ones(len(WEIGHTS), np.int64)
        result = hyflex.solve(domain, method, steps=1, start=start)
        assert result.trace[0].cost == WEIGHTS.sum() > result.cost
        assert (result.solution != start).sum() == 1

    def test_ctrl_c_keeps_the_best_solution(self, domain, method):
        reports = []

        def interrupt(progress):
            reports.append(progress)
            signal.raise_signal(signal.SIGINT)

        result = hyflex.solve(domain, method, progress=interrupt, seed=1)
        assert result.stopped_by == "interrupted"
        assert result.cost == domain.evaluate(result.solution) == reports[0].best_cost


@domains
def test_compiling_a_method_does_not_change_its_run(domain):
    runs = [hyflex.solve(domain, kind(), steps=500, seed=2) for kind in (Descent, FastDescent)]
    assert runs[0].trace == runs[1].trace


class Scripted(hyflex.HyperHeuristic):
    def __init__(self, *numbers, intensity=0.2):
        self.numbers, self.intensity = numbers, intensity

    def solve(self, problem):
        problem.initialise_solution(0)
        problem.intensity_of_mutation = self.intensity
        problem.apply_heuristic(*self.numbers)


class FastScripted(Scripted, hyflex.CompiledHyperHeuristic):
    pass


@domains
@pytest.mark.parametrize("kind", [Scripted, FastScripted])
@pytest.mark.parametrize(
    ("numbers", "intensity", "message"),
    [
        ((0, 0, 2, -1), 0.2, "slot must be from 0 to 1, not 2"),
        ((0, -1, 1, -1), 0.2, "slot must be from 0 to 1, not -1"),
        ((0, 1, 0, -1), 0.2, "slot 1 is empty"),
        ((9, 0, 1, -1), 0.2, r"heuristic must be from 0 to \d, not 9"),
        ((-1, 0, 1, -1), 0.2, r"heuristic must be from 0 to \d, not -1"),
        ((1, 0, 1, -1), 0.2, "needs a partner"),
        ((1, 0, 1, 7), 0.2, "not 7"),
        ((0, 0, 1, -1), 1.5, "from 0 to 1, not 1.5"),
        ((0, 0, 1, -1), math.nan, "from 0 to 1, not nan"),
    ],
)
def test_a_wrong_number_is_refused(domain, kind, numbers, intensity, message):
    with pytest.raises(hyflex.InputError, match=message):
        hyflex.solve(domain, kind(*numbers, intensity=intensity), steps=5)


@pytest.mark.parametrize("slot", [0.5, "0", None, 2**64])
def test_a_slot_is_never_rounded_or_wrapped(slot):
    with pytest.raises(hyflex.InputError, match="whole numbers"):
        hyflex.solve(Partition(), Scripted(0, 0, slot), steps=5)


@methods
@pytest.mark.parametrize("base", [Partition, FastPartition])
class TestFaultyHeuristics:
    def test_an_exception_keeps_its_traceback(self, base, method):
        class Broken(base):
            def flip(self, solution, rng):
                raise KeyError("mine")

        with pytest.raises(KeyError, match="mine") as caught:
            hyflex.solve(Broken(), method, steps=5)
        assert traceback.extract_tb(caught.tb)[-1].line == 'raise KeyError("mine")'

    def test_a_nan_cost_is_refused(self, base, method):
        class Undefined(base):
            def flip(self, solution, rng):
                return math.nan

        with pytest.raises(hyflex.InputError, match=r"heuristic 0 \(flip\).*NaN"):
            hyflex.solve(Undefined(), method, steps=5)


class Careless(hyflex.CompiledHyperHeuristic):
    """Never asks whether to stop."""

    def prepare(self, problem):
        self.memory_size = 3
        self.calls = np.zeros(problem.number_of_heuristics, np.int64)
        self.seconds = self.share = 0.0

    def solve(self, problem):
        problem.initialise_solution(2)
        while True:
            problem.apply_heuristic(2, 2, 2)
            self.calls[2] += 1
            if problem.steps == 10:
                self.seconds, self.share = problem.elapsed(), problem.progress()

    def learned(self):
        return {"seconds": self.seconds, "share": self.share, "calls": self.calls[2]}


def test_a_step_budget_holds_and_counts_work_as_time():
    method = Careless()
    result = hyflex.solve(FastPartition(), method, steps=40)
    assert result.steps == result.heuristics[2].calls == 40 < result.learned["calls"]
    assert result.learned["seconds"] == pytest.approx(10 * (1 + 3) * 1e-6)
    assert result.learned["share"] == 0.25
    assert vars(method) == {}


def test_a_method_that_only_constructs_ends_under_a_step_budget():
    class Restarts(hyflex.HyperHeuristic):
        def solve(self, problem):
            while not problem.should_stop():
                problem.initialise_solution(0)

    assert hyflex.solve(Partition(), Restarts(), steps=20).stopped_by == "steps"


def test_the_best_is_kept_though_the_method_drops_it():
    class Wander(hyflex.HyperHeuristic):
        def solve(self, problem):
            self.costs = [problem.initialise_solution(0)]
            self.costs += [problem.apply_heuristic(0, 0, 0) for _ in range(500)]

        def learned(self):
            return {"costs": self.costs}

    domain = FastPartition()
    result = hyflex.solve(domain, Wander(), seed=1)
    assert result.stopped_by == "finished"
    assert domain.evaluate(result.solution) == min(result.learned["costs"])


def test_a_tie_break_is_hidden_at_first_but_decides_the_best():
    class Watch(Descent):
        def solve(self, problem):
            self.seen = [problem.initialise_solution(0)]
            self.seen += [problem.apply_heuristic(0, 0, 0) for _ in range(99)]

        def learned(self):
            return {"is_round": [cost % 10**6 == 0 for cost in self.seen]}

    domain = Partition()
    domain.tie_break = (10**6, 0.7)
    result = hyflex.solve(domain, Watch(), steps=100, seed=1)
    assert result.learned["is_round"] == [True] * 70 + [False] * 30
    assert result.cost == domain.evaluate(result.solution)


def test_the_trace_stays_small_when_every_step_improves():
    class Slope(FastPartition):
        lower_bound = None

        def flip(self, solution, rng):
            solution.difference -= 1

        def cost(self, solution):
            return solution.difference

    result = hyflex.solve(Slope(), FastDescent(), steps=10**6)
    assert result.heuristics[0].new_bests == result.trace[-1].steps == 10**6
    assert len(result.trace) < 400


@pytest.mark.parametrize(
    "arguments",
    [{"seconds": -1}, {"steps": 1.5}, {"target": math.nan}, {"seed": -1}, {"progress": 3}],
)
def test_a_bad_argument_is_named(arguments):
    with pytest.raises(hyflex.InputError, match=next(iter(arguments))):
        hyflex.solve(Partition(), Descent(), **arguments)


def test_a_problem_that_outlives_its_run_is_still_safe_to_use():
    kept = []

    class Keeper(hyflex.HyperHeuristic):
        def solve(self, problem):
            kept.extend((problem, problem.initialise_solution(0)))

    hyflex.solve(FastPartition(), Keeper())
    gc.collect()
    assert kept[0].get_cost(0) == kept[1]
    with pytest.raises(hyflex.InputError, match="empty"):
        kept[0].get_cost(1)


def test_a_class_in_place_of_an_object_is_explained():
    with pytest.raises(hyflex.InputError, match=r"Descent\(\.\.\.\)"):
        hyflex.solve(Partition(), Descent, steps=1)
