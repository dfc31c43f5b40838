import numpy as np
import pytest

import hyflex
from domains import ExamTimetabling
from experiments.catalogue import entries, resolve_instance

CAPACITATED = {"formulation": "capacitated"}


def apply(domain, name, source=0, destination=0):
    names = [heuristic.name for heuristic in domain.heuristic_table()]
    return domain.apply_heuristic(names.index(name), source, destination)


@pytest.mark.parametrize(
    ("instance", "options"),
    [
        ("random:1", {}),
        ("random:2", CAPACITATED),
        ("random:70", {"periods": 14}),
        ("random:70", {"periods": 7}),
        ("random:130", {"periods": 9, "seats": 600, **CAPACITATED}),
        ("random:20", {"periods": 8, "clash_weight": 0, "adjacent_weight": 0, **CAPACITATED}),
    ],
)
def test_contract(instance, options):
    hyflex.check_domain(ExamTimetabling(instance, **options), steps=100)


def test_the_classic_heuristics_are_four_mutations():
    table = ExamTimetabling("random:9", heuristics="classic").heuristic_table()
    assert [entry.type for entry in table] == [hyflex.HeuristicType.MUTATION] * 4


@pytest.mark.parametrize("name", ["move_exam", "swap_exams", "swap_chain", "swap_periods"])
def test_small_moves_change_a_timetable_and_keep_it_free_of_clashes(name):
    domain = ExamTimetabling("random:100", periods=30)
    domain.seed(1)
    first = domain.initialise_solution(0)
    costs = [apply(domain, name) for _ in range(200)]
    assert domain.is_feasible(domain.get_solution(0))
    assert costs[-1] != first


@pytest.mark.parametrize(
    ("name", "part"),
    [
        ("mend_clash", "clashes"),
        ("mend_seats", "missing_seats"),
        ("mend_closeness", "adjacent"),
        ("remove_clashes", "clashes"),
    ],
)
def test_each_repair_lowers_its_own_count(name, part):
    domain = ExamTimetabling("random:100", **CAPACITATED)
    domain.seed(1)
    crowded = np.arange(100) % 3
    domain.set_solution(0, crowded)
    for _ in range(300):
        apply(domain, name)
    assert domain.objectives(domain.get_solution(0))[part] < domain.objectives(crowded)[part] / 4


def test_scatter_moves_one_exam_on_average():
    domain = ExamTimetabling("random:100", periods=100)
    domain.seed(1)
    domain.initialise_solution(0)
    first, moved = domain.get_solution(0), 0
    for _ in range(1000):
        apply(domain, "scatter", 0, 1)
        moved += np.count_nonzero(domain.get_solution(1) != first)
    assert 880 < moved < 1100


def test_annealing_improves_a_first_timetable():
    domain = ExamTimetabling("random:100")
    domain.seed(1)
    first = domain.initialise_solution(0)
    assert apply(domain, "anneal") < 0.9 * first


def test_every_toronto_instance_starts_free_of_clashes(data_dir):
    names = [entry.name for entry in entries.instances("exam_timetabling")]
    assert len(names) == 13
    for name in names:
        domain = ExamTimetabling(resolve_instance("exam_timetabling", name))
        domain.seed(1)
        for _ in range(3):
            domain.initialise_solution(0)
            assert domain.is_feasible(domain.get_solution(0)), name
