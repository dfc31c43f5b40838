"""Heuristics for large orders. Each works on the outermost frame that is not yet magic."""

import hyflex
from domains.magic_square.solution import Frames, Square
from domains.magic_square.workspace import Workspace

_TRIES_PER_MICROSECOND = 50


def swap_with_counterpart(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """H1 of Kheiri and Özcan (2014): swap a random number with its counterpart."""
    _turn_one(square.frames, rng)


def swap_pairs(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """H2 of Kheiri and Özcan (2014): swap two random numbers, and their counterparts."""
    _exchange_two(square.frames, rng)


def swap_pairs_90(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """The MCHH paper's LLH1: H2 with probability 0.9, and otherwise H1."""
    _mix(square.frames, 0.9, rng)


def swap_pairs_95(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """The MCHH paper's LLH2: H2 with probability 0.95, and otherwise H1."""
    _mix(square.frames, 0.95, rng)


def aim_swaps(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """Try swaps that are aimed at the frame's gaps, and make those that do no harm."""
    tries = _descend(square.frames, 1 + int(500 * domain.depth_of_search), rng)
    domain.add_work(tries // _TRIES_PER_MICROSECOND)


def kick_corner(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """Give a corner a random other number, and repair the frame with aimed swaps.

    A swap along the edges changes the sum of the two gaps by a multiple of 4. So half of all frames
    stall at a cost of 2 until a corner changes, which a random swap seldom does.
    """
    frames = square.frames
    corner = rng.integers(2)
    if frames.in_corner[corner] < 0:
        corner = 1 - corner
    frames.exchange(frames.in_corner[corner], _any_number(frames, rng), 0)
    tries = _descend(frames, 50 + int(250 * domain.depth_of_search), rng)
    domain.add_work(tries // _TRIES_PER_MICROSECOND)


def shake_frame(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """Make many random swaps, and repair the frame with aimed ones.

    A short line can come close with one high number too few, and then no single swap helps.
    """
    swaps = 1 + int(100 * domain.intensity_of_mutation)
    frame = square.frames.frame
    for _ in range(swaps):
        if square.frames.frame == frame:
            _exchange_two(square.frames, rng)
    tries = _descend(square.frames, 100 + int(500 * domain.depth_of_search), rng)
    domain.add_work((swaps + tries) // _TRIES_PER_MICROSECOND)


@hyflex.compiled
def _any_number(frames: Frames, rng: hyflex.Rng) -> int:
    starts = frames.layout.starts
    return rng.integers(starts[frames.frame], starts[frames.frame + 1])


@hyflex.compiled
def _turn_one(frames: Frames, rng: hyflex.Rng) -> None:
    index = _any_number(frames, rng)
    frames.exchange(index, index, 1)


@hyflex.compiled
def _exchange_two(frames: Frames, rng: hyflex.Rng) -> None:
    frames.exchange(_any_number(frames, rng), _any_number(frames, rng), rng.integers(2))


@hyflex.compiled
def _mix(frames: Frames, share_of_pairs: float, rng: hyflex.Rng) -> None:
    if rng.random() < share_of_pairs:
        _exchange_two(frames, rng)
    else:
        _turn_one(frames, rng)


@hyflex.compiled(inline=False)
def _descend(frames: Frames, limit: int, rng: hyflex.Rng) -> int:
    """Try up to `limit` aimed swaps on the current frame, and return how many were tried."""
    frame = frames.frame
    for tries in range(limit):
        if frames.frame != frame or not frames.cost:
            return tries
        index = _any_number(frames, rng)
        other, across = _aim(frames, index, rng)
        row_gap, column_gap = frames.gaps_after(index, other, across)
        if abs(row_gap) + abs(column_gap) <= abs(frames.row_gap) + abs(frames.column_gap):
            frames.exchange(index, other, across)
    return limit


@hyflex.compiled
def _aim(frames: Frames, index: int, rng: hyflex.Rng) -> tuple[int, int]:
    """Return an exchange for a number that would close the gap that its seat counts in.

    Half of the time it aims half as far, since a swap between opposite lines counts twice. If the
    frame has no such number, any will do.
    """
    layout, seat = frames.layout, frames.seats[index]
    excess = layout.weight(seat, 0) * frames.row_gap or layout.weight(seat, 1) * frames.column_gap
    if excess < -layout.pair_sum and rng.integers(2):
        return index, 1
    wanted = layout.lows[index] - (excess >> rng.integers(1, 3))
    if excess and 0 < wanted < len(layout.index_of):
        other = layout.index_of[wanted]
        if layout.starts[frames.frame] <= other < layout.starts[frames.frame + 1]:
            return other, 0
    return _any_number(frames, rng), 0
