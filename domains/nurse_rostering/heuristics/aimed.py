"""Small moves: a random swap, and repairs that are aimed at a broken rule."""

from domains.nurse_rostering.heuristics.chains import follow
from domains.nurse_rostering.heuristics.moves import ASSIGN, LONGEST_BLOCK, SLIDE, SWAP
from domains.nurse_rostering.rules.tables import block
from domains.nurse_rostering.solution import SUBJECTS, Roster
from domains.nurse_rostering.trial import NO_LIMIT, REJECTED
from domains.nurse_rostering.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.kit import mutation_count, two_distinct

_DRAWS = 8
_MOST_TRIALS = 200_000
_REACH = 1


def swap_blocks(self: Workspace, roster: Roster, rng: Rng) -> int:
    """Exchange one to five random blocks, each between two nurses."""
    self.meter.start()
    for _ in range(mutation_count(self.intensity_of_mutation)):
        for _draw in range(_DRAWS):
            nurse, other = two_distinct(self.moves.nurses, rng)
            length = 1 + rng.integers(min(LONGEST_BLOCK, self.moves.days))
            start = rng.integers(self.moves.days - length + 1)
            self.moves.swap(roster, nurse, other, block(start, length))
            if self.trial.attempt(roster, NO_LIMIT):
                break
    return self.finish(roster)


def mend_rule(self: Workspace, roster: Roster, rng: Rng) -> int:
    """Pick a day on which a rule is broken, and make the best move there if it improves."""
    return _repair(self, roster, rng, 1)


def eject(self: Workspace, roster: Roster, rng: Rng) -> int:
    """Mend a broken rule, and pass the damage on through a chain of 2 to 20 nearby repairs."""
    return _repair(self, roster, rng, 2 + int(18 * self.depth_of_search))


@compiled
def _repair(self: Workspace, roster: Roster, rng: Rng, links: int) -> int:
    self.meter.start(_MOST_TRIALS)
    chain = self.chain
    chain.begin(roster)
    nurse, subject = draw_penalty(roster, rng)
    if nurse >= 0:
        day = _blamed_day(self, roster, rng, nurse, subject)
        for kind in (ASSIGN, SLIDE, SWAP):
            chain.offer_near(roster, kind, nurse, 1 << day, LONGEST_BLOCK)
    elif subject >= 0:
        for anybody in range(self.moves.nurses):
            chain.offer_near(roster, ASSIGN, anybody, 1 << subject, LONGEST_BLOCK)
    follow(self, roster, rng, links, _REACH, False)
    return self.finish(roster)


@compiled
def draw_penalty(roster: Roster, rng: Rng) -> tuple[int, int]:
    """Return a nurse and a subject, or -1 and a day's cover, in proportion to their penalties.

    Both are -1 if nothing but partnerships costs anything.
    """
    ticket = rng.integers(max(roster.cost - roster.partner_penalty, 1))
    for nurse in range(len(roster.penalties)):
        for subject in range(SUBJECTS):
            ticket -= roster.penalties[nurse, subject]
            if ticket < 0:
                return nurse, subject
    for day in range(len(roster.cover_penalties)):
        ticket -= roster.cover_penalties[day]
        if ticket < 0:
            return -1, day
    return -1, -1


@compiled
def _blamed_day(self: Workspace, roster: Roster, rng: Rng, nurse: int, subject: int) -> int:
    """Return a random day on which another cell lowers the subject's penalty, or else any day."""
    blamed, found = rng.integers(self.moves.days), 0
    for day in range(self.moves.days):
        for cell in self.moves.choices.cells:
            self.moves.assign(roster, nurse, 1 << day, cell)
            is_costed = self.trial.change(roster, NO_LIMIT) != REJECTED
            if is_costed and self.trial.first.penalties[subject] < roster.penalties[nurse, subject]:
                found += 1
                blamed = day if rng.integers(found) == 0 else blamed
                break
    return blamed
