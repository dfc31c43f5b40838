"""The eight mutations of Kheiri (2014, 3.2.3). Each changes single sub-events, at random."""

from domains.school_timetabling.instance import NONE, UNLIMITED
from domains.school_timetabling.state.pieces import State
from domains.school_timetabling.workspace import Workspace
from hyflex import Rng, compiled

_SPLIT_PROBABILITY = 0.001
_DRAWS = 20


def swap_times(self: Workspace, state: State, rng: Rng) -> None:
    """Swap the starts of two sub-events."""
    first, second = self.blocks.random_piece(state, rng), self.blocks.random_piece(state, rng)
    if first != NONE:
        _move_both(self, state, first, state.start[second], second, state.start[first])


def move_time(self: Workspace, state: State, rng: Rng) -> None:
    """Move a sub-event to a random time."""
    piece = self.blocks.random_piece(state, rng)
    if piece != NONE and state.duration[piece] <= self.pieces.times:
        self.editor.begin()
        self.editor.move(state, piece, rng.integers(self.pieces.times - state.duration[piece] + 1))
        self.editor.keep(state)


def swap_blocks(self: Workspace, state: State, rng: Rng) -> None:
    """Swap two sub-events, so that the earlier one now ends where the later one did."""
    first, second = self.blocks.random_piece(state, rng), self.blocks.random_piece(state, rng)
    if first == NONE:
        return
    if state.start[first] > state.start[second]:
        first, second = second, first
    start = state.start[second]
    if state.start[first] != NONE:
        start = max(0, start + state.duration[second] - state.duration[first])
    _move_both(self, state, first, start, second, state.start[first])


def pass_resource(self: Workspace, state: State, rng: Rng) -> None:
    """Take a resource out of its slot, and put it in another that it suits."""
    seat = _random_seat(self, state, rng)
    other = _other_seat(self, state, seat, rng)
    if other != NONE:
        _assign_both(self, state, seat, NONE, other, state.holder[seat])


def swap_resources(self: Workspace, state: State, rng: Rng) -> None:
    """Swap the resources of two slots."""
    seat = _random_seat(self, state, rng)
    other = _other_seat(self, state, seat, rng)
    if other != NONE and (
        state.holder[other] == NONE or self.seating.suits(state.holder[other], seat)
    ):
        _assign_both(self, state, seat, state.holder[other], other, state.holder[seat])


def change_resource(self: Workspace, state: State, rng: Rng) -> None:
    """Put a random suitable resource in a slot."""
    seat, candidates = _random_seat(self, state, rng), self.seating.plan.candidates
    if seat != NONE and candidates.size(self.pieces.slot_of[seat]):
        self.editor.begin()
        self.editor.assign(state, seat, candidates.draw(self.pieces.slot_of[seat], rng))
        self.editor.keep(state)


def merge_lessons(self: Workspace, state: State, rng: Rng) -> None:
    """Merge a sub-event with an adjacent one of the same event, if there is one."""
    piece = self.blocks.random_piece(state, rng)
    self.editor.begin()
    if piece != NONE and self.blocks.merge(state, piece, UNLIMITED):
        self.editor.keep(state)


def split_lesson(self: Workspace, state: State, rng: Rng) -> None:
    """With a probability of 0.1%, split a sub-event in two where it stands."""
    piece = self.blocks.random_piece(state, rng) if rng.random() < _SPLIT_PROBABILITY else NONE
    if piece != NONE and state.duration[piece] > 1:
        self.editor.begin()
        self.blocks.split(state, piece, rng.integers(1, state.duration[piece]))
        self.editor.keep(state)


@compiled
def _move_both(
    self: Workspace, state: State, first: int, start: int, second: int, other_start: int
) -> None:
    """A sub-event that would run past the last time starts as late as it can."""
    latest = self.pieces.times - state.duration[first]
    other_latest = self.pieces.times - state.duration[second]
    self.editor.begin()
    self.editor.move(state, first, max(NONE, min(start, latest)))
    self.editor.move(state, second, max(NONE, min(other_start, other_latest)))
    self.editor.keep(state)


@compiled
def _assign_both(
    self: Workspace, state: State, seat: int, holder: int, other: int, other_holder: int
) -> None:
    self.editor.begin()
    self.editor.assign(state, seat, holder)
    self.editor.assign(state, other, other_holder)
    self.editor.keep(state)


@compiled
def _random_seat(self: Workspace, state: State, rng: Rng) -> int:
    for _ in range(_DRAWS if len(state.holder) else 0):
        seat = rng.integers(len(state.holder))
        if state.duration[self.pieces.piece_of[seat]]:
            return seat
    return NONE


@compiled
def _other_seat(self: Workspace, state: State, seat: int, rng: Rng) -> int:
    """Return another seat that this one's holder suits, or NONE."""
    for _ in range(_DRAWS if seat != NONE and state.holder[seat] != NONE else 0):
        other = _random_seat(self, state, rng)
        if other != NONE and other != seat and self.seating.suits(state.holder[seat], other):
            return other
    return NONE
