import csv
import functools

import pytest

from domains import SchoolTimetabling
from domains.school_timetabling import SubEvent
from domains.school_timetabling.instance import NONE
from domains.school_timetabling.xhstt.solutions import read_solution
from hyflex import InputError, files
from tests.domains.school_timetabling.schools import (
    archive,
    constraint,
    fields,
    refer,
    refer_all,
    small_school,
)

BOTH = refer_all("EventGroup", ["Both"])
ANN, CLASS = refer_all("Resource", ["Ann"]), refer_all("Resource", ["7a"])
DAYS, ROOM = refer_all("TimeGroup", ["Mo", "Tu"]), fields(Role="Room")
# Ann is busy at Mo1 (three times over), Mo2, Tu1 and Tu3.
TIMETABLE = [
    SubEvent("Maths", 2, "Mo1", {"Room": "Lab"}),
    SubEvent("Maths", 1, "Tu1", {"Room": "Aula"}),
    SubEvent("Art", 1, "Mo1"),
    SubEvent("Art", 1, "Tu3", {"Room": "Lab"}),
]


def limits(minimum, maximum):
    return fields(Minimum=minimum, Maximum=maximum)


def compiled_cost(domain, solution):
    return domain.set_solution(0, solution)


PAIR = refer("FirstEvent", "Maths") + refer("SecondEvent", "Art")
SIZES = fields(MinimumDuration=2, MaximumDuration=2, MinimumAmount=1, MaximumAmount=1)
NEVER_ON_MONDAY = fields(TimeGroups=refer("TimeGroup", "Mo", limits(0, 0)))


@pytest.mark.parametrize(
    ("kind", "applies_to", "inner", "cost", "words"),
    [
        ("PreferTimes", BOTH, refer_all("TimeGroup", ["Tu"]), 3, "Maths: should not start at Mo1"),
        ("SplitEvents", BOTH, SIZES, 5, "event Maths: wrongly split into [2, 1]"),
        ("DistributeSplitEvents", BOTH, fields(Duration=2) + limits(1, 1), 1, "event Art"),
        ("AssignResource", BOTH, ROOM, 1, "event Art: no Room"),
        ("PreferResources", BOTH, refer_all("Resource", ["Aula"]) + ROOM, 3, "not be Lab"),
        ("AvoidSplitAssignments", BOTH, ROOM, 1, "shared by Lab, Aula"),
        ("SpreadEvents", BOTH, NEVER_ON_MONDAY, 2, "lessons in Mo: 2, but at most 0"),
        ("LinkEvents", BOTH, "", 3, "together at Mo2, Tu1, Tu3"),
        ("OrderEvents", fields(EventPairs=fields(EventPair=PAIR)), "", 4, "events Maths and Art"),
        ("AvoidClashes", CLASS, "", 2, "Class 7a: Maths and Art and Assembly clash at Mo1"),
        ("AvoidUnavailableTimes", ANN, refer_all("TimeGroup", ["Mo"]), 2, "Teacher Ann"),
        ("LimitIdleTimes", ANN, DAYS + limits(0, 0), 1, "idle times (Tu2)"),
        ("ClusterBusyTimes", ANN, DAYS + limits(0, 1), 1, "(Mo, Tu): 2, but at most 1"),
        ("LimitBusyTimes", ANN, DAYS + limits(3, 3), 2, "busy times in Tu: 2, but at least 3"),
        ("LimitWorkload", refer_all("Resource", ["Lab"]), limits(0, 1), 2, "workload: 3"),
    ],
    ids=lambda value: value if str(value).isalpha() else "",
)
def test_each_type_is_costed_and_explained(load, kind, applies_to, inner, cost, words):
    domain = load(archive(small_school(constraint(kind, applies_to, inner, weight=10))))
    assert domain.evaluate(TIMETABLE) == compiled_cost(domain, TIMETABLE) == 10 * cost
    assert any(words in line and kind in line for line in domain.explain(TIMETABLE))
    assert domain.is_feasible(TIMETABLE)


@pytest.mark.parametrize(
    ("function", "cost"),
    {
        "Linear": 4, "Sum": 4, "Quadratic": 16, "SquareSum": 16,
        "Step": 1, "StepSum": 1, "SumSquares": 8, "SumSteps": 2,
    }.items(),
)  # fmt: skip
def test_cost_functions_on_deviations_of_two_and_two(load, function, cost):
    rule = constraint("LimitBusyTimes", ANN, DAYS + limits(4, 4), function=function)
    domain = load(archive(small_school(rule)))
    assert domain.evaluate(TIMETABLE) == compiled_cost(domain, TIMETABLE) == cost


def test_a_point_that_is_reached_twice_is_charged_twice(load):
    rule = constraint("AssignTime", BOTH + refer_all("Event", ["Art", "Assembly"]), required=True)
    domain = load(archive(small_school(rule)))
    assert domain.objectives([]) == {"infeasibility": 7, "objective": 0}
    assert compiled_cost(domain, []) == 7 * domain.infeasibility_unit
    assert domain.violations([])[0].startswith("event Maths: no time for a duration of 3")


def test_a_message_gives_the_id_where_the_name_differs(load):
    school = small_school(constraint("AssignTime", BOTH)).replace("<Name>Art<", "<Name>Maths<")
    labels = [line.partition(":")[0] for line in load(archive(school)).explain([])]
    assert labels == ["event Maths", "event Maths [Art]"]


def test_infeasibility_outranks_any_objective(load):
    hard = constraint("AssignTime", refer_all("Event", ["Art"]), required=True)
    soft = constraint("LimitBusyTimes", ANN, DAYS + limits(10**6, 10**6), False, 1000, "Quadratic")
    domain = load(archive(small_school(hard + soft)))
    assert domain.objectives(TIMETABLE)["objective"] > 10**15
    infeasible = [SubEvent("Art", 1, "Mo1")]
    assert domain.evaluate(TIMETABLE) < domain.evaluate(infeasible) < domain.evaluate([]) * 2
    assert compiled_cost(domain, TIMETABLE) < compiled_cost(domain, infeasible)


def test_costs_that_could_overflow_are_refused(load):
    rule = constraint("LimitBusyTimes", ANN, DAYS + limits(10**6, 10**6), False, 10**6, "Quadratic")
    with pytest.raises(InputError, match="could overflow"):
        load(archive(small_school(rule * 2)))


# The pairs of the Empty and the Probe solution.
KNOWN = """
BR-SA-00 179/33 82/198  BrazilInstance3 240/59 134/369  BR-SN-00 416/88 191/429
ES-SS-08 650/1155 596/8575  FinlandElementarySchool 445/0 382/74
FinlandSecondarySchool2 566/0 17436/4061  GreeceFirstHighSchoolAigio2010 717/0 2846/705
GreeceWesternGreeceUniversityInstance3 210/224 162/102  GR-PA-08 262/236 391/97
GreeceWesternGreeceUniversityInstance5 184/188 131/93  IT-I4-96 1131/22800 898/28659
KS-PR-11 2130/2600 2586/4295  NL-KP-03 2048/0 3123/153036
NetherlandsKottenpark2008 3353/0 377418/1054634  NL-KP-09 2528/0 376540/2755545
ZA-WD-09 1353/0 585/370  AU-BG-98 1522214/0 1467611/3840  AU-TE-99 705773/0 729841/226
DK-FG-12 2095/9550 333878/16882  DK-VG-09 1836/8078 17877/18270  FI-PB-98 854/0 92961/3907
FI-WP-06 297/0 14349/503  GR-H1-97 372/0 691/0  UK-SP-06 2454/0 859860/8652
ZA-LW-09 838/300 548/300  Hdtt4 120/0 103/0  Hdtt5 150/0 123/0  Sudoku4x4 32/0 24/0
""".split()  # noqa: SIM905


def probe(instance):
    """Cut the events into doubles, and scatter times and resources by a fixed rule."""
    of_type = [
        [each.id for each in instance.resources if each.type == kind]
        for kind in range(len(instance.resource_types))
    ]
    solution = []
    for event in instance.events:
        doubles = [2] * (event.duration // 2) + [1] * (event.duration % 2)
        for duration in doubles if event.time == NONE else [event.duration]:
            k = len(solution)
            start = 11 * k % (len(instance.times) - 1) if event.time == NONE else event.time
            resources = {
                slot.role: of_type[slot.type][k % len(of_type[slot.type])]
                for slot in event.slots
                if slot.resource == NONE
            }
            solution.append(SubEvent(event.id, duration, instance.times[start].id, resources))
    return solution


@pytest.mark.parametrize("place", range(0, len(KNOWN), 3), ids=KNOWN[::3])
def test_benchmarks_cost_what_is_published(data_dir, oracle_dir, monkeypatch, place):
    name, empty, probed = KNOWN[place : place + 3]
    monkeypatch.setattr(files, "read_xml", functools.cache(files.read_xml))
    path = data_dir / "school_timetabling" / f"{name}.xml"
    domain = SchoolTimetabling(path)
    cases = [([], empty.split("/")), (probe(domain.instance), probed.split("/"))]
    with open(oracle_dir / "school_timetabling.csv", encoding="utf-8") as table:
        for row in (row for row in csv.DictReader(table) if row["instance"] == name):
            group, index = row["solution_group"], int(row["solution_index"])
            solution = read_solution(domain.instance, path, group, index)
            cases.append((solution, (row["infeasibility"], row["objective"])))
    assert len(cases) > 2
    for solution, (infeasibility, objective) in cases:
        cost = int(infeasibility) * domain.infeasibility_unit + int(objective)
        assert domain.evaluate(solution) == compiled_cost(domain, solution) == cost
