"""Making solutions, and remaking parts of them, one best choice at a time."""

from typing import Any

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.kit.index_set import IndexSet
from hyflex.models.decisions import LIST_SHIFT, NOWHERE
from hyflex.models.search.links import NOBODY, culprit, relative
from hyflex.models.search.repertoire import Repertoire
from hyflex.models.search.variables import NO_PIN, Kind, Variables
from hyflex.rng import Rng

# Beyond this many values or places, a sample is tried.
_MOST_TRIED = 48
# The greedy part of a construction stops after so many rough nanoseconds.
_CONSTRUCTION_WORK = 100_000_000


class Builder(Compiled):
    """Choices go by the cost with penalties. Every state on the way is a whole solution."""

    def __init__(self, repertoire: Repertoire) -> None:
        self.repertoire, self.ledger, self.splicer = (
            repertoire,
            repertoire.ledger,
            repertoire.splicer,
        )
        self.ruined = IndexSet(len(self.ledger.values))
        self.order = np.zeros(len(self.splicer.gathered), np.int64)

    def scatter(self, rng: Rng) -> None:
        """Give all variables random values. Items follow `near`, where there is one."""
        for decision in self.ledger.decisions:
            if decision.kind == Kind.CHOICES:
                for cell in decision.free:
                    if rng.integers(decision.options):
                        self.ledger.put(decision, cell, decision.other_value(cell, rng))
            else:
                self.arrange(decision, self._chain(decision, rng))
        self.ledger.settle()

    def _chain(self, items: Variables, rng: Rng) -> np.ndarray:
        """Return the unpinned items in random order, or each followed by its nearest unused one."""
        unused, count = self.repertoire.chosen, 0
        unused.clear()
        for item in range(items.size):
            if items.pins[item] == NO_PIN:
                unused.add_absent(item)
        while unused.count:
            item = int(unused.draw(rng))
            if count and len(items.near):
                item = self._nearest(items, self.order[count - 1], unused)
            unused.remove_present(item)
            self.order[count], count = item, count + 1
        return self.order[:count]

    def _nearest(self, items: Variables, last: int, unused: IndexSet) -> int:
        for neighbour in items.neighbours[last]:
            if unused.contains(neighbour):
                return int(neighbour)
        nearest = unused.members[0]
        for item in unused.members[: unused.count]:
            if items.near[last, item] < items.near[last, nearest]:
                nearest = item
        return int(nearest)

    def arrange(self, items: Variables, chain: np.ndarray) -> None:
        """Put the unpinned items in this order: around the pinned ones, or evenly in the lists."""
        splicer, taken = self.splicer, 0
        splicer.count = 0
        ends = np.zeros(items.options + 1, np.int64)
        for number in range(items.options):
            for place in range(items.lengths[number]):
                item = items.item_at(number, place)
                if items.pins[item] != NO_PIN:
                    splicer.gather_item(item)
                elif items.kind == Kind.ORDER:
                    splicer.gather_item(chain[taken])
                    taken += 1
            while not items.is_optional and taken < len(chain) * (number + 1) // items.options:
                splicer.gather_item(chain[taken])
                taken += 1
            ends[number + 1] = splicer.count
        for item in chain[taken:]:
            self.ledger.put(items, item, NOWHERE)
        for number in range(items.options):
            splicer.lay(items, ends[number], ends[number + 1], number, 0)

    def improve_all(self, domain: Any, rng: Rng) -> None:
        """Give each variable in turn its best value, for a bounded time."""
        free, until = self.repertoire.free, self.ledger.work + _CONSTRUCTION_WORK
        offset = rng.integers(max(1, len(free)))
        for turn in range(len(free)):
            if self.ledger.work > until or domain.out_of_time():
                return
            self.choose_best(free[(offset + turn) % len(free)], rng)

    def rebuild(self, domain: Any, count: int, rng: Rng) -> None:
        """Ruin some variables that share terms or lie near each other, and choose each again."""
        self.gather(count, rng)
        ruined = self.ruined.members[: self.ruined.count]
        for variable in ruined:
            self._ruin(variable, rng)
        rng.shuffle(ruined)
        for variable in ruined:
            if not domain.out_of_time():
                self.choose_best(variable, rng)

    def gather(self, count: int, rng: Rng) -> None:
        """Make `ruined` a region: about so many variables that share terms or lie near."""
        ledger, ruined = self.ledger, self.ruined
        ruined.clear()
        variable = culprit(ledger, rng) if rng.integers(2) else NOBODY
        for _ in range(3 * count):
            ruined.add(rng.choice(self.repertoire.free) if variable == NOBODY else variable)
            if ruined.count == count:
                return
            member = int(ruined.draw(rng))
            decision = ledger.decision_of(member)
            if decision.neighbours.size:
                variable = decision.first + rng.choice(decision.neighbours[member - decision.first])
            else:
                variable = relative(ledger, decision, member - decision.first, rng)

    def _ruin(self, variable: int, rng: Rng) -> None:
        """Give a cell a random value. An item leaves the lists, or goes to the shortest one."""
        decision = self.ledger.decision_of(variable)
        index = variable - decision.first
        if decision.kind == Kind.CHOICES:
            self.ledger.put(decision, index, decision.other_value(index, rng))
        elif decision.is_optional:
            self._offer(decision, index, NOWHERE)
        else:
            shortest = 0
            for number in range(decision.options):
                shortest = (
                    number if decision.lengths[number] < decision.lengths[shortest] else shortest
                )
            self._offer(decision, index, (shortest << LIST_SHIFT) + decision.lengths[shortest])
        self.ledger.settle()

    @compiled(inline=False)
    def choose_best(self, variable: int, rng: Rng) -> None:
        """Try a variable's values or places, and take the best."""
        ledger = self.ledger
        decision = ledger.decision_of(variable)
        index, best, least = variable - decision.first, NO_PIN, 0.0
        count = decision.options if decision.kind == Kind.CHOICES else _MOST_TRIED // 2
        for turn in range(min(count, _MOST_TRIED)):
            value = self._candidate(decision, index, turn, rng)
            self._offer(decision, index, value)
            if ledger.evaluate():
                if ledger.change() < least:
                    best, least = value, ledger.change()
                ledger.undo()
        if best != NO_PIN:
            self._offer(decision, index, best)
            ledger.settle()

    def _candidate(self, decision: Variables, index: int, turn: int, rng: Rng) -> int:
        if decision.kind == Kind.CHOICES:
            return turn if decision.options <= _MOST_TRIED else decision.other_value(index, rng)
        is_guided = turn // 2 < min(decision.neighbours.shape[1], _MOST_TRIED // 5)
        other = decision.neighbours[index, turn // 2] if is_guided else rng.integers(decision.size)
        if decision.value(other) == NOWHERE or (turn % 8 == 7 and not is_guided):
            number = rng.integers(decision.options)
            return (number << LIST_SHIFT) + rng.integers(decision.lengths[number] + 1)
        return decision.value(other) + turn % 2

    def _offer(self, decision: Variables, index: int, value: int) -> None:
        """Put in the trial a cell's new value, or an item's move to before a position."""
        if decision.kind == Kind.CHOICES:
            self.ledger.put(decision, index, value)
            return
        home, number = decision.list_of(index), value >> LIST_SHIFT
        place = value - (number << LIST_SHIFT)
        if home >= 0 and number >= 0:
            here = (home, decision.place_of(index), 1, False)
            self.splicer.exchange(decision, here, (number, place, 0, False))
        elif home >= 0:
            self.splicer.replace(decision, home, decision.place_of(index), 1, NOWHERE)
        elif number >= 0:
            self.splicer.replace(decision, number, place, 0, index)

    def take_after(self, variable: int, partner: np.ndarray) -> None:
        """Give a cell the partner's value, or move an item to the partner's position for it."""
        decision, value = self.ledger.decision_of(variable), partner[variable]
        index, number = variable - decision.first, value >> LIST_SHIFT
        if decision.kind != Kind.CHOICES and number >= 0:
            # An item that moves on in its own list leaves a gap behind, which closes.
            value += decision.list_of(index) == number and decision.value(index) < value
            value = min(value, (number << LIST_SHIFT) + decision.lengths[number])
        self._offer(decision, index, value)
        self.ledger.settle()
