"""Tuning against random search: `python -m benchmarks.experiments.tuning [--repeats N]`.

Random search gives each of its candidates every block, and takes the best mean rank. The races
should do as well in half the runs. Both winners are then measured on other instances and seeds.
Budgets are in steps, so the figures do not depend on the machine.
"""

import argparse
import itertools
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import numpy as np
from scipy import stats

import hyflex
import hyperheuristics
from benchmarks.measuring import show
from domains import TSP, MagicSquare
from experiments.config.reading import read_study
from experiments.planning.plan import Plan
from experiments.tuning.config import TuningConfig
from experiments.tuning.proposals import propose
from experiments.tuning.race import UNSOLVED, Candidate, iterated_race
from experiments.tuning.space import Point, Space

RANDOM_TRIALS, RACED_TRIALS, STEPS = 30, 26, 3000
TOURS = [TSP.load(f"random:40:{seed}", heuristics="classic") for seed in range(9)]
SQUARES = [MagicSquare(order, heuristics="classic") for order in (41, 50, 59, *range(43, 58, 2))]
# Local searches would solve these tours with any parameters.
_MUTATING = {"use": "single_stage", "types": ["mutation"]}
TASKS = {
    "rp_nam on magic squares": (SQUARES, {"use": "rp_nam"}),
    "mshh on magic squares": (SQUARES, {"use": "mshh"}),
    "late acceptance on tours": (TOURS, _MUTATING | {"acceptance": "late_acceptance"}),
    "annealing on tours": (TOURS, _MUTATING | {"acceptance": "simulated_annealing"}),
}


class Task:
    """A method's declared ranges, on three instances with four seeds each."""

    def __init__(self, domains: list[Any], tune: dict[str, Any]) -> None:
        problems = {"domain": "tsp", "instances": "random:9"}
        study = read_study(
            {"budget": {"steps": 1}, "problems": problems, "tune": tune}, TuningConfig
        )
        with closing(Plan(study._replace(config=study.config.training()))) as plan:
            self.space = Space(study.config.tune, plan)
        self.use, self.fixed = study.config.tune.use, study.config.tune.model_extra
        self.domains = domains

    def costs(self, point: Point, blocks: list[tuple[int, int]]) -> list[float]:
        method = hyperheuristics.create(self.use, self.fixed | self.space.parameters(point))
        runs = (hyflex.solve(self.domains[at], method, steps=STEPS, seed=x) for at, x in blocks)
        return [run.cost for run in runs]

    def gain(self, point: Point, repeat: int) -> float:
        """Return the percentage off the default's mean cost, on new seeds."""
        unseen = list(itertools.product(range(3, 9), range(6 * repeat, 6 * repeat + 6)))
        tuned, default = (self.costs(each, unseen) for each in (point, self.space.default_point()))
        return float(100 * (1 - sum(tuned) / sum(default)))

    def by_racing(self, seed: int) -> tuple[Point, int]:
        blocks = _training_blocks(seed)

        def evaluate(candidates: list[Candidate], count: int) -> None:
            for each in candidates:
                new = self.costs(each.point, blocks[len(each.scores) : count])
                each.scores += [(UNSOLVED, cost) for cost in new]

        best_first = iterated_race(self.space, RACED_TRIALS, len(blocks), seed, evaluate)
        return best_first[0].point, sum(len(each.scores) for each in best_first)

    def by_random_search(self, seed: int) -> tuple[Point, int]:
        # With no history, the proposals are random.
        points = propose(self.space, [], [], RANDOM_TRIALS, seed + 1000)
        costs = np.array([self.costs(point, _training_blocks(seed)) for point in points])
        return points[stats.rankdata(costs, axis=0).sum(axis=1).argmin()], costs.size


def _training_blocks(seed: int) -> list[tuple[int, int]]:
    return [(instance, 10_000 + 100 * seed + run) for run in range(4) for instance in range(3)]


def rows(repeats: int) -> Iterator[tuple[object, ...]]:
    for name, definition in TASKS.items():
        task = Task(*definition)
        figures = []
        for search in (task.by_racing, task.by_random_search):
            points, runs = zip(*map(search, range(repeats)), strict=True)
            gains = [task.gain(point, repeat) for repeat, point in enumerate(points)]
            figures += [float(np.mean(runs)), f"{np.mean(gains):.2f} ± {stats.sem(gains):.2f}"]
        yield name, *figures, figures[0] / figures[2]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=10)
    columns = ("Task", "Races: runs", "gain %", "Random: runs", "gain %", "Share of the runs")
    title = "Gain over the defaults on unseen instances, with its standard error"
    show(title, columns, rows(parser.parse_args().repeats))
