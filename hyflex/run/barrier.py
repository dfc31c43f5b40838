"""The domain barrier: the only way from a hyper-heuristic to the solutions.

It holds addresses, not types, so code on this side compiles once for all domains. Slots here are
the backend's: the user's slot 0 is `FIRST_SLOT`.
"""

from hyflex.compiling import Compiled, compiled
from hyflex.primitives import call_native, call_python
from hyflex.run.backend import Backend

BEST_SLOT, SPARE_SLOT, BLANK_SLOT, FIRST_SLOT = range(4)
MOST_SLOTS = 4096
# The attributes of a barrier that hold what `Backend.native_addresses` returns.
NATIVE_ATTRIBUTES = ("engine", "native_apply", "native_copy", "native_same")


class Barrier(Compiled):
    """Calls a backend's machine code if it has any, and its Python methods otherwise."""

    def __init__(self, backend: Backend) -> None:
        self.engine = self.native_apply = self.native_copy = self.native_same = 0
        # Compiled code knows these by their `id`, so they must stay alive.
        self.methods = (backend.apply, backend.copy, backend.same, backend.tune)
        self.python_apply, self.python_copy, self.python_same, self.python_tune = map(
            id, self.methods
        )

    @compiled(inline=True)
    def apply(self, heuristic: int, source: int, destination: int, partner: int) -> float:
        """Apply a heuristic, and return the cost."""
        if self.engine:
            return call_native(
                self.native_apply, self.engine, heuristic, source, destination, partner
            )
        return self._apply_in_python(heuristic, source, destination, partner)

    @compiled(inline=True)
    def copy(self, source: int, destination: int) -> None:
        """Copy a slot."""
        if self.engine:
            call_native(self.native_copy, self.engine, source, destination)
        else:
            self._copy_in_python(source, destination)

    @compiled(inline=False)
    def same(self, first: int, second: int) -> bool:
        """Compare two slots."""
        if self.engine:
            return call_native(self.native_same, self.engine, first, second) != 0
        return call_python(self.python_same, first, second) != 0

    @compiled(inline=False)
    def tune(self, heuristic: int, index: int, value: float) -> None:
        """Set a named parameter."""
        call_python(self.python_tune, heuristic, index, value)

    @compiled(inline=False)
    def _apply_in_python(
        self, heuristic: int, source: int, destination: int, partner: int
    ) -> float:
        return call_python(self.python_apply, heuristic, source, destination, partner)

    @compiled(inline=False)
    def _copy_in_python(self, source: int, destination: int) -> None:
        call_python(self.python_copy, source, destination)
