"""A user's own file, with a domain and some methods, well-behaved and not."""

import os
import signal
import time
from pathlib import Path

import numpy as np

import hyflex
from hyflex import files
from hyflex.parallel import Task, Workers


class Partition(hyflex.ProblemDomain):
    """Split numbers into two sets of like sums.

    Parameters
    ----------
    scale
        A factor on the cost.
    """

    def __init__(self, instance="", scale=1):
        text = files.read_text(instance) if instance else "4 5 6 7 9"
        self.weights = np.array(text.split(), np.int64)
        self.scale = scale

    def create_solution(self, rng):
        return rng.choice([-1, 1], len(self.weights)).tolist()

    def evaluate(self, solution):
        return self.scale * abs(int(self.weights @ solution))

    def violations(self, solution):
        return ["one set is empty"] if len(set(solution)) < 2 else []

    @hyflex.mutation
    def flip(self, solution, rng):
        """Move a number to the other set."""
        solution[rng.integers(len(solution))] *= -1


class Raising(Partition):
    @hyflex.mutation
    def flip(self, solution, rng):
        raise ZeroDivisionError("a slip of mine")


class NotANumber(Partition):
    def evaluate(self, solution):
        return float("nan")


class Descent(hyflex.HyperHeuristic):
    """Accept what is worse by at most `slack`."""

    def __init__(self, slack=0):
        self.slack = slack

    def solve(self, problem):
        cost = problem.initialise_solution(0)
        self.begin(problem)
        while not problem.should_stop():
            candidate = problem.apply_heuristic(0, 0, 1)
            if candidate <= cost + self.slack:
                problem.copy_solution(1, 0)
                cost = candidate

    def begin(self, problem):
        pass

    def learned(self):
        return {"slack": self.slack}


class Chatty(Descent):
    def begin(self, problem):
        print("here I am")


class WrongSlot(Descent):
    def begin(self, problem):
        problem.copy_solution(0, 7)


class Interrupted(Descent):
    def begin(self, problem):
        signal.raise_signal(signal.SIGINT)


class Terminated(Descent):
    def begin(self, problem):
        signal.raise_signal(signal.SIGTERM)


class Crashing(Descent):
    def begin(self, problem):
        os._exit(3)


class Gated(Descent):
    """Leaves its process id in `folder`, and waits there for as long as a file `closed` exists."""

    def __init__(self, folder):
        super().__init__()
        self.folder = folder

    def begin(self, problem):
        Path(self.folder, f"{os.getpid()}.pid").touch()
        while Path(self.folder, "closed").exists():
            time.sleep(0.02)


class Restarts(hyflex.HyperHeuristic):
    """A parallel method: ten runs of `Gated`."""

    parallel = True

    def __init__(self, folder):
        self.task = Task(Gated(folder), share=0.1)

    def prepare(self, problem):
        self.workers = Workers(problem, self.task.method)

    def solve(self, problem):
        self.costs = [outcome.cost for outcome in self.workers.run([self.task] * 10)]

    def learned(self):
        return {"costs": self.costs}


class Uncompilable(hyflex.CompiledHyperHeuristic):
    def solve(self, problem):
        problem.no_such_operation()
