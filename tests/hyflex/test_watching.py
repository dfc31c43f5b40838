"""Seeing inside a run, and ending it early."""

import pickle
import signal
import subprocess
import sys
import textwrap
import time

import numpy as np
import pytest

import hyflex
from tests.hyflex.toys import FastPartition, Partition


class Noting(hyflex.HyperHeuristic):
    def solve(self, problem):
        cost = problem.initialise_solution(0)
        while not problem.should_stop():
            problem.note("before", cost)
            problem.intensity_of_mutation = problem.steps % 2
            candidate = problem.apply_heuristic(0, 0, 1)
            problem.note("after", problem.steps)
            if candidate <= cost:
                problem.copy_solution(1, 0)
                cost = candidate


class FastNoting(Noting, hyflex.CompiledHyperHeuristic):
    pass


PAIRS = [(Partition, FastNoting), (FastPartition, Noting), (FastPartition, FastNoting)]


def unbounded(domain):
    (domain := domain()).lower_bound = None
    return domain


@pytest.mark.parametrize(("domain", "method"), PAIRS)
def test_the_log_has_every_step_and_changes_nothing(domain, method):
    quiet, logged = (
        hyflex.solve(unbounded(domain), method(), steps=300, seed=1, log=log)
        for log in (False, True)
    )
    assert quiet.log is None
    assert (quiet.cost, quiet.trace, quiet.heuristics) == (
        logged.cost,
        logged.trace,
        logged.heuristics,
    )
    log = pickle.loads(pickle.dumps(logged)).log
    assert log["step"].tolist() == log["after"].tolist() == list(range(1, 301))
    assert log["kept"].equals(log["cost"] <= log["before"])
    assert log["best_cost"].equals(np.minimum(log["cost"], log["before"]))
    assert log["intensity"].tolist() == [0, 1] * 150
    assert set(zip(log["source"], log["destination"], log["partner"], strict=True)) == {(0, 1, -1)}


@pytest.mark.parametrize("limit", [{"steps": 1000}, {"patience": "1000steps"}])
@pytest.mark.parametrize("rows", [1, 7, 100])
def test_a_bounded_log_is_an_even_part_of_the_whole(rows, limit):
    whole, part = (
        hyflex.solve(unbounded(FastPartition), FastNoting(), seed=2, log=log, **limit).log
        for log in (True, rows)
    )
    assert rows // 2 <= len(part) <= rows
    assert part["step"].diff().nunique() <= 1
    assert part.equals(whole[whole["step"].isin(part["step"])].reset_index(drop=True))


@pytest.mark.parametrize(("domain", "method"), PAIRS)
def test_each_new_best_is_announced_with_its_solution(domain, method):
    heard = []

    def listen(progress):
        heard.append((progress, domain().evaluate(progress.solution())))
        if len(heard) == 3:
            raise hyflex.Stop

    result = hyflex.solve(unbounded(domain), method(), steps=10**6, seed=1, on_best=listen)
    assert [progress.best_cost for progress, _ in heard] == [cost for _, cost in heard]
    assert (result.stopped_by, result.cost, result.steps) == (
        "callback",
        heard[2][1],
        heard[2][0].steps,
    )
    with pytest.raises(hyflex.InputError, match="inside the callback"):
        heard[0][0].solution()


def test_progress_can_stop_a_run():
    def stop(_):
        raise hyflex.Stop

    result = hyflex.solve(unbounded(FastPartition), FastNoting(), progress=stop)
    assert (result.stopped_by, result.cost) == (
        "callback",
        FastPartition().evaluate(result.solution),
    )


def test_patience_counts_from_the_last_new_best():
    result = hyflex.solve(unbounded(FastPartition), FastNoting(), patience="50steps", seed=1)
    assert (result.stopped_by, result.steps) == ("patience", result.trace[-1].steps + 50)
    result = hyflex.solve(unbounded(FastPartition), FastNoting(), patience="0.02s", seconds=60)
    assert result.stopped_by == "patience"
    assert result.seconds >= result.trace[-1].seconds + 0.019


@pytest.mark.parametrize("patience", [5, "5", "0s", "1.5steps", "soon"])
def test_patience_needs_an_amount_and_a_unit(patience):
    with pytest.raises(hyflex.InputError, match="patience"):
        hyflex.solve(Partition(), Noting(), patience=patience)


class Sleepy(Partition):
    @hyflex.mutation
    def flip(self, solution, rng):
        self.depth_of_search = 0.5
        time.sleep(0.002)
        sum(range(20_000))


def test_waiting_uses_no_processor_time():
    result = hyflex.solve(unbounded(Sleepy), Noting(), cpu_seconds=0.02)
    assert result.stopped_by == "cpu_seconds"
    assert result.seconds > result.cpu_seconds >= 0.018


def test_each_heuristic_has_its_time_and_a_result_can_be_shown():
    result = hyflex.solve(unbounded(Sleepy), Noting(), steps=10, log=True)
    assert 0.02 <= result.heuristic_seconds[0] <= result.seconds
    assert not any(result.heuristic_seconds[1:])
    assert [axes.get_ylabel() for axes in result.plot().axes] == ["cost", "share of the steps"]
    assert "<td>flip</td>" in result._repr_html_()


def test_a_heuristic_that_sets_a_strength_keeps_its_deadline():
    class Deep(Partition):
        @hyflex.mutation
        def flip(self, solution, rng):
            self.depth_of_search = 1.0
            while not self.out_of_time():
                pass

    assert hyflex.solve(unbounded(Deep), Noting(), seconds=0.05).stopped_by == "seconds"


@pytest.mark.parametrize(
    ("number", "method"), [(signal.SIGINT, "Noting"), (signal.SIGTERM, "FastNoting")]
)
def test_an_endless_heuristic_is_ended_and_named(number, method):
    script = f"""
        import signal, hyflex
        from tests.hyflex.test_watching import FastPartition, {method}
        class Endless(FastPartition):
            @hyflex.mutation
            def flip(self, solution, rng):
                print("looping")
                while rng.random() < 2:
                    pass
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.default_int_handler)
        hyflex.solve(Endless(), {method}())
    """
    command = [sys.executable, "-u", "-c", textwrap.dedent(script)]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as child:
        try:
            assert child.stdout.readline() == "looping\n"
            for _ in range(2 if number == signal.SIGINT else 1):
                time.sleep(0.4)
                child.send_signal(number)
            assert child.wait(30) == 128 + number
        finally:
            child.kill()
        assert "the heuristic flip of Endless" in child.stderr.read()
