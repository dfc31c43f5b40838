"""The options that several domains take."""

from typing import TypeVar

from hyflex import InputError
from hyflex.validation import check_choice, check_integer

Problem = TypeVar("Problem")


def check_heuristics(value: object) -> str:
    """Return the option `heuristics`: "all" or "classic"."""
    return check_choice("heuristics", value, ("all", "classic"))


def choose_problem(path: object, problems: dict[str, Problem], wanted: object) -> Problem:
    """Return the one of a file's problems that the option `problem` names, or numbers from 1."""
    names = list(problems)
    if wanted is None and len(names) > 1:
        raise InputError(
            f"{path} holds {len(names)} problems, {names[0]} to {names[-1]}; "
            f"choose one with the option problem={names[0]}"
        )
    if isinstance(wanted, str):
        return problems[check_choice("problem", wanted, names)]
    number = 1 if wanted is None else check_integer("problem", wanted, 1, len(names))
    return problems[names[number - 1]]
