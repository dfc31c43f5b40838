"""The range of temperatures that suits a school."""

from domains.school_timetabling.instance import Instance
from hyflex import Constant


class Temperatures(Constant):
    """The schedule, scaled by the weights of the soft constraints."""

    def __init__(self, instance: Instance) -> None:
        weights = [rule.weight for rule in instance.constraints if not rule.required]
        weights = [weight for weight in weights if weight] or [1]
        self.first = 0.3 * max(weights)
        self.last = 0.2 * min(weights)
        self.frozen = 0.1 * min(weights)
