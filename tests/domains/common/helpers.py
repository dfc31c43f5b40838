"""Checks that the tests of several domains share."""

import json

import numpy as np
import pytest
from matplotlib.figure import Figure

import hyflex

LETTERS = dict(zip(hyflex.HeuristicType, "MRLC", strict=True))


class Sweep(hyflex.CompiledHyperHeuristic):
    """Apply all heuristics in turn, and keep what is no worse."""

    def solve(self, problem):
        cost = problem.initialise_solution(0)
        while not problem.should_stop():
            heuristic = problem.steps % problem.number_of_heuristics
            candidate = problem.apply_heuristic(heuristic, 0, 1, 0)
            if candidate <= cost:
                problem.copy_solution(1, 0)
                cost = candidate


def signature(domain):
    """Return the heuristics' types as letters, and the ids that use intensity and depth."""
    table = domain.heuristic_table()
    return (
        "".join(LETTERS[heuristic.type] for heuristic in table),
        [number for number, heuristic in enumerate(table) if heuristic.uses_intensity],
        [number for number, heuristic in enumerate(table) if heuristic.uses_depth],
    )


def applied(domain, name, solution, partner=None, strength=0.2, seed=0):
    """Return what one heuristic makes of a solution."""
    domain.seed(seed)
    domain.intensity_of_mutation = domain.depth_of_search = strength
    domain.set_solution(0, solution)
    domain.set_solution(1, solution if partner is None else partner)
    names = [heuristic.name for heuristic in domain.heuristic_table()]
    domain.apply_heuristic(names.index(name), 0, 0, 1)
    return domain.get_solution(0)


def check_oracle(domain_class, name, suffix, data_dir, oracle_dir):
    """Both the plain and the compiled cost must be HyFlex's on every record."""
    records = [json.loads(line) for line in (oracle_dir / f"{name}.jsonl").read_text().splitlines()]
    assert records
    for record in records:
        domain = domain_class.load(str(data_dir / name / (record["instance"] + suffix)))
        expected = pytest.approx(record["cost"], rel=1e-9, abs=1e-12)
        assert domain.violations(record["solution"]) == []
        assert domain.evaluate(record["solution"]) == expected
        assert domain.set_solution(0, record["solution"]) == expected


def check_files_and_start(domain, folder):
    """A solution survives its file, a run from it is no worse, and it can be drawn."""
    result = hyflex.solve(domain, Sweep(), steps=60, seed=1)
    path = folder / f"best{domain.solution_suffix}"
    domain.write_solution(result.solution, path)
    start = domain.read_solution(path)
    assert list(map(np.ndarray.tolist, map(np.asarray, start))) == list(result.solution)
    assert hyflex.solve(domain, Sweep(), steps=2, seed=2, start=start).cost <= result.cost
    axes = Figure().subplots()
    domain.draw(start, axes)
    axes.figure.savefig(folder / "best.png")
    assert axes.has_data()
