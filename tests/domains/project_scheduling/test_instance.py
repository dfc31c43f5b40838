import gzip
import pickle

import numpy as np
import pytest

from domains import ProjectScheduling
from domains.project_scheduling.feasibility import affordable_choice
from hyflex import InputError
from tests.domains.project_scheduling.examples import JOBS, project_text, two_projects, write


def test_a_global_capacity_replaces_the_projects_own(tmp_path):
    instance = ProjectScheduling(two_projects(tmp_path)).instance
    assert instance.capacities.tolist() == [[4, 3, 7]] * 2
    assert instance.is_global.tolist() == [True, False, False]
    assert instance.releases.tolist() == [0, 2]


def test_a_mode_above_a_capacity_is_never_offered(tmp_path):
    network = ProjectScheduling(two_projects(tmp_path)).network
    assert np.diff(network.first_mode).tolist() == [2, 1, 2] * 2


@pytest.mark.parametrize("name", ["one.mm", "ONE.SM", "no ending"])
def test_a_psplib_file_is_one_project(tmp_path, name):
    domain = ProjectScheduling(write(tmp_path, name, project_text()))
    assert domain.instance.critical_paths.tolist() == [3]
    assert domain.lower_bound == 3e-6
    assert ProjectScheduling.instance_files(tmp_path / name) == [tmp_path / name]


def test_project_files_are_found_however_they_are_named(tmp_path):
    (tmp_path / "my sets").mkdir()
    (tmp_path / "my sets/a.mm.gz").write_bytes(gzip.compress(project_text().encode("utf-16")))
    write(tmp_path, "b.mm", project_text())
    path = write(tmp_path, "x.txt", "3\r\n0 3\r\nmy sets\\a.mm\r\n1 3 b.mm 1 3 b.mm\n3 4\t-1 -1")
    assert len(ProjectScheduling(path).instance.projects) == 3
    assert [each.name for each in ProjectScheduling.instance_files(path)] == [
        "x.txt", "a.mm.gz", "b.mm",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("sink ):  5", "sink ):  99999999999", "line 3: 99,999,999,999 jobs are more than"),
        ("sink ):  5", "sink ):  6", "line 17: expected the precedence relations of job 6"),
        ("sink ):  5", "sink ):  4", "line 15: expected a successor|line 13: expected a successor"),
        ("jobs (incl", "tasks (incl", "line 9: expected a line such as 'jobs"),
        ("  0   D", "  1   D", "line 7: doubly constrained resources are not supported"),
        (":  1\n", ":  2\n", "line 2: several projects in one PSPLIB file are not supported"),
        ("  2   2   1   4", "  2   2   2   4", "line 12: expected 5 values"),
        ("  4   2   1   5", "  4   2   1   2", r"a cycle: jobs (2 -> 4 -> 2|4 -> 2 -> 4)"),
        ("  4   2   1   5", "  4   2   1   4", "a cycle: jobs 4 -> 4"),
        ("  2   4   1   1   1", "  2  -4   1   1   1", "line 22: expected a duration"),
        ("  2   4   1   1   1", "  3   4   1   1   1", "line 22: expected mode 2 of job 2"),
        ("  2   4   1   1   1", "  2   4   1   1", "line 22: expected 5 values"),
        ("  2   4   1   1   1", "  2 999999 1 1 1", "use a larger unit of time"),
        ("  9   3   7", "  9   3", "line 31: expected 3 values"),
        ("  9   3   7", "  9   0   7", "each mode of job 2 needs more of R2 than there is"),
        ("  9   3   7", "  9   3   1", r"no feasible choice of modes: .* stocks \(1\)$"),
    ],
)
def test_a_bad_project_file_is_explained(tmp_path, old, new, message):
    assert old in project_text()
    with pytest.raises(InputError, match=rf"bad\.mm.*({message})"):
        ProjectScheduling(write(tmp_path, "bad.mm", project_text().replace(old, new)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: expected the number of projects, but the file is empty"),
        ("9999999999", "line 1: expected the number of projects"),
        ("1\n-1\n3\none.mm\n3\n4 -1 -1", "line 2: expected a release date"),
        ("1\n0\n3\nlost.mm\n3\n4 -1 -1", r"line 4: .* there is no file .*lost\.mm"),
        ("1\n0\n3\none.mm\n2\n4 -1", r"line 5: 2 resources are announced, but .*one\.mm has 3"),
        ("1\n0\n3\none.mm\n3\n4 -2 -1", "line 6: expected a global capacity"),
        ("1\n0\n3\none.mm\n3\n4 -1 9", "line 6: global non-renewable resources are not supported"),
        ("1\n0\n3\none.mm\n3\n4 -1 -1 5", "line 6: expected no more values"),
        ("2\n0 3 one.mm\n0 3 other.mm\n3\n4 -1 -1", r"line 4: .*other\.mm has 1 renewable"),
    ],
)
def test_a_bad_instance_file_is_explained(tmp_path, text, message):
    write(tmp_path, "one.mm", project_text())
    write(tmp_path, "other.mm", project_text(JOBS, renewables=1))
    with pytest.raises(InputError, match=rf"bad\.txt, {message}"):
        ProjectScheduling(write(tmp_path, "bad.txt", text))


def test_a_file_cut_off_anywhere_is_refused(tmp_path):
    text = project_text()
    for length in range(0, text.rindex("7"), 7):
        with pytest.raises(InputError, match=r"cut\.mm, line \d+"):
            ProjectScheduling(write(tmp_path, "cut.mm", text[:length]))


def test_modes_are_found_where_no_prices_lead_to_them():
    # At any prices all jobs choose alike, but only a mix is affordable.
    needs = [np.array([[2, 0], [0, 2]])] * 4
    assert sorted(affordable_choice(needs, np.array([4, 4]), "x")) == [0, 0, 1, 1]
    with pytest.raises(InputError, match=r"^x: no feasible choice of modes"):
        affordable_choice(needs, np.array([5, 3]), "x")


@pytest.mark.parametrize("size", [1, 2, 21, 300])
def test_random_instances_have_their_size_and_follow_their_seed(size):
    one, again, other = (ProjectScheduling(f"random:{size}:{seed}") for seed in (1, 1, 2))
    assert one.network.size == size
    assert pickle.dumps(one.instance.jobs) == pickle.dumps(again.instance.jobs)
    assert pickle.dumps(one.instance.jobs) != pickle.dumps(other.instance.jobs)


def test_bad_options_and_sizes_are_refused():
    with pytest.raises(InputError, match="greedy, mcts, random"):
        ProjectScheduling("random:5", constructor="best")
    with pytest.raises(InputError, match="more than the limit"):
        ProjectScheduling("random:10000000000")
