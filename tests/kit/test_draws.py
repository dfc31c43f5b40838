"""The crossovers, the draws and the scales."""

import numpy as np
import pytest

from hyflex import Rng
from hyflex.jit import call
from hyflex.kit import Crossovers, Deck, geometric, mutation_count, trial_count, two_distinct


def parents(size, seed):
    generator = np.random.default_rng(seed)
    return [generator.permutation(size).astype(np.int32) for _ in range(2)]


def children(name, first, second):
    """List every child that the crossover's definition allows."""
    first, second = first.tolist(), second.tolist()
    size = len(first)
    for start in range(1 if name == "one_point" else size):
        for stop in range(start, size):
            kept = first[start:stop]
            rest = [element for element in second if element not in kept]
            place = start
            if name == "ordered" and kept:
                place = sum(element not in kept for element in second[: second.index(kept[0])])
            yield rest[:place] + kept + rest[place:]


@pytest.mark.parametrize("name", ["ordered", "partially_mapped", "one_point"])
@pytest.mark.parametrize("size", [1, 2, 9])
def test_slice_crossovers_follow_their_definitions(name, size):
    for seed in range(20):
        first, second = parents(size, seed)
        child = call(getattr(Crossovers(size), name), first, second, Rng(seed))
        assert child.tolist() in children(name, first, second)


def test_precedence_crossover_keeps_what_both_parents_agree_on():
    for seed in range(20):
        first, second = parents(9, seed)
        child = Crossovers(9).precedence(first, second, Rng(seed))
        before = [np.less.outer(*[np.argsort(order)] * 2) for order in (first, second, child)]
        assert sorted(child) == list(range(9))
        assert before[2][before[0] & before[1]].all()


def test_draws_have_no_repeats():
    rng, deck = Rng(1), Deck(7)
    assert sorted(deck.deal(turn, rng) for turn in range(7)) == list(range(7))
    assert len({two_distinct(3, rng) for _ in range(200)}) == 6
    assert two_distinct(1, rng) == (0, 0)


def test_scales_match_hyflex():
    strengths = [0, 0.2, 0.21, 0.4, 0.6, 0.8, 0.81, 1]
    assert [call(mutation_count, float(each)) for each in strengths] == [1, 1, 2, 2, 3, 4, 5, 5]
    assert [trial_count(each) for each in strengths] == [10, 10, 12, 12, 14, 17, 20, 20]
    assert geometric(0.5, 2, 200) == pytest.approx(20)
