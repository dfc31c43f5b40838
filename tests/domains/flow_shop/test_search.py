import itertools

import numpy as np
import pytest

import hyflex
from domains import FlowShop
from domains.flow_shop.best_few import BestFew
from domains.flow_shop.scan import LANES
from hyflex.jit import call
from tests.domains.common import helpers
from tests.domains.common.helpers import applied


def shop(jobs, machines, longest=99, seed=0):
    return FlowShop(np.random.default_rng(seed).integers(0, longest + 1, (jobs, machines)))


def moved(order, source, target):
    return np.insert(np.delete(order, source), target, order[source])


def test_costs_equal_hyflex(data_dir, oracle_dir):
    helpers.check_oracle(FlowShop, "flow_shop", ".txt", data_dir, oracle_dir)


def test_classic_heuristics_are_listed_as_in_hyflex():
    domain = FlowShop.load("random:9", heuristics="classic")
    assert helpers.signature(domain) == ("MMMMMRRLLLLCCCC", [3, 5, 6], [6, 9, 10])


@pytest.mark.parametrize(
    "shape", [(45, 7), (12, 4), (70, 3, 2), (1, 1), (1, 5), (2, 2), (6, 1), (4, 3, 0)]
)
def test_contract(shape):
    hyflex.check_domain(shop(*shape), steps=200)


def test_every_heuristic_leaves_a_permutation():
    domain = shop(40, 5)
    for heuristic, strength in itertools.product(domain.heuristic_table(), (0.0, 0.5, 1.0)):
        order = applied(domain, heuristic.name, np.arange(40), np.arange(40)[::-1], strength)
        assert sorted(order) == list(range(40))


@hyflex.compiled
def scan_into(scan, sequence, order, start, found, rng):
    sequence.load(order)
    scan.run(sequence, start, len(found), rng)
    for lane in range(len(found)):
        found[lane, 0], found[lane, 1] = scan.cost(lane), scan.target(lane)


@pytest.mark.parametrize(
    ("jobs", "machines", "longest", "start"),
    [(40, 6, 99, 5), (5, 4, 3, 0), (33, 1, 9, 1), (9, 9, 10**7, 2)],
)
def test_a_scan_finds_the_best_move_of_each_job(jobs, machines, longest, start):
    domain = shop(jobs, machines, longest)
    order = np.random.default_rng(1).permutation(jobs).astype(np.int32)
    found = np.zeros((min(LANES, jobs - start), 2), np.int64)
    call(scan_into, domain.scan, domain.sequence, order, start, found, hyflex.Rng(1))
    for source, (cost, target) in enumerate(found, start):
        costs = [domain.evaluate(moved(order, source, place)) for place in range(jobs)]
        assert cost == costs[target] == min(np.delete(costs, source))


@pytest.mark.parametrize("name", ["descend_by_best", "descend_by_first"])
def test_descents_end_in_a_local_optimum(name):
    domain = shop(36, 5)
    order = applied(domain, name, np.arange(36))
    moves = itertools.product(range(36), repeat=2)
    assert min(domain.evaluate(moved(order, *move)) for move in moves) == domain.evaluate(order)


def test_rebuilding_is_neh_with_the_earliest_position_on_ties():
    domain, order = shop(15, 4, 5), []
    for job in range(15):
        choices = ([*order[:place], job, *order[place:]] for place in range(job + 1))
        order = min(choices, key=domain.evaluate)
    assert applied(domain, "rebuild_all", np.arange(15)).tolist() == order


def test_a_beam_of_width_one_is_greedy_insertion():
    names = ("reinsert", "reinsert_by_beam")
    orders = [applied(shop(30, 5), name, np.arange(30)).tolist() for name in names]
    assert orders[0] == orders[1] != list(range(30))


def test_a_wide_window_beam_finds_the_optimum():
    domain = shop(6, 5)
    optimum = min(map(domain.evaluate, itertools.permutations(range(6))))
    assert domain.lower_bound <= optimum < domain.evaluate(range(6))
    assert domain.evaluate(applied(domain, "reorder_window", range(6), strength=1.0)) == optimum


def test_best_few_keeps_the_lowest_scores():
    scores, best = np.random.default_rng(0).permutation(100), BestFew(10)
    best.start(7)
    for score in scores:
        if score < best.bar:
            best.add(score, score)
    assert sorted(best.labels[: best.count]) == list(range(7))


def test_files_and_start(tmp_path):
    helpers.check_files_and_start(FlowShop.load("random:20"), tmp_path)
