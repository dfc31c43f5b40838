"""An assignment, with the counts that price a flip in constant time."""

import numpy as np

import hyflex
from domains.max_sat.formula import Formula
from hyflex import arrays
from hyflex.kit import IndexSet, SolutionIndexSet


class Broken(hyflex.Compiled):
    """The broken `clauses`, with the `hard` ones among them and the weight of the `soft` ones."""

    def __init__(self, formula: Formula, kind: type[IndexSet] = IndexSet) -> None:
        self.formula = formula
        self.clauses = kind(formula.clauses)
        self.hard = kind(formula.clauses * formula.is_weighted)
        self.soft = 0

    @hyflex.compiled(inline=True)
    def add(self, clause: int) -> None:
        """Note that a clause has broken."""
        self.clauses.add_absent(clause)
        if self.formula.is_weighted:
            if self.formula.weights[clause] == self.formula.hard_weight:
                self.hard.add_absent(clause)
            else:
                self.soft += self.formula.weights[clause]

    @hyflex.compiled(inline=True)
    def remove(self, clause: int) -> None:
        """Note that a clause holds again."""
        self.clauses.remove_present(clause)
        if self.formula.is_weighted:
            if self.formula.weights[clause] == self.formula.hard_weight:
                self.hard.remove_present(clause)
            else:
                self.soft -= self.formula.weights[clause]

    @hyflex.compiled(inline=True)
    def cost(self) -> float:
        """Return the assignment's cost."""
        if not self.formula.is_weighted:
            return self.clauses.count + self.formula.fixed_soft
        return self.formula.cost_of(self.soft, self.hard.count)

    @hyflex.compiled(inline=True)
    def draw(self, rng: hyflex.Rng) -> int:
        """Return a random broken clause: a hard one, if there is any."""
        is_hard = self.formula.is_weighted and self.hard.count > 0
        return self.hard.draw(rng) if is_hard else self.clauses.draw(rng)


class BrokenInSlot(Broken, hyflex.Solution):
    """The broken clauses as a part of a solution."""


class Assignment(hyflex.Solution):
    """The values, and what follows from them.

    Attributes
    ----------
    breaks, makes
        For each variable, the weight of the clauses that its flip would break, and would satisfy.
    supporters
        For each clause, the exclusive or of its true variables. When only one is true, this is it.
    flipped_at
        The `clock` at each variable's last flip, so the oldest variable has the lowest.
    """

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.values = np.zeros(formula.variables, np.int8)
        self.flipped_at = np.zeros(formula.variables, np.int64)
        score_type = np.int64 if formula.is_weighted else np.int32
        self.breaks: np.ndarray = np.zeros(formula.variables, score_type)
        self.makes: np.ndarray = np.zeros(formula.variables, score_type)
        self.true_counts = np.zeros(formula.clauses, np.int32)
        self.supporters: np.ndarray = np.zeros(formula.clauses, np.uint32)
        self.broken = BrokenInSlot(formula, SolutionIndexSet)
        self.clock = 0

    def refresh(self) -> None:
        """Work out all counts from the values. They must be as in a blank solution."""
        formula = self.formula
        true_counts, supporters = arrays.edit(self.true_counts), arrays.edit(self.supporters)
        for variable in range(formula.variables):
            for clause in formula.satisfied_by(variable, self.values[variable]):
                true_counts[clause] += 1
                supporters[clause] ^= variable
        for clause in range(formula.clauses):
            if true_counts[clause] == 1:
                self.breaks[supporters[clause]] += formula.weight(clause)
            elif true_counts[clause] == 0:
                self.broken.add(clause)
                for member in formula.variables_of(clause):
                    self.makes[member] += formula.weight(clause)

    @hyflex.compiled(inline=True)
    def rise(self, variable: int) -> int:
        """Return what a flip would add to the cost."""
        return self.breaks[variable] - self.makes[variable]

    @hyflex.compiled(inline=True)
    def draw_broken(self, rng: hyflex.Rng) -> np.ndarray:
        """Return the variables of a random broken clause."""
        return self.formula.variables_of(self.broken.draw(rng))

    @hyflex.compiled(inline=False)
    def flip(self, variable: int) -> None:
        """Flip a variable, in time proportional to its occurrences."""
        formula, true_counts, supporters = self.formula, self.true_counts, self.supporters
        old = self.values[variable]
        self.values[variable] = 1 - old
        self.clock += 1
        self.flipped_at[variable] = self.clock
        self.breaks[variable] = self.makes[variable]
        for clause in formula.satisfied_by(variable, 1 - old):
            count = true_counts[clause]
            if count == 0:
                self.broken.remove(clause)
                for member in formula.variables_of(clause):
                    self.makes[member] -= formula.weight(clause)
            elif count == 1:
                self.breaks[supporters[clause]] -= formula.weight(clause)
            true_counts[clause] = count + 1
            supporters[clause] ^= variable
        for clause in formula.satisfied_by(variable, old):
            count = true_counts[clause] - 1
            true_counts[clause] = count
            supporters[clause] ^= variable
            if count == 0:
                self.broken.add(clause)
                for member in formula.variables_of(clause):
                    self.makes[member] += formula.weight(clause)
            elif count == 1:
                self.breaks[supporters[clause]] += formula.weight(clause)
