"""Moves on `Choices`. Each puts its changes in the ledger's trial, or none if it finds nothing."""

from hyflex.compiling import compiled
from hyflex.kit.index_set import IndexSet
from hyflex.models.outline import CASE_BITS
from hyflex.models.search.ledger import Ledger
from hyflex.models.search.links import NOBODY, relative, within
from hyflex.models.search.manners import Reach
from hyflex.models.search.network import CASE_MASK
from hyflex.models.search.variables import Variables
from hyflex.primitives import leading_zeros
from hyflex.rng import Rng

_TRIES = 8
_LONGEST_SCAN = 400
_LONGEST_CHAIN = 48
# A case that reads more than this is no edge of a graph.
_MOST_READS_IN_A_CHAIN = 6


@compiled(inline=True)
def spread(limit: int, rng: Rng) -> int:
    """Return a number from 1 to `limit`. Each doubling is about as likely as the next."""
    return 1 + rng.integers(min(limit, 1 << rng.integers(65 - leading_zeros(limit))))


@compiled(inline=True)
def new_value(cells: Variables, cell: int, reach: int, rng: Rng) -> int:
    """Return another value for a cell."""
    if reach == Reach.RECALLED and cells.previous[cell] != cells.value(cell):
        return cells.previous[cell]
    if reach == Reach.CLOSE:
        step = spread(max(1, cells.options // 4), rng)
        value = cells.value(cell) + (step if rng.integers(2) else -step)
        if 0 <= value < cells.options:
            return value
    return cells.other_value(cell, rng)


@compiled(inline=False)
def holder(ledger: Ledger, cells: Variables, value: int, other_than: int, rng: Rng) -> int:
    """Return a cell with a value, or NOBODY if a short look finds none."""
    for tries in range(min(_LONGEST_SCAN, 4 * cells.options)):
        cell = rng.integers(cells.size)
        if cells.value(cell) == value and cell != other_than:
            ledger.work += 2 * tries
            return cell
    return NOBODY


@compiled(inline=False)
def partner(ledger: Ledger, cells: Variables, cell: int, reach: int, rng: Rng) -> int:
    """Return a cell with another value, or NOBODY."""
    if reach == Reach.RECALLED:
        return holder(ledger, cells, new_value(cells, cell, reach, rng), cell, rng)
    if reach == Reach.LINKED:
        linked = ledger.decisions[cells.link]
        return holder(ledger, linked, linked.value(cell), cell, rng)
    for _ in range(_TRIES):
        other = _candidate(ledger, cells, cell, reach, rng)
        if other == NOBODY or cells.value(other) != cells.value(cell):
            return other
    return NOBODY


@compiled(inline=True)
def _candidate(ledger: Ledger, cells: Variables, cell: int, reach: int, rng: Rng) -> int:
    if reach == Reach.ANY:
        return cells.draw_free(rng)
    if reach == Reach.LIVELY:
        return cells.draw_lively(ledger.trials, rng)
    if reach == Reach.RELATED:
        ledger.work += 30
        return within(cells, ledger, relative(ledger, cells, cell, rng))
    column = cell % cells.width
    if reach == Reach.ROW:
        return cell - column + rng.integers(cells.width)
    return column + cells.width * rng.integers(cells.size // cells.width)


@compiled(inline=True)
def swap(ledger: Ledger, cells: Variables, one: int, other: int) -> None:
    """Swap the values of two cells."""
    if other != NOBODY:
        value = cells.value(one)
        ledger.put(cells, one, cells.value(other))
        ledger.put(cells, other, value)


@compiled
def eject(ledger: Ledger, cells: Variables, cell: int, reach: int, rng: Rng) -> None:
    """Give a cell a new value, and make room by sending a holder of that value elsewhere."""
    value = new_value(cells, cell, reach, rng)
    other = holder(ledger, cells, value, cell, rng)
    if other != NOBODY:
        ledger.put(cells, cell, value)
        ledger.put(cells, other, new_value(cells, other, reach, rng))


@compiled
def change_several(
    ledger: Ledger, cells: Variables, cell: int, reach: int, chosen: IndexSet, rng: Rng
) -> None:
    """Change two to four cells at once."""
    chosen.clear()
    for _ in range(1 + spread(3, rng)):
        if cell != NOBODY and not chosen.contains(cell):
            chosen.add_absent(cell)
            ledger.put(cells, cell, new_value(cells, cell, Reach.RECALLED, rng))
        cell = _candidate(ledger, cells, int(chosen.draw(rng)), reach, rng)


@compiled
def change_linked(ledger: Ledger, cells: Variables, cell: int, rng: Rng) -> None:
    """Change a cell in two decisions, such as a talk's slot and its room."""
    for each in (cells, ledger.decisions[cells.link]):
        ledger.put(each, cell, each.other_value(cell, rng))


@compiled
def swap_linked(ledger: Ledger, cells: Variables, one: int, other: int) -> None:
    """Swap two cells in all the decisions that have them."""
    each = cells
    while True:
        swap(ledger, each, one, other)
        each = ledger.decisions[each.link]
        if each.number == cells.number:
            return


@compiled(inline=True)
def _block(cells: Variables, cell: int, rng: Rng) -> tuple[int, int]:
    """Return the start and the length of a random stretch of a cell's row, around that cell."""
    columns, column = cells.width // cells.depth, cell % cells.width // cells.depth
    length = columns if rng.integers(16) == 0 else min(columns, 1 + spread(min(columns, 16), rng))
    first = min(max(column - rng.integers(length), 0), columns - length)
    return cell - cell % cells.width + first * cells.depth, length * cells.depth


@compiled
def swap_blocks(ledger: Ledger, cells: Variables, cell: int, reach: int, rng: Rng) -> None:
    """Swap a stretch of a row with the same stretch of another, or with another in the same row."""
    start, length = _block(cells, cell, rng)
    row = start - start % cells.width
    if reach == Reach.ROW:
        other = row + cells.depth * rng.integers((cells.width - length) // cells.depth + 1)
    else:
        other = start - row + cells.width * rng.integers(cells.size // cells.width)
    if abs(other - start) >= length:
        for step in range(length):
            swap(ledger, cells, start + step, other + step)


@compiled
def swap_columns(ledger: Ledger, cells: Variables, cell: int, rng: Rng) -> None:
    """Swap two columns, in two rows or in all; or two cells in each of two rows, crosswise."""
    rows, column = cells.size // cells.width, cell % cells.width
    other, second = rng.integers(cells.width), cells.width * rng.integers(rows)
    if rng.integers(16) == 0:
        for row in range(rows):
            swap(ledger, cells, row * cells.width + column, row * cells.width + other)
    elif second != cell - column and other != column:
        swap(ledger, cells, cell, second + column)
        swap(ledger, cells, cell - column + other, second + other)


@compiled
def fill_block(ledger: Ledger, cells: Variables, cell: int, rng: Rng) -> None:
    """Give a stretch of a row one value."""
    start, length = _block(cells, cell, rng)
    value = cells.value(cell) if rng.integers(2) else cells.other_value(cell, rng)
    for each in range(start, start + length):
        ledger.put(cells, each, value)


@compiled
def shift_block(ledger: Ledger, cells: Variables, cell: int, rng: Rng) -> None:
    """Turn a stretch of a row round by one cell."""
    start, length = _block(cells, cell, rng)
    first, step = (start, 1) if rng.integers(2) else (start + length - 1, -1)
    carried = cells.value(first + step * (length - 1))
    for turn in range(length):
        value = cells.value(first + step * turn)
        ledger.put(cells, first + step * turn, carried)
        carried = value


@compiled
def swap_chain(ledger: Ledger, cells: Variables, cell: int, chain: IndexSet, rng: Rng) -> None:
    """Swap two values in all the cells that small terms tie to one cell: a Kempe chain."""
    one, other, network = cells.value(cell), cells.other_value(cell, rng), ledger.network
    chain.clear()
    chain.add_absent(cell)
    done = 0
    while done < chain.count:
        if chain.count > _LONGEST_CHAIN:
            return
        member = int(chain.members[done])
        wanted, done = one + other - cells.value(member), done + 1
        for entry in network.readers.of(cells.first + member):
            watches = network.watched.of(entry & CASE_MASK)
            ledger.work += 6
            if (
                len(watches) <= _MOST_READS_IN_A_CHAIN
                and not ledger.accounts[entry >> CASE_BITS].is_read
            ):
                for watch in watches:
                    tied = int(watch) - cells.first
                    if 0 <= tied < cells.size and cells.value(tied) == wanted:
                        chain.add(tied)
    for member in chain.members[: chain.count]:
        ledger.put(cells, member, one + other - cells.value(member))


@compiled
def swap_values(ledger: Ledger, cells: Variables, cell: int, rng: Rng) -> None:
    """Swap two values in all cells, such as two whole time slots."""
    one, other = cells.value(cell), cells.other_value(cell, rng)
    for each in range(cells.size):
        if cells.value(each) == one or cells.value(each) == other:
            ledger.put(cells, each, one + other - cells.value(each))
    ledger.work += cells.size
