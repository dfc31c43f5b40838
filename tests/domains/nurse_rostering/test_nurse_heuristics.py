import pytest

import hyflex
from domains import NurseRostering
from hyflex import HeuristicType


def apply(domain, name, source=0, destination=0, partner=-1):
    names = [heuristic.name for heuristic in domain.heuristic_table()]
    return domain.apply_heuristic(names.index(name), source, destination, partner)


def assignments(domain, slot):
    return {
        (nurse, day, shift)
        for nurse, row in enumerate(domain.get_solution(slot))
        for day, cell in enumerate(row)
        for shift in ([cell] if isinstance(cell, str) else cell or [])
    }


@pytest.fixture
def ward():
    domain = NurseRostering("random:9")
    domain.seed(1)
    domain.set_memory_size(3)
    domain.initialise_solution(0)
    domain.initialise_solution(1)
    return domain


def test_classic_heuristics_have_hyflex_ids():
    table = NurseRostering("random:3", heuristics="classic").heuristic_table()
    assert [entry.type for entry in table] == (
        [HeuristicType.LOCAL_SEARCH] * 5
        + [HeuristicType.RUIN_RECREATE] * 3
        + [HeuristicType.CROSSOVER] * 3
        + [HeuristicType.MUTATION]
    )
    assert [at for at, entry in enumerate(table) if entry.uses_intensity] == [6, 7, 8, 11]
    assert [at for at, entry in enumerate(table) if entry.uses_depth] == [3, 4]


@pytest.mark.parametrize(("size", "steps"), [(1, 100), (6, 400)])
def test_contract_on_random_wards(size, steps):
    hyflex.check_domain(NurseRostering(f"random:{size}"), steps=steps)


@pytest.mark.parametrize(
    ("name", "calls"),
    [
        *((name, 1) for name in ("slide_descent", "swap_descent", "chain_search", "anneal")),
        *((name, 20) for name in ("rebuilding_chain_search", "mend_rule", "eject")),
    ],
)
def test_each_local_search_improves_a_first_roster(ward, name, calls):
    before = ward.get_cost(0)
    assert any(apply(ward, name) < before for _ in range(calls))


def test_a_first_roster_is_a_local_optimum_of_assignments(ward):
    apply(ward, "assign_descent", 0, 2)
    assert ward.same_solution(0, 2)


def test_crossovers_keep_the_parents_assignments(ward):
    first, second = assignments(ward, 0), assignments(ward, 1)
    apply(ward, "unite", 0, 2, 1)
    assert assignments(ward, 2) == first | second
    apply(ward, "intersect", 0, 2, 1)
    assert assignments(ward, 2) == first & second
    ward.intensity_of_mutation = 1.0
    apply(ward, "keep_best_assignments", 0, 2, 1)
    assert assignments(ward, 2) <= first | second
    assert 4 <= len(assignments(ward, 2)) <= 8


@pytest.mark.parametrize(("name", "most"), [("rebuild_one", 1), ("anneal_rows", 2)])
def test_rebuilding_changes_only_its_rows(ward, name, most):
    counts = []
    for _ in range(10):
        apply(ward, name, 0, 2)
        counts.append(len({nurse for nurse, *_ in assignments(ward, 0) ^ assignments(ward, 2)}))
    assert max(counts) == most


def test_no_heuristic_moves_a_fixed_shift_or_allocates_it(data_dir):
    domain = NurseRostering(data_dir / "nurse_rostering" / "ORTEC02.ros")
    domain.intensity_of_mutation = 1.0
    domain.initialise_solution(0)
    for heuristic in range(domain.number_of_heuristics):
        domain.apply_heuristic(heuristic, 0, 1, 0)
        vacation = {(nurse, day) for nurse, day, shift in assignments(domain, 1) if shift == "V"}
        assert vacation == {(1, day) for day in range(5, 10)}, heuristic
