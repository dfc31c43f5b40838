import itertools

import numpy as np
import pytest

from hyperheuristics import Auto
from hyperheuristics.auto.bandit import EXPLORATION, Bandit
from tests.hyperheuristics.toys import L, M, run, scripted


def shares_of_time(gains, lengths, turns=4000):
    bandit, options = Bandit(len(gains)), np.arange(len(gains))
    for _ in range(turns):
        option = bandit.choose(options)
        bandit.charge(option, gains[option], lengths[option], lengths[option])
    return bandit.served / bandit.served.sum()


def test_options_that_gain_nothing_share_time_and_not_turns():
    assert shares_of_time([0, 0], [1, 20]) == pytest.approx([0.5, 0.5], abs=0.01)


def test_the_option_that_gains_gets_most_time_and_the_other_is_not_starved():
    assert EXPLORATION / 2 - 0.01 < shares_of_time([1, 0], [1, 1])[1] < 0.25


def test_time_goes_to_the_heuristic_that_improves():
    alone = run(scripted((M, 0), (M, -1), (M, 1)), Auto(), 5000).learned["alone"]
    assert alone[1] > 0.6


@pytest.mark.parametrize("anneal", [True, False])
def test_it_accepts_worse_solutions_only_when_it_anneals(anneal):
    domain = scripted((M, [-4] * 5 + [0]), (M, 1))
    run(domain, Auto(anneal=anneal), 3000)
    costs = domain.calls.column("before")
    assert any(later > earlier for earlier, later in itertools.pairwise(costs)) == anneal


@pytest.mark.parametrize("pair", [True, False])
def test_only_pairs_cross_a_ridge_without_annealing(pair):
    domain = scripted((M, 5), (L, lambda cost: 90 if cost == 105 else cost))
    assert run(domain, Auto(anneal=False, pair=pair), 3000).cost == (90 if pair else 100)


def test_a_pair_that_reaches_other_optima_gets_more_time_than_one_that_comes_back():
    def sideways(cost):
        return 100 if cost > 100 else 100.01

    domain = scripted((M, [-1, 0]), (M, sideways), (L, 0), start=101)
    paired = run(domain, Auto(), 20_000).learned["paired"]
    assert paired[1] > 2 * paired[0]
