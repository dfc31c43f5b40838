"""The range of temperatures that suits a ward from a text file."""

import numpy as np

from domains.nurse_rostering.text.instance import TextWard
from hyflex import Constant
from hyflex.kit import geometric

# Most of the cost is decided while the heaviest rule, usually the missing cover, freezes. Each
# share of a weight here begins an equal part of the scale.
_OF_LIGHTEST, _OF_HEAVIEST = (0.25, 0.7, 2), (0.07, 0.11, 0.17, 0.26, 0.4)


class Scale(Constant):
    """Temperatures at evenly spaced levels from 0 to 1, with geometric steps between them."""

    def __init__(self, ward: TextWard) -> None:
        requests = [request.weight for request in ward.requests]
        weights = np.concatenate([ward.under_weights.ravel(), ward.over_weights.ravel(), requests])
        weights = weights[weights > 0] if weights.any() else np.ones(1)
        ends = np.multiply(weights.min(), _OF_LIGHTEST), np.multiply(weights.max(), _OF_HEAVIEST)
        self.marks = np.sort(np.concatenate(ends))

    def at(self, level: float) -> float:
        """Return the temperature at a level."""
        place = level * (len(self.marks) - 1)
        below = min(int(place), len(self.marks) - 2)
        return geometric(place - below, self.marks[below], self.marks[below + 1])
