import pytest

from domains import BinPacking
from hyflex import InputError

COLLECTION = " 2\n u3_00\n 10 3 2\n7\n3\n3\n t2_01\n 100.0 2 1\n36.6\n63.4\n"


def load(tmp_path, text, **options):
    (tmp_path / "a.txt").write_text(text)
    return BinPacking.load(str(tmp_path / "a.txt"), **options).instance


@pytest.mark.parametrize(
    "text",
    [
        "3\n10\n7\n3\n3\n",
        "3\n10\n7 3 3",
        "2\n10\n7 1\n3 2\n",
        "falkenauer \nins 0\n 10.0 3\n7.0\n3.0\n3.0\n",
        "10-30\ninstance 0\n 10 3\n7\n3\n3\n",
        "1\nu3_00\n10 3 2\n7\n3\n3\n",
        "u3_00\n10 3 2\n7\n3\n3\n",
        "10 3\n7\n3\n3\n",
    ],
)
def test_forms_of_files(tmp_path, text):
    instance = load(tmp_path, text)
    assert (instance.sizes.tolist(), instance.capacity) == ([7, 3, 3], 10)


@pytest.mark.parametrize("problem", ["t2_01", 2])
def test_one_of_several_problems_with_decimals(tmp_path, problem):
    instance = load(tmp_path, COLLECTION, problem=problem)
    assert (instance.sizes.tolist(), instance.capacity) == ([366, 634], 1000)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: expected the number of items"),
        ("3\n10\n7\n3\n", "line 4: expected an item's size"),
        ("2\n10\n7\n3\n3\n", "line 5: expected no more values"),
        ("2\n10\n7\n11\n", "line 4: item 2 has the size 11 and fits in no bin"),
        ("2\n10\n7\n-1\n", "line 4: .* above 0"),
        ("2\n10\n7\nx\n", "line 4: expected an item's size"),
        ("2\n0\n7\n1\n", "line 2: expected a capacity above 0"),
        ("2\n10\n7 1\n3 0\n", "line 4: expected a whole demand"),
        ("1\n10\n7 1e15\n", "more than the limit"),
        ("99999999999\n10\n", "line 1: .* more than the limit"),
        ("a\nb\nc\n", "line 3: expected the capacity and the number of items"),
        (COLLECTION, "holds 2 problems, u3_00 to t2_01"),
    ],
)
def test_bad_files(tmp_path, text, message):
    with pytest.raises(InputError, match=f"a.txt.*{message}"):
        load(tmp_path, text)


@pytest.mark.parametrize(
    ("sizes", "capacity"),
    [([], 5), ([6], 5), ([1], 0), ("ab", 5), ([[1]], 5), ([float("nan")], 5), ([1], None)],
)
def test_bad_arguments(sizes, capacity):
    with pytest.raises(InputError):
        BinPacking(sizes, capacity)


def test_each_violation_is_named():
    domain = BinPacking([0.7, 0.4, 0.1], 1)
    assert domain.violations([[0, 1], [1]]) == [
        "item 2 appears 2 times",
        "item 3 is missing",
        "bin 1 holds 1.1, more than the capacity of 1",
    ]
    with pytest.raises(InputError, match="cannot start from this solution: bin 1 holds"):
        domain.set_solution(0, [[0, 1, 2]])
