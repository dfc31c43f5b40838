"""What the heuristics work with: the ward's data, and scratch space."""

import numpy as np

import hyflex
from domains.nurse_rostering.heuristics.links import Chain
from domains.nurse_rostering.heuristics.moves import Moves
from domains.nurse_rostering.heuristics.random_moves import RandomMoves
from domains.nurse_rostering.instance import Ward
from domains.nurse_rostering.rules.book import Choices, RuleBook
from domains.nurse_rostering.solution import Roster
from domains.nurse_rostering.temperatures import Ladder
from domains.nurse_rostering.trial import Trial
from hyflex.kit import Checkpoint

MOST_KEPT = 20


class Workspace(hyflex.CompiledDomain):
    """The part of `NurseRostering` that its heuristics use."""

    def __init__(self, ward: Ward) -> None:
        self.trial = Trial(RuleBook(ward))
        self.moves = Moves(self.trial, Choices(ward))
        self.chain = Chain(self.moves)
        self.random_moves = RandomMoves(self.moves)
        rules = (*ward.partnerships, *(rule for nurse in ward.nurses for rule in nurse.rules))
        weights = {rule.weight for rule in rules} | {ward.weights[each.name] for each in ward.cover}
        self.ladder = Ladder(weights)
        self.meter = self.trial.meter
        self.checkpoint, self.before_rebuild = Checkpoint(), Checkpoint()
        self.order: np.ndarray = np.arange(len(ward.nurses), dtype=np.int64)
        self.pair = np.zeros(2, np.int64)
        self.is_drawn = np.zeros(len(ward.nurses), bool)
        self.best_row = np.zeros(ward.days + 1, np.int64)
        self.kept = np.zeros((2 * MOST_KEPT, 4), np.int64)

    @hyflex.compiled(inline=True)
    def finish(self, solution: Roster) -> int:
        """Report the call's work, and return the cost."""
        self.meter.report(self)
        return solution.cost
