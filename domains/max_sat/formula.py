"""The formula in the form that the search reads."""

import numpy as np

import hyflex
from domains.max_sat.instance import Instance


class Formula(hyflex.Constant):
    """The clauses that an assignment can affect, indexed by clause and by literal.

    Repeated literals are merged. Clauses with both signs of a variable always hold, and empty ones
    never do, so both kinds are left out. Variables count from 0.
    """

    def __init__(self, instance: Instance) -> None:
        self.variables = instance.variables
        span = 2 * instance.variables
        codes = 2 * (np.abs(instance.literals) - 1) + (instance.literals > 0)
        pairs = np.sort(instance.owners * span + codes)
        pairs = pairs[np.diff(pairs, prepend=-1) > 0]
        owners, codes = np.divmod(pairs, span)
        lengths = np.bincount(owners, minlength=instance.clauses)
        self.empty_clauses = int(np.count_nonzero(lengths == 0))

        has_both_signs = owners[1:][pairs[1:] // 2 == pairs[:-1] // 2]
        lengths[has_both_signs] = 0
        codes, lengths = codes[lengths[owners] > 0], lengths[lengths > 0]
        self.clauses = len(lengths)
        owners = np.arange(self.clauses).repeat(lengths)
        self.members = (codes // 2).astype(np.uint32)
        self.member_starts = _starts(lengths)
        self.occurrences = owners[np.argsort(codes, kind="stable")].astype(np.uint32)
        self.occurrence_starts = _starts(np.bincount(codes, minlength=span))
        # A flip takes about this many microseconds.
        self.flip_work = 0.02 + 0.005 * len(codes) / self.variables

    @hyflex.compiled(inline=True)
    def variables_of(self, clause: int) -> np.ndarray:
        """Return a clause's variables, in rising order."""
        return self.members[self.member_starts[clause] : self.member_starts[clause + 1]]

    @hyflex.compiled(inline=True)
    def satisfied_by(self, variable: int, value: int) -> np.ndarray:
        """Return the clauses that hold when `variable` has `value`."""
        code = 2 * variable + value
        return self.occurrences[self.occurrence_starts[code] : self.occurrence_starts[code + 1]]


def _starts(lengths: np.ndarray) -> np.ndarray:
    return np.concatenate(([0], np.cumsum(lengths))).astype(np.uint32)
