"""Train a small policy on several instances, and rank it against MSHH on others.

The policy is linear, and it is trained by the cross-entropy method.
"""

import numpy as np

import experiments
from domains import MagicSquare
from experiments import statistics
from hyflex.gym import SearchEnv

STEPS = 100


class Policy:
    """Draws a heuristic by its preferences. `weights` has a row for each heuristic."""

    def __init__(self, weights: np.ndarray) -> None:
        self.weights = weights
        self.random = np.random.default_rng(0)

    def __call__(self, observation: np.ndarray) -> tuple[int, int]:
        preferences = self.weights @ np.append(observation, 1)
        return int(np.argmax(preferences + self.random.gumbel(size=len(preferences)))), 1


def play(environment: SearchEnv, weights: np.ndarray, seed: int) -> float:
    """Return the reward of one episode, which is the share of its first cost that it saves."""
    policy, total, is_over = Policy(weights), 0.0, False
    observation, _ = environment.reset(seed=seed)
    while not is_over:
        observation, reward, is_over, _, _ = environment.step(policy(observation))
        total += reward
    return total


def train(environment: SearchEnv, generations: int = 8, size: int = 20) -> np.ndarray:
    """Move the mean of a cloud of policies towards its best quarter, again and again."""
    random = np.random.default_rng(0)
    mean = np.zeros((environment.action_space.nvec[0], environment.observation_space.shape[0] + 1))
    for generation in range(generations):
        policies = mean + random.normal(size=(size, *mean.shape))
        rewards = [play(environment, policy, seed=generation) for policy in policies]
        mean = policies[np.argsort(rewards)[-size // 4 :]].mean(axis=0)
    return mean


if __name__ == "__main__":
    instances = [MagicSquare(order, heuristics="classic") for order in (13, 14, 15)]
    environment = SearchEnv(instances, STEPS, accept_worse=False)
    weights = train(environment)
    unseen = [16, 17, 18, 19]
    study = {
        "runs": 9,
        "budget": {"steps": STEPS},
        "problems": [{"domain": MagicSquare, "instances": unseen, "heuristics": "classic"}],
        "hyperheuristics": [
            {"use": environment.as_method(Policy(weights)), "label": "trained"},
            {"use": environment.as_method(Policy(0 * weights)), "label": "random"},
            "mshh",
        ],
    }
    results = experiments.load_results(experiments.run_experiment(study, "results/agent").folder)
    for method, rank in statistics.mean_ranks(statistics.medians(results, by="cost")).items():
        print(method, round(rank, 2))
