"""The memetic algorithm that won the MISTA 2013 challenge."""

import math
from collections.abc import Sequence
from typing import Any, ClassVar

import hyflex
from hyflex import InputError, Problem
from hyflex.parallel import Task, Workers
from hyflex.validation import check_integer, check_number
from hyperheuristics.common.heuristic_sets import PERTURBATIONS, heuristics_of
from hyperheuristics.common.parts import MAX_COUNT, PartSpec, check_list
from hyperheuristics.names import build_method
from hyperheuristics.population.mutations import Mutation

_MOST_MEMBERS = 1000


class Memetic(hyflex.HyperHeuristic):
    """Improves a small population in parallel, and replaces its unpromising members with mutants
    of better ones (Algorithm 10 of Kheiri 2014).

    Parameters
    ----------
    improver
        The hyper-heuristic that improves each member in each generation.
    size
        The number of members; from 1 to 1000.
    generations
        How many generations the budget is divided into; at least 1.
    mutations
        The heuristics to mutate with: numbers, or mappings of `heuristic`, `repeats`, `intensity`
        and the heuristic's named parameters. By default, every mutation and ruin-recreate.
    tolerance
        A member that is more than this share above the best one is replaced; at least 0.
    worst
        So is one among this many worst, but at most half of the population; at least 0.
    grace
        The generations for which a new member is spared from that; at least 0.
    idle_cost
        What each generation without an improvement adds to a cost in that ranking; at least 0.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "size": {"low": 2, "high": 32, "log": True},
        "generations": {"low": 3, "high": 100, "log": True},
        "tolerance": {"low": 0.005, "high": 0.5, "log": True},
    }

    parallel = True

    def __init__(
        self,
        improver: PartSpec = "drw",
        size: int = 8,
        generations: int = 20,
        mutations: Sequence[object] | None = None,
        tolerance: float = 0.05,
        worst: int = 3,
        grace: int = 3,
        idle_cost: float = 1.0,
    ) -> None:
        self.improver = _make_improver(improver)
        self.size = self.memory_size = check_integer("size", size, 1, _MOST_MEMBERS)
        self.generations = check_integer("generations", generations, 1, MAX_COUNT)
        given = [] if mutations is None else check_list("mutations", mutations)
        self.mutations = [Mutation(each) for each in given]
        self.tolerance = check_number("tolerance", tolerance, 0)
        self.worst = min(check_integer("worst", worst, 0), self.size // 2)
        self.grace = check_integer("grace", grace, 0)
        self.idle_cost = check_number("idle_cost", idle_cost, 0)

    def prepare(self, problem: Problem) -> None:
        if not self.mutations:
            usable = heuristics_of(problem, PERTURBATIONS).tolist()
            self.mutations = [
                Mutation(each) for each in usable or range(problem.number_of_heuristics)
            ]
        for mutation in self.mutations:
            mutation.prepare(problem)
        self.workers = Workers(problem, self.improver)
        # Member i lives in slot i.
        self.members = range(self.size)
        self.ages, self.idle = [0] * self.size, [0] * self.size
        self.generation = self.replacements = 0

    def solve(self, problem: Problem) -> None:
        for member in self.members:
            problem.initialise_solution(member)
        while not problem.should_stop():
            self.improve(problem)
            for member in self.unpromising([problem.get_cost(each) for each in self.members]):
                if not problem.should_stop():
                    self.replace(problem, member)

    def improve(self, problem: Problem) -> None:
        """Give every member its turn with the improver."""
        rounds = math.ceil(self.size / self.workers.at_once)
        share = 1 / (self.generations * rounds)
        before = [problem.get_cost(member) for member in self.members]
        tasks = [Task(self.improver, share, source=each, destination=each) for each in self.members]
        self.workers.run(tasks)
        self.generation += 1
        for member in self.members:
            self.ages[member] += 1
            has_improved = problem.get_cost(member) < before[member]
            self.idle[member] = 0 if has_improved else self.idle[member] + 1

    def unpromising(self, costs: list[float]) -> list[int]:
        """Return the members that the thesis's Accept turns down."""
        limit = min(costs) + self.tolerance * abs(min(costs))
        ranking = sorted(self.members, key=lambda at: costs[at] + self.idle_cost * self.idle[at])
        worst = ranking[self.size - self.worst :]
        return [
            member
            for member in self.members
            if costs[member] > limit or (self.ages[member] >= self.grace and member in worst)
        ]

    def replace(self, problem: Problem, member: int) -> None:
        """Put a mutant of the winner of a tournament of two in a member's place."""
        one = problem.rng.integers(self.size)
        other = (one + problem.rng.integers(1, self.size)) % self.size
        winner = min(one, other, key=problem.get_cost)
        self.mutations[problem.rng.integers(len(self.mutations))].apply(problem, winner, member)
        self.ages[member] = self.idle[member] = 0
        self.replacements += 1

    def learned(self) -> dict[str, Any]:
        return {"generations": self.generation, "replacements": self.replacements}


def _make_improver(given: PartSpec) -> hyflex.HyperHeuristic:
    try:
        improver = build_method(given)
    except InputError as error:
        raise InputError(f"improver: {error}") from None
    if not isinstance(improver, hyflex.HyperHeuristic):
        raise InputError(f"improver must be a hyper-heuristic or its name, not {given!r}")
    return improver
