"""What the heuristics work with: the instance's data, and scratch space."""

import numpy as np

import hyflex
from domains.exam_timetabling.heuristics.kempe import Chains
from domains.exam_timetabling.instance import Instance
from domains.exam_timetabling.saturation import Saturation
from domains.exam_timetabling.solution import Conflicts
from domains.exam_timetabling.temperatures import temperatures
from hyflex.kit import Checkpoint, Meter


class Workspace(hyflex.CompiledDomain):
    """The part of `ExamTimetabling` that its heuristics use."""

    def __init__(self, instance: Instance) -> None:
        self.is_capacitated = instance.is_capacitated
        self.conflicts = Conflicts(instance)
        self.chains = Chains(self.conflicts)
        self.saturation = Saturation(self.conflicts)
        self.hot, self.cold = temperatures(self.conflicts)
        self.tabu_until = np.zeros((instance.exams, instance.periods), np.int32)
        self.checkpoint = Checkpoint()
        self.meter = Meter()
