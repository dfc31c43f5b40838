"""The formula in the form that the search reads."""

import numpy as np

import hyflex
from domains.max_sat.instance import HARD, Instance
from hyflex.kit import RaggedLists


class Formula(hyflex.Constant):
    """The clauses that an assignment can affect, indexed by clause and by literal.

    Repeated literals are merged. Clauses with both signs of a variable always hold, and empty ones
    never do, so both kinds are left out, as are those of no weight. Variables count from 0.

    Attributes
    ----------
    weights
        What guides the search, if `is_weighted`. A hard clause's is `hard_weight`, which is above
        any soft one's.
    fixed_soft, fixed_hard
        The weight of the empty soft clauses, and the number of the empty hard ones.
    """

    def __init__(self, instance: Instance) -> None:
        self.variables = instance.variables
        span = 2 * instance.variables
        codes = 2 * (np.abs(instance.literals) - 1) + (instance.literals > 0)
        pairs = np.sort(instance.owners * span + codes)
        pairs = pairs[np.diff(pairs, prepend=-1) > 0]
        owners, codes = np.divmod(pairs, span)
        lengths = np.bincount(owners, minlength=instance.clauses)
        weights = instance.clause_weights
        self.fixed_soft = int(weights[lengths == 0].clip(min=0).sum())
        self.fixed_hard = int(np.count_nonzero(weights[lengths == 0] == HARD))

        has_both_signs = owners[1:][pairs[1:] // 2 == pairs[:-1] // 2]
        lengths[has_both_signs] = 0
        lengths[weights == 0] = 0
        self._set_weights(weights[lengths > 0], instance.hard_cost)
        codes, lengths = codes[lengths[owners] > 0], lengths[lengths > 0]
        self.clauses = len(lengths)
        owners = np.arange(self.clauses).repeat(lengths)
        self.members = RaggedLists.from_lengths(lengths, (codes // 2).astype(np.uint32))
        # Sorting pairs that are packed into one number is several times quicker than an argsort.
        occurrences = np.sort(codes << 32 | owners).astype(np.uint32)
        self.occurrences = RaggedLists.from_lengths(np.bincount(codes, minlength=span), occurrences)
        # A flip takes about this many microseconds.
        self.flip_work = 0.02 + 0.005 * len(codes) / self.variables

    @property
    def is_weighted(self) -> bool:
        """Whether this is a `WeightedFormula`."""
        return False

    def _set_weights(self, weights: np.ndarray, hard_cost: float) -> None:
        soft = weights[weights != HARD]
        self.hard_cost = hard_cost
        self.typical_weight = int(soft.mean()) if len(soft) else 1
        # The weights that a flip affects must add up within 64 bits.
        most = max(int(soft.max(initial=0)) + 1, 2**62 // max(1, len(weights)))
        self.hard_weight = min(int(hard_cost), most) if self.is_weighted else 2
        self.weights = np.where(weights == HARD, self.hard_weight, weights)[
            : len(weights) * self.is_weighted
        ]

    @hyflex.compiled(inline=True)
    def weight(self, clause: int) -> int:
        """Return a clause's weight for the search."""
        return self.weights[clause] if self.is_weighted else 1

    @hyflex.compiled(inline=True)
    def cost_of(self, soft: int, hard: int) -> float:
        """Return the cost, given the broken soft clauses' weight and the hard ones' number."""
        return (soft + self.fixed_soft) + (hard + self.fixed_hard) * self.hard_cost

    @hyflex.compiled(inline=True)
    def variables_of(self, clause: int) -> np.ndarray:
        """Return a clause's variables, in rising order."""
        members = self.members
        return members.items[members.starts[clause] : members.starts[clause + 1]]

    @hyflex.compiled(inline=True)
    def satisfied_by(self, variable: int, value: int) -> np.ndarray:
        """Return the clauses that hold when `variable` has `value`."""
        code, occurrences = 2 * variable + value, self.occurrences
        return occurrences.items[occurrences.starts[code] : occurrences.starts[code + 1]]


class WeightedFormula(Formula):
    """A formula with weights. It is compiled apart, so that a plain one's flips pay nothing."""

    @property
    def is_weighted(self) -> bool:
        return True
