"""Ways to choose lines and cells of a small square, which its heuristics share."""

import hyflex
from domains.magic_square.solution import Grid

ROWS, COLUMNS = 0, 1
HIGHEST, LOWEST = 1, -1


@hyflex.compiled
def wrong_line(grid: Grid, rng: hyflex.Rng) -> int:
    """Return a random line that misses the magic sum, or any line of a magic square."""
    while True:
        line = rng.integers(len(grid.deviation))
        if grid.deviation[line] or not grid.cost:
            return line


@hyflex.compiled
def free_cell(grid: Grid, line: int, rng: hyflex.Rng) -> int:
    """Return a random cell of `line` outside the block."""
    while True:
        cell = grid.lines.cells[line, rng.integers(grid.lines.order)]
        if grid.is_free(cell):
            return cell


@hyflex.compiled
def cell_nearest(grid: Grid, number: int) -> int:
    """Return the cell outside the block whose number is nearest to `number`."""
    return grid.cell_of[min(max(number, len(grid.lines.block) + 1), len(grid.numbers))]


@hyflex.compiled
def extreme_cell(grid: Grid, line: int, direction: int) -> int:
    """Return the cell of `line`, outside the block, with the highest or the lowest number."""
    best, best_key = 0, -len(grid.numbers) - 1
    for index in range(grid.lines.order):
        cell = grid.lines.cells[line, index]
        key = direction * grid.numbers[cell]
        if key > best_key and grid.is_free(cell):
            best, best_key = cell, key
    return best


@hyflex.compiled(inline=False)
def ranked_line(grid: Grid, start: int, stop: int, direction: int, rank: int) -> int:
    """Return the line in [start, stop) with the highest or lowest sum, skipping `rank` lines."""
    ceiling, best = 1 << 62, 0
    for _ in range(min(rank + 1, stop - start)):
        best = -(1 << 62)
        for line in range(start, stop):
            key = (direction * grid.deviation[line] << 8) + line  # No two keys tie.
            if best < key < ceiling:
                best = key
        ceiling = best
    return best & 255


@hyflex.compiled
def near_extreme_line(grid: Grid, start: int, stop: int, direction: int, rng: hyflex.Rng) -> int:
    """Return the most extreme line half of the time, the next a quarter of the time, and so on."""
    rank = 0
    while rng.integers(2):
        rank += 1
    return ranked_line(grid, start, stop, direction, rank)


@hyflex.compiled(inline=False)
def swap_along(grid: Grid, first: int, second: int, chosen: int) -> None:
    """Swap two lines' cells at each position whose bit is set in `chosen`; -1 has them all."""
    for index in range(grid.lines.order):
        if chosen >> index & 1:
            grid.swap(grid.lines.cells[first, index], grid.lines.cells[second, index])
