"""The scale of a model's temperatures, measured from the rises in cost that moves offer."""

import math

from hyflex.compiling import Compiled

_FEWEST_SAMPLES, _MOST_SAMPLES = 50, 2000
# At the hottest, at least this share of the rises is accepted, and this share of their sum. Hard
# terms refuse many of the moves that the soft ones would accept, so they call for more heat.
_HOT_SHARE, _HOT_SHARE_WITH_RULES, _HOT_SHARE_OF_SUM = 0.033, 0.05, 0.0005
# At the coldest, so many rises are accepted in a move for each variable, within these shares.
_COLD_RISES, _COLD_SHARES = 0.15, (1e-4, 2e-3)
# Below this level the temperature leaves the measured range, and falls to 0.
_FREEZING = 0.06
# More is decided in the warmer part of the range, so the levels lie closer there.
_CURVE = 0.75


class Gauge(Compiled):
    """Follows the temperature at which a given share of the rises would be accepted."""

    def __init__(self, share: float) -> None:
        self.share = share
        self.temperature = 1.0
        self.samples, self.wanted = 0, _FEWEST_SAMPLES
        self.offered = self.accepted = 0.0

    def add(self, rise: float, weight: float) -> None:
        """Hear of a rise."""
        self.offered += weight
        self.accepted += weight * math.exp(-rise / self.temperature)
        self.samples += 1
        if self.samples >= self.wanted:
            # This is linear in what was accepted, so that rare events do not bias it.
            error = max(-4.0, 1 - self.accepted / (self.share * self.offered))
            self.temperature *= math.exp(0.1 * error)
            self.wanted = min(_MOST_SAMPLES, self.wanted + self.wanted // 4)
            self.samples, self.offered, self.accepted = 0, 0.0, 0.0


class Thermometer(Compiled):
    """Turns a level from 0 to 1 into a temperature.

    It goes by the soft terms alone, as penalties rise with the temperature and would drive it up
    for ever. The second gauge of the hot end heeds a few heavy terms among many light ones.
    """

    def __init__(self, variables: int, has_rules: bool) -> None:
        self.hot = Gauge(_HOT_SHARE_WITH_RULES if has_rules else _HOT_SHARE)
        self.hot_by_sum = Gauge(_HOT_SHARE_OF_SUM)
        least, most = _COLD_SHARES
        self.cold = Gauge(min(max(_COLD_RISES / max(variables, 1), least), most))

    def start(self, typical_rise: float) -> None:
        """Make a first guess."""
        self.hot.temperature = self.hot_by_sum.temperature = typical_rise / 6
        self.cold.temperature = typical_rise / 40

    def add(self, rise: float, is_blind: bool) -> None:
        """Hear of a move. It `is_blind` if its variable was not chosen for being promising."""
        if rise > 1e-9 * self.highest():  # Less is the rounding of floats.
            if is_blind:
                self.hot.add(rise, 1.0)
                self.hot_by_sum.add(rise, rise)
            self.cold.add(rise, 1.0)
            self.cold.temperature = min(self.cold.temperature, self.highest() / 2)

    def highest(self) -> float:
        """Return the temperature of the level 1."""
        return max(self.hot.temperature, self.hot_by_sum.temperature)

    def temperature(self, level: float) -> float:
        """Return the temperature of a level."""
        cold = self.cold.temperature
        if level < _FREEZING:
            return cold * (level / _FREEZING) ** 2
        return cold * (self.highest() / cold) ** (((level - _FREEZING) / (1 - _FREEZING)) ** _CURVE)
