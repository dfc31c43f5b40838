"""A search for feasibility by constraint weighting, after the breakout method (Morris 1993)."""

from domains.school_timetabling.state.pieces import HARD, State
from domains.school_timetabling.workspace import BASE_WEIGHT, MOST_COUNTED_PIECES, Workspace
from hyflex import Rng, compiled
from hyflex.kit import geometric, tolerated_rise

_LEAST_EFFORT_PER_PIECE, _MOST_EFFORT_PER_PIECE = 4000, 40_000
_MOVES_PER_ROUND = 32
_AIMED_SHARE = 0.5
# The chance that a move aimed at a subject adds 1 to its weight.
_GROWTH = 0.15
_ROUNDS_PER_DECAY, _DECAY = 64, 0.9
# Weights differ a little everywhere, so without some slack there would be no sideways moves.
_TEMPERATURE = 0.06 * BASE_WEIGHT


def repair_infeasibility(self: Workspace, state: State, rng: Rng) -> None:
    """Repair hard violations for a while, with growing weights on those that persist."""
    self.meter.start()
    reduce_infeasibility(self, state, repair_effort(self, self.depth_of_search), rng)
    self.meter.report(self)


@compiled
def repair_effort(self: Workspace, depth: float) -> int:
    """Return how long a repair must be, to let the weights grow."""
    per_piece = geometric(depth, _LEAST_EFFORT_PER_PIECE, _MOST_EFFORT_PER_PIECE)
    return int(min(self.pieces.count, MOST_COUNTED_PIECES) * per_piece)


@compiled(inline=False)
def reduce_infeasibility(self: Workspace, state: State, effort: int, rng: Rng) -> None:
    """Leave the least infeasible timetable met. Soft costs are looked at only at the end."""
    if state.totals[HARD] == 0:
        return
    self.checkpoint.save()
    first = least = state.totals[HARD]
    end, rounds = self.meter.count + effort, 0
    while state.totals[HARD] and self.meter.count < end and not self.meter.is_late(self):
        self.moves.defects.collect(state, HARD)
        for _ in range(_MOVES_PER_ROUND):
            _try_move(self, state, rng)
            if state.totals[HARD] < least:
                least = state.totals[HARD]
                self.checkpoint.save()
        rounds += 1
        if rounds % _ROUNDS_PER_DECAY == 0:
            for subject in range(len(self.weights)):
                gained = self.weights[subject] - BASE_WEIGHT
                self.weights[subject] = BASE_WEIGHT + int(gained * _DECAY)
    self.checkpoint.roll_back()
    if least < first:
        self.ledger.recost(state)


@compiled
def _try_move(self: Workspace, state: State, rng: Rng) -> None:
    subject = self.moves.defects.draw(rng)
    self.editor.begin()
    if state.costs[HARD, subject] and rng.random() < _AIMED_SHARE:
        moved = self.moves.repair(state, subject, True, rng)
        self.weights[subject] += rng.random() < _GROWTH
    else:
        piece = self.blocks.random_piece(state, rng)
        moved = self.moves.disturb(state, piece, rng.random() < 0.5, rng)
    slack = int(tolerated_rise(_TEMPERATURE, rng))
    if moved and self.ledger.weighted_change(state, HARD, slack, self.weights) <= slack:
        self.ledger.settle(state, HARD)
    else:
        self.editor.cancel(state)
