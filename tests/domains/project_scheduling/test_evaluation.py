import json

import numpy as np
import pytest
from matplotlib.figure import Figure

from domains import ProjectScheduling
from experiments.cli import main
from hyflex import InputError
from tests.domains.project_scheduling.examples import two_projects, write

GOOD = [
    [0, 0, 0, 0], [0, 1, 1, 0], [0, 2, 0, 0], [0, 3, 0, 4], [0, 4, 0, 5],
    [1, 0, 0, 2], [1, 1, 1, 2], [1, 2, 0, 3], [1, 3, 0, 6], [1, 4, 0, 7],
]  # fmt: skip


@pytest.fixture
def domain(tmp_path):
    return ProjectScheduling(two_projects(tmp_path))


def changed(*rows):
    table = {tuple(row[:2]): row for row in [*GOOD, *rows]}
    return list(table.values())


def test_the_delay_comes_first_and_the_makespan_breaks_ties(domain):
    assert domain.objectives(GOOD[::-1]) == {"tpd": 4, "tms": 7}
    assert domain.evaluate(GOOD) == 4.000007
    assert domain.violations(GOOD) == []
    assert domain.explain(GOOD)[1] == "project 1 ends at 7, with a delay of 2"


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([[1, 0, 0, 1]], "project 1: job 0 starts at 1, before the release date 2"),
        ([[0, 4, 0, 4]], "project 0: job 4 starts at 4, before its predecessor 3 ends at 5"),
        (
            [[1, 2, 0, 2]],
            "global resource R1 has a capacity of 4, but 6 are in use from time 2 to 3",
        ),
        (
            [[1, 2, 0, 4]],
            "project 1: resource R2 has a capacity of 3, but 4 are in use from time 6 to 7",
        ),
        (
            [[1, 1, 0, 8], [1, 3, 0, 10], [1, 4, 0, 11]],
            "project 1: resource N1 has a capacity of 7, but the modes use 9",
        ),
    ],
)
def test_each_violation_is_named(domain, rows, message):
    assert domain.violations(changed(*rows)) == [message]


@pytest.mark.parametrize(
    "value",
    [None, "text", [[1, 2], [3]], GOOD[1:], GOOD + GOOD[:1], changed([0, 1, 2, 0]),
     changed([0, 1, 0, -1]), changed([0, 1, 0, 0.5]), changed([0, 1, 0, np.nan]),
     changed([2, 0, 0, 0]), changed([0, 5, 0, 0]), changed([0, 1, 0, 10**6])],
)  # fmt: skip
def test_what_is_no_schedule_is_refused(domain, value):
    with pytest.raises(InputError):
        domain.evaluate(value)


def test_a_schedule_survives_its_file(domain, tmp_path):
    domain.write_solution(GOOD[::-1], tmp_path / "out.txt")
    assert (tmp_path / "out.txt").read_text().startswith("0 0 0 0\n0 1 1 0\n")
    assert domain.read_solution(tmp_path / "out.txt").tolist() == GOOD


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: .* the file is empty"),
        ("0 0 0", "line 1: expected 4 values"),
        ("0 0 0 0\n0 1 2 0", "line 2: expected a mode of job 1 from 0 to 1, found 2"),
        ("0 0 0 0\n0 0 0 1", "line 2: job 0 of project 0 appears twice"),
        ("0 0 0 0", "line 1: the file ends, but job 1 of project 0 is missing"),
    ],
)
def test_a_bad_solution_file_is_explained(domain, tmp_path, text, message):
    with pytest.raises(InputError, match=rf"bad\.txt, {message}"):
        domain.read_solution(write(tmp_path, "bad.txt", text))


def test_check_reports_both_objectives_and_fails_on_a_violation(domain, tmp_path, capsys):
    command = ["check", "project_scheduling", str(tmp_path / "two.txt"), str(tmp_path / "s.txt")]
    domain.write_solution(GOOD, tmp_path / "s.txt")
    assert main([*command, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["objectives"] == {"tpd": 4, "tms": 7}
    domain.write_solution(changed([1, 2, 0, 2]), tmp_path / "s.txt")
    assert main(command) == 1
    assert "global resource R1" in capsys.readouterr().out


def test_the_chart_has_a_row_for_each_project_and_resource(domain):
    axes = Figure().subplots()
    domain.draw(GOOD, axes)
    labels = [label.get_text() for label in axes.get_yticklabels()]
    assert labels == ["project 0", "project 1", "R1, global", "R2, local"]


def test_every_oracle_schedule_has_its_cost(data_dir, oracle_dir):
    records = (oracle_dir / "project_scheduling.jsonl").read_text().splitlines()
    assert len(records) == 30
    for record in map(json.loads, records):
        domain = ProjectScheduling(data_dir / "project_scheduling" / f"{record['instance']}.txt")
        assert list(domain.objectives(record["solution"]).values()) == record["cost"]
        assert domain.violations(record["solution"]) == []
        stated = domain.instance.critical_paths.tolist()
        assert [project.critical_path for project in domain.instance.projects] == stated
