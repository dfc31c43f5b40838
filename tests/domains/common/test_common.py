import numpy as np
import pytest

import domains
from domains.common import numbering
from domains.common.labels import Labels
from domains.common.random_names import parse_random
from hyflex import InputError, files


def test_random_names():
    assert parse_random("a.txt") is None
    assert parse_random("random:5") == (5, 0)
    assert parse_random("Random:5:7") == (5, 7)
    for text in ("random:", "random:0", "random:5:-1", "random:x", "random:1:2:3"):
        with pytest.raises(InputError, match="random:SIZE"):
            parse_random(text)


@pytest.mark.parametrize("value", [None, "ab", [[0], [1, 2]], [0, 3], [-1], [0.5], [np.nan]])
def test_bad_indices_are_refused(value):
    with pytest.raises(InputError, match="job numbers from 0 to 2"):
        numbering.as_indices(value, 3, "job")


@pytest.mark.parametrize("value", [None, "ab", {}, [[0], [1, 2]], [10**400], [[0, 10**400]]])
@pytest.mark.parametrize(
    "make",
    [
        lambda value: domains.BinPacking(value, 10),
        lambda value: domains.FlowShop(value),
        lambda value: domains.JobShop(value, value),
        lambda value: domains.Knapsack(value, value, 10),
        lambda value: domains.MaxCut(value),
        lambda value: domains.MaxSat([[1]], weights=[value]),
        lambda value: domains.TSP(value),
        lambda value: domains.VRP(value, 10),
    ],
)
def test_what_is_no_array_of_numbers_is_refused(make, value):
    with pytest.raises(InputError):
        make(value)


def test_faults_count_from_one():
    faults = Labels("job", 3).faults(np.array([0, 0, 2]))
    assert faults == ["job 1 appears 2 times", "job 2 is missing"]


def test_a_repeated_label_goes_by_a_number_that_agrees_with_it(tmp_path):
    labels, path = Labels("city", 3, ["Bath", "York", "Bath"]), tmp_path / "tour.csv"
    path.write_text("city,number\nBath,3\nYork,2\nBath,1\n")
    assert labels.indices(files.read_table(path)).tolist() == [2, 1, 0]
    path.write_text("city,number\nBath,3\nYork,2\nBath,2\n")
    with pytest.raises(InputError, match=r"line 4.*another city"):
        labels.indices(files.read_table(path))
