"""The Gymnasium environment."""

import pytest
from gymnasium.utils.env_checker import check_env

import hyflex
from hyflex.gym import SearchEnv
from tests.hyflex.toys import FastPartition, Partition


@pytest.mark.parametrize("domain", [Partition(), FastPartition()], ids=["plain", "fast"])
def test_it_passes_gymnasiums_own_check(domain):
    assert check_env(SearchEnv(domain), skip_render_check=True) is None


@pytest.mark.parametrize("accept_worse", [True, False])
def test_the_rewards_add_up_to_the_relative_gain(accept_worse):
    domain = FastPartition()
    environment = SearchEnv(domain, steps=200, accept_worse=accept_worse)
    environment.action_space.seed(1)
    first = environment.reset(seed=1)[1]["cost"]
    steps = [environment.step(environment.action_space.sample()) for _ in range(200)]
    observations, rewards, _, is_truncated, infos = zip(*steps, strict=True)
    best = domain.evaluate(environment.best_solution())
    assert sum(rewards) == pytest.approx((first - best) / first)
    assert all(observation in environment.observation_space for observation in observations)
    assert is_truncated == (False,) * 199 + (True,)
    assert any(info["cost"] > info["best_cost"] for info in infos) == accept_worse


@pytest.mark.parametrize("action", [(3, 0), (0, -1), (0.5, 0), 1])
def test_a_wrong_action_is_refused(action):
    environment = SearchEnv(FastPartition())
    environment.reset(seed=1)
    with pytest.raises(hyflex.InputError, match="an action must be"):
        environment.step(action)
