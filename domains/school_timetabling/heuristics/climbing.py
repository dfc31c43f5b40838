"""The two hill climbers of Kheiri (2014, 3.2.3). Both aim their moves at violated constraints."""

from typing import TYPE_CHECKING

import numpy as np

from domains.common.strengths import geometric
from domains.school_timetabling.heuristics.effort import report_work, start_work
from domains.school_timetabling.instance import NONE
from domains.school_timetabling.moves.neighbourhood import Neighbourhood
from domains.school_timetabling.search.editor import MOST_NESTED_MOVES, is_better
from domains.school_timetabling.search.pieces import HARD, SOFT, State
from hyflex import Compiled, Rng

if TYPE_CHECKING:
    from domains.school_timetabling.domain import SchoolTimetabling

_TRIES_PER_DEFECT = 6
_TRIES_PER_CHAIN = 100


class EjectionChain(Compiled):
    """A depth-first search: repair a defect, then the worst defect that the repair made, and so on.

    Compiled code has no recursion, so each link's state is in an array.
    """

    def __init__(self, moves: Neighbourhood) -> None:
        self.moves = moves
        self.editor = moves.blocks.editor
        self.defect = np.zeros(MOST_NESTED_MOVES, np.int64)
        self.tries = np.zeros(MOST_NESTED_MOVES, np.int64)
        self.trail_length = np.zeros(MOST_NESTED_MOVES, np.int64)
        self.old_costs = np.zeros((2, self.editor.rules.subjects), np.int64)

    def follow(self, state: State, defect: int, rng: Rng) -> None:
        """Keep the first chain that lowers the cost, or else change nothing."""
        editor, link = self.editor, 0
        hard, soft = state.totals[HARD], state.totals[SOFT]
        self.defect[0], self.tries[0], self.trail_length[0] = defect, 0, 0
        editor.begin()
        for _ in range(_TRIES_PER_CHAIN):
            if self.tries[link] == _TRIES_PER_DEFECT:
                if link == 0:
                    return
                link -= 1
                editor.undo(state, self.trail_length[link])
                continue
            self.tries[link] += 1
            editor.begin(self.trail_length[link])
            if not self.moves.repair(state, self.defect[link], True, rng):
                editor.cancel(state, self.trail_length[link])
                continue
            ejected = self._keep(state, self.defect[link])
            if is_better(state, hard, soft):
                return
            if ejected == NONE or link + 1 == MOST_NESTED_MOVES:
                editor.undo(state, self.trail_length[link])
            else:
                link += 1
                self.defect[link], self.tries[link] = ejected, 0
                self.trail_length[link] = editor.length
        editor.undo(state, 0)

    def _keep(self, state: State, defect: int) -> int:
        """Book a repair. If it helped, return the subject that it harmed most, else NONE."""
        ledger = self.editor.ledger
        hard, soft = state.costs[HARD, defect], state.costs[SOFT, defect]
        touched = ledger.sift(state)
        for index in range(touched):
            for level in range(SOFT + 1):
                self.old_costs[level, index] = state.costs[level, ledger.touched[index]]
        self.editor.keep(state)
        if (state.costs[HARD, defect], state.costs[SOFT, defect]) >= (hard, soft):
            return NONE
        for level in range(SOFT + 1):
            worst, harm = NONE, 0
            for index in range(touched):
                rise = state.costs[level, ledger.touched[index]] - self.old_costs[level, index]
                if rise > harm:
                    worst, harm = ledger.touched[index], rise
            if worst != NONE:
                return worst
        return NONE


def ejection_chains(self: "SchoolTimetabling", state: State, rng: Rng) -> None:
    """Follow an ejection chain from each of 2 to 50 defects."""
    start_work(self)
    defects = self.moves.defects
    defects.collect_either(state, rng)
    for _ in range(int(geometric(self.depth_of_search, 2, 50)) if defects.count else 0):
        if self.out_of_time():
            break
        self.ejection.follow(state, defects.draw(rng), rng)
    report_work(self)


def first_improvement(self: "SchoolTimetabling", state: State, rng: Rng) -> None:
    """Try 20 to 1000 repairs of defects, and keep each one that lowers the cost."""
    start_work(self)
    defects = self.moves.defects
    defects.collect_either(state, rng)
    for trial in range(int(geometric(self.depth_of_search, 20, 1000)) if defects.count else 0):
        if trial % 64 == 63 and self.out_of_time():
            break
        self.editor.begin()
        moved = self.moves.repair(state, defects.draw(rng), state.totals[HARD] > 0, rng)
        if moved and self.ledger.is_no_worse(state, -1):
            self.editor.keep(state)
        else:
            self.editor.cancel(state)
    report_work(self)
