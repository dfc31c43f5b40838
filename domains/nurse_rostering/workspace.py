"""What the heuristics work with: the ward's data, and scratch space."""

import numpy as np

import hyflex
from domains.common.thermostat import Thermostat
from domains.nurse_rostering.heuristics.links import Chain
from domains.nurse_rostering.heuristics.moves import Backup, Moves
from domains.nurse_rostering.heuristics.random_moves import RandomMoves
from domains.nurse_rostering.instance import Ward
from domains.nurse_rostering.rules.book import Choices, RuleBook
from domains.nurse_rostering.solution import Roster
from domains.nurse_rostering.temperatures import temperature_ladder
from domains.nurse_rostering.trial import Trial

MOST_KEPT = 20
_TRIALS_A_MICROSECOND = 15
_TRIALS_BETWEEN_READINGS = 5000


class Workspace(hyflex.CompiledDomain):
    """The part of `NurseRostering` that its heuristics use."""

    def __init__(self, ward: Ward) -> None:
        self.ward = ward
        self.trial = Trial(RuleBook(self.ward))
        self.moves = Moves(self.trial, Choices(self.ward))
        self.chain = Chain(self.moves)
        self.random_moves = RandomMoves(self.moves)
        self.ladder = temperature_ladder(self.ward)
        self.thermostat = Thermostat()
        self.backup, self.before_rebuild = Backup(self.moves), Backup(self.moves)
        self.order: np.ndarray = np.arange(len(self.ward.nurses), dtype=np.int64)
        self.pair = np.zeros(2, np.int64)
        self.is_drawn = np.zeros(len(self.ward.nurses), bool)
        self.best_row = np.zeros(self.ward.days + 1, np.int64)
        self.kept = np.zeros((2 * MOST_KEPT, 4), np.int64)
        self.allowance = 0
        self.next_reading = 0

    @hyflex.compiled(inline=True)
    def begin(self, allowance: int) -> None:
        """Start a heuristic's call, which may try `allowance` moves."""
        self.trial.count, self.allowance = 0, allowance
        self.next_reading = _TRIALS_BETWEEN_READINGS

    def is_spent(self) -> bool:
        """Tell whether the call has used its allowance, or the run must end."""
        if self.trial.count >= self.next_reading:
            self.next_reading = self.trial.count + _TRIALS_BETWEEN_READINGS
            if self.out_of_time():
                self.allowance = 0
        return self.trial.count >= self.allowance

    @hyflex.compiled(inline=True)
    def finish(self, solution: Roster) -> int:
        """Report the call's work, and return the cost."""
        self.add_work(self.trial.count / _TRIALS_A_MICROSECOND)
        return solution.cost
