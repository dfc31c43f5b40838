import pytest

from domains import MaxSat
from hyflex import InputError

CLAUSES = [[1, -2], [2, 3, -1], [-3]]


def load(tmp_path, text):
    (tmp_path / "a.cnf").write_text(text)
    return MaxSat.load(str(tmp_path / "a.cnf"))


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 3 3\n1 -2 0\n2 3 -1 0\n-3 0\n",
        "c about\n\np  cnf 3  3 \n1 -2 0 2\nc between\n3\n-1 0 -3",
        "c SATLIB\np cnf 3 3\n 1 -2 0\n2 3 -1 0\n-3 0\n%\n0\n\n",
    ],
)
def test_forms_of_dimacs(tmp_path, text):
    instance = load(tmp_path, text).instance
    assert [instance.clause(number) for number in range(instance.clauses)] == CLAUSES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: expected the header"),
        ("p wcnf 2 1 9\n1.5 1 0\n", "line 2: expected a clause's weight"),
        ("p wcnf 2 1 9\n1 3 0\n", "line 2: expected a literal"),
        ("p wcnf 2 2 9\n1 1 0\n", "line 2: expected 2 clauses"),
        ("c new\nh 1 x 0\n", "line 2: expected a weight or a literal"),
        ("1 2 0\n", "before the first clause"),
        ("p cnf 2\n", "line 1: expected 4 values"),
        ("p cnf 2 1\n1 3 0\n", "line 2: expected a literal .* found '3'"),
        ("p cnf 2 1\n1 x 0\n", "line 2: expected a literal"),
        ("p cnf 2 2\n1 0\n", "line 2: expected 2 clauses .* found 1"),
        ("p cnf 2 1\n1 0\n2 0\n-1 0\n", "line 3: expected 1 clauses .* found 3"),
        ("p cnf 99999999999 1\n1 0\n", "line 1: .* more than the limit"),
        ("p cnf 1 99999999999\n1 0\n", "line 1: .* more than the limit"),
    ],
)
def test_bad_files(tmp_path, text, message):
    with pytest.raises(InputError, match=f"a.cnf, .*{message}"):
        load(tmp_path, text)


@pytest.mark.parametrize("clauses", [[[0]], [1, 2], [["a"]], [[1.5]], None, [[10**30]]])
def test_bad_clauses(clauses):
    with pytest.raises(InputError):
        MaxSat(clauses)


@pytest.mark.parametrize(
    "text", ["v 1 -2 3 0\n", "c x\ns SATISFIABLE\nv 3 1\nv -2\n", "SAT\n1 -2 3 0", "o 1\nv 101\n"]
)
def test_forms_of_solutions(tmp_path, text):
    (tmp_path / "a.sol").write_text(text)
    assert MaxSat(CLAUSES).read_solution(tmp_path / "a.sol").tolist() == [1, 0, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("v 1 -2 0", "variable 3 has none"),
        ("v 1 2 3\nv -1", "line 2: variable 1 has a value already"),
        ("v 1 2 4", "found '4'"),
        ("s UNSATISFIABLE", "expected a literal"),
    ],
)
def test_bad_solutions(tmp_path, text, message):
    (tmp_path / "a.sol").write_text(text)
    with pytest.raises(InputError, match=message):
        MaxSat(CLAUSES).read_solution(tmp_path / "a.sol")
