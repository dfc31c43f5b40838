"""Costing a move on one or two rows before it is made."""

import numpy as np

from domains.nurse_rostering.rules.book import RuleBook
from domains.nurse_rostering.rules.cover import CoverDraft
from domains.nurse_rostering.rules.tables import block
from domains.nurse_rostering.solution import (
    CELLS,
    SERIES,
    SUBJECTS,
    TOTALS,
    WEEKENDS,
    Draft,
    Roster,
)
from hyflex import Compiled, compiled
from hyflex.arrays import trailing_zeros
from hyflex.kit import Meter

# Above any change of cost, with room to add to it.
NO_LIMIT = 2**60
REJECTED = 2**61
_TRIALS_A_MICROSECOND = 15


class Trial(Compiled):
    """A move is written into the drafts `first` and `second`, costed, and perhaps committed."""

    def __init__(self, rules: RuleBook) -> None:
        self.rules = rules
        blank = rules.blank_roster()
        self.first, self.second = Draft(blank, rules.totals.most), Draft(blank, rules.totals.most)
        self.cover = CoverDraft(rules.cover, rules.days)
        depth = max(rules.patterns.depth, rules.weekends.matcher.depth)
        self.matches = np.full(depth + 1, -1, np.int64)
        self.cover_change = 0
        self.partner_penalty = 0
        self.total_change = 0
        self.meter = Meter(_TRIALS_A_MICROSECOND)

    @compiled(inline=False)
    def change(self, roster: Roster, limit: int) -> int:
        """Return what the move adds to the cost; `REJECTED` if it is above `limit`, or no move.

        No penalty is negative, so `least` starts as if those yet to be costed were to vanish, and
        rises to the true change. The cheap subjects go first, and reject most moves.
        """
        self.meter.add(1)
        first, second, rules = self.first, self.second, self.rules
        if not first.changed:
            return REJECTED
        is_involved = rules.partners.is_involved
        has_partners = is_involved[first.nurse] or is_involved[second.nurse]
        least = self._cells(roster, first) + self._cells(roster, second)
        least -= roster.partner_penalty * has_partners
        days = first.changed if first.posts | second.posts else 0
        cover = rules.cover.penalty_near(roster, days)
        least -= cover
        if least > limit:
            return REJECTED
        least += self._totals(roster, first)
        # An exchange between two nurses mostly keeps the cover; a change of one row seldom does.
        if least <= limit and not second.changed:
            least += cover + self._cover(roster, days)
        if least <= limit:
            least += self._rest(first, limit - least)
        if least <= limit and second.changed:
            least += self._totals(roster, second)
            if least <= limit:
                least += self._rest(second, limit - least)
            if least <= limit:
                least += cover + self._cover(roster, days)
        self.partner_penalty = roster.partner_penalty
        if least <= limit and has_partners:
            self.partner_penalty = rules.partners.penalty(roster, first, second)
            least += self.partner_penalty
        self.total_change = least
        return least if least <= limit else REJECTED

    @compiled(inline=False)
    def commit(self, roster: Roster) -> None:
        """Make the move that `change` has just costed and not rejected."""
        self._commit_row(roster, self.first)
        if self.second.changed:
            self._commit_row(roster, self.second)
        self.cover.commit(roster)
        roster.partner_penalty = self.partner_penalty
        roster.cost += self.total_change

    @compiled(inline=True)
    def attempt(self, roster: Roster, limit: int) -> bool:
        """Make the move if it adds at most `limit` to the cost."""
        if self.change(roster, limit) == REJECTED:
            return False
        self.commit(roster)
        return True

    @compiled(inline=True)
    def own_change(self, roster: Roster, draft: Draft) -> int:
        """Return a nurse's part of the change that was just costed."""
        return draft.penalty() - roster.penalty_of(draft.nurse) if draft.changed else 0

    def refresh(self, roster: Roster) -> None:
        """Cost a roster from its cells alone."""
        rules, draft = self.rules, self.first
        roster.cost = rules.cover.recount(roster)
        for nurse in range(rules.nurses):
            draft.nurse, draft.changed, draft.changed_members = nurse, block(0, rules.days), -1
            for mask in range(len(draft.masks)):
                draft.masks[mask] = 0
            for day in range(rules.days):
                _toggle(draft.masks, roster.cells[nurse, day], day)
            self._rest(draft, NO_LIMIT)
            if not self._touches_weekend(draft):
                # The history alone may break a rule, though no day of the roster can change that.
                weekends = rules.weekends.penalty(nurse, draft.masks, NO_LIMIT, self.matches)
                draft.penalties[WEEKENDS] = weekends
            for mask in range(len(draft.masks)):
                roster.masks[nurse, mask] = draft.masks[mask]
            draft.penalties[CELLS] = rules.cells.penalty(roster, nurse)
            draft.penalties[TOTALS] = rules.totals.recount(roster, nurse)
            for subject in range(SUBJECTS):
                roster.penalties[nurse, subject] = draft.penalties[subject]
            roster.cost += draft.penalty()
        draft.changed = self.second.changed = 0
        roster.partner_penalty = rules.partners.penalty(roster, draft, self.second)
        roster.cost += roster.partner_penalty

    @compiled(inline=True)
    def _cells(self, roster: Roster, draft: Draft) -> int:
        """Return the change in the cells' penalty, less those that may yet vanish."""
        if not draft.changed:
            return 0
        old = roster.penalties[draft.nurse]
        change = self.rules.cells.change(roster, draft)
        draft.penalties[CELLS], draft.penalties[WEEKENDS] = old[CELLS] + change, old[WEEKENDS]
        return change - old[TOTALS] - old[SERIES] - old[WEEKENDS] * self._touches_weekend(draft)

    @compiled(inline=True)
    def _cover(self, roster: Roster, days: int) -> int:
        self.cover.clear()
        self.cover_change = 0
        if days:
            self.cover_change = self.cover.add(roster, self.first)
            self.cover_change += self.cover.add(roster, self.second)
        return self.cover_change

    @compiled(inline=True)
    def _touches_weekend(self, draft: Draft) -> bool:
        return draft.changed & self.rules.weekends.days_read[draft.nurse] != 0

    @compiled(inline=True)
    def _totals(self, roster: Roster, draft: Draft) -> int:
        """Draft the members' masks, and return the new penalty of the sums."""
        for mask in range(len(draft.masks)):
            draft.masks[mask] = roster.masks[draft.nurse, mask]
        days, members = draft.changed, 0
        while days:
            day = trailing_zeros(days)
            days &= days - 1
            differing = roster.cells[draft.nurse, day] ^ draft.cells[day]
            _toggle(draft.masks, differing, day)
            members |= differing
        draft.changed_members = members
        draft.penalties[TOTALS] = self.rules.totals.penalty(roster, draft)
        return draft.penalties[TOTALS]

    @compiled(inline=False)
    def _rest(self, draft: Draft, room: int) -> int:
        """Return the new penalty of the subjects that are left, or a part that is above `room`."""
        rules, nurse, masks = self.rules, draft.nurse, draft.masks
        rules.groups.derive(masks, draft.changed_members)
        weekends = 0
        if self._touches_weekend(draft):
            weekends = rules.weekends.penalty(nurse, masks, room, self.matches)
            draft.penalties[WEEKENDS] = weekends
            room -= weekends
            if room < 0:
                return weekends
        series = rules.runs.penalty(nurse, masks, room)
        if series <= room:
            series += rules.patterns.penalty(nurse, masks, room - series, self.matches)
        if series <= room:
            series += rules.ratios.penalty(nurse, masks) + rules.pattern_groups.penalty(
                nurse, masks
            )
        draft.penalties[SERIES] = series
        return weekends + series

    def _commit_row(self, roster: Roster, draft: Draft) -> None:
        nurse, days = draft.nurse, draft.changed
        while days:
            day = trailing_zeros(days)
            days &= days - 1
            roster.cells[nurse, day] = draft.cells[day]
        for mask in range(len(draft.masks)):
            if roster.masks[nurse, mask] != draft.masks[mask]:
                roster.masks[nurse, mask] = draft.masks[mask]
        for subject in range(SUBJECTS):
            roster.penalties[nurse, subject] = draft.penalties[subject]
        self.rules.totals.commit(roster, draft)


@compiled(inline=True)
def _toggle(masks: np.ndarray, members: int, day: int) -> None:
    while members:
        masks[trailing_zeros(members)] ^= 1 << day
        members &= members - 1
