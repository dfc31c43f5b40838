import itertools
import math

import numpy as np
import pytest

import hyflex
from domains import MaxSat
from hyflex import InputError
from tests.domains.common.helpers import Sweep


@pytest.mark.parametrize(
    "text",
    [
        "p wcnf 2 3 10\n10 1 2 0\n3 -1 0\n2 -2 0\n",
        "p wcnf 2 4 9223372036854775807\n9223372036854775807 1\n2 0 3 -1 0 0 1 0\n2 -2",
        "c 2022\nh 1 2 0\n3 -1 0\n2 -2 0\n",
        "3 -1 0\n2 -2 0\nH 1 2 0\n",
    ],
)
def test_both_forms_of_wcnf(tmp_path, text):
    (tmp_path / "a.wcnf").write_text(text)
    domain = MaxSat.load(str(tmp_path / "a.wcnf"))
    assert [domain.evaluate(values) for values in ([0, 1], [1, 0], [1, 1], [0, 0])] == [2, 3, 5, 6]
    assert "is broken: [1, 2]" in domain.violations([0, 0])[0]
    assert domain.is_feasible([1, 1])


def test_without_a_top_or_a_mark_all_clauses_are_soft(tmp_path):
    for text in ("p wcnf 1 2\n7 1 0\n9 -1 0\n", "7 1 0\n9 -1 0\n"):
        (tmp_path / "a.wcnf").write_text(text)
        domain = MaxSat.load(str(tmp_path / "a.wcnf"))
        assert (domain.evaluate([1]), domain.is_feasible([1])) == (9, True)


@pytest.mark.parametrize("weights", [[1], [1, -1], [1, 0.5], "ab", [1, math.nan], [2**53, 1]])
def test_bad_weights(weights):
    with pytest.raises(InputError, match="weights must"):
        MaxSat([[1], [2]], weights=weights)


@pytest.mark.parametrize(("seed", "largest"), [(0, 2), (1, 50), (2, 10**12)])
def test_the_contract_holds_and_the_optimum_is_found(seed, largest):
    random = np.random.default_rng(seed)
    literals = [-8, -7, -6, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5, 6, 7, 8]
    clauses = [random.choice(literals, random.integers(4)).tolist() for _ in range(50)]
    weights = [math.inf if len(each) == 3 else random.integers(largest) for each in clauses]
    domain = MaxSat(clauses, 8, weights=weights)
    hyflex.check_domain(domain, steps=150)
    least = min(map(domain.evaluate, itertools.product((0, 1), repeat=8)))
    assert hyflex.solve(domain, Sweep(), steps=60, seed=1).cost == least
