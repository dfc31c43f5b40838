"""A hyper-heuristic of your own: record-to-record travel, after Dueck (1993)."""

import hyflex
from domains import MaxSat


class RecordToRecord(hyflex.HyperHeuristic):
    """Keeps any move that stays within `margin` of the best cost. The margin shrinks to nothing."""

    def __init__(self, margin: float = 0.002) -> None:
        self.margin = margin

    def solve(self, problem: hyflex.Problem) -> None:
        problem.initialise_solution(0)
        while not problem.should_stop():
            heuristic = problem.rng.integers(problem.number_of_heuristics)
            cost = problem.apply_heuristic(heuristic, 0, 1, partner=0)
            slack = self.margin * abs(problem.best_cost) * (1 - problem.progress())
            if cost <= problem.best_cost + slack:
                problem.copy_solution(1, 0)


class CompiledRecordToRecord(RecordToRecord, hyflex.CompiledHyperHeuristic):
    """The same body, as machine code."""


if __name__ == "__main__":
    domain = MaxSat.load("random:500", heuristics="classic")
    for method in (RecordToRecord(), CompiledRecordToRecord()):
        result = hyflex.solve(domain, method, steps=100_000, seed=1)
        print(f"{type(method).__name__}: cost {result.cost:g} in {result.seconds:.3f} s")
