"""Multi-stage hyper-heuristics: the stages and the rules that switch between them."""

from hyperheuristics.multi_stage.dominance import Dominance
from hyperheuristics.multi_stage.roulette_wheel import RouletteWheel
from hyperheuristics.multi_stage.round_robin import RoundRobin
from hyperheuristics.multi_stage.search import Search
from hyperheuristics.multi_stage.select_accept import SelectAccept
from hyperheuristics.multi_stage.stage import Stage
from hyperheuristics.multi_stage.switching import AtRandom, Cycle, OnStall, Switching

__all__ = [
    "AtRandom",
    "Cycle",
    "Dominance",
    "OnStall",
    "RouletteWheel",
    "RoundRobin",
    "Search",
    "SelectAccept",
    "Stage",
    "Switching",
]
