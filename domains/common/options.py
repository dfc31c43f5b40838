"""The options that all domains take."""

from hyflex.validation import check_choice


def check_heuristics(value: object) -> str:
    """Return the option `heuristics`: "all" or "classic"."""
    return check_choice("heuristics", value, ("all", "classic"))
