"""Moves on an `Order` or on `Lists`. Nearly all are an exchange of two stretches."""

from typing import Any

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.models.decisions import LIST_SHIFT, NOWHERE
from hyflex.models.search.choice_moves import spread
from hyflex.models.search.ledger import Ledger
from hyflex.models.search.manners import Reach
from hyflex.models.search.variables import Variables
from hyflex.rng import Rng

# A stretch is its list, its first place, its length, and whether it arrives reversed.
Stretch = tuple[int, int, int, bool]

_LONGEST_STRETCH = 30


class Splicer(Compiled):
    """Rewrites parts of lists. Items are gathered first, as putting them overwrites the lists."""

    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.gathered = np.zeros(max(decision.size for decision in ledger.decisions) + 1, np.int64)
        self.count = 0

    @compiled(inline=True)
    def gather(self, items: Variables, stretch: Stretch) -> None:
        """Append a stretch to the gathered items."""
        number, start, length, is_reversed = stretch
        place, step = (start + length - 1, -1) if is_reversed else (start, 1)
        for turn in range(length):
            self.gathered[np.uint64(self.count + turn)] = items.item_at(number, place + step * turn)
        self.count += length

    @compiled(inline=True)
    def gather_item(self, item: int) -> None:
        """Append one item."""
        self.gathered[np.uint64(self.count)] = item
        self.count += 1

    @compiled(inline=False)
    def lay(self, items: Variables, first: int, end: int, number: int, place: int) -> None:
        """Put some of the gathered items in a list, from a place on."""
        position = (number << LIST_SHIFT) + place - first
        for turn in range(first, end):
            self.ledger.put(items, self.gathered[np.uint64(turn)], position + turn)

    @compiled(inline=False)
    def exchange(self, items: Variables, one: Stretch, other: Stretch) -> None:
        """Let two stretches change places, unless they overlap. Either may be empty."""
        self.count = 0
        if one[0] != other[0]:
            self._gather_replacement(items, one, other)
            middle = self.count
            self._gather_replacement(items, other, one)
            self.lay(items, 0, middle, one[0], one[1])
            self.lay(items, middle, self.count, other[0], other[1])
            return
        if (one[1], one[2]) > (other[1], other[2]):
            one, other = other, one
        between = other[1] - one[1] - one[2]
        if between < 0:
            return
        self.gather(items, other)
        if one[2] != other[2]:
            self.gather(items, (one[0], one[1] + one[2], between, False))
        middle = self.count
        self.gather(items, one)
        self.lay(items, 0, middle, one[0], one[1])
        self.lay(items, middle, self.count, one[0], other[1] + other[2] - one[2])

    @compiled(inline=True)
    def _gather_replacement(self, items: Variables, old: Stretch, new: Stretch) -> None:
        self.gather(items, new)
        if old[2] != new[2]:
            self._gather_rest(items, old[0], old[1] + old[2])

    @compiled(inline=True)
    def _gather_rest(self, items: Variables, number: int, start: int) -> None:
        self.gather(items, (number, start, items.lengths[number] - start, False))

    def reverse(self, items: Variables, number: int, start: int, length: int) -> None:
        """Reverse a stretch."""
        self.count = 0
        self.gather(items, (number, start, length, True))
        self.lay(items, 0, self.count, number, start)

    @compiled(inline=False)
    def replace(self, items: Variables, number: int, place: int, removed: int, item: int) -> None:
        """Leave out `removed` items at a place, and put in one that was in no list, or NOWHERE."""
        self.count = 0
        if item != NOWHERE:
            self.gather_item(item)
        if self.count != removed:
            self._gather_rest(items, number, place + removed)
        for turn in range(removed):
            self.ledger.put(items, items.item_at(number, place + turn), NOWHERE)
        self.lay(items, 0, self.count, number, place)

    def gather_with(self, items: Variables, leaving: int, arriving: int) -> None:
        """Gather the list of one item without it, and with another where `near` likes it best."""
        first, number, place = self.count, items.list_of(leaving), items.place_of(leaving)
        self.gather(items, (number, 0, place, False))
        self._gather_rest(items, number, place + 1)
        rest, near = self.gathered[first : self.count], items.near
        best, least = place, np.inf
        for gap in range(len(rest) + 1 if len(rest) else 0):
            before, after = rest[max(gap - 1, 0)], rest[min(gap, len(rest) - 1)]
            # At either end this counts the one leg twice, which stands for the way to the depot.
            detour = near[before, arriving] + near[arriving, after]
            detour = detour - near[before, after] if before != after else 0.6 * detour
            if detour < least:
                best, least = gap, detour
        for turn in range(self.count, first + best, -1):
            self.gathered[turn] = self.gathered[turn - 1]
        self.gathered[first + best] = arriving
        self.count += 1
        self.ledger.work += 3 * len(rest)


@compiled(inline=True)
def companion(items: Variables, item: int, reach: int, rng: Rng) -> int:
    """Return a second item."""
    if reach == Reach.RELATED:
        count = items.neighbours.shape[1]
        return int(items.neighbours[item, rng.integers(1 + rng.integers(count))])
    if reach == Reach.CLOSE and items.list_of(item) >= 0:
        length = items.lengths[items.list_of(item)]
        step = spread(max(1, length // 2), rng)
        place = items.place_of(item) + (step if rng.integers(2) else -step)
        return items.item_at(items.list_of(item), min(max(place, 0), length - 1))
    return rng.integers(items.size)


@compiled(inline=True)
def _length(rng: Rng) -> int:
    """Return the length of a stretch: 1 half of the time, and seldom more than 3."""
    draw = rng.integers(16)
    return (
        1 if draw < 8 else 2 if draw < 11 else 3 if draw < 13 else 3 + spread(_LONGEST_STRETCH, rng)
    )


@compiled(inline=True)
def _from_item(items: Variables, item: int, length: int, goes_on: Any, is_reversed: Any) -> Stretch:
    """Return a stretch that begins at an item, or that ends there."""
    number, place = items.list_of(item), items.place_of(item)
    if goes_on:
        return number, place, min(length, items.lengths[number] - place), bool(is_reversed)
    length = min(length, place + 1)
    return number, place + 1 - length, length, bool(is_reversed)


@compiled
def relocate(splicer: Splicer, items: Variables, item: int, other: int, rng: Rng) -> None:
    """Move a stretch that ends in `item`, so that it is next to `other`."""
    is_after, goes_on = rng.integers(2), rng.integers(2)
    stretch = _from_item(items, item, _length(rng), goes_on, is_after != goes_on)
    splicer.exchange(
        items, stretch, (items.list_of(other), items.place_of(other) + is_after, 0, False)
    )


@compiled
def exchange(splicer: Splicer, items: Variables, item: int, other: int, rng: Rng) -> None:
    """Exchange two stretches, so that `item` comes next to `other`."""
    is_after, goes_on = rng.integers(2), rng.integers(2)
    number, place = items.list_of(other), items.place_of(other)
    length = min(_length(rng), items.lengths[number] - place - 1 if is_after else place)
    beside = (number, place + 1 if is_after else place - length, length, rng.integers(2) == 0)
    splicer.exchange(
        items, _from_item(items, item, _length(rng), goes_on, is_after != goes_on), beside
    )


@compiled
def reverse(splicer: Splicer, items: Variables, item: int, other: int, rng: Rng) -> None:
    """Make two items neighbours by a reversal; or, in two lists, by exchanging the lists' ends."""
    one, two = items.list_of(item), items.list_of(other)
    here, there, side = items.place_of(item), items.place_of(other), rng.integers(2)
    if one == two:
        start = min(here, there) + side
        length = abs(here - there) + (rng.integers(8) == 0 and side == 0)
        splicer.reverse(items, one, start, length)
        return
    cut = here + side
    is_crossed = rng.integers(2) == 0
    tail = (one, cut, items.lengths[one] - cut, is_crossed)
    if is_crossed:
        splicer.exchange(items, tail, (two, 0, there + side, True))
    else:
        cut = there + 1 - side
        splicer.exchange(items, tail, (two, cut, items.lengths[two] - cut, False))


@compiled
def exchange_well(splicer: Splicer, items: Variables, item: int, other: int, rng: Rng) -> None:
    """Exchange an item with any of `other`'s list, each to its best place, as in Vidal (2022)."""
    one, two = items.list_of(item), items.list_of(other)
    if one == two:
        return
    other = items.item_at(two, rng.integers(items.lengths[two]))
    splicer.count = 0
    splicer.gather_with(items, item, other)
    middle = splicer.count
    splicer.gather_with(items, other, item)
    splicer.lay(items, 0, middle, one, 0)
    splicer.lay(items, middle, splicer.count, two, 0)


@compiled
def open_list(splicer: Splicer, items: Variables, item: int, rng: Rng) -> None:
    """Move an item or an end of its list to any list, even an empty one; or swap two lists."""
    one, two, draw = items.list_of(item), rng.integers(items.options), rng.integers(4)
    if draw == 0:
        splicer.exchange(
            items, (one, 0, items.lengths[one], False), (two, 0, items.lengths[two], False)
        )
        return
    stretch = _from_item(items, item, items.size if draw == 1 else 1, rng.integers(2), 0)
    splicer.exchange(items, stretch, (two, rng.integers(2) * items.lengths[two], 0, False))


@compiled
def toggle(splicer: Splicer, items: Variables, item: int, other: int, rng: Rng) -> None:
    """In optional lists: leave an item out, put one in, or let one take another's place."""
    if items.list_of(item) >= 0:
        arriving = other if items.list_of(other) < 0 and rng.integers(2) else NOWHERE
        splicer.replace(items, items.list_of(item), items.place_of(item), 1, arriving)
    elif items.list_of(other) < 0:
        number = rng.integers(items.options)
        splicer.replace(items, number, rng.integers(items.lengths[number] + 1), 0, item)
    else:
        draw = rng.integers(3)
        splicer.replace(
            items, items.list_of(other), items.place_of(other) + (draw == 1), int(draw == 2), item
        )
