"""A Gymnasium environment over any domain, in which the agent is the hyper-heuristic."""

import copy
import math
from typing import Any

import numpy as np

from hyflex.domain import ProblemDomain
from hyflex.errors import InputError
from hyflex.heuristics import HeuristicType
from hyflex.validation import check_flag, check_integer

try:
    import gymnasium
except ModuleNotFoundError:
    raise InputError("hyflex.gym needs Gymnasium: pip install 'hyflex[gym]'") from None

__all__ = ["SearchEnv"]

_CURRENT, _CANDIDATE, _BEST = range(3)
# How fast the scale of cost changes forgets.
_SCALE_WEIGHT = 0.05


class SearchEnv(gymnasium.Env):
    """An episode is one run. docs/gymnasium.md describes the action, observation and reward.

    Parameters
    ----------
    domain
        Any domain. The environment works on its own copy.
    steps
        The length of an episode.
    levels
        How many strengths there are to choose from, evenly spaced from 0 to 1.
    accept_worse
        Whether a step that raises the cost is kept. Otherwise it is undone.
    """

    def __init__(
        self, domain: ProblemDomain, steps: int = 1000, levels: int = 6, accept_worse: bool = True
    ) -> None:
        if not isinstance(domain, ProblemDomain):
            raise InputError(f"expected a hyflex.ProblemDomain, not {domain!r}")
        self._original = domain
        self._domain: ProblemDomain | None = None
        self._types = [heuristic.type for heuristic in domain.heuristic_table()]
        self._steps = check_integer("steps", steps, 1)
        self._strengths = np.linspace(0, 1, check_integer("levels", levels, 2))
        self._accept_worse = check_flag("accept_worse", accept_worse)
        self.action_space = gymnasium.spaces.MultiDiscrete([len(self._types), levels])
        self.observation_space = gymnasium.spaces.Box(-1, 1, (4 + len(HeuristicType),), np.float32)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[np.ndarray, dict[str, float]]:
        """Start from a new solution."""
        super().reset(seed=seed)
        domain = self._domain = copy.copy(self._original)
        domain.seed(int(self.np_random.integers(2**63)))
        domain.set_memory_size(3)
        self._cost = self._first_cost = self._best_cost = domain.initialise_solution(_CURRENT)
        domain.copy_solution(_CURRENT, _BEST)
        self._step = self._step_of_best = 0
        self._scale = 0.0
        return self._observe(0.0, None), self._info()

    def step(self, action: Any) -> tuple[np.ndarray, float, bool, bool, dict[str, float]]:
        """Apply a heuristic at a strength. A crossover's partner is the best solution."""
        domain = self._started()
        if np.asarray(action) not in self.action_space:
            raise InputError(f"an action must be in {self.action_space}, not {action!r}")
        heuristic, level = map(int, action)
        domain.intensity_of_mutation = domain.depth_of_search = self._strengths[level]
        cost = domain.apply_heuristic(heuristic, _CURRENT, _CANDIDATE, _BEST)
        change, gain = cost - self._cost, max(0.0, self._best_cost - cost)
        self._step += 1
        if change:
            self._scale += (_SCALE_WEIGHT if self._scale else 1) * (abs(change) - self._scale)
        if change <= 0 or self._accept_worse:
            domain.copy_solution(_CANDIDATE, _CURRENT)
            self._cost = cost
        if gain:
            domain.copy_solution(_CANDIDATE, _BEST)
            self._best_cost, self._step_of_best = cost, self._step
        is_solved = domain.lower_bound is not None and self._best_cost <= domain.lower_bound
        observation = self._observe(change, self._types[heuristic])
        reward = gain / (abs(self._first_cost) or 1.0)
        return observation, reward, bool(is_solved), self._step >= self._steps, self._info()

    def best_solution(self) -> Any:
        """Return the best solution of this episode."""
        return self._started().get_solution(_BEST)

    def _started(self) -> ProblemDomain:
        if self._domain is None:
            raise gymnasium.error.ResetNeeded("call reset first")
        return self._domain

    def _observe(self, change: float, applied: HeuristicType | None) -> np.ndarray:
        scale = self._scale or 1.0
        values = [
            min(1.0, self._step / self._steps),
            math.tanh(change / scale),
            math.tanh((self._cost - self._best_cost) / scale),
            (self._step - self._step_of_best) / max(1, self._step),
            *(kind is applied for kind in HeuristicType),
        ]
        return np.array(values, np.float32)

    def _info(self) -> dict[str, float]:
        return {"cost": self._cost, "best_cost": self._best_cost}
