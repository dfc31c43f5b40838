"""Ejection chains: each move mends a defect that the one before has made."""

import numpy as np

from domains.school_timetabling.instance import NONE
from domains.school_timetabling.moves.neighbourhood import Neighbourhood
from domains.school_timetabling.state.editor import MOST_NESTED_MOVES, is_better
from domains.school_timetabling.state.pieces import HARD, SOFT, State
from hyflex import Compiled, Rng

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
