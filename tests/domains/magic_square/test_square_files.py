import numpy as np
import pytest

from domains.magic_square import MagicSquare
from hyflex import InputError
from tests.domains.magic_square.verifier import PUBLISHED

LO_SHU = [[4, 9, 2], [3, 5, 7], [8, 1, 6]]


@pytest.mark.parametrize("name", ["a.txt", "a", "a.csv", "a.npy", "a.NPY", "a.txt.gz", "a.npy.gz"])
def test_a_square_is_read_back(tmp_path, name):
    MagicSquare(10).write_solution(PUBLISHED[0], tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == [name]
    assert np.array_equal(MagicSquare(10).read_solution(tmp_path / name), PUBLISHED[0])


def test_numpy_reads_what_is_written(tmp_path):
    for name, load in (("a.txt", np.loadtxt), ("a.npy", np.load)):
        MagicSquare(3).write_solution(LO_SHU, tmp_path / name)
        assert load(tmp_path / name).tolist() == LO_SHU


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff4 9 2\r\n3 5 7\r\n8 1 6",
        "# Lo Shu\n\n4,9,2\n3;5;7\n8\t1\t6\n\n",
        "4.0e+00 9.0 2\n3 5 7\n8 1 6\n",
    ],
)
def test_typed_forms_are_read(tmp_path, text):
    (tmp_path / "a.txt").write_bytes(text.encode())
    assert MagicSquare(3).read_solution(tmp_path / "a.txt").tolist() == LO_SHU


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.txt", "", "expected 3 rows, found 0"),
        ("a.txt", "4 9 2\n3 5 7\n", "expected 3 rows, found 2"),
        ("a.txt", "4 9 2\n3 5 7\n8 1 6\n1 2 3", "line 4: expected 3 rows"),
        ("a.txt", "4 9 2\n3 5\n8 1 6", "line 2: expected 3 values"),
        ("a.txt", "4 9 2\n3 five 7\n8 1 6", "line 2: .*'five'"),
        ("a.txt", "4 9 2\n3 5 7\n8 1 10", "line 3: .*from 1 to 9"),
        ("a.npy", "4 9 2\n3 5 7\n8 1 6", "cannot be read as a NumPy array"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        MagicSquare(3).read_solution(tmp_path / name)


def test_an_array_of_another_order_is_refused(tmp_path):
    np.save(tmp_path / "a.npy", PUBLISHED[0])
    with pytest.raises(InputError, match=r"a\.npy: .* order 3 .* shape \(10, 10\)"):
        MagicSquare(3).read_solution(tmp_path / "a.npy")
