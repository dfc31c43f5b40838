"""Scoring candidates by runs, which go through the record like those of any experiment."""

import random

from experiments.planning.definitions import Method, Problem
from experiments.record.store import Store
from experiments.running.runner import Runner
from experiments.tuning.config import TuneEntry
from experiments.tuning.race import FAILED, SOLVED, UNSOLVED, Candidate, Score
from experiments.tuning.space import Space
from hyflex.errors import InputError
from hyflex.run.limits import Limits


class Evaluator:
    """An `Evaluate` for the races. `methods` has None for a candidate that cannot be built."""

    def __init__(self, entry: TuneEntry, space: Space, store: Store, runner: Runner) -> None:
        self.methods: dict[Candidate, Method | None] = {}
        self._entry, self._space, self._store, self._runner = entry, space, store, runner
        plan = store.plan
        # Shuffled, so that the first blocks are not all of the config's first domain.
        problems = random.Random(plan.config.seed).sample(plan.problems, len(plan.problems))
        self.blocks = [(each, run) for run in range(1, plan.config.runs + 1) for each in problems]

    def __call__(self, candidates: list[Candidate], blocks: int) -> None:
        for candidate in candidates:
            if candidate not in self.methods:
                self.methods[candidate] = self._make(candidate)
        behind = [candidate for candidate in candidates if len(candidate.scores) < blocks]
        # By how far each has come, so that a run that has just failed is not tried again.
        for done in sorted({len(candidate.scores) for candidate in behind}):
            group = [self.methods[each] for each in behind if len(each.scores) == done]
            self._runner.run(self._store, list(filter(None, group)), self._runs(done, blocks))
        for candidate in behind:
            method = self.methods[candidate]
            new = self.blocks[len(candidate.scores) : blocks]
            candidate.scores += [self._score(method, *block) for block in new]

    def _runs(self, start: int, stop: int) -> dict[Problem, range]:
        runs: dict[Problem, range] = {}
        for problem, run in self.blocks[start:stop]:
            runs[problem] = range(runs[problem].start if problem in runs else run, run + 1)
        return runs

    def _make(self, candidate: Candidate) -> Method | None:
        entry = self._entry.entry(
            f"trial {candidate.number}", self._space.parameters(candidate.point)
        )
        try:
            method = self._store.plan.add_method(entry, {})
        except InputError:  # Each value is allowed, but not together with the others.
            return None
        self._store.add_method(method)
        return method

    def _score(self, method: Method | None, problem: Problem, run: int) -> Score:
        row = None if method is None else self._store.result(problem, method, run)
        if row is None:
            return FAILED, 0.0
        cost, stopped_by, steps, seconds = row
        if stopped_by not in ("target", "lower_bound"):
            return UNSOLVED, cost
        return SOLVED, steps if Limits(**problem.budget.model_dump()).replays else seconds
