import json

import pytest
from matplotlib.figure import Figure

from domains import ExamTimetabling
from experiments.catalogue import resolve_instance
from hyflex import InputError

STUDENTS = "0001 0002 0003\n\n0001 0002\n0003\n"
COURSES = "0001 2\n0002 2\n0003 2\n0004 0\n"
TABLE = "Exam;Student ID\nArt 1;a\n007;a\nart  1;b\n007;b\nLaw;A\nLaw;c\nLaw;c\n"


def written(tmp_path, texts, **options):
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    return ExamTimetabling(tmp_path / next(iter(texts)), **{"periods": 7, **options})


@pytest.fixture
def small(tmp_path):
    return written(tmp_path, {"a.stu": STUDENTS, "a.crs": COURSES})


def test_every_oracle_cost_is_matched(data_dir, oracle_dir):
    records = (oracle_dir / "exam_timetabling.jsonl").read_text().splitlines()
    assert len(records) == 26
    for record in map(json.loads, records):
        domain = ExamTimetabling(resolve_instance("exam_timetabling", record["instance"]))
        timetable = record["solution"]
        assert domain.objectives(timetable) == {"clashes": 0, "proximity": record["penalty"]}
        assert domain.set_solution(0, timetable) == domain.evaluate(timetable)
        assert domain.evaluate(timetable) == pytest.approx(record["cost"], abs=1e-6)


def test_published_timetables_are_read(data_dir):
    paths = sorted((data_dir / "exam_timetabling" / "solutions").glob("*/*.sol"))
    assert len(paths) == 26
    for path in paths:
        domain = ExamTimetabling(data_dir / "exam_timetabling" / f"{path.stem}.stu")
        assert domain.is_feasible(domain.read_solution(path)), path


def test_proximity_is_per_student(small):
    assert small.evaluate([0, 1, 6, 0]) == (2 * 16 + 1) / 3
    assert small.explain([0, 1, 6, 0]) == [
        "2 pairs of one student's exams 1 period apart: penalty 32",
        "1 pair of one student's exams 5 periods apart: penalty 1",
    ]


def test_one_clash_outweighs_any_proximity(small):
    assert small.evaluate([0, 6, 0, 0]) > 4 * 16 / 3 > small.evaluate([0, 1, 2, 0])
    assert small.violations([0, 6, 0, 0]) == [
        "exams 1 and 3 are both in period 0, and share 1 student"
    ]


def test_the_capacitated_cost_weighs_three_counts(tmp_path):
    options = {"seats": 3, "clash_weight": 50, "seat_weight": 7, "adjacent_weight": 2}
    domain = written(tmp_path, {"a.stu": STUDENTS}, formulation="capacitated", **options)
    assert domain.evaluate([1, 1, 2]) == -1 / (1 + 2 * 50 + 7 + 2 * 2)
    assert domain.violations([1, 1, 2])[1] == "period 1 has 4 students for 3 seats"
    assert domain.evaluate([2, 3, 5]) == -1, "periods 2 and 3 are on different days"


@pytest.mark.parametrize("text", [TABLE, "1,10\n1,20\n2,10\n2,20\n1,30\n3,30\n"])
@pytest.mark.parametrize("ending", [".csv", ".sol"])
def test_a_table_of_enrolments_and_its_timetable(tmp_path, text, ending):
    domain, path = written(tmp_path, {"own.csv": text}), tmp_path / f"timetable{ending}"
    assert domain.evaluate([0, 1, 6]) == (2 * 16 + 1) / 3
    domain.write_solution([0, 1, 6], path)
    path.write_text(path.read_text().replace("007", "7"))
    assert domain.read_solution(path).tolist() == [0, 1, 6]


@pytest.mark.parametrize(
    ("texts", "options", "message"),
    [
        ({"a.stu": "1 2\n1 x\n"}, {}, "line 2: expected an exam's number"),
        ({"a.stu": "\n"}, {}, "found none"),
        ({"a.stu": "1 9\n", "a.crs": COURSES}, {}, "line 1: exam 9 is not in"),
        ({"a.stu": "1 2 3\n", "a.crs": COURSES}, {}, "line 1: expected 2 students in"),
        ({"a.stu": STUDENTS, "a.crs": COURSES * 2}, {}, "line 5: exam 1 is listed twice"),
        ({"a.crs": COURSES}, {}, "expected the .stu file"),
        ({"a.csv": "a,Art\nb,Law\n"}, {}, "a header with the column 'student'"),
        ({"a.csv": "student,exam\na,Art\nb,\n"}, {}, "line 3: expected an exam"),
        ({"car-s-91.stu": STUDENTS}, {"periods": None}, "give the number of periods"),
        ({"a.stu": STUDENTS}, {"periods": 2}, "student 1 has 3 exams"),
        ({"a.stu": STUDENTS}, {"periods": 10**9}, "periods must be a whole number from 1"),
        ({"a.stu": STUDENTS}, {"seats": 5}, "seats needs formulation: capacitated"),
        ({"a.stu": STUDENTS}, {"formulation": "capacitated", "seats": 1}, "exam 1 has 2 students"),
        ({"a.stu": STUDENTS}, {"formulation": "cartier"}, "did you mean 'carter'"),
    ],
)
def test_a_faulty_or_impossible_instance_is_refused(tmp_path, texts, options, message):
    with pytest.raises(InputError, match=message):
        written(tmp_path, texts, **options)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 0\n2 0\n3 7\n4 0\n", r"line 3: expected a period \(a whole number from 0 to 6\)"),
        ("1 0\n2 0\n3 0\n", "expected a period for exam 4"),
        ("1 0\n01 1\n", "line 2: exam 1 is given a second period"),
        ("5 0\n", "line 1: expected an exam of this instance"),
        ("1\n", "line 1: expected an exam and its period"),
    ],
)
def test_a_faulty_timetable_is_refused(small, tmp_path, text, message):
    (tmp_path / "a.sol").write_text(text)
    with pytest.raises(InputError, match=message):
        small.read_solution(tmp_path / "a.sol")


def test_the_course_file_belongs_to_the_instance(small, tmp_path):
    assert small.instance_files(tmp_path / "a.stu") == [tmp_path / "a.stu", tmp_path / "a.crs"]


def test_the_picture_has_a_bar_for_each_period(small):
    axes = Figure().subplots()
    small.draw([0, 0, 6, 1], axes)
    assert [bar.get_height() for bar in axes.patches] == [4, 0, 0, 0, 0, 0, 2]
