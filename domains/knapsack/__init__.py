"""The 0-1 knapsack: pack the most profit within a capacity."""

from domains.knapsack.domain import Knapsack

__all__ = ["Knapsack"]
