"""The range of temperatures that suits a ward."""

import numpy as np

from domains.nurse_rostering.instance import Ward

# A rule goes from being kept to being broken freely between these shares of its weight.
FROZEN, MOLTEN = 0.13, 0.6
# A weight this many times the smallest stands for a hard constraint.
_HARD = 500
_SMALL_STEP, _LARGE_STEP = 1.05, 1.25


def temperature_ladder(ward: Ward) -> np.ndarray:
    """Return rising temperatures, close together where some soft rule is freezing."""
    weights = {rule.weight for nurse in ward.nurses for rule in nurse.rules}
    weights |= {ward.weights[bound.name] for bound in ward.cover}
    weights = (weights | {rule.weight for rule in ward.partnerships}) - {0} or {1}
    soft = [weight for weight in weights if weight < _HARD * min(weights)]
    ladder = [FROZEN * min(weights)]
    while (last := ladder[-1]) < max(MOLTEN * max(soft), FROZEN * max(weights)):
        is_freezing = any(FROZEN * weight <= last <= MOLTEN * weight for weight in soft)
        ladder.append(last * (_SMALL_STEP if is_freezing else _LARGE_STEP))
    return np.array(ladder)
