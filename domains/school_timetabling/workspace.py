"""What the heuristics work with: the school's data, and scratch space."""

import numpy as np

import hyflex
from domains.school_timetabling.instance import Instance
from domains.school_timetabling.moves.blocks import Blocks
from domains.school_timetabling.moves.chains import Chains
from domains.school_timetabling.moves.ejection import EjectionChain
from domains.school_timetabling.moves.neighbourhood import Neighbourhood
from domains.school_timetabling.moves.seating import Seating
from domains.school_timetabling.planning.resources import ResourcePlan
from domains.school_timetabling.planning.times import TimePlan
from domains.school_timetabling.state.editor import Editor
from domains.school_timetabling.state.pieces import Pieces
from domains.school_timetabling.state.rules import Rules
from domains.school_timetabling.temperatures import temperatures
from hyflex import files
from hyflex.kit import Checkpoint

BASE_WEIGHT = 100
# A long call grows with the school up to this size, so that it never takes a whole short run.
MOST_COUNTED_PIECES = 3000
# For each time and each resource or piece: the planning tables, and a few slots of solutions.
_CELL_BYTES = 64


class Workspace(hyflex.CompiledDomain):
    """The part of `SchoolTimetabling` that its heuristics use."""

    def __init__(self, instance: Instance) -> None:
        cells = len(instance.resources) + sum(event.duration for event in instance.events)
        files.check_memory(instance.id, "the timetables", _CELL_BYTES * cells * len(instance.times))
        self.pieces = Pieces(instance)
        self.editor = Editor(self.pieces, Rules(instance, self.pieces))
        self.ledger = self.editor.ledger
        self.meter = self.ledger.meter
        self.blocks = Blocks(self.editor, TimePlan(instance, self.pieces))
        self.seating = Seating(self.editor, ResourcePlan(instance, self.pieces))
        self.moves = Neighbourhood(Chains(self.blocks, self.seating))
        self.ejection = EjectionChain(self.moves)
        self.checkpoint = Checkpoint()
        self.order = np.zeros(self.pieces.count, np.int64)
        self.keys = np.zeros(self.pieces.count)
        self.weights = np.full(self.editor.rules.subjects, BASE_WEIGHT, np.int64)
        self.hot, self.cold = temperatures(instance)
