"""An episode's solutions and random numbers, in a form that can be copied and pickled."""

from collections.abc import Iterator
from typing import Any

from hyflex.errors import InputError
from hyflex.gym.episode import BEST, CURRENT
from hyflex.run.compiled_backend import CompiledBackend
from hyflex.run.session import Session


class SavedSession:
    """All that another session on the same domain needs to go on exactly as this one would."""

    def __init__(self, session: Session) -> None:
        if not session.backend.is_portable:
            name = type(session.domain).__name__
            raise InputError(f"the solutions of {name} cannot be copied: copy before `reset`")
        self.slots = {slot: session.snapshot(slot) for slot in (CURRENT, BEST)}
        self.streams = [stream["state"] for stream in _compiled_streams(session)]
        generator = getattr(session.backend, "rng", None)
        self.generator_state = generator and generator.bit_generator.state

    def restore(self, session: Session) -> Session:
        """Put a new session in the saved state, and return it."""
        for slot, snapshot in self.slots.items():
            session.restore(slot, snapshot)
        for stream, state in zip(_compiled_streams(session), self.streams, strict=True):
            stream["state"] = state
        if generator := getattr(session.backend, "rng", None):
            generator.bit_generator.state = self.generator_state
        return session


def _compiled_streams(session: Session) -> Iterator[Any]:
    yield session.problem.rng.placed
    if isinstance(session.backend, CompiledBackend):
        yield session.backend.stream
