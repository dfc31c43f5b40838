"""LLH8 of Kheiri and Özcan (2014): five rules that repair diagonals and keep all other sums."""

import hyflex
from domains.magic_square.heuristics.lines import swap_along
from domains.magic_square.solution import Grid, Square
from domains.magic_square.workspace import Workspace

MAIN, ANTI = 0, 1


def rectify_diagonals(domain: Workspace, square: Square, rng: hyflex.Rng) -> None:
    """LLH8: pair a random index with every other, and apply each rule that puts diagonals right."""
    grid, order = square.grid, square.grid.lines.order
    if _excess(grid, MAIN) == 0 and _excess(grid, ANTI) == 0:
        return
    i = rng.integers(order)
    for j in range(order):
        main, anti = _loss(grid, MAIN, i, j), _loss(grid, ANTI, i, j)
        if main == _excess(grid, MAIN):
            # The last rule, for a row and its mirror image, is the case j = n + 1 - i of the third.
            if anti == _excess(grid, ANTI):
                _swap_whole(grid, i, j)
            elif _loss(grid, ANTI, order - 1 - i, order - 1 - j) == _excess(grid, ANTI):
                _swap_whole(grid, order + i, order + j)
            else:
                _swap_corners(grid, MAIN, i, j)
        elif anti == _excess(grid, ANTI):
            _swap_corners(grid, ANTI, i, j)


@hyflex.compiled
def _excess(grid: Grid, diagonal: int) -> int:
    return grid.deviation[2 * grid.lines.order + diagonal]


@hyflex.compiled
def _corners(grid: Grid, diagonal: int, i: int, j: int) -> tuple[int, int, int, int]:
    """Return the diagonal's cells in rows i and j, and then the other two of their rectangle."""
    order = grid.lines.order
    column_i, column_j = (i, j) if diagonal == MAIN else (order - 1 - i, order - 1 - j)
    return i * order + column_i, j * order + column_j, i * order + column_j, j * order + column_i


@hyflex.compiled
def _loss(grid: Grid, diagonal: int, i: int, j: int) -> int:
    """Return what the diagonal loses when rows i and j change places."""
    on_i, on_j, off_i, off_j = _corners(grid, diagonal, i, j)
    return grid.numbers[on_i] + grid.numbers[on_j] - grid.numbers[off_i] - grid.numbers[off_j]


@hyflex.compiled
def _swap_corners(grid: Grid, diagonal: int, i: int, j: int) -> None:
    """Swap rows i and j at the rectangle's corners only, if that keeps both rows' sums."""
    on_i, on_j, off_i, off_j = _corners(grid, diagonal, i, j)
    numbers = grid.numbers
    if (
        _excess(grid, diagonal)
        and numbers[on_i] + numbers[off_i] == numbers[on_j] + numbers[off_j]
        and min(numbers[on_i], numbers[on_j], numbers[off_i], numbers[off_j])
        > len(grid.lines.block)
    ):
        grid.swap(on_i, off_j)
        grid.swap(off_i, on_j)


@hyflex.compiled
def _swap_whole(grid: Grid, first: int, second: int) -> None:
    """Swap two rows or two columns, unless one runs through the block."""
    for cell in grid.lines.block:
        for kind in range(2):
            line = grid.lines.through[cell, kind]
            if line in (first, second):
                return
    swap_along(grid, first, second, -1)
