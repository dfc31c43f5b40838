"""A bounded pass of simulated annealing on the objective. It never adds infeasibility."""

import math

from domains.school_timetabling.heuristics.effort import report_work, start_work
from domains.school_timetabling.state.editor import is_better
from domains.school_timetabling.state.pieces import SOFT, State
from domains.school_timetabling.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.kit import geometric

_LEAST_EFFORT_PER_PIECE, _MOST_EFFORT_PER_PIECE = 1000, 10_000
_MOVES_PER_ROUND = 128
_AIMED_SHARE = 0.5


def anneal(self: Workspace, state: State, rng: Rng) -> None:
    """Anneal with Kempe chains and the like, at a temperature that falls as the run goes on.

    The second half of a pass cools right down, so that the result compares fairly with the local
    optima of other heuristics. The best timetable of that half is the result.
    """
    start_work(self)
    ledger, best, temperatures = self.ledger, self.checkpoint, self.temperatures
    per_piece = geometric(self.depth_of_search, _LEAST_EFFORT_PER_PIECE, _MOST_EFFORT_PER_PIECE)
    half = self.pieces.count * per_piece / 2
    hot = geometric(self.progress(), temperatures.first, temperatures.last)
    while ledger.effort < half and state.totals[SOFT] and not self.out_of_time():
        _anneal_round(self, state, hot, False, rng)
    best.save(state)
    while ledger.effort < 2 * half and state.totals[SOFT] and not self.out_of_time():
        temperature = geometric(ledger.effort / half - 1, hot, temperatures.frozen)
        _anneal_round(self, state, temperature, True, rng)
    best.restore_if_better(state)
    report_work(self)


@compiled
def _anneal_round(
    self: Workspace, state: State, temperature: float, keeps_best: bool, rng: Rng
) -> None:
    moves, best = self.moves, self.checkpoint
    moves.defects.collect(state, SOFT)
    for _ in range(_MOVES_PER_ROUND):
        self.editor.begin()
        if rng.random() < _AIMED_SHARE:
            moved = moves.repair(state, moves.defects.draw(rng), False, rng)
        else:
            moved = moves.disturb(state, self.blocks.random_piece(state, rng), False, rng)
        # Drawing the Metropolis threshold first lets the pricing stop early.
        if moved and self.ledger.is_no_worse(state, int(-temperature * math.log(1 - rng.random()))):
            self.editor.keep(state)
            if state.totals[SOFT] == 0:
                return
            if keeps_best and is_better(state, best.hard, best.soft):
                best.save(state)
        else:
            self.editor.cancel(state)
