import itertools

import numpy as np
import pytest

import hyflex
from benchmarks.yardstick.bits import SpinGlass
from hyflex.kit import TEMPERATURE
from hyperheuristics import Auto
from hyperheuristics.auto.bandit import EXPLORATION, Bandit
from hyperheuristics.auto.schedule import Schedule
from tests.hyperheuristics.toys import Bits, L, M, X, run, scripted


def shares_of_time(gains, lengths, turns=4000):
    bandit, options = Bandit(len(gains)), np.arange(len(gains))
    for _ in range(turns):
        option = bandit.choose(options)
        bandit.charge(option, gains[option], lengths[option], lengths[option], 1.0)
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


def test_cheap_moves_get_one_long_annealing_that_beats_a_descent():
    annealed, descended = (
        hyflex.solve(SpinGlass(), Auto(anneal=anneal), steps=10**6, seed=1)
        for anneal in (True, False)
    )
    assert annealed.learned["annealing"] > 0.8
    assert annealed.cost < 1.03 * descended.cost < 0


class Locked(SpinGlass):
    """Its start has the only key that escapes a steep penalty."""

    def construct(self, solution, rng):
        for node in range(self.size):
            solution.values[node] = rng.integers(2) * (node >= 40)
        self.refresh(solution)

    def cost(self, solution):
        return solution.cost + 1e4 * solution.values[:40].any()

    def evaluate(self, values):
        return super().evaluate(values) + 1e4 * values[:40].any()


def test_it_anneals_without_melting_a_start_that_blind_moves_cannot_find_again():
    annealed, descended = (
        hyflex.solve(Locked(), Auto(anneal=anneal), steps=2 * 10**6, seed=1)
        for anneal in (True, False)
    )
    assert annealed.learned["annealing"] > 0.8
    assert annealed.cost < 1.03 * descended.cost < 0


@pytest.mark.parametrize("cost", [1e-6, 100, -1e9])
def test_rounding_does_not_cool_the_iteration(cost):
    step = abs(cost) / 100
    drifting = scripted((L, [-step] * 5 + [-abs(cost) * 1e-15] * 1000), start=cost)
    assert run(drifting, Auto(), 500).learned["temperature"] > step


def test_without_a_budget_it_anneals_again_and_again():
    result = hyflex.solve(SpinGlass(), patience="2000000steps", seed=1, log=2000)
    temperatures = result.log["temperature"].to_numpy()
    assert np.sum((temperatures[:-1] == 0) & (temperatures[1:] > 0)) >= 3


def test_a_schedule_falls_to_zero_and_skips_what_is_fluid_or_frozen():
    schedule = Schedule()
    for level in [(100, 900, 0.9), (10, 500, 0.2), (1, 50, 0.01), (0.1, 0, 1e-5)]:
        schedule.add(*level)
    assert schedule.fit(frozen_cost=0)
    temperatures = np.array([schedule.temperature(share) for share in np.linspace(0, 1, 101)])
    assert np.all(np.diff(temperatures) < 0) and temperatures[-1] == 0
    assert np.mean((temperatures > 0.5) & (temperatures < 2)) > 0.5


def temperatures_heard(freezes_at):
    heard = []

    class Tempered(Bits):
        @hyflex.mutation(parameters=[TEMPERATURE], long=True)
        def anneal(self, solution, rng, temperature):
            heard.append(temperature)
            return -100 + max(temperature, freezes_at) if temperature else None

    run(Tempered(), Auto(), 500)
    return [temperature for temperature in heard if temperature > 1e-9]


def test_a_state_that_freezes_early_is_cooled_again_around_that_temperature():
    cooling = temperatures_heard(freezes_at=0.6)
    assert min(cooling) > 0.3
    assert np.sum(np.diff(cooling) > 0) >= 1


def test_a_heuristic_with_a_temperature_is_cooled_evenly():
    cooling = temperatures_heard(freezes_at=0)
    assert len(cooling) > 450
    np.testing.assert_allclose(cooling, np.linspace(1, 0, len(cooling)), atol=0.01)


def test_a_crossover_waits_for_a_partner_that_differs():
    domain = scripted((M, -1), (X, -1))
    run(domain, Auto(), 2000)
    assert set(domain.calls.column("heuristic")) == {0}


@pytest.mark.parametrize(("gain", "starts", "least"), [(1, 6, 50), (1000, 4, -900)])
def test_it_chooses_among_starts_only_if_they_differ_by_much_of_a_descent(gain, starts, least):
    domain = scripted((L, [-gain, 0]), start=[100, 90, 95, 80, 50, 70])
    result = run(domain, Auto(anneal=False), 25_000)
    assert (len(domain.starts), result.cost) == (starts, least)


def test_it_soon_stops_drawing_starts_that_are_far_behind_the_first():
    domain = scripted((L, 0), start=[10, 90, 95, 80])
    run(domain, Auto(anneal=False), 50_000)
    assert len(domain.starts) == 4


def test_a_pair_may_shake_twice():
    def climb(cost):
        return 90 if cost == 110 else cost

    assert run(scripted((M, 5), (L, climb)), Auto(anneal=False), 3000).cost == 90


def test_it_tries_other_strengths():
    domain = scripted((M, 1))
    run(domain, Auto(), 5000)
    assert {0.02, 0.2, 0.5, 1.0} <= set(domain.calls.column("intensity"))
