"""Ejection chains, after the variable depth search of Burke, Curtois, Qu and Vanden Berghe (2013).

A move changes up to three parts of the cost: each of its nurses' and the cover's. If it would
improve but for one part, the next link of the chain tries to repair that part.
"""

from domains.nurse_rostering.heuristics.links import COVER, MOST_LINKS
from domains.nurse_rostering.heuristics.moves import ASSIGN, LONGEST_BLOCK, SWAP
from domains.nurse_rostering.heuristics.rebuilding import rebuild
from domains.nurse_rostering.rules.tables import block
from domains.nurse_rostering.solution import Roster
from domains.nurse_rostering.trial import NO_LIMIT
from domains.nurse_rostering.workspace import Workspace
from hyflex import Rng, compiled

_LONGEST_OPENING = 3
_LONGEST_REBUILT_BLOCK = 2
_TRIALS_AT_FULL_DEPTH = 500_000
_LEAST_TRIALS = 10_000


@compiled
def follow(
    self: Workspace, roster: Roster, rng: Rng, links: int, reach: int, rebuilds: bool
) -> None:
    """Make the link that was offered, and repair until the chain wins; or else undo it.

    A nurse is repaired within `reach` days of the damage.
    """
    chain, all_days = self.chain, block(0, self.moves.days)
    while chain.extend(roster) and roster.cost >= chain.costs[0]:
        if chain.links >= links or self.meter.is_spent(self):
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
        chain.start.roll_back()


@compiled
def _rebuild_helps(self: Workspace, roster: Roster, rng: Rng, nurse: int) -> bool:
    """Rebuild a row as a link, which is kept if it lowers the cost."""
    self.before_rebuild.save()
    before = roster.cost
    rebuild(self, roster, rng, nurse, _LONGEST_REBUILT_BLOCK, 0)
    if roster.cost > before:
        self.before_rebuild.roll_back()
    return roster.cost < before


def chain_search(self: Workspace, roster: Roster, rng: Rng) -> int:
    """Scan the blocks for moves that improve, or that open a chain of repairs which does."""
    return _search(self, roster, rng, self.depth_of_search, False)


def rebuilding_chain_search(self: Workspace, roster: Roster, rng: Rng) -> int:
    """Rebuild the rows and then search by chains, in which a rebuilt row may be a link."""
    return _search(self, roster, rng, self.depth_of_search, True)


@compiled
def _search(self: Workspace, roster: Roster, rng: Rng, depth: float, rebuilds: bool) -> int:
    trials = _LEAST_TRIALS + int(_TRIALS_AT_FULL_DEPTH * depth)
    self.meter.start(trials)
    while roster.cost > 0 and not self.meter.is_spent(self):
        least = roster.cost
        self.checkpoint.save()
        rng.shuffle(self.order)
        for nurse in self.order:
            # Half of the effort is left to repair what the rebuilding breaks.
            if rebuilds and 2 * self.meter.count < trials:
                rebuild(self, roster, rng, nurse, _LONGEST_REBUILT_BLOCK, 0)
        before = NO_LIMIT
        while roster.cost < before:
            before = roster.cost
            _scan(self, roster, rng, rebuilds)
        if roster.cost > least:
            self.checkpoint.roll_back()
    return self.finish(roster)


@compiled
def _scan(self: Workspace, roster: Roster, rng: Rng, rebuilds: bool) -> None:
    moves, chain = self.moves, self.chain
    for length in range(1, _LONGEST_OPENING + 1):
        for nurse in self.order:
            for start in range(moves.days - length + 1):
                self.meter.add(1)
                if self.meter.is_spent(self):
                    return
                cover = self.trial.rules.cover.penalty_near(roster, block(start, length))
                if not (cover or roster.penalty_of(nurse) or roster.partner_penalty):
                    continue
                chain.begin(roster)
                for kind in (ASSIGN, SWAP):
                    for alternative in range(moves.alternatives(kind, length)):
                        chain.offer(roster, kind, nurse, start, length, alternative)
                follow(self, roster, rng, MOST_LINKS, moves.days, rebuilds)
