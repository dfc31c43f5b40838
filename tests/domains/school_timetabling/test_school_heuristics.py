import pytest

import hyflex
from domains import SchoolTimetabling
from domains.school_timetabling import SubEvent
from hyflex import HeuristicType
from hyflex.run.limits import Limits
from hyflex.run.session import Session
from tests.domains.school_timetabling.schools import (
    Untidy,
    archive,
    constraint,
    define,
    fields,
    instance,
    refer_all,
    small_school,
)

BOTH = refer_all("EventGroup", ["Both"])
TIMED = constraint("AssignTime", BOTH, required=True)


class Repeat(hyflex.HyperHeuristic):
    """Applies some heuristics in turn, and keeps what is no worse."""

    def __init__(self, *heuristics):
        self.heuristics = heuristics

    def solve(self, problem):
        cost = problem.initialise_solution(0)
        while not problem.should_stop():
            heuristic = self.heuristics[problem.steps % len(self.heuristics)]
            if problem.apply_heuristic(heuristic, 0, 1) <= cost:
                problem.copy_solution(1, 0)
                cost = problem.get_cost(0)


def number(domain, name):
    return [heuristic.name for heuristic in domain.heuristic_table()].index(name)


def outcomes(domain, name, solution, tries):
    """Return what a heuristic makes of a solution, where it changes it."""
    domain.seed(1)
    domain.set_solution(0, solution)
    results = []
    for _ in range(tries):
        domain.apply_heuristic(number(domain, name), 0, 1)
        if not domain.same_solution(0, 1):
            results.append(domain.get_solution(1))
    return results


def lessons(solution, event):
    return [(each.time, each.duration) for each in solution if each.event == event]


@pytest.mark.parametrize("seed", range(8))
def test_contract_on_untidy_schools(load, seed):
    times = (6, 12, 64, 150)[seed % 4]
    hyflex.check_domain(load(Untidy(seed, times).text()), steps=200, seed=seed)


@pytest.mark.parametrize(
    "text",
    [
        instance(),
        instance(times=define("Time", "only")),
        instance(events=define("Event", "homeless", fields(Duration=2))),
        small_school(),
    ],
    ids=["empty", "no events", "no times", "no constraints"],
)
def test_contract_and_output_on_degenerate_schools(load, tmp_path, text):
    domain = load(archive(text))
    hyflex.check_domain(domain, steps=50)
    solution = hyflex.solve(domain, Repeat(0), steps=1).solution
    domain.write_solution(solution, tmp_path / "out.html")
    assert domain.read_solution(tmp_path / "out.html") == solution


def test_contract_on_a_random_school():
    hyflex.check_domain(SchoolTimetabling("random:2"), steps=150)


def test_contract_on_a_school_with_links_ties_and_workloads(data_dir):
    domain = SchoolTimetabling(data_dir / "school_timetabling" / "AU-TE-99.xml")
    hyflex.check_domain(domain, steps=16)


def test_the_classic_set_is_eight_mutations_and_two_climbers():
    table = SchoolTimetabling("random:1", heuristics="classic").heuristic_table()
    types = [HeuristicType.MUTATION] * 8 + [HeuristicType.LOCAL_SEARCH] * 2
    assert [heuristic.type for heuristic in table] == types


def test_swaps_of_unequal_lessons(load):
    domain = load(archive(small_school()))
    start = [SubEvent("Maths", 3, "Mo1"), SubEvent("Art", 2, "Tu1")]
    for name, maths in (("swap_times", "Tu1"), ("swap_blocks", "Mo3")):
        results = outcomes(domain, name, start, 20)
        assert {(each[0].time, each[1].time) for each in results} == {(maths, "Mo1")}


def test_splitting_is_rare_and_merging_takes_it_back(load):
    domain = load(archive(small_school()))
    start = [SubEvent("Maths", 3, "Mo1", {"Room": "Lab"}), SubEvent("Art", 2, "Tu1")]
    splits = outcomes(domain, "split_lesson", start, 10_000)
    assert 2 <= len(splits) <= 25
    for split in splits:
        merged = outcomes(domain, "merge_lessons", split, 30)
        assert merged
        assert all(each[:2] == start for each in merged)


def test_resource_mutations(load):
    domain = load(archive(small_school()))
    start = [
        SubEvent("Maths", resources={"Room": "Lab"}),
        SubEvent("Art", resources={"Room": "Aula"}),
    ]

    def rooms(name):
        results = outcomes(domain, name, start, 50)
        return {tuple(each.resources.get("Room") for each in result[:2]) for result in results}

    assert rooms("pass_resource") == {(None, "Lab"), ("Aula", None)}
    assert rooms("swap_resources") == {("Aula", "Lab")}
    assert rooms("change_resource") == {("Lab", "Lab"), ("Aula", "Aula")}


@pytest.mark.parametrize("name", ["kempe_chain", "move_linked"])
def test_linked_events_move_as_one(load, name):
    school = small_school(TIMED + constraint("LinkEvents", BOTH, required=True)).replace(
        ">3<", ">2<"
    )
    start = [SubEvent("Maths", 2, "Tu1"), SubEvent("Art", 2, "Tu1")]
    results = outcomes(load(archive(school)), name, start, 30)
    assert len(results) > 10
    assert all(lessons(each, "Maths") == lessons(each, "Art") for each in results)


def test_kempe_chains_move_lessons_in_a_full_timetable():
    domain = SchoolTimetabling("random:6")
    start = hyflex.solve(domain, Repeat(number(domain, "repair_infeasibility")), steps=3, seed=1)
    results = outcomes(domain, "kempe_chain", start.solution, 20)
    assert len(results) > 15
    assert all(map(domain.is_feasible, results))


def test_resource_repair_passes_a_room_along(load):
    room = fields(Role="Room")
    lab = refer_all("Resource", ["Lab"])
    rules = (
        constraint("AssignResource", BOTH, room, required=True)
        + constraint("PreferResources", refer_all("Event", ["Art"]), lab + room, required=True)
        + constraint("AvoidClashes", refer_all("Resource", ["Lab", "Aula"]), required=True)
    )
    start = [SubEvent("Maths", 3, "Tu1", {"Room": "Lab"}), SubEvent("Art", 2, "Tu1")]
    results = outcomes(load(archive(small_school(rules))), "repair_resources", start, 10)
    assert results
    for maths, art, _ in results:
        assert (maths.resources, art.resources) == ({"Room": "Aula"}, {"Room": "Lab"})


@pytest.mark.parametrize(
    "name", ["ejection_chains", "first_improvement", "reinsert_lessons", "repair_infeasibility"]
)
def test_each_repairing_heuristic_improves_an_empty_timetable(name):
    domain = SchoolTimetabling("random:3")
    result = hyflex.solve(domain, Repeat(number(domain, name)), steps=200, seed=1, start=[])
    assert result.cost == domain.evaluate(result.solution) < domain.evaluate([]) / 2


@pytest.mark.parametrize("name", ["ejection_chains", "first_improvement", "reinsert_lessons"])
def test_a_fruitless_search_for_defects_counts_as_work(load, name):
    domain = load(archive(small_school()))
    problem = Session(domain, Limits(steps=10), seed=1, is_search=False).problem
    assert problem.initialise_solution(0) == 0
    before = problem.elapsed()
    problem.apply_heuristic(number(domain, name), 0, 1)
    # The call by itself counts as one microsecond.
    assert problem.elapsed() - before > 1.01e-6


def test_annealing_improves_on_the_construction_and_a_start_is_never_lost():
    domain = SchoolTimetabling("random:8")
    method = Repeat(number(domain, "repair_infeasibility"), number(domain, "anneal"))
    built = hyflex.solve(domain, Repeat(0), steps=1, seed=1)
    result = hyflex.solve(domain, method, steps=30, seed=1)
    assert domain.is_feasible(result.solution)
    assert result.cost < built.cost / 2
    assert hyflex.solve(domain, Repeat(1), steps=50, start=result.solution).cost <= result.cost
