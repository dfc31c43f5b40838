"""Swap, insert and set, and the first-improvement searches on them (Kheiri 2014, 3.3.4.1)."""

from domains.common.casts import int64
from domains.project_scheduling.sequences import can_swap, reach, shift, swap
from domains.project_scheduling.solution import Plan
from domains.project_scheduling.workspace import Workspace
from hyflex import Rng, arrays, compiled
from hyflex.kit import geometric

_NARROWEST, _WIDEST = 2.0, 20.0


def swap_activities(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Swap a random activity with one between its last predecessor and its first successor."""
    sequence, one = arrays.edit(plan.sequence), rng.integers(self.network.size)
    other = _random_place(self, plan, one, rng)
    if can_swap(self.network, sequence, one, other):
        swap(sequence, one, other)
        self.reschedule(plan, min(one, other), max(one, other) + 1)


def insert_activity(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Move a random activity to a place between its last predecessor and its first successor."""
    source = rng.integers(self.network.size)
    target = _random_place(self, plan, source, rng)
    shift(arrays.edit(plan.sequence), source, target)
    self.reschedule(plan, min(source, target), max(source, target) + 1)


def set_mode(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Give a random activity another mode, if the non-renewable resources allow it."""
    position = rng.integers(self.network.size)
    if _vary_mode(self, plan, position, rng):
        self.reschedule(plan, position, self.network.size)


def fils_swap(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Swap a random activity with each one in a window, until the cost falls."""
    sequence, one = arrays.edit(plan.sequence), rng.integers(self.network.size)
    for other in _window_around(self, plan, one, rng):
        if other != one and can_swap(self.network, sequence, one, other):
            swap(sequence, one, other)
            if self.keep_if_better(plan, min(one, other), max(one, other) + 1):
                return
            swap(sequence, one, other)


def fils_insert(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Move a random activity to each place in a window, until the cost falls."""
    sequence, source = arrays.edit(plan.sequence), rng.integers(self.network.size)
    for target in _window_around(self, plan, source, rng):
        shift(sequence, source, target)
        if self.keep_if_better(plan, min(source, target), max(source, target) + 1):
            return
        shift(sequence, target, source)


def fils_set_mode(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Give each activity in a window another mode, until the cost falls."""
    size = self.network.size
    for position in _window(self, 0, size - 1, rng):
        activity = plan.sequence[position]
        old = plan.modes[activity]
        if _vary_mode(self, plan, position, rng) and self.keep_if_better(plan, position, size):
            return
        plan.modes[activity] = old


@compiled
def _vary_mode(self: Workspace, plan: Plan, position: int, rng: Rng) -> bool:
    modes, activity = arrays.edit(plan.modes), int64(plan.sequence[position])
    project = self.network.project[activity]
    self.stocks.count(modes, project)
    old = self.stocks.vary(modes, activity, rng)
    if self.stocks.shortfall(project) > 0:
        modes[activity] = old
    return modes[activity] != old


@compiled
def _room(self: Workspace, plan: Plan, position: int) -> tuple[int, int]:
    """Return the first and the last position that an activity could take."""
    network, sequence = self.network, arrays.edit(plan.sequence)
    first = reach(network, sequence, position, 0)
    return first, reach(network, sequence, position, network.size - 1)


@compiled
def _random_place(self: Workspace, plan: Plan, position: int, rng: Rng) -> int:
    first, last = _room(self, plan, position)
    if first == last:
        return position
    place = rng.integers(first, last)
    return place + (place >= position)


@compiled
def _window_around(self: Workspace, plan: Plan, position: int, rng: Rng) -> range:
    first, last = _room(self, plan, position)
    return _window(self, first, last, rng)


@compiled
def _window(self: Workspace, first: int, last: int, rng: Rng) -> range:
    length = min(round(geometric(self.depth_of_search, _NARROWEST, _WIDEST)), last + 1 - first)
    start = rng.integers(first, last + 2 - length)
    return range(start, start + length)
