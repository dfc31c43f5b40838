"""The range of temperatures that suits a school."""

from domains.school_timetabling.instance import Instance


def temperatures(instance: Instance) -> tuple[float, float]:
    """Return the highest and the lowest, by the weights of the soft constraints."""
    weights = [rule.weight for rule in instance.constraints if not rule.required]
    weights = [weight for weight in weights if weight] or [1]
    return 0.3 * max(weights), 0.12 * min(weights)
