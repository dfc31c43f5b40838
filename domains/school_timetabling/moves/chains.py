"""Moves in time that make room for themselves: Kempe chains, and displacement."""

import numpy as np

from domains.school_timetabling.instance import NONE
from domains.school_timetabling.moves.blocks import Blocks
from domains.school_timetabling.moves.seating import Seating
from domains.school_timetabling.state.pieces import State
from hyflex import Compiled, Rng, compiled

EVERY_RESOURCE = -1
_MOST_DISPLACED = 3


class Chains(Compiled):
    """Set the style with `prepare`, and then call `kempe` or `displace`.

    Each returns whether it made its move. If not, some edits may be left to cancel.
    """

    def __init__(self, blocks: Blocks, seating: Seating) -> None:
        self.blocks = blocks
        self.seating = seating
        self.pieces = blocks.pieces
        self.plan = blocks.plan
        self.goes_forward = np.zeros(self.pieces.count, bool)
        self.origin = self.forward = self.backward = self.length = self.most_blocks = 0
        self.along = EVERY_RESOURCE
        self.may_clash = self.cuts = False

    @compiled(inline=True)
    def prepare(self, most_blocks: int, may_clash: bool, follows_links: bool = True) -> None:
        """Start a chain. With `may_clash`, it leaves behind what it cannot take along."""
        self.blocks.clear(follows_links)
        self.most_blocks, self.may_clash = most_blocks, may_clash
        self.along, self.cuts = EVERY_RESOURCE, False

    def kempe(self, state: State, piece: int, forward: int, backward: int, rng: Rng) -> bool:
        """Shift a block `forward`, those in its way `backward`, those in theirs forward, and so on.

        Only the resource `along`, if one is set, puts blocks in each other's way. With `cuts`,
        a block that sticks out of the exchanged times is split first.
        """
        blocks = self.blocks
        self.origin, self.length = state.start[piece], state.duration[piece]
        self.forward, self.backward = forward, backward
        if not self._draw(state, piece, True):
            return False
        block = 0
        while block < blocks.count:
            for place in blocks.places(block):
                if not self._clear_way(state, blocks.members[place], self.goes_forward[block]):
                    return False
            block += 1
        for block in range(blocks.count):
            shift = forward if self.goes_forward[block] else backward
            blocks.move(state, block, state.start[blocks.leader(block)] + shift)
        self._tidy(state, rng)
        return True

    def displace(self, state: State, piece: int, start: int, rng: Rng) -> bool:
        """Move a block, and send those in its way to free times. With `may_clash`, or to none."""
        blocks = self.blocks
        if not blocks.add(state, piece):
            return False
        for place in blocks.places(0):
            if not self._evict(state, blocks.members[place], start):
                return False
        for block in range(1, blocks.count):
            blocks.move(state, block, NONE)
        blocks.move(state, 0, start)
        for block in range(1, blocks.count):
            refuge = blocks.free_start(state, block, rng)
            if refuge != NONE:
                blocks.move(state, block, refuge)
            elif not self.may_clash:
                return False
        self._tidy(state, rng)
        return True

    @compiled(inline=True)
    def _evict(self, state: State, piece: int, start: int) -> bool:
        blocks, fixed = self.blocks, self.pieces.fixed
        for place in fixed.places(self.pieces.event_of[piece]):
            if not self.seating.plan.avoids_clashes[fixed.at(place)]:
                continue
            for time in range(start, start + state.duration[piece]):
                other = state.occupant(fixed.at(place), time)
                if other == NONE or blocks.holds(other):
                    continue
                if blocks.count > _MOST_DISPLACED or not blocks.add(state, other):
                    return False
        return True

    @compiled(inline=True)
    def _clear_way(self, state: State, piece: int, goes_forward: bool) -> bool:
        """Draw in the pieces that need the same resources where this one is going."""
        if self.along != EVERY_RESOURCE:
            return self._draw_occupants(state, piece, goes_forward, self.along)
        fixed = self.pieces.fixed
        for place in fixed.places(self.pieces.event_of[np.uint64(piece)]):
            if not self._draw_occupants(state, piece, goes_forward, fixed.at(place)):
                return False
        for seat in self.pieces.seats(piece):
            holder = state.holder[seat]
            has_choice = self.seating.plan.candidates.size(self.pieces.slot_of[seat]) > 1
            # Other seats are left to an augmenting path.
            is_bound = holder != NONE and (self.seating.is_tied(seat) or not has_choice)
            if is_bound and not self._draw_occupants(state, piece, goes_forward, holder):
                return False
        return True

    @compiled(inline=True)
    def _draw_occupants(self, state: State, piece: int, goes_forward: bool, resource: int) -> bool:
        if not self.seating.plan.avoids_clashes[np.uint64(resource)]:
            return True
        target = state.start[np.uint64(piece)] + (self.forward if goes_forward else self.backward)
        for time in range(target, target + state.duration[np.uint64(piece)]):
            other = state.occupant(resource, time)
            if other == NONE or self.blocks.holds(other):
                continue
            if self.cuts:
                other = self._cut(state, other, self.origin + (self.forward if goes_forward else 0))
            if not self._draw(state, other, not goes_forward) and not self.may_clash:
                return False
        return True

    @compiled(inline=False)
    def _draw(self, state: State, piece: int, goes_forward: bool) -> bool:
        block = self.blocks.count
        target = state.start[np.uint64(piece)] + (self.forward if goes_forward else self.backward)
        if block == self.most_blocks or not self.plan.allows(piece, target, state.duration[piece]):
            return False
        self.goes_forward[np.uint64(block)] = goes_forward
        return self.blocks.add(state, piece)

    @compiled(inline=False)
    def _cut(self, state: State, piece: int, begin: int) -> int:
        """Return the part of a piece within the window at `begin`, if its event can be split."""
        event, start = self.pieces.event_of[piece], state.start[piece]
        head = max(0, begin - start)
        kept = min(state.duration[piece], begin + self.length - start) - head
        if kept < self.plan.shortest[event] or self.plan.is_pinned[event]:
            return piece
        if head:
            piece = self.blocks.split_block(state, piece, head)
        if kept < state.duration[piece]:
            self.blocks.split_block(state, piece, kept)
        return piece

    @compiled(inline=False)
    def _tidy(self, state: State, rng: Rng) -> None:
        """Mostly join moved pieces to their neighbours, and always mend their seats."""
        blocks, merges = self.blocks, rng.random() < 0.8
        for place in range(blocks.size()):
            piece = blocks.members[place]
            longest = self.plan.longest[np.uint64(self.pieces.event_of[np.uint64(piece)])]
            if merges and state.duration[np.uint64(piece)] < longest:
                blocks.merge(state, piece, longest)
            self.seating.mend(state, piece, rng)
