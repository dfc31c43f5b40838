"""A Gymnasium environment over any domains, in which the agent is the hyper-heuristic."""

from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np

from hyflex.domain import ProblemDomain
from hyflex.errors import InputError
from hyflex.gym.episode import BEST, OBSERVATION_SIZE, SLOTS, Episode, Rules
from hyflex.gym.policy import PolicyMethod
from hyflex.gym.saving import SavedSession
from hyflex.run.session import Session
from hyflex.validation import check_choice, check_integer


class SearchEnv(gymnasium.Env):
    """An episode is one run. docs/gymnasium.md describes the action, observation and reward.

    Parameters
    ----------
    domain
        Any domain, or a list of them from which each episode draws one. None is changed.
    steps
        The length of an episode.
    levels
        How many strengths there are to choose from, evenly spaced from 0 to 1.
    accept_worse
        Whether a step that raises the cost is kept. Otherwise it is undone.
    actions
        "heuristics", or "types" for an action space that is the same on all domains.
    render_mode
        None, or "ansi" for a line of text.
    """

    metadata = {"render_modes": ["ansi"], "render_fps": 30}  # noqa: RUF012 (Gymnasium's form)

    def __init__(
        self,
        domain: ProblemDomain | Sequence[ProblemDomain],
        steps: int = 1000,
        levels: int = 6,
        accept_worse: bool = True,
        *,
        actions: str = "heuristics",
        render_mode: str | None = None,
    ) -> None:
        self._domains = _check_domains(domain)
        self._steps = check_integer("steps", steps, 1)
        self._rules = Rules(levels, accept_worse, actions)
        self.render_mode = render_mode and check_choice("render_mode", render_mode, ["ansi"])
        self._session: Session | SavedSession | None = None
        self.action_space = gymnasium.spaces.MultiDiscrete([self._choices(), self._rules.levels])
        self.observation_space = gymnasium.spaces.Box(-1, 1, (OBSERVATION_SIZE,), np.float32)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[np.ndarray, dict[str, float]]:
        """Start from a new solution. `options={"instance": 2}` picks a domain from the list."""
        super().reset(seed=seed)
        self._seed = int(self.np_random.integers(2**63))
        count = len(self._domains)
        drawn = (options or {}).get("instance", self.np_random.integers(count))
        self._instance = check_integer("the instance", drawn, 0, count - 1)
        self._session = session = self._open()
        self._episode = Episode(self._rules, session)
        return self._episode.observe(0.0), self._info()

    def step(self, action: Any) -> tuple[np.ndarray, float, bool, bool, dict[str, float]]:
        """Apply a heuristic at a strength. A crossover's partner is the best solution."""
        session = self._started()
        episode, bound = self._episode, session.domain.lower_bound
        reward = episode.act(session, action) / (abs(episode.first_cost) or 1.0)
        is_solved = bound is not None and episode.best_cost <= bound
        # The agent sees the time, so its end is a state of the task and not a truncation.
        is_over = bool(is_solved or episode.steps >= self._steps)
        return episode.observe(episode.steps / self._steps), reward, is_over, False, self._info()

    def render(self) -> str | None:
        """Return the state of the episode as a line of text, if the render mode is "ansi"."""
        if self.render_mode is None:
            return None
        self._started()
        episode = self._episode
        return f"step {episode.steps}: cost {episode.cost:.15g}, best {episode.best_cost:.15g}"

    def best_solution(self) -> Any:
        """Return the best solution of this episode."""
        return self._started().get_solution(BEST)

    def as_method(self, policy: Any) -> PolicyMethod:
        """Return a hyper-heuristic in which `policy` acts under this environment's rules."""
        return PolicyMethod(policy, **vars(self._rules))

    def __getstate__(self) -> dict[str, Any]:
        if not isinstance(self._session, Session):
            return dict(vars(self))
        return vars(self) | {"_session": SavedSession(self._session)}

    def _choices(self) -> int:
        tables = (domain.heuristic_table() for domain in self._domains)
        counts = {len(self._rules.choices([each.type for each in table])) for table in tables}
        if len(counts) > 1:
            raise InputError(
                f"the domains have different numbers of heuristics, {sorted(counts)}: "
                'give actions="types" for an action space that is the same on all'
            )
        return counts.pop()

    def _open(self) -> Session:
        session = Session(self._domains[self._instance], seed=self._seed, is_search=False)
        session.set_memory_size(len(SLOTS))
        return session

    def _started(self) -> Session:
        if self._session is None:
            raise gymnasium.error.ResetNeeded("call reset first")
        if isinstance(self._session, SavedSession):
            self._session = self._session.restore(self._open())
        return self._session

    def _info(self) -> dict[str, float]:
        episode = self._episode
        costs = {"cost": episode.cost, "best_cost": episode.best_cost}
        return costs | {"instance": self._instance, "seed": self._seed}


def _check_domains(given: Any) -> list[ProblemDomain]:
    domains = list(given) if isinstance(given, list | tuple) and given else [given]
    for domain in domains:
        if not isinstance(domain, ProblemDomain):
            raise InputError(f"expected a hyflex.ProblemDomain or a list of them, not {domain!r}")
    return domains
