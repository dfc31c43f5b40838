"""Simulated annealing on the order and the modes of a window's activities."""

import math

import numpy as np

import hyflex
from domains.common.casts import int64
from domains.project_scheduling.sequences import gather, reach, shift
from domains.project_scheduling.stocks import Stocks
from domains.project_scheduling.window import Window
from hyflex import Rng, arrays
from hyflex.kit import tolerated_rise

# The shares of the trials that change a mode and that regroup a project. The rest move an activity.
_MODE_SHARE, _PROJECT_SHARE = 0.4, 0.03
_MOVED_MODE_SHARE = 0.3  # of the changes of mode, those that also move the activity
_DISTANCE = 12  # the most positions that an activity moves
_PARTNER_DRAWS = 10
_LOAD_WEIGHT = 0.7
# A trial that would have to gain more time than this is not even scheduled.
_MOST_GAIN = 1.0
# A trial is dropped when this many more activities have become later than earlier.
_MOST_LAG = 12


class Annealer(hyflex.Compiled):
    """Sweeps over a window, so that successive trials share most of the builder's stack.

    Its energy is the window's cost plus a share of the modes' loads. That share rewards a leaner
    mode before the room that it frees has shortened anything.
    """

    def __init__(self, window: Window, stocks: Stocks) -> None:
        self.window, self.stocks = window, stocks
        self.builder = window.builder
        self.network = network = window.network
        # The last accepted state, and the best one. Sequences go by position, the rest by activity.
        self.sequence, self.best_sequence, self.best_modes = (
            np.zeros(network.size, np.uint32) for _ in range(3)
        )
        self.finishes = np.zeros(network.size, np.int64)
        self.cost = self.best = self.load = self.weight = 0.0
        # The trial: the positions that it touches, none if `high` < `low`, and up to two
        # activities with their old modes.
        self.low = self.high = self.switched = 0
        self.old_modes = np.zeros((2, 2), np.int64)
        self.placements = 0

    def begin(self) -> None:
        """Start from the window's sequence and modes as they are."""
        window = self.window
        for project in range(self.network.projects):
            self.stocks.count(window.modes, project)
        self.weight = max(window.later + window.inside / 2, 1.0)
        self.place_window()
        self.low, self.load, self.best, self.placements = window.first, 0.0, math.inf, 0
        self._accept(window.cost(), 0.0)

    def sweep(self, temperature: float, rng: Rng) -> None:
        """Make a trial at each position. The temperature is in units of time for each project."""
        window = self.window
        for position in range(window.first, window.stop):
            load = self._propose(position, rng)
            allowance = tolerated_rise(temperature, rng) - _LOAD_WEIGHT * load
            is_worth_trying = self.low <= self.high and allowance >= -_MOST_GAIN
            if not (is_worth_trying and self._try(allowance, load)):
                self._undo()

    def finish(self) -> None:
        """Put the best state in the window and on the builder."""
        arrays.copy_into(self.window.modes, self.best_modes)
        for position in range(self.window.first, self.window.stop):
            self.window.sequence[position] = self.best_sequence[position]
        self.place_window()

    @hyflex.compiled(inline=False)
    def place_window(self) -> None:
        """Schedule the window anew."""
        window = self.window
        self.builder.keep(window.first)
        for activity in window.sequence[window.first : window.stop]:
            self.builder.place(activity, window.modes[activity], window.releases[activity])

    def _propose(self, position: int, rng: Rng) -> float:
        """Change the window at a position, and return the change in load."""
        network, sequence, last = self.network, self.window.sequence, self.window.stop - 1
        self.low, self.high, self.switched = position, position - 1, 0
        kind = rng.random()
        if kind < _MODE_SHARE:
            return self._change_modes(position, rng)
        goal = min(position + 1 + rng.integers(_DISTANCE), last)
        if kind > 1 - _PROJECT_SHARE:
            self.high = goal = rng.integers(position, last + 1)
            source, target = (position, goal) if rng.integers(2) else (goal, position)
            gather(network, sequence, network.project[sequence[source]], source, target)
            return 0.0
        source, goal = (position, goal) if rng.integers(2) else (goal, position)
        target = reach(network, sequence, source, goal)
        if target != source:
            shift(sequence, source, target)
            self.low, self.high = min(source, target), max(source, target)
        return 0.0

    def _change_modes(self, position: int, rng: Rng) -> float:
        """Change a mode, and if the stocks then run short, another one of the same project."""
        window, network = self.window, self.network
        project = network.project[window.sequence[position]]
        load = self._vary(position, rng)
        if self.stocks.shortfall(project) > 0:
            for _ in range(_PARTNER_DRAWS):
                other = rng.integers(window.first, window.stop)
                if other == position or network.project[window.sequence[other]] != project:
                    continue
                more = self._vary(other, rng)
                if self.stocks.shortfall(project) == 0:
                    self.low, self.high = min(position, other), window.stop
                    return load + more
                self._restore_mode()
            return 0.0
        self.high = window.stop
        if rng.random() < _MOVED_MODE_SHARE:
            goal = position + rng.integers(_DISTANCE + 1) - _DISTANCE // 2
            goal = min(max(goal, window.first), window.stop - 1)
            target = reach(network, window.sequence, position, goal)
            shift(window.sequence, position, target)
            self.low = min(position, target)
        return load

    def _vary(self, position: int, rng: Rng) -> float:
        activity, modes = int64(self.window.sequence[position]), self.window.modes
        old = self.stocks.vary(modes, activity, rng)
        self.old_modes[self.switched, 0], self.old_modes[self.switched, 1] = activity, old
        self.switched += 1
        return self.network.loads[modes[activity]] - self.network.loads[old]

    def _restore_mode(self) -> None:
        self.switched -= 1
        activity, mode = self.old_modes[self.switched, 0], self.old_modes[self.switched, 1]
        self.stocks.switch(self.window.modes, activity, mode)

    def _try(self, allowance: float, load: float) -> bool:
        """Schedule the trial, and accept it if it costs at most `allowance` for each project."""
        window, builder = self.window, self.builder
        builder.keep(self.low)
        for activity in window.sequence[builder.count : self.low]:
            builder.push(activity, window.modes[activity], self.finishes[activity])
        lag, differs, tolerated = 0, False, max(int(allowance), 0)
        for position in range(self.low, window.stop):
            activity = window.sequence[np.uint64(position)]
            finish = builder.place(activity, window.modes[activity], window.releases[activity])
            self.placements += 1
            change = finish - self.finishes[activity]
            differs |= change != 0
            # Once a run of activities has slipped, the rest hardly ever catches up.
            lag += int(change > tolerated) - int(change < 0)
            if lag > _MOST_LAG:
                return False
            if position == self.high and not differs:
                for at in range(self.low, position + 1):
                    self.sequence[at] = window.sequence[at]
                return True
        cost = window.cost()
        if cost - self.cost > allowance * self.weight:
            return False
        self._accept(cost, load)
        return True

    def _accept(self, cost: float, load: float) -> None:
        window = self.window
        self.cost = cost
        self.load += load
        for position in range(self.low, window.stop):
            activity = self.sequence[position] = window.sequence[position]
            self.finishes[activity] = self.builder.finishes[activity]
        # Of two states that cost the same, the leaner is better, and else the newer.
        rank = cost + 1e-5 * self.load
        if rank <= self.best + 1e-9:
            self.best = rank
            arrays.copy_into(self.best_modes, window.modes)
            for position in range(window.first, window.stop):
                self.best_sequence[position] = window.sequence[position]

    def _undo(self) -> None:
        if self.high >= self.low:
            self.builder.keep(self.low)
        while self.switched > 0:
            self._restore_mode()
        for position in range(self.low, min(self.high + 1, self.window.stop)):
            self.window.sequence[position] = self.sequence[position]
