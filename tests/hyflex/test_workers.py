"""One search on several cores."""

import os
import signal
import threading

import numpy as np
import pytest

import hyflex
from hyflex.jit import spacing
from hyperheuristics import Auto
from tests.hyflex.toys import FastPartition, Partition

DOMAINS = pytest.mark.parametrize("domain", [Partition, FastPartition])


class Named(Partition):
    """Its solution is the number of a process."""

    def create_solution(self, rng):
        return np.array([os.getpid()])

    def evaluate(self, solution):
        return 2 + float(solution[0] == self.first)

    @hyflex.mutation
    def flip(self, solution, rng):
        if self.fails and os.getpid() != self.first:
            raise ArithmeticError("in another worker")

    first, fails = os.getpid(), False


@DOMAINS
def test_the_workers_share_the_steps_and_the_best_is_true(domain):
    (domain := domain()).lower_bound = None
    result = hyflex.solve(domain, seconds=60, steps=3000, workers=3, seed=1, log=True)
    assert (result.steps, result.stopped_by) == (3000, "steps")
    assert sum(counts.calls for counts in result.heuristics) == len(result.log) == 3000
    assert result.cost == domain.evaluate(result.solution) == result.log["cost"].min()


@DOMAINS
def test_under_steps_alone_the_number_of_workers_changes_nothing(domain):
    one, three = (hyflex.solve(domain(), Auto(), steps=500, seed=2, workers=n) for n in (1, 3))
    assert (one.cost, one.trace, one.heuristics) == (three.cost, three.trace, three.heuristics)


def test_a_worker_that_reaches_the_target_ends_the_run():
    result = hyflex.solve(Named(), target=2, workers=2)
    assert (result.cost, result.stopped_by) == (2, "target")


def test_the_first_worker_goes_on_from_the_others_solution():
    class Meeting(hyflex.HyperHeuristic):
        def solve(self, problem):
            self.cost = problem.initialise_solution(0)
            while not problem._meet(0) and not problem.should_stop():
                pass
            self.cost = problem.get_cost(0)

        def learned(self):
            return {"cost": self.cost}

    assert hyflex.solve(Named(), Meeting(), seconds=60, workers=2).learned == {"cost": 2}


def test_a_workers_error_is_raised():
    (domain := Named()).fails = True
    with pytest.raises(ArithmeticError, match="another worker"):
        hyflex.solve(domain, workers=2)


@DOMAINS
def test_ctrl_c_ends_all_workers_and_keeps_the_best(domain):
    (domain := domain()).lower_bound = None
    threads, reports = threading.active_count(), []

    def press_once(progress):  # A press after the run's end would reach pytest itself.
        reports.append(progress)
        if len(reports) == 1:
            signal.raise_signal(signal.SIGINT)

    result = hyflex.solve(domain, workers=2, progress=press_once)
    assert len(reports) == 1
    assert (result.stopped_by, result.cost) == ("interrupted", domain.evaluate(result.solution))
    assert threading.active_count() <= threads


@pytest.mark.parametrize("shape", [(), (0,), (1,), (3, 5), (100,)])
@pytest.mark.parametrize("dtype", [bool, np.int16, float])
def test_arrays_that_are_set_apart_keep_their_values_and_share_no_cache_line(shape, dtype):
    original = np.random.default_rng(1).integers(2, size=shape).astype(dtype).T
    copies = [spacing.apart(original) for _ in range(20)]
    lines = []
    for copy in copies:
        np.testing.assert_array_equal(copy, original, strict=True)
        assert copy.flags.c_contiguous
        start = copy.ctypes.data
        lines += {byte // spacing.SPACING for byte in range(start, start + copy.nbytes)}
    assert len(lines) == len(set(lines))
