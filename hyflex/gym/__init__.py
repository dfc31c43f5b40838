"""Reinforcement learning: a Gymnasium environment, and a trained policy as a hyper-heuristic."""

from hyflex.errors import InputError

try:
    from hyflex.gym.environment import SearchEnv
except ModuleNotFoundError as error:
    if error.name != "gymnasium":
        raise
    raise InputError("hyflex.gym needs Gymnasium: pip install 'hyflex[gym]'") from None
from hyflex.gym.policy import PolicyMethod

__all__ = ["PolicyMethod", "SearchEnv"]
