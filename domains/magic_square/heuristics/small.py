"""Heuristics for small orders. None moves the block.

LLH1 to LLH9 are those of Kheiri and Özcan (2014), section 3.2.1. LLH8 is in `diagonals`.
"""

import hyflex
from domains.magic_square.heuristics.lines import (
    COLUMNS,
    HIGHEST,
    LOWEST,
    ROWS,
    cell_nearest,
    extreme_cell,
    free_cell,
    near_extreme_line,
    ranked_line,
    swap_along,
    wrong_line,
)
from domains.magic_square.solution import Grid, Square
from domains.magic_square.workspace import Workspace
from hyflex.kit import accepts, two_distinct

_TEMPERATURE = 0.5
_TRIES_PER_MICROSECOND = 30


def fix_line(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """LLH1: swap a cell of a wrong line with the number that would put the line right."""
    grid = square.grid
    line = wrong_line(grid, rng)
    cell = free_cell(grid, line, rng)
    grid.swap(cell, cell_nearest(grid, grid.numbers[cell] - grid.deviation[line]))


def swap_lines(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """LLH2: swap two rows, two columns or the two diagonals."""
    order = square.grid.lines.order
    start = rng.integers(2 * order + 2) // order * order
    if start >= 2 * order:
        swap_along(square.grid, 2 * order, 2 * order + 1, -1)
    else:
        first, second = two_distinct(order, rng)
        swap_along(square.grid, start + first, start + second, -1)


def swap_extremes(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """LLH3: swap the highest number of the highest line with the lowest of the lowest."""
    grid = square.grid
    high = ranked_line(grid, 0, len(grid.deviation), HIGHEST, 0)
    low = ranked_line(grid, 0, len(grid.deviation), LOWEST, 0)
    grid.swap(extreme_cell(grid, high, HIGHEST), extreme_cell(grid, low, LOWEST))


def fix_line_repeatedly(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """LLH4: repeat LLH1 on one line until it is right or gets no closer."""
    grid = square.grid
    line = wrong_line(grid, rng)
    while grid.deviation[line]:
        before = grid.deviation[line]
        cell = free_cell(grid, line, rng)
        grid.swap(cell, cell_nearest(grid, grid.numbers[cell] - before))
        if abs(grid.deviation[line]) >= abs(before):
            break


def rectify_with_one_swap(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """LLH5: put two rows right with one swap within a column, if one does; then two columns."""
    for kind in (ROWS, COLUMNS):
        first, second, excess = _opposed_lines(square.grid, kind, rng)
        if excess:
            swap_along(square.grid, first, second, _one_gap(square.grid, first, second, excess))


def swap_wrong_cells(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """LLH6: swap two random cells of wrong lines."""
    grid = square.grid
    first = free_cell(grid, wrong_line(grid, rng), rng)
    grid.swap(first, free_cell(grid, wrong_line(grid, rng), rng))


def rectify_with_two_swaps(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """LLH7: as LLH5, with two swaps."""
    for kind in (ROWS, COLUMNS):
        first, second, excess = _opposed_lines(square.grid, kind, rng)
        if excess:
            swap_along(square.grid, first, second, _two_gaps(square.grid, first, second, excess))


def mix_extremes(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """LLH9: swap each cell of the highest line with that of the lowest, with probability 0.5."""
    grid = square.grid
    high = ranked_line(grid, 0, len(grid.deviation), HIGHEST, 0)
    low = ranked_line(grid, 0, len(grid.deviation), LOWEST, 0)
    swap_along(grid, high, low, rng.integers(1 << grid.lines.order))


def swap_near_extremes(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """The MCHH paper's LLH3, whose lines are the highest and the lowest, or close to that."""
    grid = square.grid
    high = near_extreme_line(grid, 0, len(grid.deviation), HIGHEST, rng)
    low = near_extreme_line(grid, 0, len(grid.deviation), LOWEST, rng)
    grid.swap(extreme_cell(grid, high, HIGHEST), extreme_cell(grid, low, LOWEST))


def fix_line_persistently(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """The MCHH paper's LLH4, which gives up on its line only after a swap for every cell."""
    grid = square.grid
    line = wrong_line(grid, rng)
    for _ in range(len(grid.numbers)):
        if not grid.deviation[line]:
            break
        cell = free_cell(grid, line, rng)
        grid.swap(cell, cell_nearest(grid, grid.numbers[cell] - grid.deviation[line]))


def mix_near_extremes(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """The MCHH paper's LLH9, which mixes a high row with a low one, and then two such columns."""
    grid, order = square.grid, square.grid.lines.order
    for start in (0, order):
        high = near_extreme_line(grid, start, start + order, HIGHEST, rng)
        low = near_extreme_line(grid, start, start + order, LOWEST, rng)
        swap_along(grid, high, low, rng.integers(1 << order))


def swap_cells(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """LAHC's only move (Kheiri and Özcan 2014, section 3.1.1): swap two random cells."""
    free = square.grid.lines.free
    first, second = two_distinct(len(free), rng)
    square.grid.swap(free[first], free[second])


def anneal(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """Make many swaps that each bring a wrong line closer, under the Metropolis rule.

    The last deviations cancel only after wandering from line to line over small rises in cost. This
    takes those rises itself, so it works under any acceptance method.
    """
    grid = square.grid
    budget = int((1 + 20 * domain.depth_of_search) * max(200, grid.lines.order**3))
    tries = 0
    while grid.cost and tries < budget:
        tries += 1
        line = wrong_line(grid, rng)
        cell = free_cell(grid, line, rng)
        step = 1 + rng.integers(abs(grid.deviation[line]))
        other = cell_nearest(
            grid, grid.numbers[cell] - (step if grid.deviation[line] > 0 else -step)
        )
        change = grid.swap_change(cell, other)
        if accepts(change, _TEMPERATURE, rng):
            grid.swap(cell, other)
    domain.add_work(tries // _TRIES_PER_MICROSECOND)


@hyflex.compiled
def _opposed_lines(grid: Grid, kind: int, rng: hyflex.Rng) -> tuple[int, int, int]:
    """Return two random rows or columns, and the first's excess if the second lacks just that."""
    first, second = two_distinct(grid.lines.order, rng)
    first, second = first + kind * grid.lines.order, second + kind * grid.lines.order
    excess = grid.deviation[first]
    return first, second, excess if excess == -grid.deviation[second] else 0


@hyflex.compiled
def _gap(grid: Grid, first: int, second: int, index: int) -> int:
    """Return what a swap at `index` moves from the first line to the second."""
    one, other = grid.lines.cells[first, index], grid.lines.cells[second, index]
    is_free = grid.is_free(one) and grid.is_free(other)
    return grid.numbers[one] - grid.numbers[other] if is_free else 0


@hyflex.compiled
def _one_gap(grid: Grid, first: int, second: int, excess: int) -> int:
    """Return, as a bit, a position whose gap is `excess`."""
    for index in range(grid.lines.order):
        if _gap(grid, first, second, index) == excess:
            return 1 << index
    return 0


@hyflex.compiled
def _two_gaps(grid: Grid, first: int, second: int, excess: int) -> int:
    """Return, as bits, two positions whose gaps add up to `excess`."""
    for index in range(grid.lines.order):
        rest = excess - _gap(grid, first, second, index)
        for other in range(index):
            if _gap(grid, first, second, other) == rest:
                return 1 << index | 1 << other
    return 0
