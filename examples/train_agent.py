"""Train a small agent to choose heuristics: a softmax policy, by the cross-entropy method."""

import numpy as np

from domains import MagicSquare
from hyflex.gym import SearchEnv


def play(environment: SearchEnv, weights: np.ndarray, seed: int) -> float:
    """Return the best cost of one episode. `weights` has a row for each heuristic."""
    random = np.random.default_rng(seed)
    observation, info = environment.reset(seed=seed)
    is_over = False
    while not is_over:
        preferences = weights @ np.append(observation, 1)
        heuristic = np.argmax(preferences + random.gumbel(size=len(weights)))
        observation, _, is_solved, is_truncated, info = environment.step((heuristic, 1))
        is_over = is_solved or is_truncated
    return info["best_cost"]


def train(environment: SearchEnv, generations: int = 8, size: int = 20) -> np.ndarray:
    """Move the mean of a cloud of policies towards its best quarter, again and again."""
    random = np.random.default_rng(0)
    mean = np.zeros((environment.action_space.nvec[0], environment.observation_space.shape[0] + 1))
    for generation in range(generations):
        policies = mean + random.normal(size=(size, *mean.shape))
        costs = [play(environment, policy, seed=generation) for policy in policies]
        mean = policies[np.argsort(costs)[: size // 4]].mean(axis=0)
    return mean


if __name__ == "__main__":
    environment = SearchEnv(MagicSquare(15, heuristics="classic"), steps=100, accept_worse=False)
    trained = train(environment)
    for name, weights in (("random", 0 * trained), ("trained", trained)):
        print(name, np.mean([play(environment, weights, seed) for seed in range(100, 120)]))
