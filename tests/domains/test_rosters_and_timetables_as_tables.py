"""Answers as tables, and refusals, for the domains of squares, assignments and schedules."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import domains
from hyflex import InputError
from hyflex.files.answers import read_answer, write_answer
from tests.domains.nurse_rostering.wards import TEXT

INSTANCES = [
    ("magic_square", "5"),
    ("qap", "random:7"),
    ("nurse_rostering", "random:4"),
    ("nurse_rostering", TEXT),
    ("project_scheduling", "random:30"),
    ("school_timetabling", "random:2"),
    ("exam_timetabling", "random:12"),
]
FROM_FILES = ["NurseRostering", "ProjectScheduling", "SchoolTimetabling", "ExamTimetabling"]


@pytest.mark.parametrize(("name", "instance"), INSTANCES, ids=[name for name, _ in INSTANCES])
def test_a_table_gives_the_solution_back(tmp_path, name, instance):
    if instance == TEXT:
        (instance := tmp_path / "ward.txt").write_text(TEXT)
    domain = domains.REGISTRY.find(name).load(str(instance))
    solution = domain.create_solution(np.random.default_rng(1))
    frame = domain.to_frame(solution)
    answers = [domain.from_frame(frame.sample(frac=1, random_state=1))]
    for path in (tmp_path / "answer.csv", tmp_path / "answer.xlsx"):
        write_answer(domain, solution, path)
        answers.append(read_answer(domain, path))
    for answer in answers:
        np.testing.assert_equal(answer, solution)
    with pytest.raises(InputError, match="DataFrame"):
        domain.from_frame(solution)
    with pytest.raises(InputError):
        domain.from_frame(pd.concat([frame, frame]))
    axes = Figure().subplots()
    domain.draw(solution, axes)
    assert axes.get_xlabel() and axes.get_ylabel() and domain.summary()


@pytest.mark.parametrize("name", [*FROM_FILES, "MagicSquare"])
@pytest.mark.parametrize(
    "value", [None, 3.5, [[1, 2]], {"a": 1}, np.eye(2), pd.DataFrame({"a": [1]})]
)
def test_the_wrong_kind_of_thing_is_refused(name, value):
    with pytest.raises(InputError, match=r"takes|order must|'student'"):
        getattr(domains, name)(value)


@pytest.mark.parametrize("name", FROM_FILES)
@pytest.mark.parametrize(
    ("file", "text", "named"),
    [
        ("a.exam", "[Exams:2]\n60, 1, 2\n60, 2\n[Periods:2]\n", "ITC 2007 examination"),
        ("a.ctt", "Name: Toy\nCourses: 4\nRooms: 2\nDays: 5\n", "ITC 2007 curriculum"),
        ("a.xml", '<problem name="a" nrDays="7" nrWeeks="9"></problem>', "ITC 2019"),
        ("a.txt", "////\nSCHEDULING_PERIOD;\n////\nsprint01, 2010-01-01;\n", "INRC-I "),
        ("a.xml", "<SchedulingPeriod><SingleAssignmentPerDay/></SchedulingPeriod>", "INRC-I "),
        ("Sc.txt", "SCENARIO = n005w4\n\nWEEKS = 4\n", "INRC-II"),
        ("a.fet", '<fet version="6"></fet>', "FET"),
    ],
)
def test_a_well_known_other_format_is_named(tmp_path, name, file, text, named):
    (tmp_path / file).write_text(text)
    with pytest.raises(InputError, match=f"is in .*{named}"):
        getattr(domains, name)(tmp_path / file)


def test_qap_goes_by_the_labels_of_dataframes():
    flows = pd.DataFrame([[0, 5, 1], [2, 0, 0], [0, 7, 0]], list("abc"), list("abc"))
    distances = pd.DataFrame([[0, 1, 4], [1, 0, 2], [4, 2, 0]], list("xyz"), list("xyz"))
    cost = domains.QAP(flows.to_numpy(), distances.to_numpy()).evaluate([2, 0, 1])
    for given in (flows, flows[list("cab")], flows.reset_index(), flows.reset_index(drop=True)):
        domain = domains.QAP(given, distances)
        assert domain.evaluate([2, 0, 1]) == cost
        assert domain.to_frame([2, 0, 1]).to_numpy().tolist() == [
            ["a", "z"],
            ["b", "x"],
            ["c", "y"],
        ]
    assert domain.violations([2, 2, 1]) == ["location x is missing", "location z appears 2 times"]
    with pytest.raises(InputError, match="same labels"):
        domains.QAP(flows.set_axis(list("abd"), axis=1), distances)


def test_a_large_qap_is_searched_without_tables():
    domain = domains.QAP.load("random:1001")
    names = [heuristic.name for heuristic in domain.heuristic_table()]
    assert "tabu_search" not in names
    first = domain.initialise_solution(0)
    cost = domain.apply_heuristic(names.index("random_descent"), 0, 0)
    assert first > cost == domain.evaluate(domain.get_solution(0))


@pytest.mark.parametrize("file", ["a.rcp", "a.txt"])
def test_a_patterson_file_shows_its_real_activities(tmp_path, file):
    (tmp_path / file).write_text("4 1\n2\n0 0 2 2\n3\n3 2 1 4 2 1 1 4\n0 0 0\n")
    domain = domains.ProjectScheduling(tmp_path / file)
    solution = domain.create_solution(np.random.default_rng(1))
    frame = domain.to_frame(solution)
    assert domain.objectives(solution)["tms"] == 5
    assert frame["activity"].tolist() == [2, 3]
    assert (frame["finish"] - frame["start"]).tolist() == [3, 2]
    assert domain.instance_files(tmp_path / file) == [tmp_path / file]


@pytest.mark.parametrize(
    ("text", "courses", "options"),
    [
        ("s1 0001\ns1 0002\ns2 0002\ns2 0003\n", None, {}),
        ("student exam\n7 1\n7 2\n8 2\n8 3\n", None, {}),
        ("7 1\n7 2\n8 2\n8 3\n", None, {"pairs": True}),
        ("7 1\n7 2\n8 2\n8 3\n", "1 1\n2 2\n3 1\n", {}),
        ("1 2\n2 3\n", "1 1\n2 2\n3 1\n", {}),
        ("1 2\n2 3\n", None, {"pairs": False}),
    ],
)
@pytest.mark.filterwarnings("error")
def test_both_layouts_of_stu_files(tmp_path, text, courses, options):
    (tmp_path / "a.stu").write_text(text)
    (tmp_path / "a.sol").write_text("1 0\n2 1\n3 2\n")
    if courses:
        (tmp_path / "a.crs").write_text(courses)
    domain = domains.ExamTimetabling(tmp_path / "a.stu", periods=4, **options)
    assert domain.evaluate(domain.read_solution(tmp_path / "a.sol")) == 16


def test_a_stu_file_that_can_be_read_two_ways_says_so(tmp_path):
    (tmp_path / "a.stu").write_text("7 1\n7 2\n")
    with pytest.warns(UserWarning, match="pairs=true"):
        domains.ExamTimetabling(tmp_path / "a.stu", periods=4)


def test_exams_come_from_a_dataframe():
    frame = pd.DataFrame({"Exam": ["Art", "Law", "Law"], "Student": [1, 1, 2]})
    domain = domains.ExamTimetabling(frame, periods=3)
    assert domain.to_frame([0, 2]).to_numpy().tolist() == [["Art", 0, 1], ["Law", 2, 2]]


@pytest.mark.parametrize(
    ("name", "benchmark"),
    list(zip(FROM_FILES, ("Instance1", "A-1", "Hdtt4", "hec92"), strict=True)),
)
def test_load_finds_a_benchmark_by_name(data_dir, name, benchmark):
    assert getattr(domains, name).load(benchmark).summary()
