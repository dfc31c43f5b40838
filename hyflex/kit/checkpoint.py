"""Going back to an earlier state of the solution, inside one call of a heuristic."""

from hyflex.compiling import Compiled, compiled
from hyflex.errors import InputError
from hyflex.primitives import call_native


class Checkpoint(Compiled):
    """Remembers the solution that a heuristic or `construct` is changing, cached sums included.

    Make it an attribute of a compiled domain, or of one of its parts. It is a hidden slot, so both
    operations take time in proportion to what has changed. Checkpoints do not affect each other.
    """

    def __init__(self) -> None:
        self._is_saved = False
        # The backend fills these in: the slots' address, two functions on them, and our number.
        self._slots = self._save = self._roll_back = self._number = 0

    @compiled(inline=True)
    def save(self) -> None:
        """Remember the solution as it is now."""
        if not self._slots:
            raise InputError("a Checkpoint works only in a compiled domain that a run has started")
        call_native(self._save, self._slots, self._number)
        self._is_saved = True

    @compiled(inline=True)
    def roll_back(self) -> None:
        """Make the solution what it was at the last `save`, which stays saved."""
        if not self._is_saved:
            raise InputError("a Checkpoint cannot roll back before it has saved")
        call_native(self._roll_back, self._slots, self._number)
