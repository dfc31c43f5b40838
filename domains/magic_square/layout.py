"""The seats that the search fills in a large square's frames, and the square that they make."""

import numpy as np

import hyflex
from domains.magic_square.placement import Placement

# A seat is a cell of a frame: SIDES times its position along an edge, plus one of these.
# So `seat ^ 1` is the seat across the frame, which holds the counterpart.
SIDES = 8
TOP_LEFT, BOTTOM_RIGHT, TOP_RIGHT, BOTTOM_LEFT, TOP, BOTTOM, LEFT, RIGHT = range(SIDES)

# For each side, 1 in the top row and -1 in the bottom one; then the same for the two columns.
_WEIGHTS = np.array([(1, 1), (-1, -1), (1, -1), (-1, 1), (1, 0), (-1, 0), (0, 1), (0, -1)])


class Layout(hyflex.Constant):
    """The low numbers and the free seats of all frames, frame after frame.

    A low number's counterpart always sits across from it. So a frame is magic once it has no
    *gaps*: its top row sums to as much as its bottom row, and its left column as its right one.

    Attributes
    ----------
    starts
        Each frame's first index into `lows` and `seats`, and then their length.
    lows, index_of
        The low numbers that are not pinned, and the index of each, or -1.
    seats
        One of each opposite pair of free seats.
    pinned_gaps
        What the pins add to each frame's two gaps.
    """

    def __init__(self, placement: Placement | None) -> None:
        frames = placement.frames if placement else 0
        self.pair_sum = placement.instance.pair_sum if placement else 0
        self.weights = _WEIGHTS.copy()
        self.starts = np.zeros(frames + 1, np.int64)
        self.pinned_gaps = np.zeros((frames, 2), np.int64)
        self.seats = np.zeros(0, np.int32)
        self.lows = np.zeros(0, np.int32)
        self.index_of = np.full(1 + (placement.pairs if placement else 0), -1, np.int32)
        if placement:
            for frame in range(frames):
                self._add_frame(placement, frame)
            self._deal(placement)

    def weight(self, seat: int, gap: int) -> int:
        """Return 1, 0 or -1: how `seat` counts in the rows' gap (0) or the columns' gap (1)."""
        return self.weights[seat & (SIDES - 1), gap]

    def lead(self, index: int) -> int:
        """Return a low number less its counterpart."""
        return 2 * self.lows[index] - self.pair_sum

    def _add_frame(self, placement: Placement, frame: int) -> None:
        order = placement.instance.order
        edge = SIDES * np.arange(frame + 1, order - 1 - frame)
        seats = np.concatenate([[TOP_LEFT, TOP_RIGHT], edge + TOP, edge + LEFT])
        rows, columns = _cells(order, frame, seats)
        pins = np.zeros_like(seats)
        for (row, column), number in placement.pins.items():
            pins[(rows == row) & (columns == column)] = number
        pinned = pins > 0
        leads = 2 * pins[pinned] - self.pair_sum
        self.pinned_gaps[frame] = leads @ _WEIGHTS[seats[pinned] % SIDES]
        self.seats = np.append(self.seats, seats[~pinned].astype(np.int32))
        self.starts[frame + 1] = len(self.seats)

    def _deal(self, placement: Placement) -> None:
        """Give each frame a run of the smaller low numbers and a run of the larger ones.

        A line of odd length has one low number more or fewer than high ones, and must make that up
        from the spread of its numbers. One run has barely enough, and beside pins often too little.
        """
        pins = [number for number in placement.pins.values() if number <= placement.pairs]
        lows = np.delete(np.arange(placement.pairs + 1, dtype=np.int32), [0, *pins])
        sizes = np.diff(self.starts)
        runs = np.split(lows, np.cumsum([*sizes // 2, *(sizes + 1) // 2])[:-1])
        self.lows = np.concatenate(
            [run for k in range(len(sizes)) for run in runs[k :: len(sizes)]]
        )
        self.index_of[self.lows] = np.arange(len(lows))


def assemble(placement: Placement, layout: Layout, seats: np.ndarray) -> np.ndarray:
    """Return the whole square, given the seat of each low number."""
    order, frames = placement.instance.order, placement.frames
    square = np.empty((order, order), placement.instance.dtype)
    final_row = np.argsort(placement.rows)
    for row, final in enumerate(final_row[frames:-frames].tolist()):
        placement.inner.write_row(row, square[final, frames:-frames])

    lows = layout.lows.astype(np.int64)
    for taken, numbers in ((seats, lows), (seats ^ 1, layout.pair_sum - lows)):
        rows, columns = _cells(order, _owners(layout), taken)
        square[final_row[rows], columns] = numbers
    for (row, column), number in placement.pins.items():
        square[final_row[row], column] = number

    moved = np.flatnonzero(placement.columns != np.arange(order))
    square[:, moved] = square[:, placement.columns[moved]]
    return square


def take_apart(placement: Placement, layout: Layout, square: np.ndarray) -> np.ndarray:
    """Return the seat of each low number in a square that `assemble` can make."""
    seats = np.zeros_like(layout.seats)
    for offered in (layout.seats, layout.seats ^ 1):
        rows, columns = _cells(len(square), _owners(layout), offered)
        numbers = square[np.argsort(placement.rows)[rows], np.argsort(placement.columns)[columns]]
        is_low = numbers <= placement.pairs
        seats[layout.index_of[numbers[is_low]]] = offered[is_low]
    is_seated = all(
        np.array_equal(np.sort(seats[start:stop] & ~1), np.sort(layout.seats[start:stop]))
        for start, stop in zip(layout.starts[:-1], layout.starts[1:], strict=True)
    )
    if not is_seated or not all(map(np.array_equal, assemble(placement, layout, seats), square)):
        raise hyflex.InputError(
            f"a search at order {len(square)} changes only the frames around a fixed inner square, "
            "so it can start only from a square that it made, with the block in the same place"
        )
    return seats


def _owners(layout: Layout) -> np.ndarray:
    """Return the frame of each index."""
    return np.arange(len(layout.starts) - 1).repeat(np.diff(layout.starts))


def _cells(order: int, frame: int | np.ndarray, seats: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the rows and the columns of seats in the bordered square."""
    position, side = np.divmod(seats, SIDES)
    rows, columns = (
        np.where(weight == 0, position, np.where(weight > 0, frame, order - 1 - frame))
        for weight in _WEIGHTS.T[:, side]
    )
    return rows, columns
