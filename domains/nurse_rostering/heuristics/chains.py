"""Ejection chains, after the variable depth search of Burke, Curtois, Qu and Vanden Berghe (2013).

A move changes up to three parts of the cost: each of its nurses' and the cover's. If it would
improve but for one part, the next link of the chain tries to repair that part.
"""

from typing import TYPE_CHECKING

import numpy as np

from domains.nurse_rostering.heuristics.moves import ASSIGN, LONGEST_BLOCK, SWAP, Backup, Moves
from domains.nurse_rostering.heuristics.rebuilding import rebuild
from domains.nurse_rostering.rules.tables import block
from domains.nurse_rostering.solution import Roster
from domains.nurse_rostering.trial import NO_LIMIT, REJECTED
from hyflex import Compiled, Rng, compiled

if TYPE_CHECKING:
    from domains.nurse_rostering.domain import NurseRostering

# What a chain must repair next is a nurse's number, or one of these.
COVER, NOTHING, DEAD_END = -1, -2, -3
MOST_LINKS = 250
_LONGEST_OPENING = 3
_LONGEST_REBUILT_BLOCK = 2
_TRIALS_AT_FULL_DEPTH = 500_000
_LEAST_TRIALS = 10_000


class Chain(Compiled):
    """The state of one chain, and the best link that has been offered for its next step."""

    def __init__(self, moves: Moves) -> None:
        self.moves, self.trial = moves, moves.trial
        self.start = Backup(moves)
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
            self.start.save(roster)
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


@compiled
def follow(
    self: "NurseRostering", roster: Roster, rng: Rng, links: int, reach: int, rebuilds: bool
) -> None:
    """Make the link that was offered, and repair until the chain wins; or else undo it.

    A nurse is repaired within `reach` days of the damage.
    """
    chain, all_days = self.chain, block(0, self.moves.days)
    while chain.extend(roster) and roster.cost >= chain.costs[0]:
        if chain.links >= links or self.is_spent():
            break
        damaged, days = chain.damaged, chain.days
        if rebuilds and damaged != COVER and _rebuild_helps(self, roster, rng, damaged):
            if roster.cost < chain.costs[0]:
                break
            damaged, days = COVER, all_days
        if damaged == COVER:
            for nurse in range(self.moves.nurses):
                chain.offer_near(roster, ASSIGN, nurse, days, LONGEST_BLOCK)
            continue
        for _ in range(reach):
            days |= (days << 1 | days >> 1) & all_days
        chain.offer_near(roster, ASSIGN, damaged, days, LONGEST_BLOCK)
        chain.offer_near(roster, SWAP, damaged, days, LONGEST_BLOCK)
    if chain.links and roster.cost >= chain.costs[0]:
        chain.start.restore(roster)


@compiled
def _rebuild_helps(self: "NurseRostering", roster: Roster, rng: Rng, nurse: int) -> bool:
    """Rebuild a row as a link, which is kept if it lowers the cost."""
    self.before_rebuild.save(roster)
    before = roster.cost
    rebuild(self, roster, rng, nurse, _LONGEST_REBUILT_BLOCK, 0)
    self.before_rebuild.keep_better(roster)
    return roster.cost < before


def chain_search(self: "NurseRostering", roster: Roster, rng: Rng) -> int:
    """Scan the blocks for moves that improve, or that open a chain of repairs which does."""
    return _search(self, roster, rng, self.depth_of_search, False)


def rebuilding_chain_search(self: "NurseRostering", roster: Roster, rng: Rng) -> int:
    """Rebuild the rows and then search by chains, in which a rebuilt row may be a link."""
    return _search(self, roster, rng, self.depth_of_search, True)


@compiled
def _search(self: "NurseRostering", roster: Roster, rng: Rng, depth: float, rebuilds: bool) -> int:
    trials = _LEAST_TRIALS + int(_TRIALS_AT_FULL_DEPTH * depth)
    self.begin(trials)
    self.backup.save(roster)
    while roster.cost > 0 and not self.is_spent():
        rng.shuffle(self.order)
        for nurse in self.order:
            # Half of the effort is left to repair what the rebuilding breaks.
            if rebuilds and 2 * self.trial.count < trials:
                rebuild(self, roster, rng, nurse, _LONGEST_REBUILT_BLOCK, 0)
        before = NO_LIMIT
        while roster.cost < before:
            before = roster.cost
            _scan(self, roster, rng, rebuilds)
        self.backup.keep_better(roster)
    return self.finish(roster)


@compiled
def _scan(self: "NurseRostering", roster: Roster, rng: Rng, rebuilds: bool) -> None:
    moves, chain = self.moves, self.chain
    for length in range(1, _LONGEST_OPENING + 1):
        for nurse in self.order:
            for start in range(moves.days - length + 1):
                self.trial.count += 1
                if self.is_spent():
                    return
                cover = self.trial.rules.cover.penalty_near(roster, block(start, length))
                if not (cover or roster.penalty_of(nurse) or roster.partner_penalty):
                    continue
                chain.begin(roster)
                for kind in (ASSIGN, SWAP):
                    for alternative in range(moves.alternatives(kind, length)):
                        chain.offer(roster, kind, nurse, start, length, alternative)
                follow(self, roster, rng, MOST_LINKS, moves.days, rebuilds)
