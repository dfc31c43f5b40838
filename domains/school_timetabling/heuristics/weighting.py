"""A search for feasibility by constraint weighting, after the breakout method (Morris 1993)."""

import math
from typing import TYPE_CHECKING

from domains.common.strengths import geometric
from domains.school_timetabling.heuristics.effort import report_work, start_work
from domains.school_timetabling.search.editor import is_better
from domains.school_timetabling.search.pieces import HARD, State
from hyflex import Rng, compiled

if TYPE_CHECKING:
    from domains.school_timetabling.domain import SchoolTimetabling

BASE_WEIGHT = 100


def repair_infeasibility(self: "SchoolTimetabling", state: State, rng: Rng) -> None:
    """Repair hard violations for a while, with growing weights on those that persist."""
    start_work(self)
    effort = self.pieces.count * geometric(self.depth_of_search, self.q[0], 10 * self.q[0])
    reduce_infeasibility(self, state, int(effort), rng)
    report_work(self)


@compiled
def reduce_infeasibility(self: "SchoolTimetabling", state: State, effort: int, rng: Rng) -> None:
    """Leave the least infeasible timetable met. Soft costs are looked at only at the end."""
    if state.totals[HARD] == 0:
        return
    ledger, best, defects = self.ledger, self.checkpoint, self.moves.defects
    best.save(state)
    first_hard, end = best.hard, ledger.effort + effort
    rounds = 0
    while state.totals[HARD] and ledger.effort < end and not self.out_of_time():
        defects.collect(state, HARD)
        for _ in range(32):
            _try_repair(self, state, rng)
            if state.totals[HARD] < best.hard:
                best.save(state)
        rounds += 1
        if rounds % 64 == 0:
            for subject in range(len(self.weights)):
                self.weights[subject] = BASE_WEIGHT + int(
                    (self.weights[subject] - BASE_WEIGHT) * self.q[1]
                )
    ledger.recost(state)
    if best.hard < state.totals[HARD] or (
        best.hard == first_hard and not is_better(state, best.hard, best.soft + 1)
    ):
        best.restore(state)


@compiled
def _try_repair(self: "SchoolTimetabling", state: State, rng: Rng) -> None:
    subject = self.moves.defects.draw(rng)
    self.editor.begin()
    if state.costs[HARD, subject] and rng.random() < self.q[2]:
        moved = self.moves.repair(state, subject, True, rng)
        if rng.random() < self.q[3]:
            self.weights[subject] += 1
    else:
        moved = self.moves.disturb(
            state, self.blocks.random_piece(state, rng), rng.random() < self.q[5], rng
        )
    slack = int(-self.q[4] * math.log(1 - rng.random()))
    if moved and self.ledger.weighted_change(state, HARD, slack, self.weights) <= slack:
        self.ledger.settle(state, HARD)
    else:
        self.editor.cancel(state)
