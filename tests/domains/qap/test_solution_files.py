import json
import warnings

import numpy as np
import pytest

from domains.qap import QAP
from domains.qap.instance import read_instance
from domains.qap.solution_files import SolutionFileWarning, read_locations
from hyflex import InputError
from tests.domains.qap.examples import cost_of, matrices

MATRICES = matrices("general", 4)
LOCATIONS = [1, 2, 3, 0]
COST = cost_of(*MATRICES, LOCATIONS)


def read(tmp_path, text):
    (tmp_path / "a.sln").write_text(text)
    return QAP(*MATRICES).read_solution(tmp_path / "a.sln").tolist()


def test_a_solution_is_written_as_qaplib_does(tmp_path):
    QAP(*MATRICES).write_solution(LOCATIONS, tmp_path / "a.sln")
    assert (tmp_path / "a.sln").read_text() == f"4 {COST}\n2 3 4 1\n"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", [f"4 {COST}\n2 3\n4 1\n", f"4\n{COST}\n2,3,4,1", "2 3 4 1"])
def test_a_proper_file_is_read_in_silence(tmp_path, text):
    assert read(tmp_path, text) == LOCATIONS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"4 {COST}\n1 2 3 0", "counts from 0"),
        (f"4 {COST}\n4 1 2 3", "is inverted"),
        ("4 7\n2 3 4 1", f"states a cost of 7, but its solution costs {COST}"),
    ],
)
def test_a_quirk_is_recognised_and_named(tmp_path, text, message):
    with pytest.warns(SolutionFileWarning, match=message):
        assert read(tmp_path, text) == LOCATIONS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "expected the size"),
        ("5 9\n1 2 3 4 5", "line 1: expected a solution of size 4, found size 5"),
        ("4 9\n1 2 3", "after 3 of 4"),
        ("4 9\n1 2", "line 1: .*from 0 to 4"),
        ("4 9\n1 2 3 5", "line 2: .*'5'"),
        ("4 9\n1 2\n0 4", "line 3: expected a location from 1 to 4, found 0"),
        ("4 9\n1 2 3 4 1", "no more values"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(tmp_path, text, message):
    with pytest.raises(InputError, match=f"a.sln.*{message}"):
        read(tmp_path, text)


def test_all_of_qaplib_matches_the_oracle(data_dir, oracle_dir):
    quirks = {}
    lines = (oracle_dir / "qap.jsonl").read_text().splitlines()
    for known in map(json.loads, lines):
        name = known["instance"]
        instance = read_instance(data_dir / "qap" / f"{name}.dat")
        assert instance.lower_bound() <= instance.cost_of(np.array(known["solution"]))
        assert instance.cost_of(np.array(known["solution"])) == known["cost"], name
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            locations = read_locations(instance, data_dir / "qap" / f"{name}.sln")
        assert locations.tolist() == known["solution"], name
        if caught:
            quirks[name] = str(caught[0].message)
    assert len(lines) == 134
    assert "counts from 0" in quirks.pop("tai40a")
    assert "states a cost of 88900" in quirks.pop("kra32")
    assert ["is inverted" in message for message in quirks.values()] == [True] * 8
