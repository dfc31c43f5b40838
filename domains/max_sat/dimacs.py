"""DIMACS CNF files, and both forms of weighted CNF from the MaxSAT Evaluations."""

import re
from dataclasses import replace

import numpy as np

from domains.max_sat.instance import (
    BYTES_PER_LITERAL,
    Instance,
    check_variables,
    check_weights,
    from_stream,
)
from hyflex import InputError, files

_HEADER = "the header 'p cnf VARIABLES CLAUSES'"
_HARD_MARK = re.compile(r"(?im)^[^\S\n]*h(?=\s)")
# Stands for h among the numbers. No weight or literal is anywhere near it.
_HARD_WORD = "-1e300"


def read_instance(path: files.FilePath) -> Instance:
    """Read a formula in any of the three forms."""
    text = _without_remarks(files.read_text(path))
    text, marks = _HARD_MARK.subn(_HARD_WORD, text)
    lines = files.Lines(path, text)
    header = lines.take(_HEADER)
    words = [word.lower() for word in header.fields[:2]]
    if words == ["p", "cnf"]:
        if marks:
            raise header.error("a file with hard clauses, which start with h, has no header")
        header.expect_fields(4, "p cnf VARIABLES CLAUSES")
        return _read_plain(lines.numbers(), *_read_counts(header))
    if words == ["p", "wcnf"]:
        return _read_weighted(lines, header)
    if words[0] != _HARD_WORD and not header.is_numeric():
        raise header.unexpected(_HEADER)
    # Without a header or a hard clause, only its name tells a weighted file from a damaged one.
    if files.suffix(path) != ".wcnf" and not marks:
        raise header.error(
            f"expected {_HEADER} before the first clause; "
            "if each clause starts with its weight, end the file's name in .wcnf"
        )
    return _read_weighted(files.Lines(path, text), None)


def _without_remarks(text: str) -> str:
    """Blank the comment lines, and cut the text at SATLIB's closing "%"."""
    text = re.sub(r"(?im)^[^\S\n]*[c#].*", "", text)
    return re.split(r"(?m)^[^\S\n]*%[^\S\n]*$", text, maxsplit=1)[0]


def _read_counts(header: files.Line) -> tuple[int, int]:
    variables = header.integer(2, "the number of variables", low=1)
    clauses = header.integer(3, "the number of clauses", low=0)
    check_variables(header.where, variables)
    return variables, files.check_size(header.where, "clauses", clauses)


def _read_plain(numbers: files.Numbers, variables: int, clauses: int) -> Instance:
    stream = numbers.integers(numbers.remaining, "a literal", -variables, variables)
    # Many files leave out the last clause's 0.
    if len(stream) and stream[-1] != 0:
        stream = np.append(stream, 0)
    _check_count(numbers, np.flatnonzero(stream == 0), clauses)
    return from_stream(variables, stream)


def _check_count(numbers: files.Numbers, ends: np.ndarray, clauses: int) -> None:
    if len(ends) != clauses:
        raise numbers.error(
            f"expected {clauses:,} clauses that each end with 0, as the header says, "
            f"but found {len(ends):,}",
            min(ends[clauses], numbers.position - 1) if len(ends) > clauses else None,
        )
    files.check_memory(numbers.path, "the formula", numbers.position * BYTES_PER_LITERAL)


def _read_weighted(lines: files.Lines, header: files.Line | None) -> Instance:
    """Read clauses that start with a weight, or with h. From the header's TOP up, they are hard."""
    variables, clauses, top = None, None, np.inf
    if header is not None:
        if len(header.fields) not in (4, 5):
            raise header.unexpected(
                "p wcnf VARIABLES CLAUSES, and perhaps the hard clauses' weight"
            )
        variables, clauses = _read_counts(header)
        top = header.real(4, "the hard clauses' weight", low=1) if header.fields[4:] else top
    numbers = lines.numbers()
    values = numbers.reals(numbers.remaining, "a weight or a literal")
    starts, ends = _find_clauses(values)
    _check_count(numbers, ends, len(ends) if clauses is None else clauses)
    weights = values[starts]
    is_hard = (weights >= top) | (weights == float(_HARD_WORD))
    is_bad = ~is_hard & ((weights < 0) | (weights % 1 != 0))
    for start in starts[is_bad][:1].tolist():
        raise numbers.error("expected a clause's weight (a whole number of at least 0) or h", start)
    values[starts] = 0
    most = files.limits.COUNT if variables is None else variables
    for position in np.flatnonzero((np.abs(values) > most) | (values % 1 != 0))[:1].tolist():
        raise numbers.error(f"expected a literal (a whole number from -{most} to {most})", position)
    stream = np.delete(np.append(values, 0)[: ends[-1] + 1 if len(ends) else 0], starts)
    variables = variables or max(1, int(np.abs(values).max(initial=0)))
    check_variables(str(lines.path), variables)
    try:
        checked = check_weights(np.where(is_hard, np.inf, weights), len(weights))
    except InputError as error:
        raise InputError(f"{lines.path}: {error}") from None
    return replace(from_stream(variables, stream.astype(np.int64)), weights=checked)


def _find_clauses(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return where each clause's weight stands, and where it ends. A weight may be 0 too."""
    ends = np.flatnonzero(values == 0)
    if np.any(np.diff(ends, prepend=-1) == 1):
        kept = [-1]
        for zero in ends.tolist():
            kept += [zero] * (zero != kept[-1] + 1)
        ends = np.array(kept[1:], np.int64)
    if len(values) > (ends[-1] + 1 if len(ends) else 0):
        ends = np.append(ends, len(values))
    return np.append(0, ends[:-1] + 1)[: len(ends)], ends
