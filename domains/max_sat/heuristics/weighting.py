"""Additive clause weighting, after PAWS (Thornton et al. 2004) and SATLike (Lei and Cai 2018)."""

import numpy as np

from domains.max_sat.formula import Formula
from domains.max_sat.solution import Broken
from hyflex import Compiled, Rng, compiled
from hyflex.kit import IndexSet

_SAMPLES = 12
_TENURE = 3
_BASE_WEIGHT = 6
# The weight that may be added, on average for each clause.
_ALLOWANCE = 0.5
_MOST_RAISED = 64
# With the formula's own weights: a typical soft clause's first weight, the most that any soft one
# starts with, and a hard one's first weight and step.
_TYPICAL_BASE, _MOST_BASE, _HARD_BASE, _HARD_STEP = 100, 10_000, 100, 30


class Walker(Compiled):
    """An assignment that is scored by clause weights. The weights last for the whole run.

    Attributes
    ----------
    scores
        For each variable, the weight that its flip would satisfy, less the weight it would break.
    promising
        The variables whose score was positive when it last rose. `choose` drops stale ones.
    heavy
        The clauses that weigh more than at the start.
    counted
        How many variables, and then clauses, the first count has covered.
    """

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.values = np.zeros(formula.variables, np.int8)
        self.flipped_at = np.zeros(formula.variables, np.int64)
        self.scores = np.zeros(formula.variables, np.int64)
        self.is_listed = np.zeros(formula.variables, np.bool_)
        self.promising = IndexSet(formula.variables)
        self.weights: np.ndarray = np.zeros(formula.clauses, np.int64)
        self.true_counts = np.zeros(formula.clauses, np.int32)
        self.supporters: np.ndarray = np.zeros(formula.clauses, np.uint32)
        self.broken = Broken(formula)
        self.heavy = IndexSet(formula.clauses)
        shares = formula.weights * (_TYPICAL_BASE / formula.typical_weight)
        is_hard = formula.weights == formula.hard_weight
        self.bases = np.where(is_hard, _HARD_BASE, shares.clip(1, _MOST_BASE)).astype(np.int64)
        self.steps = np.where(is_hard, _HARD_STEP, -(-self.bases // _BASE_WEIGHT))
        self.allowance = _ALLOWANCE * (self.steps.sum() if formula.is_weighted else formula.clauses)
        self.counted = 0
        self.clock = 1
        self.added = 0

    def count_on(self, most: int) -> bool:
        """Do a part of the count that must come before any flip, and tell if it is complete."""
        formula = self.formula
        end = formula.variables + formula.clauses
        start, self.counted = self.counted, min(self.counted + most, end)
        for variable in range(start, min(self.counted, formula.variables)):
            for clause in formula.satisfied_by(variable, self.values[variable]):
                self.true_counts[clause] += 1
                self.supporters[clause] ^= variable
        for clause in range(max(start - formula.variables, 0), self.counted - formula.variables):
            if self.true_counts[clause] == 0:
                self.broken.add(clause)
            self._add_weight(clause, self._base(clause))
        return self.counted == end

    def move_to(self, values: np.ndarray, start: int, stop: int) -> None:
        """Take on these values for the variables from `start` to before `stop`."""
        for variable in range(start, stop):
            if self.values[variable] != values[variable]:
                self.flip(variable)

    def choose(self, rng: Rng) -> int:
        """Return the variable to flip. Some clause must be broken."""
        promising = self.promising
        best, samples = -1, 0
        while samples < min(promising.count, _SAMPLES):
            is_short = promising.count <= _SAMPLES
            variable = promising.members[samples] if is_short else promising.draw(rng)
            if self.scores[variable] <= 0:
                promising.remove_present(variable)
                self.is_listed[variable] = False
                continue
            samples += 1
            if self.clock - self.flipped_at[variable] < _TENURE:
                continue
            if best < 0 or self._is_better(variable, best):
                best = variable
        if best < 0:
            self._change_weights(rng)
            for variable in self.formula.variables_of(self.broken.draw(rng)):
                if best < 0 or self._is_better(variable, best):
                    best = variable
        return best

    @compiled(inline=False)
    def flip(self, variable: int) -> None:
        """Flip a variable."""
        formula, true_counts, supporters = self.formula, self.true_counts, self.supporters
        old, score = self.values[variable], self.scores[variable]
        self.values[variable] = 1 - old
        self.clock += 1
        self.flipped_at[variable] = self.clock
        for clause in formula.satisfied_by(variable, 1 - old):
            true_counts[clause] += 1
            if true_counts[clause] == 1:
                self.broken.remove(clause)
                for member in formula.variables_of(clause):
                    self.scores[member] -= self.weights[clause]
            elif true_counts[clause] == 2:
                self._raise_score(supporters[clause], self.weights[clause])
            supporters[clause] ^= variable
        for clause in formula.satisfied_by(variable, old):
            true_counts[clause] -= 1
            supporters[clause] ^= variable
            if true_counts[clause] == 0:
                self.broken.add(clause)
                self._reward_members(clause, self.weights[clause])
            elif true_counts[clause] == 1:
                self.scores[supporters[clause]] -= self.weights[clause]
        self.scores[variable] = 0
        self._raise_score(variable, -score)

    def _change_weights(self, rng: Rng) -> None:
        """Make broken clauses heavier, and take what is over the allowance from random others."""
        # While a hard clause is broken, the soft ones must not pull any harder.
        broken = self.broken.hard if self.broken.hard.count else self.broken.clauses
        for index in range(min(broken.count, _MOST_RAISED)):
            clause = broken.members[index] if broken.count <= _MOST_RAISED else broken.draw(rng)
            if self.weights[clause] == self._base(clause):
                self.heavy.add_absent(clause)
            step = self.steps[clause] if self.formula.is_weighted else 1
            self._add_weight(clause, step)
            self.added += step
        while self.added > self.allowance:
            clause = self.heavy.draw(rng)
            cut = 1 + (self.weights[clause] - self._base(clause)) // 4
            self._add_weight(clause, -cut)
            self.added -= cut
            if self.weights[clause] == self._base(clause):
                self.heavy.remove_present(clause)

    @compiled(inline=True)
    def _base(self, clause: int) -> int:
        return self.bases[clause] if self.formula.is_weighted else _BASE_WEIGHT

    def _add_weight(self, clause: int, amount: int) -> None:
        self.weights[clause] += amount
        if self.true_counts[clause] == 0:
            self._reward_members(clause, amount)
        elif self.true_counts[clause] == 1:
            self._raise_score(self.supporters[clause], -amount)

    @compiled(inline=True)
    def _reward_members(self, clause: int, amount: int) -> None:
        for member in self.formula.variables_of(clause):
            self._raise_score(member, amount)

    @compiled(inline=True)
    def _raise_score(self, variable: int, amount: int) -> None:
        self.scores[variable] += amount
        if self.scores[variable] > 0 and not self.is_listed[variable]:
            self.is_listed[variable] = True
            self.promising.add_absent(variable)

    @compiled(inline=True)
    def _is_better(self, variable: int, other: int) -> bool:
        """Prefer the higher score, and then the older variable."""
        if self.scores[variable] != self.scores[other]:
            return self.scores[variable] > self.scores[other]
        return self.flipped_at[variable] < self.flipped_at[other]
