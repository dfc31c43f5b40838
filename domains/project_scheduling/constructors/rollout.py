"""Random solutions, and the Monte-Carlo tree search that steers them (Kheiri 2014, 3.3.3.1)."""

import numpy as np

import hyflex
from domains.project_scheduling.network import Network
from domains.project_scheduling.solution import Plan
from domains.project_scheduling.workspace import Workspace
from hyflex import Rng, arrays

_PARTITIONS, _ROLLOUTS = 100, 120
_START, _MIDDLE, _END = range(3)


class Rollouts(hyflex.Compiled):
    """Draws solutions in which the projects' `parts` follow one another. At first there is one."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.parts = np.zeros(network.projects, np.int64)
        self.order = np.arange(network.projects)
        self.best_order = self.order.copy()
        self.is_searched = False
        self.waiting = np.zeros(network.size + 1, np.int64)
        self.scores = np.zeros(_ROLLOUTS, np.int64)
        self.ranking = np.arange(_ROLLOUTS)

    @hyflex.compiled(inline=False)
    def roll_out(self, domain: Workspace, plan: Plan, rng: Rng) -> None:
        """Draw the modes and the sequence, and schedule them."""
        for project in range(self.network.projects):
            domain.stocks.randomise(arrays.edit(plan.modes), project, rng)
        arrays.fill(self.waiting, 0)
        for successor in self.network.successors.items:
            self.waiting[successor] += 1
        self.waiting[self.network.size] = -1
        done = 0
        for part in range(_END + 1):
            done = self._dispatch(arrays.edit(plan.sequence), done, part, rng)
        domain.reschedule(plan, 0, self.network.size)

    def search(self, domain: Workspace, plan: Plan, rng: Rng) -> None:
        """Choose the projects of the end, and then those of the middle. A run does this once."""
        count = self.network.projects
        if not self.is_searched and count > 1:
            self._choose_among(count, domain, plan, rng)
            self._choose_among(self._end_from(), domain, plan, rng)
        self.is_searched = True

    def _choose_among(self, free: int, domain: Workspace, plan: Plan, rng: Rng) -> None:
        """Shuffle the first `free` projects of the order, and keep the best first quartile."""
        best = 2**62
        for _ in range(_PARTITIONS):
            rng.shuffle(self.order[:free])
            self._split()
            for rollout in range(_ROLLOUTS):
                if domain.out_of_time():
                    return
                self.roll_out(domain, plan, rng)
                self.scores[rollout] = plan.score
            arrays.sort_by_key(self.ranking, self.scores)
            quartile = self.scores[self.ranking[_ROLLOUTS // 4]]
            if quartile < best:
                best = quartile
                arrays.copy_into(self.best_order, self.order)
        arrays.copy_into(self.order, self.best_order)
        self._split()

    def _end_from(self) -> int:
        return 2 * self.network.projects // 3

    def _split(self) -> None:
        for rank, project in enumerate(self.order):
            is_early = rank < self.network.projects // 3
            self.parts[project] = _START if is_early else _MIDDLE + (rank >= self._end_from())

    def _dispatch(self, sequence: np.ndarray, done: int, part: int, rng: Rng) -> int:
        """Append a part's activities. Those that could come next wait at `sequence[done:known]`."""
        network, links, known = self.network, self.network.successors, done
        for activity in range(network.size):
            if self.parts[network.project[activity]] == part and self.waiting[activity] == 0:
                sequence[known] = activity
                known += 1
        while done < known:
            drawn = rng.integers(done, known)
            sequence[done], sequence[drawn] = sequence[drawn], sequence[done]
            for successor in links.of(sequence[done]):
                self.waiting[successor] -= 1
                if self.waiting[successor] == 0:
                    sequence[known] = successor
                    known += 1
            done += 1
        return done
