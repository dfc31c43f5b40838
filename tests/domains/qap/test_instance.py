import itertools

import numpy as np
import pytest

from domains.qap import QAP
from hyflex import InputError
from tests.domains.qap.examples import KINDS, cost_of, matrices

FLOWS, DISTANCES = [[1, 2], [3, 4]], [[5, 6], [7, 8]]


@pytest.mark.parametrize(
    "text",
    [
        "2\n\n1 2\n3 4\n\n5 6\n7 8\n",
        "\ufeff 2\r\n1 2 3\r\n4 5\t6 7 8",
        "2 60\n1 2\n3 4\n5 6\n7 8\n",
        "# two sites\n2\n1,2\n3,4\n5;6\n7.0;8\n",
    ],
)
def test_a_file_is_a_stream_of_numbers(tmp_path, text):
    (tmp_path / "a.dat").write_bytes(text.encode())
    instance = QAP.load(str(tmp_path / "a.dat")).instance
    assert (instance.flows.tolist(), instance.distances.tolist()) == (FLOWS, DISTANCES)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "expected the size"),
        ("0", "line 1: .*at least 1"),
        ("1000000\n1 2", "line 1: 1,000,000 facilities are more than the limit"),
        ("2\n1 2\n3 4\n5 6\n7", "line 5: .*second matrix.* after 3 of 4"),
        ("2\n1 2\n3 4\n5 6\n7 8\n9", "line 6: expected no more values"),
        ("2\n1 2\n3 x\n5 6\n7 8", "line 3: .*'x'"),
        ("2\n1 2.5\n3 4\n5 6\n7 8", "line 2: .*'2.5'"),
        ("1\n1e9\n1e9", "could pass 2\\^53"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(tmp_path, text, message):
    (tmp_path / "a.dat").write_text(text)
    with pytest.raises(InputError, match=f"a.dat.*{message}"):
        QAP.load(str(tmp_path / "a.dat"))


@pytest.mark.parametrize(
    ("flows", "options", "message"),
    [
        ([[1]], {}, "of one size, not 1 and 2"),
        ([1, 2], {}, "square matrix .* shape \\(2,\\)"),
        ([[1, 2], [3]], {}, "rows of different lengths"),
        ([["a", "b"], ["c", "d"]], {}, "values of type"),
        ([[1, 0.5], [3, 4]], {}, "not 0.5; scale and round"),
        ([[1, np.nan], [3, 4]], {}, "not nan"),
        (FLOWS, {"heuristics": "clasic"}, "did you mean 'classic'"),
        (FLOWS, {"ranges": 3}, "must be a mapping"),
        (FLOWS, {"ranges": {"tabu_search.failure": 3}}, "did you mean 'tabu_search.failures'"),
        (FLOWS, {"ranges": {"tabu_search.failures": [5, 3]}}, "high end .* from 5"),
        (FLOWS, {"ranges": {"tabu_search.failures": [1, 2, 3]}}, "a number or \\[low, high\\]"),
    ],
)
def test_bad_arguments_get_one_clear_line(flows, options, message):
    with pytest.raises(InputError, match=message) as caught:
        QAP(flows, DISTANCES, **options)
    assert "\n" not in str(caught.value)


def test_random_instances_follow_their_seed():
    first, again, other = (QAP.load(f"random:9{seed}").instance for seed in ("", ":0", ":1"))
    assert first.size == 9
    assert np.array_equal(first.flows, again.flows)
    assert not np.array_equal(first.flows, other.flows)


@pytest.mark.parametrize("text", ["random:", "random:0", "random:x", "random:5:-1", "random:99999"])
def test_a_bad_random_instance_is_refused(text):
    with pytest.raises(InputError, match=text):
        QAP.load(text)


@pytest.mark.parametrize("kind", KINDS)
def test_costs_are_exact_and_never_below_the_lower_bound(kind):
    flows, distances = matrices(kind, 5)
    domain = QAP(flows, distances)
    for locations in itertools.permutations(range(5)):
        assert domain.evaluate(locations) == cost_of(flows, distances, locations)
        assert domain.evaluate(locations) >= domain.lower_bound


@pytest.mark.parametrize("value", [None, "01", [0], [1, 2], [0, 0.5], [[0], [0, 1]]])
def test_what_is_no_solution_is_refused(value):
    with pytest.raises(InputError, match="expected a list of"):
        QAP(FLOWS, DISTANCES).evaluate(value)


def test_a_shared_location_is_a_violation():
    assert QAP(FLOWS, DISTANCES).violations([1, 1]) == [
        "location 1 is missing",
        "location 2 appears 2 times",
    ]
