import numpy as np
import pytest

import hyflex
from domains import ProjectScheduling
from tests.domains.project_scheduling.examples import literal_starts, odd_instance, two_projects

JUSTIFY, ANNEAL, REORDER = 17, 18, 19


class Repeat(hyflex.HyperHeuristic):
    def __init__(self, *heuristics):
        self.chosen = heuristics

    def solve(self, problem):
        self.seen = [problem.initialise_solution(0)]
        while not problem.should_stop():
            heuristic = self.chosen[problem.steps % len(self.chosen)]
            self.seen.append(problem.apply_heuristic(heuristic, 0, 0))

    def learned(self):
        return {"seen": self.seen}


def test_the_classic_heuristics_have_the_thesis_order_and_types():
    table = ProjectScheduling("random:5", heuristics="classic").heuristic_table()
    assert "".join(each.type.name[0] for each in table) == "MMM" + "R" * 7 + "LLL" + "MMMM"
    assert len(ProjectScheduling("random:5").heuristic_table()) == 20


@pytest.mark.parametrize("constructor", ["greedy", "random"])
def test_the_contract_holds(constructor):
    hyflex.check_domain(ProjectScheduling("random:45:1", constructor=constructor), 200)


@pytest.mark.parametrize("seed", range(24))
def test_every_step_gives_the_literal_builders_feasible_schedule(tmp_path, seed):
    constructor = "mcts" if seed % 8 == 3 else ("greedy", "random")[seed // 4 % 2]
    domain = ProjectScheduling(odd_instance(tmp_path, seed), constructor=constructor)
    export, rng = domain.export_solution, np.random.default_rng(seed)
    domain.export_solution = lambda plan: (export(plan), domain.network.rows[plan.sequence])
    domain.seed(seed)
    for slot in range(2):
        domain.initialise_solution(slot)
    for heuristic in rng.permutation(40) % 20:
        source, destination = rng.integers(2, size=2)
        domain.intensity_of_mutation, domain.depth_of_search = rng.random(), rng.random() / 2
        cost = domain.apply_heuristic(heuristic, source, destination)
        rows, order = domain.get_solution(destination)
        assert rows[order, 3].tolist() == literal_starts(domain.instance, rows, order)
        assert domain.violations(rows) == []
        assert domain.lower_bound <= cost == domain.evaluate(rows)


@pytest.mark.parametrize("heuristic", range(20))
def test_every_heuristic_changes_the_cost(heuristic):
    domain = ProjectScheduling("random:60:3", constructor="random")
    result = hyflex.solve(domain, Repeat(heuristic), steps=3 if heuristic > 16 else 60, seed=1)
    assert len({int(np.ceil(cost)) for cost in result.learned["seen"]}) > 1


def test_each_constructor_beats_the_simpler_one():
    def mean_cost(constructor):
        domain = ProjectScheduling("random:70:1", constructor=constructor)
        domain.seed(1)
        return np.mean([domain.initialise_solution(0) for _ in range(10)])

    assert mean_cost("greedy") < mean_cost("mcts") < mean_cost("random")


def test_the_makespan_is_hidden_until_70_percent_but_the_best_is_exact():
    domain = ProjectScheduling("random:60:3", constructor="random")
    result = hyflex.solve(domain, Repeat(1, 2), steps=100, seed=1)
    seen = result.learned["seen"]
    assert all(cost.is_integer() for cost in seen[:69])
    assert not any(cost.is_integer() for cost in seen[71:])
    assert result.cost == domain.evaluate(result.solution)


def test_a_start_with_gaps_is_compacted_and_an_infeasible_one_is_refused(tmp_path):
    domain = ProjectScheduling(two_projects(tmp_path))
    start = hyflex.solve(domain, Repeat(0), steps=1, seed=1).solution
    late = start + np.array([0, 0, 0, 5])
    assert hyflex.solve(domain, Repeat(0), steps=0, start=late).cost == domain.evaluate(start)
    with pytest.raises(hyflex.InputError, match="cannot start from this solution: project"):
        hyflex.solve(domain, Repeat(0), steps=1, start=start * [1, 1, 1, 0])


@pytest.mark.parametrize("constructor", ["greedy", "mcts", "random"])
def test_a_run_with_no_time_still_gives_a_schedule(constructor):
    domain = ProjectScheduling("random:300", constructor=constructor)
    assert domain.is_feasible(hyflex.solve(domain, Repeat(ANNEAL), seconds=0).solution)


def test_the_extra_heuristics_reach_a_best_known_pair(data_dir):
    domain = ProjectScheduling(data_dir / "project_scheduling/A-2.txt")
    method = Repeat(ANNEAL, REORDER, JUSTIFY)
    result = hyflex.solve(domain, method, steps=3000, target=2.000041, seed=1)
    assert domain.objectives(result.solution) == {"tpd": 2, "tms": 41}


def test_no_published_schedule_gets_worse_as_a_start(data_dir):
    for path in sorted((data_dir / "project_scheduling/solutions/entrant").glob("B-[124].txt")):
        domain = ProjectScheduling(data_dir / "project_scheduling" / path.name)
        start = domain.read_solution(path)
        assert hyflex.solve(domain, Repeat(0), steps=0, start=start).cost <= domain.evaluate(start)
