import numpy as np
import pytest

import hyflex
from domains.magic_square import MagicSquare
from tests.domains.magic_square.verifier import (
    PUBLISHED,
    block_positions,
    cost_of,
    is_arrangement,
    is_magic,
)

VARIANTS = ["standard", "mchh", "lahc"]


class Naive(hyflex.CompiledHyperHeuristic):
    """Take the heuristics in turn, and now and then accept a worse square."""

    def solve(self, problem):
        cost = problem.initialise_solution(0)
        while not problem.should_stop():
            candidate = problem.apply_heuristic(problem.steps % problem.number_of_heuristics, 0, 1)
            if candidate <= cost or problem.rng.random() < 4e-5:
                problem.copy_solution(1, 0)
                cost = candidate


def solve(domain, seed=1, steps=30_000_000, **options):
    return hyflex.solve(domain, Naive(), steps=steps, seed=seed, **options)


def names(domain):
    return [heuristic.name for heuristic in domain.heuristic_table()]


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("instance", ["1", "3", "10@1,4", "11@5,5", "20@1,4", "25@12,12"])
def test_the_contract(instance, variant):
    heuristics = "all" if variant == "standard" else "classic"
    domain = MagicSquare.load(instance, heuristics=heuristics, variant=variant)
    hyflex.check_domain(domain, steps=300)


@pytest.mark.parametrize("instance", ["20@9,11", "25@14,12", "26@13,13"])
def test_no_start_leaves_a_pinned_frame_stuck(instance):
    domain = MagicSquare.load(instance)
    assert [solve(domain, seed, steps=3000).cost for seed in range(40)] == [0] * 40


def test_every_order_is_solved():
    for order in [1, *range(3, 41), 101, 102, 260, 1001]:
        result = solve(MagicSquare(order))
        assert (result.cost, result.stopped_by) == (0, "lower_bound"), order
        assert is_magic(result.solution), order


@pytest.mark.parametrize("order", [10, 11, 12, 20, 22, 25])
def test_the_block_may_be_anywhere(order):
    for block_at in block_positions(order):
        assert is_magic(solve(MagicSquare(order, block_at)).solution, block_at), block_at


@pytest.mark.parametrize("order", [100, 101, 102])
def test_the_block_may_cover_the_centre_of_a_large_square(order):
    near = range(order // 2 - 2, order // 2 + 3)
    for block_at in [(row, column) for row in near for column in near]:
        assert is_magic(solve(MagicSquare(order, block_at)).solution, block_at), block_at


@pytest.mark.parametrize("variant", ["standard", "mchh"])
@pytest.mark.parametrize("order", [10, 25, 50])
def test_the_classic_heuristics_suffice(order, variant):
    domain = MagicSquare(order, (1, 4), heuristics="classic", variant=variant)
    assert is_magic(solve(domain).solution, (1, 4))


def test_the_classic_sets_have_the_papers_sizes():
    sizes = [
        MagicSquare(order, heuristics="classic", variant=variant).number_of_heuristics
        for order in (10, 20)
        for variant in VARIANTS
    ]
    assert sizes == [9, 9, 1, 2, 2, 1]


@pytest.mark.parametrize("order", [10, 20])
def test_the_classic_heuristics_come_first(order):
    classic = names(MagicSquare(order, heuristics="classic"))
    assert names(MagicSquare(order))[: len(classic)] == classic


@pytest.mark.parametrize("order", [12, 300, 301])
def test_the_search_starts_at_random(order):
    domain = MagicSquare(order, (1, 4))
    start = solve(domain, steps=1)
    assert start.cost == cost_of(start.solution) > 0
    assert is_arrangement(start.solution, (1, 4))
    assert not np.array_equal(solve(domain, seed=1).solution, solve(domain, seed=2).solution)


@pytest.mark.parametrize("order", [12, 40, 41])
def test_a_search_goes_on_from_its_own_square(order):
    domain = MagicSquare(order, (5, 7))
    start = solve(domain, steps=1)
    resumed = solve(domain, seed=2, start=start.solution)
    assert resumed.trace[0].cost == start.cost
    assert is_magic(resumed.solution, (5, 7))


def test_a_start_must_have_the_block_in_its_place():
    with pytest.raises(hyflex.InputError, match="cannot start from this square: the block at 2,4"):
        solve(MagicSquare(10, (2, 4)), start=PUBLISHED[0])


def test_a_subclass_adds_its_own_heuristic():
    class Extended(MagicSquare):
        @hyflex.mutation
        def swap_first_cells(self, square, rng):
            square.grid.swap(0, 1)

    assert names(Extended(5)) == [*names(MagicSquare(5)), "swap_first_cells"]
