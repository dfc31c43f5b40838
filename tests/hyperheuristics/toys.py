"""Small domains whose costs a test dictates, and ways to run methods on them without compiling."""

import copy
import itertools
from types import SimpleNamespace

import numpy as np

import hyflex

M, R, L, X = hyflex.mutation, hyflex.ruin_recreate, hyflex.local_search, hyflex.crossover


class Log(list):
    """A list that the copies of a domain share."""

    def __deepcopy__(self, memo):
        return self

    def column(self, name):
        return [getattr(call, name) for call in self]


def scripted(*heuristics, start=100.0, work=None):
    """Return a domain with a heuristic for each pair of a decorator and a script.

    A script is a change in cost, a list of changes whose last repeats, or a function of the cost.
    The domain's `calls` lists each call. `work` gives a heuristic's microseconds.
    """
    calls, starts = Log(), Log()
    first_costs = _forever(start)

    def create_solution(self, rng):
        starts.append(len(calls))
        return [next(first_costs)]

    members = {
        "calls": calls,
        "starts": starts,
        "create_solution": create_solution,
        "evaluate": lambda self, solution: solution[0],
    }
    for number, (decorator, script) in enumerate(heuristics):
        extra_work = (work or {}).get(number, 1) - 1
        members[f"h{number}"] = _heuristic(number, decorator, script, calls, extra_work)
    return type("Scripted", (hyflex.ProblemDomain,), members)()


def _forever(script):
    listed = script if isinstance(script, list) else [script]
    return itertools.chain(listed, itertools.repeat(listed[-1]))


def _heuristic(number, decorator, script, calls, extra_work):
    changes = _forever(script)

    def apply(self, solution, partner):
        before = solution[0]
        solution[0] = script(before) if callable(script) else before + next(changes)
        self.add_work(extra_work)
        calls.append(
            SimpleNamespace(
                heuristic=number,
                before=before,
                after=solution[0],
                partner=partner,
                intensity=self.intensity_of_mutation,
                depth=self.depth_of_search,
            )
        )

    if decorator is X:
        return X(lambda self, solution, partner, rng: apply(self, solution, partner[0]))
    reads = {"depth": True} if decorator is L else {"intensity": True}
    return decorator(**reads)(lambda self, solution, rng: apply(self, solution, None))


class Bits(hyflex.ProblemDomain):
    """Clear all bits. The cost is `offset` plus `scale` for each that is set."""

    def __init__(self, offset=0.0, scale=1.0, only=None):
        self.offset, self.scale, self.only = offset, scale, only

    def heuristic_table(self):
        table = super().heuristic_table()
        return tuple(each for each in table if self.only is None or each.name in self.only)

    def create_solution(self, rng):
        return [1] * 10 + rng.integers(2, size=2).tolist()

    def evaluate(self, solution):
        return self.offset + self.scale * sum(solution)

    @hyflex.mutation
    def flip(self, solution, rng):
        solution[rng.integers(12)] ^= 1

    @hyflex.ruin_recreate
    def redraw(self, solution, rng):
        for _ in range(1 + int(3 * self.intensity_of_mutation)):
            solution[rng.integers(12)] = int(rng.random() < 0.3)

    @hyflex.local_search
    def clear(self, solution, rng):
        solution[rng.integers(12)] = 0

    @hyflex.crossover
    def mix(self, solution, partner, rng):
        place = rng.integers(12)
        solution[place] = partner[place - 1] & int(rng.random() < 0.5)


def run(domain, method, steps, seed=1):
    """Run a method's own code as plain Python, which spares compiling it."""
    plain = copy.deepcopy(method)
    plain.runs_compiled = lambda: False
    return hyflex.solve(domain, plain, steps=steps, seed=seed)


class Clock:
    """What a part sees of a problem when a test drives it by hand."""

    def __init__(self, heuristics=3, seed=0):
        self.number_of_heuristics = heuristics
        self.rng = hyflex.Rng(seed)
        self.steps = 0
        self.seconds = 0.0
        self.share = 0.0

    def note(self, name, value):
        pass

    def elapsed(self):
        return self.seconds

    def progress(self):
        return self.share

    def spent(self):
        return self.share


def started(acceptance, cost, seed=0):
    """Return a problem on which an acceptance has been started."""
    problem = Clock(seed=seed)
    acceptance.prepare(problem)
    acceptance.start(problem, cost)
    return problem


def walk(acceptance, problem, current, candidates):
    """Offer each candidate in turn, and return the verdicts."""
    verdicts = []
    for candidate in candidates:
        problem.steps += 1
        verdicts.append(bool(acceptance.accept(problem, current, candidate)))
        acceptance.update(problem, current, candidate, verdicts[-1])
        current = candidate if verdicts[-1] else current
    return verdicts


def rate(acceptance, problem, current, candidate, trials=4000):
    """Return how often an acceptance votes for one move."""
    return np.mean([acceptance.accept(problem, current, candidate) for _ in range(trials)])
