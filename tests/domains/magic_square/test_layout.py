import numpy as np
import pytest

from domains.magic_square.instance import Instance
from domains.magic_square.layout import TOP, Layout, assemble, take_apart
from domains.magic_square.placement import Placement
from hyflex import InputError
from tests.domains.magic_square.verifier import cost_of, is_arrangement


def seated_at_random(order, block_at):
    placement = Placement(Instance(order, block_at))
    layout = Layout(placement)
    rng = np.random.default_rng(order)
    frames = np.split(layout.seats, layout.starts[1:-1])
    seats = np.concatenate([rng.permutation(frame) for frame in frames])
    return placement, layout, seats ^ rng.integers(2, size=len(seats), dtype=np.int32)


def total_gap(layout, seats):
    parts = layout.weights[seats % 8] * (2 * layout.lows[:, None].astype(int) - layout.pair_sum)
    return np.abs(np.add.reduceat(parts, layout.starts[:-1]) + layout.pinned_gaps).sum()


def around_the_centre(order):
    near = range(order // 2 - 3, order // 2 + 4)
    return [(row, column) for row in near for column in near]


@pytest.mark.parametrize("order", [24, 27, 29, 30, 101])
def test_the_gaps_are_the_whole_cost_wherever_the_block_is(order):
    for block_at in [None, (1, 1), (1, 4), (order - 2, 2), (7, 7), *around_the_centre(order)]:
        placement, layout, seats = seated_at_random(order, block_at)
        square = assemble(placement, layout, seats)
        assert is_arrangement(square, block_at), block_at
        assert cost_of(square) == total_gap(layout, seats), block_at
        assert np.array_equal(take_apart(placement, layout, square), seats), block_at
        free_corners = np.add.reduceat(layout.seats < TOP, layout.starts[:-1])
        assert free_corners.all(), block_at


@pytest.mark.parametrize("cells", [((9, 9), (9, 10)), ((0, 8), (1, 8)), ((0, 8), (9, 9))])
def test_a_square_that_the_search_cannot_reach_is_refused(cells):
    placement, layout, seats = seated_at_random(20, (1, 4))
    square = assemble(placement, layout, seats)
    first, second = cells
    square[first], square[second] = square[second], square[first]
    with pytest.raises(InputError, match="only from a square that it made"):
        take_apart(placement, layout, square)
