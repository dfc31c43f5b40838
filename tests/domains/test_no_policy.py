"""The domains leave the schedule to the method, and so they replay outside a run too."""

import ast
from pathlib import Path

import pytest

import domains
import hyflex
from hyflex import kit
from hyflex.run.session import Session
from tests.domains.test_readers import SOLUTIONS

INSTANCES = {name: instance for name, instance, _ in SOLUTIONS}
ANNEALED = {
    "nurse_rostering": "random:12",
    "school_timetabling": "random:6",
    "exam_timetabling": "random:70",
}


def test_no_domain_reads_the_budget():
    for path in Path(domains.__file__).parent.rglob("*.py"):
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        read = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
        assert not read & {"progress", "elapsed", "spent", "perf_counter"}, path


@pytest.mark.parametrize("name", INSTANCES)
def test_seeded_direct_use_replays_at_any_time(name):
    def walk(seconds_ago):
        domain = domains.REGISTRY.find(name).load(ANNEALED.get(name, INSTANCES[name]))
        domain.seed(3)
        domain._session.budget.placed["started"] -= seconds_ago
        costs = [domain.initialise_solution(slot) for slot in (0, 1)]
        numbers = range(domain.number_of_heuristics)
        return costs + [domain.apply_heuristic(number, 0, 0, 1) for number in numbers]

    assert walk(0) == walk(50)


@pytest.mark.parametrize("name", ANNEALED)
def test_annealing_follows_the_temperature_and_is_safe_by_default(name):
    domain = domains.REGISTRY.find(name).load(ANNEALED[name])
    number = [each.name for each in domain.heuristic_table()].index("anneal")
    problem = Session(domain, seed=1, is_search=False).problem
    assert problem.parameters_of(number) == (kit.TEMPERATURE,)
    assert problem.is_long(number) and domain.is_long(number) and not domain.is_long(0)
    assert problem.heuristic_type(number) != hyflex.HeuristicType.LOCAL_SEARCH
    costs = [problem.initialise_solution(0)]
    costs += [problem.apply_heuristic(number, 0, 0) for _ in range(3)]
    assert costs == sorted(costs, reverse=True) and costs[-1] < costs[0]

    def cost_at(temperature):
        problem.set_parameter(number, 0, temperature)
        return [problem.apply_heuristic(number, 0, 0) for _ in range(5)][-1]

    assert cost_at(1) > max(cost_at(0.05), costs[-1])
