"""The symmetric travelling salesman problem."""

from domains.tsp.domain import TSP

__all__ = ["TSP"]
