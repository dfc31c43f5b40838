"""A trained policy as a hyper-heuristic."""

from collections.abc import Mapping
from typing import Any

from hyflex.errors import InputError
from hyflex.gym.episode import SLOTS, Episode, Rules
from hyflex.hyper_heuristic import HyperHeuristic
from hyflex.registry import Registry, call_with

_POLICIES = Registry("policy", {}, "hyflex.policies")


class PolicyMethod(HyperHeuristic):
    """Lets a policy from `SearchEnv` choose each step. The run's budget is its episode.

    Parameters
    ----------
    policy
        A function from an observation to an action, or an object whose `predict` gives the action
        and a state. In a config, `use` names such a class, and the other keys are its parameters.
    levels, accept_worse, actions
        As in the environment that the policy was trained in.
    """

    memory_size = len(SLOTS)

    def __init__(
        self, policy: Any, levels: int = 6, accept_worse: bool = True, actions: str = "heuristics"
    ) -> None:
        self.policy = _build(policy)
        self.rules = Rules(levels, accept_worse, actions)

    def solve(self, problem: Any) -> None:
        session = problem._session
        episode = Episode(self.rules, session)
        while not problem.should_stop():
            episode.act(session, self._choose(episode.observe(problem.progress())))

    def _choose(self, observation: Any) -> Any:
        if hasattr(self.policy, "predict"):
            return self.policy.predict(observation, deterministic=True)[0]
        return self.policy(observation)


def _build(given: Any) -> Any:
    policy = {"use": given} if isinstance(given, str | type) else given
    if isinstance(policy, Mapping) and "use" in policy:
        parameters = dict(policy)
        policy = call_with(_POLICIES.find(parameters.pop("use")), parameters)
    if not (callable(policy) or hasattr(policy, "predict")):
        raise InputError(
            f"policy must be a function, an object with `predict` or file.py:Class, not {given!r}"
        )
    return policy
