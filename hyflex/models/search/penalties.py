"""The weights of the hard terms, which let the search cross infeasible ground and come back."""

import math

import numpy as np

from hyflex.arrays import fill
from hyflex.compiling import Compiled
from hyflex.models.kernels import FACTOR
from hyflex.models.search.accounts import Account
from hyflex.models.search.ledger import Ledger
from hyflex.rng import Rng

# A period has at least so many moves for each variable, and so many looks at the state.
_PERIOD_SWEEPS, _PERIOD_LOOKS = 5, 30
_FEASIBLE_SHARE = 0.15
# The steps of a weight's logarithm, and the factors by which they change.
_LEAST_STEP, _LARGEST_STEP, _GROWTH, _SHRINKING = 1e-4, 0.1, 1.15, 0.6
_MOST_CASES_RAISED, _LARGEST_FACTOR = 16, 1000.0
# The mean rise in the factors' logarithms after which they are evened out, and the part that stays.
_RAISED_BEFORE_EVENING, _KEPT_IN_EVENING = 0.5, 0.7
# How far a weight may stray from its first value.
_RANGE = 1e7


class Penalties(Compiled):
    """The best weights are the lowest with which the search still comes back to feasibility.

    So after each period, they fall if it has come back, and those of the broken terms rise if not.
    A term's step grows while its weight keeps going one way, and shrinks when it turns. Each case
    also has a factor, which rises while that case is broken, so the stubborn ones get attention.
    """

    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        terms = len(ledger.accounts)
        self.first_weights, self.raised = np.ones(terms), np.zeros(terms)
        self.steps, self.directions = np.full(terms, _LARGEST_STEP), np.zeros(terms)
        # This period's looks at the state, and those that found it feasible or each term broken.
        self.looks = self.feasible_looks = 0
        self.broken_looks = np.zeros(terms, np.int64)
        self.sweeps = 0.0
        self.looks_before = _PERIOD_LOOKS

    def start(self, number: int, weight: float) -> None:
        """Set a term's first weight."""
        self.first_weights[number] = self.ledger.accounts[number].weight = weight

    def look(self, sweeps: float, was_feasible: bool, rng: Rng) -> None:
        """Look at the state, after a round of so many moves for each variable."""
        ledger = self.ledger
        self.looks += 1
        self.feasible_looks += was_feasible or ledger.broken.count == 0
        self.sweeps += sweeps
        for account in ledger.accounts:
            self.broken_looks[account.number] += account.broken > 0
        count = min(ledger.broken.count, _MOST_CASES_RAISED)
        share = min(4.0, ledger.broken.count / max(count, 1)) / self.looks_before
        for turn in range(count):
            is_all = count == ledger.broken.count
            self._raise(ledger.broken.members[turn] if is_all else ledger.broken.draw(rng), share)
        if self.sweeps >= _PERIOD_SWEEPS and self.looks >= _PERIOD_LOOKS:
            self._adapt()

    def _adapt(self) -> None:
        is_back, most = self.feasible_looks > _FEASIBLE_SHARE * self.looks, 0
        for looks in self.broken_looks:
            most = max(most, int(looks))
        for account in self.ledger.accounts:
            if account.is_hard:
                is_to_blame = not is_back and 2 * self.broken_looks[account.number] >= most
                self._step(account, 1.0 if is_to_blame else -1.0)
        fill(self.broken_looks, 0)
        self.looks_before, self.looks, self.feasible_looks, self.sweeps = self.looks, 0, 0, 0.0

    def _step(self, account: Account, direction: float) -> None:
        number, first = account.number, self.first_weights[account.number]
        step = self.steps[number] * (
            _GROWTH if direction == self.directions[number] else _SHRINKING
        )
        self.steps[number], self.directions[number] = (
            min(max(step, _LEAST_STEP), _LARGEST_STEP),
            direction,
        )
        weight = account.weight * math.exp(direction * self.steps[number])
        account.weight = min(max(weight, first / _RANGE), first * _RANGE)

    def _raise(self, case: int, share: float) -> None:
        number = 0
        while case >= self.ledger.accounts[number].stop:
            number += 1
        account, records = self.ledger.accounts[number], self.ledger.bench.records
        rise = share * self.steps[number]
        if records[case, FACTOR] < _LARGEST_FACTOR:
            records[case, FACTOR] *= 1 + rise
        self.raised[number] += rise
        if self.raised[number] > _RAISED_BEFORE_EVENING * (account.stop - account.start):
            self.raised[number] = 0.0
            self._even_out(account.start, account.stop)

    def _even_out(self, start: int, stop: int) -> None:
        """Draw a term's factors towards a geometric mean of 1, so that old lessons fade."""
        records, mean = self.ledger.bench.records, 0.0
        for case in range(start, stop):
            mean += math.log(records[case, FACTOR]) / (stop - start)
        for case in range(start, stop):
            records[case, FACTOR] = math.exp(
                _KEPT_IN_EVENING * (math.log(records[case, FACTOR]) - mean)
            )
        self.ledger.work += 20 * (stop - start)
