"""One random compound move at a time, for the heuristics that try many."""

from domains.school_timetabling.instance import NONE
from domains.school_timetabling.moves.chains import Chains
from domains.school_timetabling.moves.defects import Defects
from domains.school_timetabling.state.pieces import State
from domains.school_timetabling.state.rules import Family
from hyflex import Compiled, Rng, compiled

# The effort that choosing a move counts for.
_OVERHEAD = 4
_MOST_BLOCKS = 32
# The shares of moves in time that take a start away, that may split lessons, and that make room
# for one resource only.
_UNASSIGN_SHARE, _CUT_SHARE, _ONE_RESOURCE_SHARE = 0.02, 0.3, 0.3
# The shares of targets near the old start, and beside another lesson of the event.
_NEAR_SHARE, _BESIDE_SHARE = 0.1, 0.1


class Neighbourhood(Compiled):
    """Each method returns whether it made a move. Either way the caller keeps or cancels it.

    With `may_clash`, the moves include those that trade one hard violation for another.
    """

    def __init__(self, chains: Chains) -> None:
        self.chains = chains
        self.blocks = chains.blocks
        self.seating = chains.seating
        self.pieces = chains.pieces
        self.plan = chains.plan
        self.defects = Defects(self.blocks, self.seating)
        self.has_long_lessons = bool((self.plan.longest > 1).any())

    def repair(self, state: State, subject: int, may_clash: bool, rng: Rng) -> bool:
        """Make a move that might lower a subject's cost."""
        rules = self.defects.rules
        family = rules.family[subject]
        if family == Family.SLOTS and rules.members.size(subject) and rng.random() < 0.6:
            return self.reseat(state, self.defects.culprit_seat(state, subject, rng), rng)
        piece = self.defects.culprit(state, subject, rng)
        if piece != NONE and family == Family.RESOURCE:
            seat = self.seating.seat_held(state, piece, subject)
            if seat != NONE and rng.random() < 0.4:
                return self.reseat(state, seat, rng)
        if piece != NONE and family == Family.SHAPE and rng.random() < 0.3:
            return self.reshape(state, piece, rng)
        return self.disturb(state, piece, may_clash, rng)

    def disturb(self, state: State, piece: int, may_clash: bool, rng: Rng) -> bool:
        """Make any move of a piece, which may be NONE."""
        self.blocks.editor.ledger.meter.add(_OVERHEAD)
        if piece == NONE:
            return False
        first, end = self.pieces.first_seat[piece], self.pieces.first_seat[piece + 1]
        if first < end:
            seat = rng.integers(first, end)
            matters = self.seating.plan.has_soft_costs[self.pieces.slot_of[seat]]
            if rng.random() < (0.3 if matters or self.seating.is_tied(seat) else 0.02):
                return self.reseat(state, seat, rng)
        if self.plan.is_pinned[self.pieces.event_of[piece]]:
            return False
        return self._retime(state, piece, may_clash, rng)

    @compiled(inline=True)
    def _retime(self, state: State, piece: int, may_clash: bool, rng: Rng) -> bool:
        chains, event = self.chains, self.pieces.event_of[piece]
        # Links that are soft, or broken, call for a move without the linked events now and then.
        chains.prepare(_MOST_BLOCKS, may_clash, rng.random() < 0.95)
        if may_clash and state.start[piece] != NONE and rng.random() < _UNASSIGN_SHARE:
            return self._unassign(state, piece, rng)
        shortest, duration = self.plan.shortest[event], state.duration[piece]
        chains.cuts = self.has_long_lessons and rng.random() < _CUT_SHARE
        if chains.cuts and duration >= 2 * shortest:
            tail = self.blocks.split_block(
                state, piece, rng.integers(shortest, duration - shortest + 1)
            )
            piece = tail if rng.random() < 0.5 else piece
        target = self._target(state, piece, rng)
        if target == NONE:
            return False
        if state.start[piece] == NONE or rng.random() < (0.6 if may_clash else 0.1):
            return chains.displace(state, piece, target, rng)
        if may_clash and self.pieces.fixed.size(event) and rng.random() < _ONE_RESOURCE_SHARE:
            chains.along = self.pieces.fixed.draw(event, rng)
        return self.swap_into(state, piece, target, rng)

    def swap_into(self, state: State, piece: int, target: int, rng: Rng) -> bool:
        """Move an assigned piece to a start by the prepared Kempe chain."""
        forward, duration = target - state.start[piece], state.duration[piece]
        for other in self.pieces.of_event(self.pieces.event_of[piece]):
            # Changing places with itself, or with its twin, would change nothing.
            if state.start[other] == target and state.duration[other] == duration:
                return False
        backward = -forward
        if abs(forward) < duration or (abs(forward) <= 3 and rng.random() < 0.5):
            # Changing places with a neighbour of another length.
            backward, self.chains.cuts = -duration if forward > 0 else duration, False
        return self.chains.kempe(state, piece, forward, backward, rng)

    @compiled(inline=True)
    def _target(self, state: State, piece: int, rng: Rng) -> int:
        """Return an allowed start: any, a near one, or one beside a piece of the same event."""
        duration, event, chance = state.duration[piece], self.pieces.event_of[piece], rng.random()
        target = NONE
        if chance < _NEAR_SHARE:
            target = state.start[piece] + rng.integers(-3, 4)
        elif chance < _NEAR_SHARE + _BESIDE_SHARE and duration < self.plan.longest[event]:
            other = self.blocks.sibling(state, event, rng)
            if other != piece:
                target = state.start[other] + (
                    state.duration[other] if rng.integers(2) else -duration
                )
        if target != state.start[piece] and self.plan.allows(piece, target, duration):
            return target
        return self.random_start(state, piece, rng)

    @compiled(inline=True)
    def random_start(self, state: State, piece: int, rng: Rng) -> int:
        """Return an allowed start, or NONE for a piece that is longer than the week."""
        row = self.plan.row(piece, state.duration[piece])
        return self.plan.starts.draw(row, rng) if self.plan.starts.size(row) else NONE

    def _unassign(self, state: State, piece: int, rng: Rng) -> bool:
        if not self.blocks.add(state, piece):
            return False
        self.blocks.move(state, 0, NONE)
        return True

    def reseat(self, state: State, seat: int, rng: Rng) -> bool:
        """Give a seat, which may be NONE, another holder."""
        self.blocks.editor.ledger.meter.add(_OVERHEAD)
        if seat == NONE:
            return False
        seating, slot, chance = self.seating, self.pieces.slot_of[seat], rng.random()
        is_tied = seating.is_tied(seat)
        if not is_tied and chance < 0.5 and seating.augment(state, seat, rng):
            return True
        with_ties, resource = rng.random() < 0.8, NONE
        if is_tied and chance < 0.1:
            resource = state.holder[seating.plan.tied_seats.draw(slot, rng)]
            resource = resource if resource != NONE and seating.suits(resource, seat) else NONE
        elif chance < 0.95 and seating.plan.candidates.size(slot):
            resource = seating.plan.candidates.draw(slot, rng)
        if resource == state.holder[seat] and not is_tied:
            return False
        seating.exchange(state, seat, resource, with_ties, rng)
        return True

    def reshape(self, state: State, piece: int, rng: Rng) -> bool:
        """Split a block, or move it beside another of its event and merge the two."""
        blocks, event, duration = self.blocks, self.pieces.event_of[piece], state.duration[piece]
        blocks.editor.ledger.meter.add(_OVERHEAD)
        if self.plan.is_pinned[event]:
            return False
        blocks.clear()
        if duration > 1 and rng.random() < 0.5:
            blocks.split_block(state, piece, rng.integers(1, duration))
            return True
        other = blocks.sibling(state, event, rng)
        target = state.start[other] + (state.duration[other] if rng.integers(2) else -duration)
        fits = state.start[other] != NONE and 0 <= target <= self.pieces.times - duration
        if other == piece or not fits or not blocks.add(state, piece):
            return False
        blocks.move(state, 0, target)
        total = duration + state.duration[other]
        for place in blocks.places(0):
            blocks.merge(state, blocks.members[place], total)
            self.seating.mend(state, blocks.members[place], rng)
        return True
