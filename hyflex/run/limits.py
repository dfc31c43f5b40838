"""What a user allows a run, and the reasons for which it ends."""

import enum
import re
from dataclasses import dataclass

from hyflex.errors import InputError
from hyflex.validation import check_integer, check_number

NO_STEP_LIMIT = 2**62

_PATIENCE = re.compile(r"\s*(\d+\.?\d*(?:e[-+]?\d+)?|\.\d+)\s*(ms|s|seconds?|min|steps?)\s*", re.I)
_SECONDS = {"ms": 1e-3, "s": 1.0, "second": 1.0, "seconds": 1.0, "min": 60.0}


class Ending(enum.IntEnum):
    """Why a run ends."""

    NOT_YET = 0
    SECONDS = 1
    STEPS = 2
    TARGET = 3
    LOWER_BOUND = 4
    CPU_SECONDS = 5
    PATIENCE = 6
    CALLBACK = 7


@dataclass(frozen=True)
class Limits:
    """What a user asks for. The run ends at the first that is met."""

    seconds: float | None = None
    steps: int | None = None
    target: float | None = None
    cpu_seconds: float | None = None
    patience: str | None = None

    def __post_init__(self) -> None:
        for name in ("seconds", "cpu_seconds"):
            if getattr(self, name) is not None:
                check_number(name, getattr(self, name), 0)
        if self.steps is not None:
            check_integer("steps", self.steps, 0, NO_STEP_LIMIT - 1)
        if self.target is not None:
            check_number("target", self.target)
        self.stall()

    @property
    def time(self) -> float | None:
        """The tighter of the two limits on time."""
        return min(
            (each for each in (self.seconds, self.cpu_seconds) if each is not None), default=None
        )

    @property
    def replays(self) -> bool:
        """Whether steps alone bound the run, so that the search must see no clock."""
        return self.time is None and (self.steps is not None or self.stall()[1] is not None)

    def stall(self) -> tuple[float | None, int | None]:
        """Return the patience in seconds and in steps. At most one of them is given."""
        if self.patience is None:
            return None, None
        match = _PATIENCE.fullmatch(self.patience) if isinstance(self.patience, str) else None
        if match is None:
            raise InputError(
                f'patience needs a unit, as in "5s" or "1000steps", not {self.patience!r}'
            )
        number, unit = float(match[1]), match[2].lower()
        if unit in _SECONDS:
            return check_number("patience", number, 0, above=True) * _SECONDS[unit], None
        return None, check_integer("patience", number, 1, NO_STEP_LIMIT // 2)
