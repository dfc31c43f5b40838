"""A formula as it was written: reading, generating, and evaluating it from scratch."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from hyflex import InputError, files
from hyflex.validation import check_integer

_BYTES_PER_VARIABLE = 100
_BYTES_PER_LITERAL = 100
# Random 3-SAT is hardest near this ratio.
_CLAUSES_PER_VARIABLE = 4.26
_HEADER = "the header 'p cnf VARIABLES CLAUSES'"
_WEIGHTED = "weighted clauses (WCNF) are not supported; only plain DIMACS CNF is"


@dataclass(frozen=True, eq=False)
class Instance:
    """`literals` holds the signed variables of all clauses, and `owners` the clause of each."""

    variables: int
    clauses: int
    literals: np.ndarray
    owners: np.ndarray

    def as_values(self, value: object) -> np.ndarray:
        """Return a user's assignment as an array of 0 and 1."""
        try:
            values = np.asarray(value)
        except ValueError:
            values = np.asarray(None)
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
        rows = [[check_integer("a literal", each) for each in clause] for clause in clauses]
    except TypeError:
        raise InputError("expected a list of clauses, such as [[1, -2], [2, 3]]") from None
    if any(0 in row for row in rows):
        raise InputError("a literal cannot be 0: variables count from 1")
    largest = max((abs(literal) for row in rows for literal in row), default=1)
    variables = largest if variables is None else check_integer("variables", variables, largest)
    _check_variables("the formula", variables)
    return _from_stream(variables, np.array([each for row in rows for each in (*row, 0)], np.int64))


def random_instance(variables: int, seed: int) -> Instance:
    """Return uniform random 3-SAT at the threshold of satisfiability."""
    where, clauses = f"random:{variables}", round(_CLAUSES_PER_VARIABLE * variables)
    files.check_size(where, "clauses", clauses)
    files.check_memory(where, "the formula", 3 * clauses * _BYTES_PER_LITERAL)
    rng = np.random.default_rng(seed)
    chosen = rng.integers(1, variables + 1, (clauses, 3))
    while (repeats := (chosen == np.roll(chosen, 1, axis=1)).any(axis=1)).any():
        chosen[repeats] = rng.integers(1, variables + 1, (repeats.sum(), 3))
    literals = chosen * rng.choice([-1, 1], chosen.shape)
    return Instance(variables, clauses, literals.ravel(), np.arange(clauses).repeat(3))


def read_instance(path: files.FilePath) -> Instance:
    """Read a DIMACS CNF file."""
    lines = files.Lines(path, _without_remarks(files.read_text(path)))
    variables, clauses = _read_header(lines.take(_HEADER))
    numbers = lines.numbers()
    stream = numbers.integers(numbers.remaining, "a literal", -variables, variables)
    # Many files leave out the last clause's 0.
    if len(stream) and stream[-1] != 0:
        stream = np.append(stream, 0)
    ends = np.flatnonzero(stream == 0)
    if len(ends) != clauses:
        raise numbers.error(
            f"expected {clauses:,} clauses that each end with 0, as the header says, "
            f"but found {len(ends):,}",
            min(ends[clauses], numbers.position - 1) if len(ends) > clauses else None,
        )
    files.check_memory(path, "the formula", len(stream) * _BYTES_PER_LITERAL)
    return _from_stream(variables, stream)


def _without_remarks(text: str) -> str:
    """Blank the comment lines, and cut the text at SATLIB's closing "%"."""
    text = re.sub(r"(?im)^[^\S\n]*[c#].*", "", text)
    return re.split(r"(?m)^[^\S\n]*%[^\S\n]*$", text, maxsplit=1)[0]


def _read_header(header: files.Line) -> tuple[int, int]:
    words = [word.lower() for word in header.fields[:2]]
    if words == ["p", "wcnf"] or words[0] == "h":
        raise header.error(_WEIGHTED)
    if words != ["p", "cnf"]:
        if header.is_numeric():
            raise header.error(f"expected {_HEADER} before the first clause; {_WEIGHTED}")
        raise header.unexpected(_HEADER)
    header.expect_fields(4, "p cnf VARIABLES CLAUSES")
    variables = header.integer(2, "the number of variables", low=1)
    clauses = header.integer(3, "the number of clauses", low=0)
    _check_variables(header.where, variables)
    return variables, files.check_size(header.where, "clauses", clauses)


def _check_variables(where: str, variables: int) -> None:
    files.check_size(where, "variables", variables)
    files.check_memory(where, "the variables", variables * _BYTES_PER_VARIABLE)


def _from_stream(variables: int, stream: np.ndarray) -> Instance:
    is_end = stream == 0
    return Instance(variables, int(is_end.sum()), stream[~is_end], np.cumsum(is_end)[~is_end])
