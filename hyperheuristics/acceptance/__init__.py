"""Move acceptance: whether a candidate replaces the current solution."""

from hyperheuristics.acceptance.annealing import EMCQ, SimulatedAnnealing
from hyperheuristics.acceptance.base import Acceptance
from hyperheuristics.acceptance.deluge import GreatDeluge
from hyperheuristics.acceptance.ensembles import (
    Ensemble,
    GroupAnd,
    GroupOr,
    GroupProbabilisticVote,
    GroupVote,
)
from hyperheuristics.acceptance.lists import AILLA, LateAcceptance
from hyperheuristics.acceptance.simple import AllMoves, ImprovingOrEqual, Naive, OnlyImproving
from hyperheuristics.acceptance.thresholds import DRWThreshold, HySSTThreshold, MSHHThreshold

__all__ = [
    "AILLA",
    "EMCQ",
    "Acceptance",
    "AllMoves",
    "DRWThreshold",
    "Ensemble",
    "GreatDeluge",
    "GroupAnd",
    "GroupOr",
    "GroupProbabilisticVote",
    "GroupVote",
    "HySSTThreshold",
    "ImprovingOrEqual",
    "LateAcceptance",
    "MSHHThreshold",
    "Naive",
    "OnlyImproving",
    "SimulatedAnnealing",
]
