"""Building a timetable, and rebuilding a part of one."""

from domains.school_timetabling.heuristics.weighting import reduce_infeasibility
from domains.school_timetabling.instance import NONE
from domains.school_timetabling.state.ledger import NO_LIMIT
from domains.school_timetabling.state.masks import round_robin
from domains.school_timetabling.state.pieces import HARD, SOFT, State
from domains.school_timetabling.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.arrays import sort_by_key
from hyflex.kit import geometric

_REPAIR_EFFORT_PER_PIECE, _MOST_REPAIR_EFFORT = 2000, 4_000_000
# After this much effort, a large school's remaining blocks take any start that is free of clashes.
_MOST_PLACING_EFFORT = 4_000_000


def construct(self: Workspace, state: State, rng: Rng) -> None:
    """Split the events, place the hardest blocks first, fill the slots, and repair briefly."""
    self.meter.start(_MOST_PLACING_EFFORT)
    plan, pieces = self.blocks.plan, self.pieces
    for piece in range(pieces.count):
        state.start[piece] = plan.first_start[piece]
        state.duration[piece] = plan.first_duration[piece]
        self.order[piece] = piece
        self.keys[piece] = -plan.difficulty[piece] * (1 + rng.random() / 2)
    self.editor.refresh(state)
    sort_by_key(self.order, self.keys)
    for piece in range(pieces.count):
        if state.start[piece] != NONE:
            self.editor.begin()
            self.seating.mend(state, piece, rng)
            self.editor.keep(state)
    for place in range(pieces.count):
        _insert(self, state, self.order[place], rng)
    for place in range(pieces.count):
        for seat in pieces.seats(self.order[place]):
            if state.holder[seat] == NONE and self.seating.is_troubled(state, seat):
                _fill(self, state, seat, rng)
    effort = min(_REPAIR_EFFORT_PER_PIECE * pieces.count, _MOST_REPAIR_EFFORT)
    reduce_infeasibility(self, state, effort, rng)
    self.meter.report(self)


def reinsert_lessons(self: Workspace, state: State, rng: Rng) -> None:
    """Lift 2 to 20 blocks that a defect involves, and put each back at its cheapest time."""
    self.meter.start()
    blocks, defects = self.blocks, self.moves.defects
    defects.collect_either(state, rng)
    if defects.count == 0:
        self.meter.report(self)
        return
    subject = defects.draw(rng)
    blocks.clear()
    for _ in range(int(geometric(self.intensity_of_mutation, 2, 20))):
        piece = defects.culprit(state, subject, rng)
        if piece != NONE and not blocks.holds(piece):
            blocks.add(state, piece)
    lifted = blocks.size()
    self.editor.begin()
    for place in range(lifted):
        self.order[place] = blocks.members[place]
        self.editor.move(state, blocks.members[place], NONE)
    self.editor.keep(state)
    for place in range(lifted):
        _insert(self, state, self.order[place], rng)
    self.meter.report(self)


@compiled
def _insert(self: Workspace, state: State, piece: int, rng: Rng) -> None:
    """If a piece has no start, give its block the cheapest one."""
    self.blocks.clear()
    if state.duration[piece] and state.start[piece] == NONE and self.blocks.add(state, piece):
        _try_start(self, state, _cheapest_start(self, state, piece, rng), rng)
        self.editor.keep(state)


@compiled
def _cheapest_start(self: Workspace, state: State, piece: int, rng: Rng) -> int:
    """Starts with a clash are priced only if there is no other."""
    blocks, duration = self.blocks, state.duration[piece]
    starts, row = blocks.plan.starts, blocks.plan.row(piece, duration)
    best = blocks.free_start(state, 0, rng)
    if self.meter.is_spent(self) or starts.size(row) == 0:
        return best
    has_free, offset = best != NONE, rng.integers(starts.size(row))
    least_hard = least_soft = NO_LIMIT
    for index in range(starts.size(row)):
        start = round_robin(starts, row, offset + index)
        if has_free and not blocks.is_free(start, duration):
            continue
        _try_start(self, state, start, rng)
        hard = self.ledger.change(state, HARD, least_hard)
        if hard <= least_hard:
            soft = self.ledger.change(state, SOFT, NO_LIMIT)
            if hard < least_hard or soft < least_soft:
                best, least_hard, least_soft = start, hard, soft
        self.editor.cancel(state)
    return best


@compiled
def _try_start(self: Workspace, state: State, start: int, rng: Rng) -> None:
    self.editor.begin()
    self.blocks.move(state, 0, start)
    # In a hurry, the seats are left for `_fill`, which looks for no augmenting paths.
    for place in range(0) if self.meter.is_spent(self) else self.blocks.places(0):
        self.seating.mend(state, self.blocks.members[place], rng)


@compiled
def _fill(self: Workspace, state: State, seat: int, rng: Rng) -> None:
    """Give an empty seat, with those tied to it, a holder that is free for all of them."""
    self.editor.begin()
    holder = self.seating.free_holder(state, seat, True, rng)
    if holder != NONE:
        self.seating.give(state, seat, holder, True)
    self.editor.keep(state)
