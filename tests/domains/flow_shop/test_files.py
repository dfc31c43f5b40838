import numpy as np
import pytest

from domains import FlowShop
from domains.flow_shop.instance import TAILLARD
from hyflex import InputError

TIMES = [[1, 4], [2, 5], [3, 6]]
HEADING = "number of jobs, number of machines, initial seed, upper bound and lower bound :\n"
TAILLARD_FILE = HEADING + "  3  2  873654221  16  16\nprocessing times :\n 1 2 3\n 4 5 6\n"
OR_LIBRARY = "instance car1\n+++++\nCarlier 3x2 instance\n3 2\n0 1 1 4\n0 2 1 5\n0 3 1 6\n+++++\n"


def load(tmp_path, text, **options):
    (tmp_path / "a.txt").write_text(text)
    return FlowShop.load(str(tmp_path / "a.txt"), **options).times.tolist()


@pytest.mark.parametrize(
    "text",
    [
        "1 2 3\n4 5 6\n",
        "3 2\n1 2 3\n4 5 6\n",
        "3 2\n1 4\n2 5\n3 6\n",
        "3 2\n0 1 1 4\n0 2 1 5\n0 3 1 6\n",
        "3 2\n1 1 2 4\n1 2 2 5\n1 3 2 6\n",
        "3 2 873654221 16 16\n1 2 3\n4 5 6\n",
        TAILLARD_FILE,
        OR_LIBRARY,
    ],
)
def test_forms_of_files(tmp_path, text):
    assert load(tmp_path, text) == TIMES


def test_the_option_rows_settles_what_the_file_leaves_open(tmp_path):
    assert load(tmp_path, "1 4\n2 5\n3 6\n9 9\n", rows="jobs") == [*TIMES, [9, 9]]
    assert load(tmp_path, "2 2\n1 2\n3 4\n") == [[1, 3], [2, 4]]
    assert load(tmp_path, "2 2\n1 2\n3 4\n", rows="jobs") == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("1,4\n2,5\n3,6\n", "jobs"),
        ("Job;Saw;Drill\n1;1;4\n2;2;5\n3;3;6\n", "jobs"),
        ('"Saw","1","2","3"\n"Drill","4","5","6"\n', "machines"),
    ],
)
def test_csv_tables(tmp_path, text, rows):
    path = tmp_path / "a.csv"
    path.write_text(text)
    assert FlowShop.load(str(path), rows=rows).times.tolist() == TIMES
    with pytest.raises(InputError, match="give the option rows"):
        FlowShop.load(str(path))


@pytest.mark.parametrize("cell", ["#N/A", "", "n/a"])
def test_a_bad_cell_drops_no_row(tmp_path, cell):
    (tmp_path / "a.csv").write_text(f"{cell},4,7\n2,5,8\n3,6,9\n")
    with pytest.raises(InputError, match="line 1: expected a processing time"):
        FlowShop.load(str(tmp_path / "a.csv"), rows="jobs")


def test_one_of_several_problems(tmp_path):
    assert load(tmp_path, TAILLARD_FILE.replace("6\n", "7\n") + TAILLARD_FILE, problem=2) == TIMES
    text = OR_LIBRARY.replace("car1", "car2").replace("6", "7") + OR_LIBRARY
    assert load(tmp_path, text, problem="car1") == TIMES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: expected the numbers of jobs"),
        ("hello\n", "line 1: expected the numbers of jobs"),
        ("3 2\n", "line 1: expected 6 times"),
        ("1 2 3\n4 5\n", "line 2: expected 3 values"),
        ("1 2 3\n4 5 6\n7 8 9 1\n", "line 3: expected 3 values"),
        ("1 2 3\n4 x 6\n", "line 2: expected a processing time"),
        ("1 2 3\nx 5 6\n", "line 2: expected a processing time"),
        ("1 2 3\n4 -5 6\n", "line 2: expected a processing time"),
        ("3 2\n1 2 3\n", "line 2: expected 6 times"),
        ("3 2\n1 4\n2 5\n", "line 3: expected 6 times"),
        ("3 2\n1 2\n3 4 5 6\n", "line 2: expected 3 values"),
        ("2 2\n0 1 1 4\n1 2 0 5\n", "line 3: .* job shops are not supported"),
        ("9999999 9999999\n1 2 3\n", "line 1: .* more than the limit"),
        ("2e9 2e9 1\n", "must sum to at most"),
        (TAILLARD_FILE * 2, "holds 2 problems"),
    ],
)
def test_bad_files(tmp_path, text, message):
    with pytest.raises(InputError, match=f"a.txt.*{message}"):
        load(tmp_path, text)


@pytest.mark.parametrize("times", [[], [1, 2], [[1], [2, 3]], [[-1]], [[0.5]], [[np.inf]], "ab"])
def test_bad_times(times):
    with pytest.raises(InputError):
        FlowShop(times)


@pytest.mark.parametrize("name", sorted(TAILLARD.keys() - {"ta101"}))
def test_generated_benchmarks_equal_their_files(data_dir, name):
    from_file = FlowShop.load(str(data_dir / "flow_shop" / f"{name}.txt"))
    assert np.array_equal(FlowShop.load(name).times, from_file.times)


def test_each_violation_is_named():
    domain = FlowShop(TIMES)
    assert domain.violations([0, 0, 1]) == ["job 1 appears 2 times", "job 3 is missing"]
    with pytest.raises(InputError, match="cannot start from this solution: job 3 is missing"):
        domain.set_solution(0, [0, 1])
