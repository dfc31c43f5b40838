"""Heuristic selection: which low-level heuristic to apply next."""

from hyperheuristics.selection.base import Selection
from hyperheuristics.selection.choice_function import ChoiceFunction, ModifiedChoiceFunction
from hyperheuristics.selection.greedy import Greedy, GreedyGradient
from hyperheuristics.selection.learning import MarkovChain, ReinforcementLearning, Roulette, Tabu
from hyperheuristics.selection.simple import (
    RandomDescent,
    RandomPermutation,
    RandomPermutationDescent,
    SimpleRandom,
)

__all__ = [
    "ChoiceFunction",
    "Greedy",
    "GreedyGradient",
    "MarkovChain",
    "ModifiedChoiceFunction",
    "RandomDescent",
    "RandomPermutation",
    "RandomPermutationDescent",
    "ReinforcementLearning",
    "Roulette",
    "Selection",
    "SimpleRandom",
    "Tabu",
]
