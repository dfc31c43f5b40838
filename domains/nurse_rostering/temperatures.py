"""The range of temperatures that suits a ward."""

import numpy as np

from hyflex import Constant

# A rule goes from being kept to being broken freely between these shares of its weight.
_FROZEN, _MOLTEN = 0.13, 0.6
# Below this share of a penalty, reheating it would undo too much else.
_LONG_FROZEN = 0.017
# A weight this many times the smallest stands for a hard constraint.
_HARD = 500
_SMALL_STEP, _LARGE_STEP = 1.05, 1.25


class Ladder(Constant):
    """Rising temperatures, close together where some soft rule is freezing.

    A level is a place on the ladder, from 0 to 1.
    """

    def __init__(self, weights: set[int]) -> None:
        weights = weights - {0} or {1}
        self.heavy = _HARD * min(weights)
        soft = [weight for weight in weights if weight < self.heavy]
        rungs = [_FROZEN * min(weights)]
        while (last := rungs[-1]) < max(_MOLTEN * max(soft), _FROZEN * max(weights)):
            is_freezing = any(_FROZEN * weight <= last <= _MOLTEN * weight for weight in soft)
            rungs.append(last * (_SMALL_STEP if is_freezing else _LARGE_STEP))
        self.rungs = np.array(rungs)

    def at(self, level: float) -> float:
        """Return the temperature at a level."""
        return self.rungs[int(level * (len(self.rungs) - 1) + 0.5)]

    def has_just_frozen(self, penalty: int, level: float) -> bool:
        """Tell whether a level is too cold for a penalty to move, but not by far."""
        return _LONG_FROZEN * penalty <= self.at(level) <= _FROZEN * penalty

    def melting_point(self, penalty: int) -> float:
        """Return the level at which a penalty moves freely."""
        rung, top = 0, len(self.rungs) - 1
        while rung < top and self.rungs[rung + 1] < _MOLTEN * penalty:
            rung += 1
        return rung / top
