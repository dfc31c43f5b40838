"""What the heuristics for text files work with: the ward's tables, and scratch space."""

import numpy as np

import hyflex
from domains.nurse_rostering.text.editor import Editor
from domains.nurse_rostering.text.instance import TextWard
from domains.nurse_rostering.text.moves import Moves
from domains.nurse_rostering.text.solution import Tables
from domains.nurse_rostering.text.temperatures import Scale
from hyflex.kit import Checkpoint, Meter

_TRIALS_A_MICROSECOND = 20


class TextWorkspace(hyflex.CompiledDomain):
    """The part of `NurseRostering` that the heuristics for text files use."""

    def __init__(self, ward: TextWard) -> None:
        self.tables = Tables(ward)
        self.editor = Editor(self.tables)
        self.random_move = Moves(self.editor)
        self.meter = Meter(_TRIALS_A_MICROSECOND)
        self.checkpoint = Checkpoint()
        self.order: np.ndarray = np.arange(self.tables.nurses, dtype=np.int64)
        self.scale = Scale(ward)
