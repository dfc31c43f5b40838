"""A search for feasibility by constraint weighting, after the breakout method (Morris 1993)."""

import math

from domains.school_timetabling.heuristics.effort import report_work, start_work
from domains.school_timetabling.state.pieces import HARD, State
from domains.school_timetabling.workspace import BASE_WEIGHT, Workspace
from hyflex import Rng, compiled
from hyflex.kit import geometric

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
    start_work(self)
    per_piece = geometric(self.depth_of_search, _LEAST_EFFORT_PER_PIECE, _MOST_EFFORT_PER_PIECE)
    reduce_infeasibility(self, state, int(self.pieces.count * per_piece), rng)
    report_work(self)


@compiled
def reduce_infeasibility(self: Workspace, state: State, effort: int, rng: Rng) -> None:
    """Leave the least infeasible timetable met. Soft costs are looked at only at the end."""
    if state.totals[HARD] == 0:
        return
    ledger, best = self.ledger, self.checkpoint
    best.save(state)
    end, rounds = ledger.effort + effort, 0
    while state.totals[HARD] and ledger.effort < end and not self.out_of_time():
        self.moves.defects.collect(state, HARD)
        for _ in range(_MOVES_PER_ROUND):
            _try_move(self, state, rng)
            if state.totals[HARD] < best.hard:
                best.save(state)
        rounds += 1
        if rounds % _ROUNDS_PER_DECAY == 0:
            for subject in range(len(self.weights)):
                gained = self.weights[subject] - BASE_WEIGHT
                self.weights[subject] = BASE_WEIGHT + int(gained * _DECAY)
    ledger.recost(state)
    best.restore_if_better(state)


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
    slack = int(-_TEMPERATURE * math.log(1 - rng.random()))
    if moved and self.ledger.weighted_change(state, HARD, slack, self.weights) <= slack:
        self.ledger.settle(state, HARD)
    else:
        self.editor.cancel(state)
