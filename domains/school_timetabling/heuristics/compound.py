"""Single compound moves as heuristics of their own."""

from domains.school_timetabling.instance import NONE
from domains.school_timetabling.state.pieces import HARD, State
from domains.school_timetabling.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.kit import geometric, mutation_count

_TRIES = 100
_MOST_BLOCKS = 100


def kempe_chain(self: Workspace, state: State, rng: Rng) -> None:
    """Exchange the lessons of two times along 1 to 5 Kempe chains that add no infeasibility."""
    _move_blocks(self, state, True, rng)


def move_linked(self: Workspace, state: State, rng: Rng) -> None:
    """Move 1 to 5 lessons with their linked events, and send those in the way to free times."""
    _move_blocks(self, state, False, rng)


@compiled
def _move_blocks(self: Workspace, state: State, is_kempe: bool, rng: Rng) -> None:
    self.meter.start()
    for _ in range(mutation_count(self.intensity_of_mutation)):
        for _ in range(_TRIES):
            self.editor.begin()
            if _move_block(self, state, is_kempe, rng) and self.ledger.change(state, HARD, 0) <= 0:
                self.editor.keep(state)
                break
            self.editor.cancel(state)
    self.meter.report(self)


@compiled
def _move_block(self: Workspace, state: State, is_kempe: bool, rng: Rng) -> bool:
    piece = self.blocks.random_piece(state, rng)
    target = NONE if piece == NONE else self.moves.random_start(state, piece, rng)
    if target == NONE:
        return False
    self.moves.chains.prepare(_MOST_BLOCKS, False)
    if is_kempe and state.start[piece] != NONE:
        return self.moves.swap_into(state, piece, target, rng)
    return target != state.start[piece] and self.moves.chains.displace(state, piece, target, rng)


def repair_resources(self: Workspace, state: State, rng: Rng) -> None:
    """Look at 50 to 2000 slots, and find new holders where that does not raise the cost.

    Augmenting paths and exchanges serve the slots that are empty, clash or cost something.
    """
    self.meter.start()
    seats, seating = len(state.holder), self.seating
    offset = rng.integers(max(1, seats))
    for index in range(min(seats, int(geometric(self.depth_of_search, 50, 2000)))):
        seat = (offset + index) % seats
        if self.meter.is_late(self):
            break
        is_judged = seating.plan.has_soft_costs[self.pieces.slot_of[seat]]
        is_used = state.duration[self.pieces.piece_of[seat]] > 0
        if is_used and (is_judged or seating.is_troubled(state, seat)):
            self.editor.begin()
            if self.moves.reseat(state, seat, rng) and self.ledger.is_no_worse(state, 0):
                self.editor.keep(state)
            else:
                self.editor.cancel(state)
    self.meter.report(self)
