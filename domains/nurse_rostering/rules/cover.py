"""The cover: for each day and post, a supply of shifts that should lie within bounds."""

import numpy as np

from domains.nurse_rostering.instance import COVER_RULES, Ward
from domains.nurse_rostering.rules.tables import bits
from domains.nurse_rostering.solution import Draft, Roster
from hyflex import Compiled, Constant, compiled
from hyflex.arrays import trailing_zeros

_UNBOUNDED = 2**30
# `trailing_zeros` of a word without members.
_NO_MEMBER = 64


class CoverRules(Constant):
    """A line is a post on a day, numbered `day * posts + post`."""

    def __init__(self, ward: Ward) -> None:
        posts = {post: index for index, post in enumerate({b.post: 0 for b in ward.cover})}
        self.posts = len(posts)
        self.weights = tuple(ward.weights[name] for name in COVER_RULES)
        bounds = np.full((ward.days + 1, self.posts, 4), (0, 0, _UNBOUNDED, _UNBOUNDED), np.int32)
        for bound in ward.cover:
            bounds[bound.day, posts[bound.post], COVER_RULES.index(bound.name)] = bound.limit
        self.bounds = bounds.reshape(-1, 4)
        self.posts_of = np.array(
            [bits(posts[post] for post in posts if post.admits(nurse)) for nurse in ward.nurses],
            np.int64,
        )
        # The posts that each member supplies on its own day, and on the next.
        self.feeds = np.zeros((2, _NO_MEMBER + 1), np.int64)
        for post, index in posts.items():
            for later, shifts in enumerate((post.shifts, post.shifts_of_day_before)):
                self.feeds[later, [shift.number for shift in shifts]] |= 1 << index
        self.reach = 2 if self.feeds[1].any() else 1

    @compiled(inline=True)
    def penalty(self, line: int, supply: int) -> int:
        bounds, weights = self.bounds[line], self.weights
        under = weights[0] * max(bounds[0] - supply, 0) + weights[1] * max(bounds[1] - supply, 0)
        over = weights[2] * max(supply - bounds[2], 0) + weights[3] * max(supply - bounds[3], 0)
        return under + over

    @compiled(inline=True)
    def rise(self, line: int, supply: int) -> int:
        """Return what one more shift adds to a line's penalty."""
        bounds, weights = self.bounds[line], self.weights
        under = weights[0] * (supply < bounds[0]) + weights[1] * (supply < bounds[1])
        return weights[2] * (supply >= bounds[2]) + weights[3] * (supply >= bounds[3]) - under

    def recount(self, roster: Roster) -> int:
        """Set the supplies and the days' penalties from scratch, and return their sum."""
        for line in range(len(roster.supply)):
            roster.supply[line] = 0
        for nurse in range(len(roster.cells)):
            for day in range(roster.cells.shape[1] - 1):
                self._supply(roster, nurse, day)
        total = 0
        for day in range(len(roster.cover_penalties)):
            penalty = 0
            for line in range(day * self.posts, (day + 1) * self.posts):
                penalty += self.penalty(line, roster.supply[line])
            roster.cover_penalties[day] = penalty
            total += penalty
        return total

    @compiled(inline=True)
    def _supply(self, roster: Roster, nurse: int, day: int) -> None:
        cell = roster.cells[nurse, day]
        while cell:
            for later in range(self.reach):
                posts = self.feeds[later, trailing_zeros(cell)] & self.posts_of[nurse]
                while posts:
                    roster.supply[(day + later) * self.posts + trailing_zeros(posts)] += 1
                    posts &= posts - 1
            cell &= cell - 1

    @compiled(inline=True)
    def penalty_near(self, roster: Roster, days: int) -> int:
        """Return the penalty of the days whose cover a change on `days` can affect."""
        days |= days << self.reach - 1
        penalty = 0
        while days:
            penalty += roster.cover_penalties[trailing_zeros(days)]
            days &= days - 1
        return penalty


class CoverDraft(Compiled):
    """The changes of supply that a move would make, as a list of single steps."""

    def __init__(self, rules: CoverRules, days: int) -> None:
        self.rules = rules
        self.pending = np.zeros(len(rules.bounds), np.int32)
        most_steps = 2 * days * sum(int(posts).bit_count() for posts in rules.feeds.flat)
        self.lines = np.zeros(most_steps, np.int64)
        self.changes = np.zeros(most_steps, np.int64)
        self.steps = 0

    @compiled(inline=True)
    def clear(self) -> None:
        for step in range(self.steps):
            self.pending[self.lines[step]] = 0
        self.steps = 0

    def add(self, roster: Roster, draft: Draft) -> int:
        """Add a row's changes, and return what they add to the penalty."""
        rules, days, change = self.rules, draft.changed, 0
        while days:
            day = trailing_zeros(days)
            days &= days - 1
            old, new = roster.cells[draft.nurse, day], draft.cells[day]
            removed, added = old & ~new, new & ~old
            while removed | added:
                for later in range(rules.reach):
                    lost = rules.feeds[later, trailing_zeros(removed)] & draft.posts
                    gained = rules.feeds[later, trailing_zeros(added)] & draft.posts
                    change += self._step(roster, (day + later) * rules.posts, lost, gained)
                removed, added = removed & (removed - 1), added & (added - 1)
        return change

    @compiled(inline=True)
    def _step(self, roster: Roster, first_line: int, lost: int, gained: int) -> int:
        posts, steps, total = lost ^ gained, self.steps, 0
        while posts:
            post = trailing_zeros(posts)
            posts &= posts - 1
            line, is_lost = first_line + post, lost >> post & 1
            supply, direction = roster.supply[line] + self.pending[line], 1 - 2 * is_lost
            change = direction * self.rules.rise(line, supply - is_lost)
            self.pending[line] += direction
            self.lines[steps], self.changes[steps] = line, change
            steps, total = steps + 1, total + change
        self.steps = steps
        return total

    @compiled(inline=True)
    def commit(self, roster: Roster) -> None:
        for step in range(self.steps):
            line = self.lines[step]
            roster.supply[line] += self.pending[line]
            self.pending[line] = 0
            if self.changes[step]:
                roster.cover_penalties[line // self.rules.posts] += self.changes[step]
        self.steps = 0
