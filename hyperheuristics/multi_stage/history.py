"""A history of how the stages went, of bounded size."""

import math
from typing import Any

import numpy as np

import hyflex
from hyflex import Problem
from hyflex.arrays import copy_into
from hyperheuristics.multi_stage.moves import Moves
from hyperheuristics.multi_stage.search import Search

CAPACITY = 64
_FIRST_SCORE = 6  # the column


class History(hyflex.Compiled):
    """The state at the end of each stage. When the table is full, every other row is dropped, and
    from then on half as many stages are noted."""

    def __init__(self, moves: Moves) -> None:
        self.rows = np.zeros((CAPACITY, _FIRST_SCORE + len(moves.scores)))
        self.length = 0
        self.stride = 1
        self.stages_seen = 0

    def note(self, problem: Problem, search: Search, threshold: float) -> None:
        """Add a row for the stage that has just ended, if it is due or is the run's last."""
        due = self.stages_seen % self.stride == 0
        self.stages_seen += 1
        if not (due or problem.should_stop()):
            return
        if self.length == CAPACITY:
            self.thin()
        row = self.rows[self.length]
        row[0], row[1], row[2] = problem.steps, problem.elapsed(), search.stage
        row[3], row[4], row[5] = search.level, search.stage_best, threshold
        copy_into(row[_FIRST_SCORE:], search.moves.scores)
        self.length += 1

    def thin(self) -> None:
        self.length = CAPACITY // 2
        self.stride *= 2
        for row in range(1, self.length):
            copy_into(self.rows[row], self.rows[2 * row])

    def as_records(self, moves: Moves) -> list[dict[str, Any]]:
        """Return a dict for each row. Its `scores` are those of its `active_heuristics`."""
        return [_record(row, moves) for row in self.rows[: self.length]]


def _record(row: np.ndarray, moves: Moves) -> dict[str, Any]:
    steps, seconds, stage, level, stage_best, threshold = row[:_FIRST_SCORE].tolist()
    scores = row[_FIRST_SCORE:]
    return {
        "steps": int(steps),
        "seconds": seconds,
        "stage": int(stage),
        "level": int(level),
        "stage_best": stage_best,
        "threshold": None if math.isnan(threshold) else threshold,
        "active_heuristics": [moves.heuristics_in(int(move)) for move in np.flatnonzero(scores)],
        "scores": scores[scores > 0].tolist(),
    }
