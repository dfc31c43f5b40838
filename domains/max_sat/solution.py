"""An assignment, with the counts that price a flip in constant time."""

import numpy as np

import hyflex
from domains.max_sat.formula import Formula
from hyflex import arrays


class IndexSet(hyflex.Compiled):
    """A set of numbers below `size`, which are the first `count` of `members`."""

    def __init__(self, size: int) -> None:
        self.members = np.zeros(size, np.uint32)
        self.places = np.zeros(size, np.uint32)
        self.count = 0

    @hyflex.compiled(inline=True)
    def add(self, member: int) -> None:
        """Add a number that is not in the set."""
        self.members[np.uint64(self.count)] = member
        self.places[member] = self.count
        self.count += 1

    @hyflex.compiled(inline=True)
    def remove(self, member: int) -> None:
        """Remove a number that is in the set."""
        self.count -= 1
        last, place = self.members[np.uint64(self.count)], self.places[member]
        self.members[place] = last
        self.places[last] = place

    @hyflex.compiled(inline=True)
    def draw(self, rng: hyflex.Rng) -> int:
        """Return a random member."""
        return self.members[np.uint64(rng.integers(self.count))]


class BrokenClauses(IndexSet, hyflex.Solution):
    """An `IndexSet` that belongs to a slot."""


class Assignment(hyflex.Solution):
    """The values, and what follows from them.

    Attributes
    ----------
    breaks, makes
        For each variable, how many clauses its flip would break, and how many it would satisfy.
    supporters
        For each clause, the exclusive or of its true variables. When only one is true, this is it.
    flipped_at
        The `clock` at each variable's last flip, so the oldest variable has the lowest.
    """

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.values = np.zeros(formula.variables, np.int8)
        self.flipped_at = np.zeros(formula.variables, np.int64)
        self.breaks: np.ndarray = np.zeros(formula.variables, np.int32)
        self.makes = np.zeros(formula.variables, np.int32)
        self.true_counts = np.zeros(formula.clauses, np.int32)
        self.supporters: np.ndarray = np.zeros(formula.clauses, np.uint32)
        self.broken = BrokenClauses(formula.clauses)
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
                self.breaks[supporters[clause]] += 1
            elif true_counts[clause] == 0:
                self.broken.add(clause)
                for member in formula.variables_of(clause):
                    self.makes[member] += 1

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
                    self.makes[member] -= 1
            elif count == 1:
                self.breaks[supporters[clause]] -= 1
            true_counts[clause] = count + 1
            supporters[clause] ^= variable
        for clause in formula.satisfied_by(variable, old):
            count = true_counts[clause] - 1
            true_counts[clause] = count
            supporters[clause] ^= variable
            if count == 0:
                self.broken.add(clause)
                for member in formula.variables_of(clause):
                    self.makes[member] += 1
            elif count == 1:
                self.breaks[supporters[clause]] += 1
