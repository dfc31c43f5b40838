"""Between lessons and the compiled timetable."""

from domains.school_timetabling.instance import NONE, Instance
from domains.school_timetabling.state.pieces import Pieces, State
from domains.school_timetabling.timetable import Lesson, Lessons
from hyflex import compiled


def lessons_of(instance: Instance, pieces: Pieces, state: State) -> Lessons:
    """Return the pieces that are in use."""
    lessons: Lessons = [[] for _ in instance.events]
    for piece in state.duration.nonzero()[0].tolist():
        event, seats = pieces.event_of[piece], iter(pieces.seats(piece))
        resources = tuple(
            int(state.holder[next(seats)]) if slot.resource == NONE else slot.resource
            for slot in instance.events[event].slots
        )
        lesson = Lesson(int(state.duration[piece]), int(state.start[piece]), resources)
        lessons[event].append(lesson)
    return lessons


def write_lessons(instance: Instance, pieces: Pieces, lessons: Lessons, state: State) -> None:
    """Write lessons into a blank timetable."""
    for number, (event, own) in enumerate(zip(instance.events, lessons, strict=True)):
        places = [place for place, slot in enumerate(event.slots) if slot.resource == NONE]
        for piece, lesson in zip(pieces.of_event(number), own, strict=False):
            state.start[piece], state.duration[piece] = lesson.start, lesson.duration
            for seat, place in zip(pieces.seats(piece), places, strict=True):
                state.holder[seat] = lesson.resources[place]


@compiled
def same_lessons(pieces: Pieces, first: State, second: State) -> bool:
    """Tell whether two timetables have the same lessons, in whichever pieces."""
    for piece in range(pieces.count):
        if first.duration[piece]:
            copies = _count_copies(pieces, first, piece, first)
            if copies != _count_copies(pieces, first, piece, second):
                return False
    return True


@compiled
def _count_copies(pieces: Pieces, state: State, piece: int, within: State) -> int:
    count = 0
    for other in pieces.of_event(pieces.event_of[piece]):
        is_copy = within.start[other] == state.start[piece]
        is_copy &= within.duration[other] == state.duration[piece]
        shift = pieces.first_seat[other] - pieces.first_seat[piece]
        for seat in pieces.seats(piece):
            is_copy &= within.holder[seat + shift] == state.holder[seat]
        count += is_copy
    return count
