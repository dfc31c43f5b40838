"""The multistart hyper-heuristic, over whole metaheuristics and their parameters."""

import math
from typing import Any, ClassVar

import hyflex
from hyflex import Problem
from hyflex.parallel import Task, Workers
from hyflex.validation import check_integer, check_number
from hyperheuristics.common.heuristic_sets import (
    LOCAL_SEARCHES,
    PERTURBATIONS,
    SINGLE_PARENT,
    heuristics_of,
)
from hyperheuristics.common.parts import MAX_COUNT
from hyperheuristics.population.chromosomes import Genes, Species
from hyperheuristics.population.elite import Elite
from hyperheuristics.population.trial import Trial

_MOST_MEMBERS = 100
_LEAST_ROUND = 8


class MSH(hyflex.HyperHeuristic):
    """Evolves a choice of heuristic and its parameters, and then multistarts the winner, all in
    parallel (Dokeroglu and Cosar 2016).

    The local searches that declare named parameters compete. If there are none, all heuristics
    but the crossovers do, and their intensity and depth are tuned.

    Parameters
    ----------
    size
        The number of chromosomes for each heuristic; from 1 to 100.
    generations
        The most generations of phase one, the random first one included; at least 1.
    tuning
        The share of the budget for phase one; from 0 to 1. With 0, the first heuristic wins.
    mutation_rate
        The probability that a child's parameter is drawn anew; from 0 to 1.
    reach
        A positive parameter is drawn within this factor of its default; at least 1.
    starts
        How many starts phase two is divided into; at least 1.
    elite
        How many of the best solutions are kept, to make starts by crossover; from 0 to 100.
        With 0, as in the paper, each start is a new solution and only the winner touches it.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "size": {"low": 2, "high": 12},
        "generations": {"low": 1, "high": 8},
        "tuning": {"low": 0.02, "high": 0.5},
        "mutation_rate": {"low": 0, "high": 1},
    }

    parallel = True

    def __init__(
        self,
        size: int = 4,
        generations: int = 3,
        tuning: float = 0.12,
        mutation_rate: float = 0.25,
        reach: float = 10.0,
        starts: int = 400,
        elite: int = 20,
    ) -> None:
        self.size = check_integer("size", size, 1, _MOST_MEMBERS)
        self.generations = check_integer("generations", generations, 1, MAX_COUNT)
        self.tuning = check_number("tuning", tuning, 0, 1)
        self.mutation_rate = check_number("mutation_rate", mutation_rate, 0, 1)
        self.reach = check_number("reach", reach, 1)
        self.starts = check_integer("starts", starts, 1, MAX_COUNT)
        self.elite_size = check_integer("elite", elite, 0, _MOST_MEMBERS)

    def prepare(self, problem: Problem) -> None:
        climbers = heuristics_of(problem, LOCAL_SEARCHES).tolist()
        whole = [each for each in climbers if problem.parameters_of(each)]
        kicks = heuristics_of(problem, PERTURBATIONS).tolist() if self.elite_size else []
        self.species = [
            Species(problem, each, kicks if each in climbers else [], self.size, self.reach)
            for each in whole or heuristics_of(problem, SINGLE_PARENT).tolist()
        ]
        self.workers = Workers(problem, Trial(*self.winner()))
        # A round of phase two gives every worker the same number of starts.
        self.round_size = self.workers.at_once * self.turns(max(self.elite_size, _LEAST_ROUND))
        self.memory_size = self.elite_size + max(self.round_size, self.size * len(self.species))
        self.elite = Elite(problem, self.elite_size, self.memory_size)
        self.generation = self.finished_starts = 0

    def solve(self, problem: Problem) -> None:
        # A user's starting solution comes from the first construction.
        problem.initialise_solution(0)
        self.elite.admit(problem, [0])
        while self.generation < self.generations and problem.spent() < self.tuning:
            if problem.should_stop():
                return
            self.evolve(problem)
        trial = Trial(*self.winner())
        self.elite.idle_rounds = 0
        while not problem.should_stop():
            self.multistart(problem, trial)

    def evolve(self, problem: Problem) -> None:
        """Judge one generation, each child on a new solution of its own."""
        broods = [each.offspring(self.mutation_rate, problem.rng) for each in self.species]
        # The heuristics take turns, so that an early target is met by whichever suits it.
        children = [
            child
            for turn in zip(*broods, strict=True)
            for child in zip(self.species, turn, strict=True)
        ]
        share = self.tuning / (self.generations * self.turns(len(children)))
        by_slot = dict(zip(self.elite.free_slots(), children, strict=False))
        tasks = (Task(Trial(*child), share, destination=slot) for slot, child in by_slot.items())
        costs = {outcome.task.destination: outcome.cost for outcome in self.workers.run(tasks)}
        judged = [slot for slot in by_slot if slot in costs]
        for slot in judged:
            species, genes = by_slot[slot]
            species.admit(costs[slot], genes)
        self.elite.admit(problem, judged)
        self.generation += 1

    def multistart(self, problem: Problem, trial: Trial) -> None:
        """Run one round of starts."""
        share = (1 - self.tuning) / self.turns(self.starts)
        slots = self.elite.free_slots()[: self.round_size]
        tasks = [
            Task(trial, share, source=self.elite.make_start(problem, slot), destination=slot)
            for slot in slots
        ]
        answered = {outcome.task.destination for outcome in self.workers.run(tasks)}
        self.finished_starts += len(answered)
        self.elite.admit(problem, [slot for slot in slots if slot in answered])
        self.elite.drop_if_converged()

    def turns(self, tasks: int) -> int:
        """Return how many of these tasks run one after another."""
        return math.ceil(tasks / self.workers.at_once)

    def winner(self) -> tuple[Species, Genes]:
        """Return the fittest chromosome, or the first heuristic's defaults if none was judged."""
        judged = [each for each in self.species if each.members]
        if not judged:
            return self.species[0], self.species[0].defaults
        # Where the best members tie, the others decide.
        best = min(judged, key=lambda each: [cost for cost, _ in each.members])
        return best, best.members[0][1]

    def learned(self) -> dict[str, Any]:
        species, genes = self.winner()
        names = (f"parameters.{each.name}" for each in species.parameters)
        return {
            "heuristic": species.heuristic,
            **dict(zip(names, genes, strict=True)),
            "generations": self.generation,
            "starts": self.finished_starts,
        }
