"""Bounded passes of simulated annealing on the objective. They never add infeasibility."""

import math
from typing import TYPE_CHECKING

from domains.common.strengths import geometric
from domains.school_timetabling.heuristics.effort import report_work, start_work
from domains.school_timetabling.search.editor import is_better
from domains.school_timetabling.search.pieces import HARD, SOFT, State
from hyflex import Rng, compiled

if TYPE_CHECKING:
    from domains.school_timetabling.domain import SchoolTimetabling


def anneal(self: "SchoolTimetabling", state: State, rng: Rng) -> None:
    """Anneal."""
    start_work(self)
    effort = self.pieces.count * geometric(self.depth_of_search, self.q[6], 10 * self.q[6])
    cold = self.q[7] * self.lightest
    hot = geometric(self.progress(), self.q[8] * self.heaviest, self.q[9] * self.lightest)
    best, defects = self.checkpoint, self.moves.defects
    best.save(state)
    best.hard += 1
    while self.ledger.effort < effort and not self.out_of_time():
        if state.totals[SOFT] == 0:
            break
        share = self.ledger.effort / effort
        temperature = geometric(max(0.0, (share - self.q[10]) / (1 - self.q[10])), hot, cold)
        defects.collect(state, SOFT)
        for _ in range(128):
            _try_move(self, state, temperature, rng)
            if share > 0.5 and is_better(state, best.hard, best.soft):
                best.save(state)
    if best.hard <= state.totals[HARD] and not is_better(state, best.hard, best.soft + 1):
        best.restore(state)
    report_work(self)


@compiled
def _try_move(self: "SchoolTimetabling", state: State, temperature: float, rng: Rng) -> None:
    self.editor.begin()
    if rng.random() < self.q[11]:
        moved = self.moves.repair(state, self.moves.defects.draw(rng), False, rng)
    else:
        moved = self.moves.disturb(state, self.blocks.random_piece(state, rng), False, rng)
    if moved and self.ledger.is_no_worse(state, int(-temperature * math.log(1 - rng.random()))):
        self.editor.keep(state)
    else:
        self.editor.cancel(state)
