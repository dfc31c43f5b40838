"""Assignments as DIMACS `v` lines, and as a table."""

import re

import numpy as np

from domains.common.labels import Labels
from hyflex import InputError, files

_LITERALS_PER_LINE = 20


def read_values(variables: int, path: files.FilePath) -> np.ndarray:
    """Read signed variables, or the MaxSAT Evaluations' single word of 0s and 1s."""
    # Solvers print comments, a status and costs around the values; MiniSat prints "SAT".
    text = re.sub(r"(?im)^[^\S\n]*(?:[cso#].*|v)", "", files.read_text(path))
    words = text.split()
    if len(words) == 1 and re.fullmatch(f"[01]{{{variables}}}", words[0]):
        return np.array(list(words[0])).astype(np.int8)
    numbers = files.Numbers(path, text)
    literals = numbers.integers(max(1, numbers.remaining), "a literal", -variables, variables)
    values = np.full(variables, -1, np.int8)
    for position, literal in enumerate(literals.tolist()):
        if literal == 0:
            continue
        if values[abs(literal) - 1] >= 0:
            raise numbers.error(f"variable {abs(literal)} has a value already", position)
        values[abs(literal) - 1] = literal > 0
    if values.min() < 0:
        raise InputError(
            f"{numbers.where}: expected a value for each of the {variables:,} variables, "
            f"but variable {values.argmin() + 1} has none"
        )
    return values


def read_value_table(variables: int, table: files.Table) -> np.ndarray:
    """Read the columns variable and value. A spreadsheet's TRUE and FALSE count as 1 and 0."""
    labels, column = Labels("variable", variables), table.column("value")
    indices = labels.indices(table)
    for fault in labels.faults(indices)[:1]:
        raise InputError(f"{table.path}: {fault}")
    values, words = np.zeros(variables, np.int8), {"true": 1, "false": 0}
    for index, row in zip(indices, table.rows, strict=True):
        word = words.get(row.fields[column].lower())
        values[index] = row.integer(column, "a value", 0, 1) if word is None else word
    return values


def write_values(values: np.ndarray, path: files.FilePath) -> None:
    """Write `v` lines of signed variables, with a closing 0."""
    words = [*map(str, (np.arange(1, len(values) + 1) * np.where(values, 1, -1)).tolist()), "0"]
    starts = range(0, len(words), _LITERALS_PER_LINE)
    rows = (" ".join(words[start : start + _LITERALS_PER_LINE]) for start in starts)
    files.write_text(path, "".join(f"v {row}\n" for row in rows))
