"""A formula as it was written: checking, generating, and evaluating it from scratch."""

import os
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from domains.common.arrays import try_array, try_floats
from hyflex import InputError, files
from hyflex.files.frames import is_frame
from hyflex.validation import check_integer

_BYTES_PER_VARIABLE = 100
BYTES_PER_LITERAL = 100
# Random 3-SAT is hardest near this ratio.
_CLAUSES_PER_VARIABLE = 4.26
HARD = -1


@dataclass(frozen=True, eq=False)
class Instance:
    """`literals` holds the signed variables of all clauses, and `owners` the clause of each.

    Without `weights`, each clause weighs 1.
    """

    variables: int
    clauses: int
    literals: np.ndarray
    owners: np.ndarray
    weights: np.ndarray | None = None

    @property
    def clause_weights(self) -> np.ndarray:
        """Each clause's weight, or HARD."""
        return np.ones(self.clauses, np.int64) if self.weights is None else self.weights

    @property
    def hard_cost(self) -> float:
        """What a broken hard clause adds to the cost: more than all soft ones together."""
        return float(self.clause_weights.clip(min=0).sum() + 1)

    def as_values(self, value: object) -> np.ndarray:
        """Return a user's assignment as an array of 0 and 1."""
        values = try_array(value)
        is_numeric = values.shape == (self.variables,) and values.dtype.kind in "biuf"
        if not is_numeric or not np.all((values == 0) | (values == 1)):
            raise InputError(f"expected {self.variables} values, each 0 or 1")
        return values.astype(np.int8)

    def true_counts(self, values: np.ndarray) -> np.ndarray:
        """Return the number of true literals in each clause."""
        is_true = values[np.abs(self.literals) - 1] == (self.literals > 0)
        return np.bincount(self.owners[is_true], minlength=self.clauses)

    def clause(self, number: int) -> list[int]:
        """Return a clause's literals."""
        start, stop = np.searchsorted(self.owners, [number, number + 1])
        return self.literals[start:stop].tolist()


def make_instance(clauses: Iterable[Iterable[int]] | Instance, variables: int | None) -> Instance:
    """Return the instance for lists of signed variable numbers."""
    if isinstance(clauses, Instance):
        if variables not in (None, clauses.variables):
            raise InputError(f"the instance has {clauses.variables} variables, not {variables!r}")
        return clauses
    try:
        if isinstance(clauses, str | os.PathLike) or is_frame(clauses):
            raise TypeError
        rows = [[check_integer("a literal", each) for each in clause] for clause in clauses]
    except TypeError:
        raise InputError(
            "expected a list of clauses, such as [[1, -2], [2, 3]]; "
            "for a file, use MaxSat.load(path)"
        ) from None
    if any(0 in row for row in rows):
        raise InputError("a literal cannot be 0: variables count from 1")
    largest = max((abs(literal) for row in rows for literal in row), default=1)
    variables = largest if variables is None else check_integer("variables", variables, largest)
    check_variables("the formula", variables)
    return from_stream(variables, np.array([each for row in rows for each in (*row, 0)], np.int64))


def random_instance(variables: int, seed: int) -> Instance:
    """Return uniform random 3-SAT at the threshold of satisfiability."""
    where, clauses = f"random:{variables}", round(_CLAUSES_PER_VARIABLE * variables)
    files.check_size(where, "clauses", clauses)
    files.check_memory(where, "the formula", 3 * clauses * BYTES_PER_LITERAL)
    rng = np.random.default_rng(seed)
    chosen = rng.integers(1, variables + 1, (clauses, 3))
    while (repeats := (chosen == np.roll(chosen, 1, axis=1)).any(axis=1)).any():
        chosen[repeats] = rng.integers(1, variables + 1, (repeats.sum(), 3))
    literals = chosen * rng.choice([-1, 1], chosen.shape)
    return Instance(variables, clauses, literals.ravel(), np.arange(clauses).repeat(3))


def check_weights(weights: object, clauses: int) -> np.ndarray:
    """Return whole weights, with HARD for those given as infinity."""
    values = try_floats(weights)
    soft = values[values != np.inf]
    if values.shape != (clauses,) or not np.all((soft >= 0) & (soft == np.floor(soft))):
        raise InputError(
            f"weights must be a whole number of at least 0 for each of the {clauses:,} clauses, "
            "or math.inf for a hard one"
        )
    if soft.sum() >= files.limits.WHOLE_NUMBER:
        raise InputError("the soft clauses' weights must add up to less than 2^53, to stay exact")
    return np.where(values == np.inf, HARD, values).astype(np.int64)


def check_variables(where: str, variables: int) -> None:
    """Refuse more variables than the memory holds."""
    files.check_size(where, "variables", variables)
    files.check_memory(where, "the variables", variables * _BYTES_PER_VARIABLE)


def from_stream(variables: int, stream: np.ndarray) -> Instance:
    """Return the instance for literals in which a 0 ends each clause."""
    is_end = stream == 0
    return Instance(variables, int(is_end.sum()), stream[~is_end], np.cumsum(is_end)[~is_end])
