"""What the search works on: every cell of a small square, or the frames of a large one."""

import numpy as np

import hyflex
from domains.magic_square.instance import Instance
from domains.magic_square.layout import TOP, Layout
from hyflex import arrays


class Lines(hyflex.Constant):
    """The lines of a small square: its rows, then its columns, then its two diagonals.

    Cells are numbered in reading order. `cells[line]` lists those of a line, and `through[cell]`
    gives a cell's row, its column, and 1 or 0 for whether it is on each diagonal.
    """

    def __init__(self, instance: Instance) -> None:
        order = instance.order if instance.is_small else 0
        block = instance.block_cells() if instance.is_small else {}
        cells = np.arange(order**2).reshape(order, order)
        rows, columns = np.indices((order, order)).reshape(2, -1)
        self.order = order
        self.magic_sum = instance.magic_sum if instance.is_small else 0
        self.cells = np.vstack([cells, cells.T, cells.diagonal(), cells[:, ::-1].diagonal()])
        self.through = np.column_stack(
            [rows, order + columns, rows == columns, rows + columns == order - 1]
        )
        self.block = np.array([cells[cell] for cell in block], np.int64)
        self.free = np.setdiff1d(cells, self.block)


class Grid(hyflex.Solution):
    """A small square, with the cell of each number and each line's distance from the magic sum."""

    def __init__(self, lines: Lines) -> None:
        self.lines = lines
        self.numbers = np.zeros(lines.order**2, np.int32)
        self.cell_of = np.zeros(lines.order**2 + 1, np.int32)
        self.deviation = np.zeros(len(lines.cells), np.int32)
        self.cost = 0

    def fill(self, rng: hyflex.Rng) -> None:
        """Put the block in its place, and the other numbers anywhere."""
        block, free = self.lines.block, self.lines.free
        for index in range(len(block)):
            self.numbers[block[index]] = index + 1
        for index in range(len(free)):
            other = free[rng.integers(index + 1)]
            self.numbers[free[index]] = self.numbers[other]
            self.numbers[other] = len(block) + index + 1

    def refresh(self) -> None:
        """Work out everything else from `numbers`."""
        for cell in range(len(self.numbers)):
            self.cell_of[self.numbers[cell]] = cell
        self.cost = 0
        for line in range(len(self.deviation)):
            deviation = -self.lines.magic_sum
            for index in range(self.lines.order):
                deviation += self.numbers[self.lines.cells[line, index]]
            self.deviation[line] = deviation
            self.cost += abs(deviation)

    def is_free(self, cell: int) -> bool:
        """Tell whether `cell` is outside the block."""
        return self.numbers[cell] > len(self.lines.block)

    def swap_change(self, first: int, second: int) -> int:
        """Return what swapping two cells would add to the cost."""
        through, diagonal = self.lines.through, 2 * self.lines.order
        rise = self.numbers[second] - self.numbers[first]
        change = 0
        for kind in range(2):
            if through[first, kind] != through[second, kind]:
                change += self._line_change(through[first, kind], rise)
                change += self._line_change(through[second, kind], -rise)
            share = through[first, 2 + kind] - through[second, 2 + kind]
            change += self._line_change(diagonal + kind, share * rise)
        return change

    @hyflex.compiled(inline=False)
    def swap(self, first: int, second: int) -> None:
        """Swap the numbers of two cells, unless either is in the block."""
        if not (self.is_free(first) and self.is_free(second)):
            return
        through, diagonal = self.lines.through, 2 * self.lines.order
        leaving, coming = self.numbers[first], self.numbers[second]
        for kind in range(2):
            if through[first, kind] != through[second, kind]:
                self._add(through[first, kind], coming - leaving)
                self._add(through[second, kind], leaving - coming)
            share = through[first, 2 + kind] - through[second, 2 + kind]
            if share:
                self._add(diagonal + kind, share * (coming - leaving))
        self.numbers[first], self.numbers[second] = coming, leaving
        self.cell_of[coming], self.cell_of[leaving] = first, second

    def _add(self, line: int, rise: int) -> None:
        self.cost += self._line_change(line, rise)
        self.deviation[line] += rise

    def _line_change(self, line: int, rise: int) -> int:
        return abs(self.deviation[line] + rise) - abs(self.deviation[line])


class Frames(hyflex.Solution):
    """The seat of each low number of a `Layout`. The frames are made magic from the outside in.

    Attributes
    ----------
    frame
        The one being searched: the outermost that is not magic, or else the last.
    row_gap, column_gap
        Its gaps. Opposite lines miss the magic sum by half a gap each, so a gap is their cost.
    waiting_cost
        The cost of the frames inside it.
    in_corner
        The index of the low number in each of its two pairs of corners, or -1 for a pin.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.seats = np.zeros(len(layout.lows), np.int32)
        self.in_corner = np.full(2, -1, np.int32)
        self.frame = 0
        self.row_gap = 0
        self.column_gap = 0
        self.waiting_cost = 0

    @property
    def cost(self) -> int:
        """The cost of the whole square."""
        return abs(self.row_gap) + abs(self.column_gap) + self.waiting_cost

    def fill(self, rng: hyflex.Rng) -> None:
        """Seat each frame's numbers anywhere in it."""
        starts = self.layout.starts
        seats = arrays.edit(self.seats)
        for frame in range(len(starts) - 1):
            for index in range(starts[frame], starts[frame + 1]):
                other = rng.integers(starts[frame], index + 1)
                seats[index] = seats[other]
                seats[other] = self.layout.seats[index] ^ rng.integers(2)

    @hyflex.compiled(inline=False)
    def refresh(self) -> None:
        """Work out everything else from `seats`."""
        layout = self.layout
        self.row_gap = self.column_gap = self.waiting_cost = 0
        for frame in range(len(layout.starts) - 1):
            is_reached = self.row_gap == 0 and self.column_gap == 0
            if is_reached:
                self.in_corner[0] = self.in_corner[1] = -1
            row_gap, column_gap = layout.pinned_gaps[frame, 0], layout.pinned_gaps[frame, 1]
            for index in range(layout.starts[frame], layout.starts[frame + 1]):
                seat = self.seats[index]
                row_gap += layout.weight(seat, 0) * layout.lead(index)
                column_gap += layout.weight(seat, 1) * layout.lead(index)
                if is_reached and seat < TOP:
                    self.in_corner[seat >> 1] = index
            if is_reached:
                self.frame, self.row_gap, self.column_gap = frame, row_gap, column_gap
            else:
                self.waiting_cost += abs(row_gap) + abs(column_gap)

    def gaps_after(self, first: int, second: int, across: int) -> tuple[int, int]:
        """Return the gaps that `exchange` would leave."""
        layout, sign = self.layout, 1 - 2 * across
        leaving, coming = self.seats[first], self.seats[second] ^ across
        moved = layout.lead(first) - (0 if first == second else sign * layout.lead(second))
        return (
            self.row_gap + moved * (layout.weight(coming, 0) - layout.weight(leaving, 0)),
            self.column_gap + moved * (layout.weight(coming, 1) - layout.weight(leaving, 1)),
        )

    def exchange(self, first: int, second: int, across: int) -> None:
        """Give two low numbers each other's seat or, if `across` is 1, the seat across from that.

        So a number that is exchanged with itself, across, changes seats with its counterpart.
        """
        self.row_gap, self.column_gap = self.gaps_after(first, second, across)
        leaving, coming = self.seats[first], self.seats[second]
        self._seat(first, coming ^ across)
        if first != second:
            self._seat(second, leaving ^ across)
        is_last = self.frame == len(self.layout.pinned_gaps) - 1
        if self.row_gap == 0 and self.column_gap == 0 and not is_last:
            self.refresh()

    def _seat(self, index: int, seat: int) -> None:
        self.seats[index] = seat
        if seat < TOP:
            self.in_corner[seat >> 1] = index


class Square(hyflex.Solution):
    """A `grid` and `frames`. The one that does not suit the order is empty and costs nothing."""

    def __init__(self, lines: Lines, layout: Layout) -> None:
        self.grid = Grid(lines)
        self.frames = Frames(layout)
