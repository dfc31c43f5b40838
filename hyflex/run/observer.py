"""The callbacks of a user who watches a run."""

from collections.abc import Callable
from typing import Any

from hyflex.errors import InputError, Stop
from hyflex.result import Progress

Callback = Callable[[Progress], object]


class _LiveProgress(Progress):
    """What a callback gets. It can fetch the best solution until the callback returns."""

    fetch: Callable[[], Any] | None = None

    def solution(self) -> Any:
        return super().solution() if self.fetch is None else self.fetch()

    def __reduce__(self) -> Any:
        return Progress, tuple(self)

    def __repr__(self) -> str:
        return repr(Progress(*self))


def check_callback(name: str, callback: object) -> None:
    """Refuse what is neither a function nor None."""
    if callback is not None and not callable(callback):
        raise InputError(f"{name} must be a function, not {callback!r}")


def tell(callback: Callback, progress: Progress, fetch: Callable[[], Any]) -> bool:
    """Call a callback, and return whether it wants the run to stop."""
    live = _LiveProgress(*progress)
    live.fetch = fetch
    try:
        callback(live)
    except Stop:
        return True
    finally:
        live.fetch = None
    return False
