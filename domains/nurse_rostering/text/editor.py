"""Pricing and making a move on one or two rows."""

import numpy as np

from domains.nurse_rostering.text.solution import (
    BREACHES,
    IN_PATTERN,
    MINUTES,
    MOST_WEEKENDS,
    NEEDED,
    OFF,
    OVER,
    UNDER,
    WEEKENDS,
    Roster,
    Tables,
)
from domains.nurse_rostering.text.window import Window
from hyflex import Compiled, compiled
from hyflex.arrays import count_ones, trailing_zeros

_NO_LIMIT = 2**62


class Draft(Compiled):
    """A row as a move would leave it, by the window's bits. Only the `changed` cells count."""

    def __init__(self) -> None:
        self.nurse = self.changed = self.worked = 0
        self.cells = np.zeros(64, np.uint8)
        # What the move adds to each of the nurse's sums, and to the soft cost of the requests.
        self.minutes = self.weekends = self.in_pattern = self.breaches = self.price = 0


class Editor(Compiled):
    """Makes a move if it raises the cost by at most a limit. The cheap parts are priced first."""

    def __init__(self, tables: Tables) -> None:
        self.tables, self.window = tables, Window(tables)
        self.first, self.second = Draft(), Draft()
        self.row = np.zeros(tables.days + 1, np.int64)
        self.pending = np.zeros(tables.members, np.int32)

    @compiled(inline=True)
    def open(self, roster: Roster, nurse: int) -> None:
        """Begin a move on one row."""
        draft = self.first
        draft.nurse, draft.changed = nurse, 0
        draft.worked = self.window.read(roster.worked, nurse)

    @compiled(inline=True)
    def cell(self, roster: Roster, nurse: int, bit: int) -> int:
        """Return a nurse's shift type at a bit of the window."""
        return roster.cells[np.uint64(nurse), np.uint64(self.window.base + bit)]

    @compiled(inline=True)
    def put(self, roster: Roster, bits: int, shift: int) -> None:
        """Give some days of the open row a shift type, or `OFF`."""
        draft = self.first
        draft.worked = draft.worked & ~bits | bits * int(shift != OFF)
        changed = draft.changed & ~bits
        while bits:
            bit = trailing_zeros(bits)
            bits &= bits - 1
            draft.cells[np.uint64(bit)] = shift
            changed |= int(shift != self.cell(roster, draft.nurse, bit)) << bit
        draft.changed = changed

    @compiled(inline=False)
    def try_row(self, roster: Roster, limit: int) -> bool:
        """Make the move on the open row, if its rise is at most `limit`."""
        draft = self.first
        if not draft.changed:
            return False
        room = limit + count_ones(draft.changed) * self.tables.highest_price
        room -= self._price_pattern(roster, draft)
        cover = self._price_cover(roster, draft)
        if cover > room or cover + self._price_cells(roster, draft) > limit:
            return False
        self._commit(roster, draft, cover)
        return True

    @compiled(inline=False)
    def try_swap(self, roster: Roster, nurse: int, other: int, bits: int, limit: int) -> bool:
        """Exchange some days between two rows, if the rise is at most `limit`. The cover stays."""
        first, second, window = self.first, self.second, self.window
        own, others = window.read(roster.worked, nurse), window.read(roster.worked, other)
        bits &= own | others
        first.nurse, first.worked = nurse, own & ~bits | others & bits
        second.nurse, second.worked = other, others & ~bits | own & bits
        room = limit + 2 * count_ones(bits) * self.tables.highest_price
        if self._price_pattern(roster, first) + self._price_pattern(roster, second) > room:
            return False
        if not self._exchange(roster, bits):
            return False
        if self._price_cells(roster, first) + self._price_cells(roster, second) > limit:
            return False
        self._commit(roster, first, 0)
        self._commit(roster, second, 0)
        return True

    def set_cell(self, roster: Roster, nurse: int, place: int, shift: int) -> None:
        """Change one cell, whatever it costs."""
        self.window.show(place)
        self.open(roster, nurse)
        self.put(roster, 1 << place - self.window.base, shift)
        self.try_row(roster, _NO_LIMIT)

    def refresh(self, roster: Roster) -> None:
        """Work out the sums of a blank roster that has been given its cells."""
        for nurse in range(self.tables.nurses):
            for place in range(1, self.tables.days + 1):
                self.row[place], roster.cells[nurse, place] = roster.cells[nurse, place], OFF
            for place in range(1, self.tables.days + 1):
                self.set_cell(roster, nurse, place, self.row[place])

    @compiled(inline=True)
    def _exchange(self, roster: Roster, bits: int) -> bool:
        """Draft a swap's cells. Tell whether it changes any, and gives nobody a barred type."""
        first, second, barred = self.first, self.second, self.tables.barred
        changed = given = taken = 0
        while bits:
            bit = trailing_zeros(bits)
            bits &= bits - 1
            own, others = self.cell(roster, first.nurse, bit), self.cell(roster, second.nurse, bit)
            first.cells[np.uint64(bit)], second.cells[np.uint64(bit)] = others, own
            changed |= int(own != others) << bit
            given, taken = given | 1 << own, taken | 1 << others
        first.changed = second.changed = changed
        is_barred = taken & barred[np.uint64(first.nurse)] | given & barred[np.uint64(second.nurse)]
        return changed != 0 and is_barred == 0

    @compiled(inline=True)
    def _price_pattern(self, roster: Roster, draft: Draft) -> int:
        """Price the worked days. Return the least rise, as if all other breaches were to vanish."""
        window, nurse = self.window, np.uint64(draft.nurse)
        old, sums = window.read(roster.worked, draft.nurse), roster.sums[nurse]
        most = self.tables.contracts[nurse, MOST_WEEKENDS]
        draft.weekends = window.weekends(draft.worked) - window.weekends(old)
        change = max(sums[WEEKENDS] + draft.weekends, most) - max(sums[WEEKENDS], most)
        change += window.breaches(draft.nurse, draft.worked)
        if sums[IN_PATTERN]:
            change -= window.breaches(draft.nurse, old)
        draft.in_pattern = change
        return self.tables.breach_cost * (change + sums[IN_PATTERN] - sums[BREACHES])

    @compiled(inline=True)
    def _price_cover(self, roster: Roster, draft: Draft) -> int:
        cover, bits, change = self.tables.cover, draft.changed, 0
        while bits:
            bit = trailing_zeros(bits)
            bits &= bits - 1
            place = np.uint64(self.window.base + bit)
            old, new = self.cell(roster, draft.nurse, bit), draft.cells[np.uint64(bit)]
            left, joined = cover[place, old], cover[place, new]
            change += left[UNDER] if roster.supply[place, old] <= left[NEEDED] else -left[OVER]
            change += -joined[UNDER] if roster.supply[place, new] < joined[NEEDED] else joined[OVER]
        return change

    @compiled(inline=False)
    def _price_cells(self, roster: Roster, draft: Draft) -> int:
        """Price the shift types, after `_price_pattern`. Return the nurse's whole rise."""
        tables, nurse, pending = self.tables, np.uint64(draft.nurse), self.pending
        bits, price, minutes, touched = draft.changed, 0, 0, 0
        breaches = draft.in_pattern + self._successions(roster, draft)
        while bits:
            bit = trailing_zeros(bits)
            bits &= bits - 1
            old, new = self.cell(roster, draft.nurse, bit), draft.cells[np.uint64(bit)]
            prices = tables.prices[nurse, np.uint64(self.window.base + bit)]
            price += prices[new] - prices[old]
            minutes += tables.minutes[new] - tables.minutes[old]
            pending[old] -= 1
            pending[new] += 1
            touched |= 1 << old | 1 << new
        while touched:
            shift = np.uint64(trailing_zeros(touched))
            touched &= touched - 1
            excess = roster.counts[nurse, shift] - tables.most_shifts[nurse, shift]
            breaches += max(excess + pending[shift], 0) - max(excess, 0)
            pending[shift] = 0
        before = roster.sums[nurse, MINUTES]
        breaches += tables.minutes_breaches(draft.nurse, before + minutes)
        breaches -= tables.minutes_breaches(draft.nurse, before)
        draft.price, draft.minutes, draft.breaches = price, minutes, breaches
        return price + self.tables.breach_cost * breaches

    @compiled(inline=True)
    def _successions(self, roster: Roster, draft: Draft) -> int:
        """Return the change in the forbidden pairs that end on a changed day or the day after."""
        forbidden, changed, change = self.tables.cannot_follow, draft.changed, 0
        bits = changed | changed << 1
        while bits:
            bit = trailing_zeros(bits)
            bits &= bits - 1
            before, after = (
                self.cell(roster, draft.nurse, bit - 1),
                self.cell(roster, draft.nurse, bit),
            )
            drafted_before, drafted = draft.cells[np.uint64(bit - 1)], draft.cells[np.uint64(bit)]
            new_before = drafted_before if changed >> bit - 1 & 1 else before
            new_after = drafted if changed >> bit & 1 else after
            change += forbidden[new_before, new_after] - forbidden[before, after]
        return change

    @compiled(inline=False)
    def _commit(self, roster: Roster, draft: Draft, cover: int) -> None:
        nurse, bits, sums = draft.nurse, draft.changed, roster.sums
        while bits:
            bit = trailing_zeros(bits)
            bits &= bits - 1
            place = self.window.base + bit
            old, new = roster.cells[nurse, place], draft.cells[bit]
            roster.cells[nurse, place] = new
            roster.counts[nurse, old] -= 1
            roster.counts[nurse, new] += 1
            roster.supply[place, old] -= 1
            roster.supply[place, new] += 1
            roster.worked[nurse, place >> 6] ^= int(old == OFF or new == OFF) << (place & 63)
        sums[nurse, MINUTES] += draft.minutes
        sums[nurse, WEEKENDS] += draft.weekends
        sums[nurse, IN_PATTERN] += draft.in_pattern
        sums[nurse, BREACHES] += draft.breaches
        if draft.breaches and sums[nurse, BREACHES]:
            roster.troubled.add(nurse)
        elif draft.breaches:
            roster.troubled.discard(nurse)
        roster.cost += cover + draft.price + self.tables.breach_cost * draft.breaches
