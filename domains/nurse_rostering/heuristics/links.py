"""An ejection chain under way, and the search for its next link."""

import numpy as np

from domains.nurse_rostering.heuristics.moves import Moves
from domains.nurse_rostering.rules.tables import block
from domains.nurse_rostering.solution import Roster
from domains.nurse_rostering.trial import NO_LIMIT, REJECTED
from hyflex import Compiled
from hyflex.kit import Checkpoint

# What a chain must repair next is a nurse's number, or one of these.
COVER, NOTHING, DEAD_END = -1, -2, -3
MOST_LINKS = 250


class Chain(Compiled):
    """The state of one chain, and the best link that has been offered for its next step."""

    def __init__(self, moves: Moves) -> None:
        self.moves, self.trial = moves, moves.trial
        self.start = Checkpoint()
        self.costs = np.zeros(MOST_LINKS + 1, np.int64)
        self.links = 0
        self.damaged = NOTHING
        self.days = 0
        self.least = NO_LIMIT
        self.best = (0, 0, 0, 0, 0)

    def begin(self, roster: Roster) -> None:
        """Start with no links. Until one is made, nothing needs saving."""
        self.costs[0], self.links, self.least = roster.cost, 0, NO_LIMIT

    def offer(
        self, roster: Roster, kind: int, nurse: int, start: int, length: int, alternative: int
    ) -> None:
        """Note a move if it is the cheapest so far that can go on, and leads to a new cost."""
        if not self.moves.draft(roster, kind, nurse, start, length, alternative):
            return
        change = self.trial.change(roster, self.least - 1)
        if change == REJECTED or self._to_repair(roster) == DEAD_END:
            return
        for link in range(self.links + 1):
            if self.costs[link] == roster.cost + change:
                return
        self.least, self.best = change, (kind, nurse, start, length, alternative)

    def offer_near(self, roster: Roster, kind: int, nurse: int, days: int, longest: int) -> None:
        """Offer all of a nurse's moves of one kind whose block touches `days`."""
        for length in range(1, longest + 1):
            for start in range(self.moves.days - length + 1):
                if block(start, length) & days:
                    for alternative in range(self.moves.alternatives(kind, length)):
                        self.offer(roster, kind, nurse, start, length, alternative)

    def extend(self, roster: Roster) -> bool:
        """Make the best link that was offered, if any was."""
        if self.least == NO_LIMIT:
            return False
        kind, nurse, start, length, alternative = self.best
        self.moves.draft(roster, kind, nurse, start, length, alternative)
        self.trial.change(roster, NO_LIMIT)
        self.damaged, self.days = self._to_repair(roster), self.trial.first.changed
        if self.links == 0 and self.damaged != NOTHING:
            self.start.save()
        self.trial.commit(roster)
        self.links, self.least = self.links + 1, NO_LIMIT
        self.costs[self.links] = roster.cost
        return True

    def _to_repair(self, roster: Roster) -> int:
        """Return the worst part of the move just costed, if the chain wins without it."""
        trial = self.trial
        surplus = roster.cost + trial.total_change - self.costs[0]
        if surplus < 0:
            return NOTHING
        worst, damage = COVER, trial.cover_change
        for draft in (trial.first, trial.second):
            change = trial.own_change(roster, draft)
            if change > damage:
                worst, damage = draft.nurse, change
        return worst if damage > surplus else DEAD_END
