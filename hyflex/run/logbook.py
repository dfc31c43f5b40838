"""The log of a run's steps. It stands between the barrier and the slots, so only its users pay."""

import math
from typing import Any

import numpy as np

from hyflex import jit
from hyflex.compiling import Compiled
from hyflex.errors import InputError
from hyflex.result import LOG_COLUMNS
from hyflex.run.barrier import BEST_SLOT, FIRST_SLOT, MOST_SLOTS, Barrier
from hyflex.validation import check_integer

MOST_ROWS = 100_000

Columns = dict[str, np.ndarray]

_STEP, _SECONDS, _HEURISTIC, _SOURCE, _DESTINATION, _PARTNER = range(6)
_INTENSITY, _DEPTH, _COST, _BEST_COST, _KEPT = range(6, 11)


def rows_wanted(log: object) -> int:
    """Return the bound on the rows that the argument `log` of `solve` asks for. 0 is no log."""
    if log is None or isinstance(log, bool):
        return MOST_ROWS if log else 0
    return check_integer("log", log, 1, 10**8)


class Recorder(Compiled):
    """Passes each call on to the real barrier, and writes a row for every `stride`-th step.

    A candidate counts as kept once it is copied or built on. One that is made in place is kept
    unless its slot is overwritten first.
    """

    def __init__(self, problem: jit.Placed, barrier: Barrier, rows: int, stride: int) -> None:
        self.problem: Any = problem
        self.barrier = barrier
        self.rows = np.zeros((rows, len(LOG_COLUMNS)))
        self.length = 0
        self.stride = stride
        # The row of the candidate in each slot whose fate is open, or -1.
        self.pending = np.full(FIRST_SLOT + MOST_SLOTS, -1)

    def apply(self, heuristic: int, source: int, destination: int, partner: int) -> float:
        """Apply a heuristic, and return the cost."""
        budget = self.problem._budget
        self._settle(source, destination)
        intensity, depth = budget.intensity, budget.depth
        cost = self.barrier.apply(heuristic, source, destination, partner)
        step = budget.steps + 1
        if step % self.stride == 0 and self.length == len(self.rows):
            self._thin()
        if step % self.stride == 0:
            row = self.rows[self.length]
            row[_STEP], row[_SECONDS], row[_HEURISTIC] = step, budget.fresh_seconds(), heuristic
            row[_SOURCE], row[_DESTINATION] = source - FIRST_SLOT, destination - FIRST_SLOT
            row[_PARTNER] = partner - FIRST_SLOT if self.problem._is_crossover(heuristic) else -1
            row[_INTENSITY], row[_DEPTH], row[_COST] = intensity, depth, cost
            row[_BEST_COST], row[_KEPT] = min(cost, self.problem._best_cost), source == destination
            self.pending[destination] = self.length
            self.length += 1
        return cost

    def copy(self, source: int, destination: int) -> float:
        """Copy a slot."""
        if destination != BEST_SLOT and source != destination:
            self._settle(source, destination)
        self.barrier.copy(source, destination)
        return 0.0

    def same(self, first: int, second: int) -> float:
        """Compare two slots."""
        return 1.0 if self.barrier.same(first, second) else 0.0

    def _settle(self, used: int, overwritten: int) -> None:
        for slot in (used, overwritten):
            if self.pending[slot] >= 0:
                self.rows[self.pending[slot], _KEPT] = slot == used
                self.pending[slot] = -1

    def _thin(self) -> None:
        self.stride *= 2
        length, self.length = self.length, 0
        for index in range(length):
            stays = self.rows[index, _STEP] % self.stride == 0
            slot = FIRST_SLOT + int(self.rows[index, _DESTINATION])
            if self.pending[slot] == index:
                self.pending[slot] = self.length if stays else -1
            for column in range(self.rows.shape[1]):
                self.rows[self.length, column] = self.rows[index, column]
            self.length += stays


class Logbook:
    """The recorder's Python side: the series that a method notes, and the logs of its tasks."""

    def __init__(
        self,
        layout: jit.Layout,
        problem: jit.Placed,
        barrier: Barrier,
        rows: int,
        steps: int | None,
    ) -> None:
        self.most_rows = rows
        # A run may end long before its steps do, so the default bound starts from every step.
        stride = 1 if steps is None or rows == MOST_ROWS else max(1, math.ceil(steps / rows))
        self.recorder = Recorder(problem, barrier, rows, stride)
        self.placed = layout.place(self.recorder)
        entries = {
            name: jit.Entry(
                getattr(Recorder, name), (self.placed.kind, *[jit.INTEGER] * count), True
            )
            for name, count in (("apply", 4), ("copy", 2), ("same", 2))
        }
        self.program = jit.Program(entries)
        self._series: dict[str, _Series] = {}
        self._absorbed: list[Columns] = []

    def native_addresses(self) -> tuple[int, ...]:
        """Return the recorder and its functions, which take the place of an engine's."""
        return self.placed.address, *map(self.program.addresses.__getitem__, self.program.entries)

    def forget(self, slot: int) -> None:
        """Take note that a slot gets a solution from elsewhere."""
        self.recorder.pending[slot] = -1

    def note(self, name: str, value: float, steps: int) -> None:
        """Keep a series' value. `steps` have been made."""
        if name not in self._series:
            if not isinstance(name, str) or name in LOG_COLUMNS:
                raise InputError(f"a note needs a name that no column of the log has, not {name!r}")
            self._series[name] = _Series(describes_next_step=steps == 0)
        self._series[name].add(steps, value, self.placed["stride"], self.most_rows)

    def absorb(self, columns: Columns, steps_before: int, seconds_before: float) -> None:
        """Take in the log of a task, as if its steps came after those so far."""
        shifted = {
            "step": columns["step"] + steps_before,
            "seconds": columns["seconds"] + seconds_before,
        }
        self._absorbed.append(columns | shifted)
        if sum(len(part["step"]) for part in self._absorbed) > 4 * self.most_rows:
            self._absorbed = [_joined(self._absorbed, 2 * self.most_rows)]

    def columns(self) -> Columns:
        """Return the log."""
        rows = self.recorder.rows[: self.placed["length"]]
        own: Columns = {
            name: rows[:, index].astype(kind)
            for index, (name, kind) in enumerate(LOG_COLUMNS.items())
        }
        log = _joined([own, *self._absorbed], self.most_rows) if self._absorbed else own
        return log | {name: series.at(log["step"]) for name, series in self._series.items()}


class _Series:
    """A noted value, which holds until the next. Only the last one before each row is kept."""

    def __init__(self, describes_next_step: bool) -> None:
        self.shift = int(describes_next_step)
        self.values: dict[int, float] = {}

    def add(self, steps: int, value: float, stride: int, rows: int) -> None:
        self.values[_next_row(steps + self.shift, stride)] = value
        if len(self.values) > 2 * rows + 2:
            self.values = {_next_row(step, stride): kept for step, kept in self.values.items()}

    def at(self, steps: np.ndarray) -> np.ndarray:
        values = np.array([math.nan, *self.values.values()])
        return values[np.searchsorted(list(self.values), steps, side="right")]


def _next_row(step: int, stride: int) -> int:
    return -(-step // stride) * stride


def _joined(parts: list[Columns], most_rows: int) -> Columns:
    """Return the rows of all parts in order, thinned evenly over the steps."""
    names = dict.fromkeys(name for part in parts for name in part)
    log = {
        name: np.concatenate(
            [part.get(name, np.full(len(part["step"]), math.nan)) for part in parts]
        )
        for name in names
    }
    order = np.argsort(log["step"], kind="stable")
    if len(order) > most_rows:
        steps = log["step"][order]
        order = order[
            np.unique(np.searchsorted(steps, np.linspace(steps[0], steps[-1], most_rows)))
        ]
    log = {name: column[order] for name, column in log.items()}
    return log | {"best_cost": np.minimum.accumulate(log["best_cost"])}
