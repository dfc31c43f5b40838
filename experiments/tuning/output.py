"""The files of a tuning: the winner as a config, and the list of all candidates."""

import json
from pathlib import Path
from typing import Any

import domains
import hyperheuristics
from experiments.config.model import MethodEntry, ProblemEntry
from experiments.config.values import spelt_out, to_yaml
from experiments.planning.paths import anchored, from_folder
from experiments.planning.plan import Plan
from experiments.tuning.race import Candidate
from experiments.tuning.space import Space
from hyflex import files
from hyflex.registry import Registry
from hyperheuristics.names import nested

BEST_NAME, TRIALS_NAME = "best.yaml", "trials.csv"


def write_best(folder: Path, plan: Plan, entry: MethodEntry) -> None:
    """Write the test as a config of the tuned method. Its paths are full, so it runs anywhere."""
    use = _reference(hyperheuristics.REGISTRY, entry.use, plan.base_dir)
    is_own = use not in hyperheuristics.REGISTRY.built_in
    parameters = anchored(nested(entry.model_extra or {}), plan.base_dir, is_own)
    config = {
        "seed": plan.config.seed,
        "runs": plan.config.runs,
        "budget": plan.config.budget.model_dump(exclude_none=True),
        "problems": [_problem(plan, each) for each in plan.config.problems],
        "hyperheuristics": [{"use": use, "label": entry.label, **parameters}],
    }
    files.write_text(folder / BEST_NAME, to_yaml(config))


def write_trials(folder: Path, space: Space, best_first: list[Candidate]) -> None:
    """Write a row for each candidate, with its place and how many runs it was given."""
    rows: list[list[Any]] = [["place", "trial", "runs", *space.ranges]]
    for place, candidate in enumerate(best_first, 1):
        values = spelt_out(space.parameters(candidate.point))
        cells = [values.get(name, "") for name in space.ranges]
        cells = [json.dumps(cell) if isinstance(cell, dict | list) else cell for cell in cells]
        rows.append([place, candidate.number, len(candidate.scores), *cells])
    files.write_table(folder / TRIALS_NAME, rows)


def _problem(plan: Plan, entry: ProblemEntry) -> dict[str, Any]:
    values = {"domain": _reference(domains.REGISTRY, entry.domain, plan.base_dir)}
    if "instances" in entry.model_fields_set:
        sources = {problem.name: problem.source for problem in plan.problems}
        paths = {text: str(plan.base_dir / text) for text in entry.instances}
        values["instances"] = [
            paths[text] if text and sources.get(text) == paths[text] else text for text in paths
        ]
    if entry.budget:
        values["budget"] = entry.budget.model_dump(exclude_none=True)
    for key, value in (entry.model_extra or {}).items():
        domain: Any = domains.REGISTRY.find(entry.domain, plan.base_dir)
        is_path = key in domain.path_options or key.lower() in domain.path_options
        values[key] = from_folder(plan.base_dir, value) if is_path else value
    return values


def _reference(registry: Registry, given: Any, base_dir: Path) -> Any:
    if isinstance(given, type) and registry.canonical(given) in registry.built_in:
        return registry.canonical(given)
    return anchored(given, base_dir, takes_words=False)
