"""What differs between the two kinds of file, apart from their heuristics.

The domain holds one of these, so compiled code is made only for the kind in use.
"""

from domains.nurse_rostering import checking
from domains.nurse_rostering.heuristics import descents, rebuilding
from domains.nurse_rostering.heuristics.moves import ASSIGN
from domains.nurse_rostering.instance import Cell, Ward
from domains.nurse_rostering.rules.tables import cell_word
from domains.nurse_rostering.solution import Roster
from domains.nurse_rostering.text import checking as text_checking
from domains.nurse_rostering.text import heuristics as text_heuristics
from domains.nurse_rostering.text import solution as text_solution
from domains.nurse_rostering.text.instance import TextWard
from domains.nurse_rostering.text.workspace import TextWorkspace
from domains.nurse_rostering.workspace import Workspace
from hyflex import Compiled, InputError, Rng


class RosFormat(Compiled):
    """For .ros files and random wards."""

    def __init__(self, ward: Ward) -> None:
        self.ward = ward

    def blank(self, domain: Workspace) -> Roster:
        return domain.trial.rules.blank_roster()

    def construct(self, domain: Workspace, roster: Roster, rng: Rng) -> None:
        domain.trial.refresh(roster)
        for nurse in range(domain.moves.nurses):
            rebuilding.empty(domain, roster, nurse)
        descents.descend_all(domain, roster, rng, ASSIGN)

    def refresh(self, domain: Workspace, roster: Roster) -> None:
        domain.trial.refresh(roster)

    def read_cells(self, roster: Roster) -> list[list[Cell]]:
        rows = roster.cells[:, :-1].tolist()
        cells = {
            word: frozenset(shift for shift in self.ward.shifts if word >> shift.number & 1)
            for word in set().union(*rows)
        }
        return [[cells[word] for word in row] for row in rows]

    def write_cells(self, roster: Roster, cells: list[list[Cell]]) -> None:
        roster.cells[:, :-1] = [list(map(cell_word, row)) for row in cells]

    def penalties(self, cells: list[list[Cell]]) -> list[checking.Penalty]:
        return checking.penalties(self.ward, cells)


class TextFormat(Compiled):
    """For the text files of Curtois and Qu."""

    def __init__(self, ward: TextWard) -> None:
        self.ward = ward

    def blank(self, domain: TextWorkspace) -> text_solution.Roster:
        return text_solution.Roster(domain.tables)

    def construct(self, domain: TextWorkspace, roster: text_solution.Roster, rng: Rng) -> None:
        text_heuristics.construct(domain, roster, rng)

    def refresh(self, domain: TextWorkspace, roster: text_solution.Roster) -> None:
        domain.editor.refresh(roster)

    def read_cells(self, roster: text_solution.Roster) -> list[list[Cell]]:
        cells = [frozenset(), *(frozenset([shift]) for shift in self.ward.shifts)]
        return [[cells[number] for number in row] for row in roster.cells[:, 1:-1].tolist()]

    def write_cells(self, roster: text_solution.Roster, cells: list[list[Cell]]) -> None:
        for nurse, row in zip(self.ward.nurses, cells, strict=True):
            for day, cell in enumerate(row):
                if len(cell) > 1:
                    raise InputError(
                        f"cannot start from this roster: nurse {nurse.id} has {len(cell)} shifts "
                        f"on day {day}"
                    )
                roster.cells[nurse.number, day + 1] = sum(shift.number for shift in cell)

    def penalties(self, cells: list[list[Cell]]) -> list[checking.Penalty]:
        return text_checking.penalties(self.ward, cells)
