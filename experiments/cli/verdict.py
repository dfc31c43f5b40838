"""A solution's figures, as `solve` and `check` print them."""

import json
import math
from typing import TYPE_CHECKING, Any

from experiments.cli.output import print_table
from experiments.record.plain import plain_cost, plain_objectives

if TYPE_CHECKING:
    from hyflex import ProblemDomain


def judge(domain: "ProblemDomain", solution: object, cost: float) -> dict[str, Any]:
    """Return the figures that both commands give."""
    return {
        "cost": plain_cost(cost),
        "feasible": bool(domain.is_feasible(solution)),
        "objectives": plain_objectives(domain.objectives(solution)),
    }


def print_figures(figures: dict[str, Any], as_json: bool) -> None:
    """Print one JSON object, or a line for each number and for each sentence of a list."""
    if as_json:
        print(json.dumps(_within_json(figures)))
        return
    rows = []
    for name, value in figures.items():
        if isinstance(value, dict):
            rows += [(part, _as_text(number)) for part, number in value.items() if part != "cost"]
        elif isinstance(value, list):
            rows += [("" if index else name, sentence) for index, sentence in enumerate(value)]
        else:
            rows.append((name.replace("_", " "), _as_text(value)))
    print_table(rows)


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    # All the digits that a float holds: the last may be a second objective.
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _within_json(value: Any) -> Any:
    """JSON has no infinity, and a strict reader would refuse the whole object over one."""
    if isinstance(value, dict):
        return {key: _within_json(item) for key, item in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value
