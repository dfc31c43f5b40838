"""The Gymnasium environment."""

import copy
import pickle
from types import SimpleNamespace

import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

import hyflex
from hyflex.gym import PolicyMethod, SearchEnv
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
    observations, rewards, is_over, is_truncated, infos = zip(*steps, strict=True)
    best = domain.evaluate(environment.best_solution())
    assert sum(rewards) == pytest.approx((first - best) / first)
    assert all(observation in environment.observation_space for observation in observations)
    assert is_over == (False,) * 199 + (True,)
    assert not any(is_truncated)
    assert any(info["cost"] > info["best_cost"] for info in infos) == accept_worse


@pytest.mark.parametrize("action", [(3, 0), (0, -1), (0.5, 0), 1])
def test_a_wrong_action_is_refused(action):
    environment = SearchEnv(FastPartition())
    environment.reset(seed=1)
    with pytest.raises(hyflex.InputError, match="an action must be"):
        environment.step(action)


class Rounded(Partition):
    tie_break = (1e6, 0.5)


class Wider(Partition):
    @hyflex.local_search
    def rest(self, solution, rng):
        pass


def policy(observation):
    return int(1000 * observation.sum()) % 2, int(100 * observation[0]) % 6


def play(environment, steps):
    return [environment.step((step % 3, 2))[0].tolist() for step in range(steps)]


@pytest.mark.parametrize("mode", [None, "ansi"])
def test_it_renders_in_the_mode_asked_for(mode):
    environment = SearchEnv(Partition(), render_mode=mode)
    cost = environment.reset(seed=1)[1]["cost"]
    assert environment.render() == (mode and f"step 0: cost {cost:.0f}, best {cost:.0f}")


@pytest.mark.parametrize("domain", [Partition(), FastPartition()], ids=["plain", "fast"])
@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))])
def test_a_copy_made_in_mid_episode_goes_on_as_the_original_does(domain, duplicate):
    environment = SearchEnv(domain, actions="types")
    environment.reset(seed=1)
    play(environment, 10)
    twin = duplicate(duplicate(environment))
    assert play(environment, 30) == play(twin, 30)
    assert domain.evaluate(twin.best_solution()) == domain.evaluate(environment.best_solution())


def test_episodes_are_drawn_from_unlike_domains_if_actions_are_types():
    domains = [Partition(), Wider()]
    with pytest.raises(hyflex.InputError, match='give actions="types"'):
        SearchEnv(domains)
    environment = SearchEnv(domains, actions="types")
    assert check_env(environment, skip_render_check=True) is None
    assert {environment.reset(seed=seed)[1]["instance"] for seed in range(12)} == {0, 1}
    assert environment.reset(options={"instance": 1})[1]["instance"] == 1
    for kind in (hyflex.HeuristicType.MUTATION, hyflex.HeuristicType.LOCAL_SEARCH):
        assert np.argmax(environment.step((int(kind), 0))[0][4:]) == kind


@pytest.mark.parametrize("domain", [Rounded(), FastPartition()], ids=["plain", "fast"])
@pytest.mark.parametrize("rules", [{}, {"actions": "types", "accept_worse": False}])
def test_a_policy_sees_in_a_run_exactly_what_it_saw_in_training(domain, rules):
    environment = SearchEnv(domain, steps=70, **rules)
    observation, info = environment.reset(seed=3)
    in_training, in_run = [], []
    for _ in range(70):
        in_training.append(observation.tolist())
        observation, *_, info = environment.step(policy(observation))

    def spy(observation):
        in_run.append(observation.tolist())
        return policy(observation)

    result = hyflex.solve(domain, environment.as_method(spy), steps=70, seed=info["seed"])
    assert (in_run, result.cost) == (in_training, info["best_cost"])


def test_a_policy_may_be_a_model_with_predict_but_not_just_anything():
    model = SimpleNamespace(predict=lambda observation, deterministic: (np.array([1, 0]), None))
    assert hyflex.solve(Partition(), PolicyMethod(model), steps=9).heuristics[1].calls == 9
    with pytest.raises(hyflex.InputError, match="policy must be a function"):
        PolicyMethod(7)
