"""What every method and every part must do, whatever the domain."""

import inspect
import pickle

import numpy as np
import pytest

import hyflex
import hyperheuristics
from hyflex.registry import describe
from hyperheuristics import PARTS, REGISTRY, create
from tests.hyperheuristics.toys import Bits, run

CONFIGS = {name: (name, {}) for name in REGISTRY.built_in}
for kind in ("selection", "acceptance"):
    CONFIGS |= {name: ("single_stage", {kind: name}) for name in PARTS[kind].built_in}
CONFIGS |= {name: ("single_stage", {"framework": name}) for name in ("FB", "FC", "FD")}
CLASSES = {
    name: registry.find(name)
    for registry in (REGISTRY, *PARTS.values())
    for name in registry.built_in
}


@pytest.fixture(params=CONFIGS)
def method(request):
    return create(*CONFIGS[request.param])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "domain",
    [
        Bits(offset=-1000),
        Bits(offset=-9),
        Bits(scale=1e-3),
        Bits(offset=1e12),
        Bits(only=["flip"]),
        Bits(only=["redraw"]),
        Bits(only=["clear"]),
        Bits(only=["mix"]),
        Bits(only=["flip", "clear"]),
    ],
    ids=lambda domain: f"{domain.offset} {domain.scale} {domain.only}",
)
def test_it_improves_on_any_costs_and_any_heuristics(method, domain):
    result = run(domain, method, 80)
    assert result.steps == 80
    assert result.cost == domain.evaluate(result.solution) < domain.evaluate([1] * 10)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("cost", [0, 7])
def test_it_runs_on_a_constant_cost(method, cost):
    result = run(Bits(offset=cost, scale=0), method, 60)
    assert (result.cost, result.steps) == (cost, 60)


class Walled(Bits):
    def evaluate(self, solution):
        return np.inf if solution[0] else super().evaluate(solution)


@pytest.mark.filterwarnings("error")
def test_an_infinite_cost_does_not_spoil_what_it_learns(method):
    result = run(Walled(), method, 250)
    assert result.cost < 10
    result.learned.pop("history", None)
    assert all(np.isfinite(value).all() for value in result.learned.values())


def test_it_replays_from_a_seed_also_after_pickling(method):
    first = run(Bits(), method, 80, seed=5)
    second = run(Bits(), pickle.loads(pickle.dumps(method)), 80, seed=5)
    assert (first.trace, first.heuristics) == (second.trace, second.heuristics)
    np.testing.assert_equal(first.learned, second.learned)


EVERY_STAGE = {
    "stages": [
        {
            "use": "select_accept",
            "selection": "tabu",
            "acceptance": {"use": "g_pvo", "members": ["ailla", "emcq", "great_deluge"]},
        },
        "round_robin",
    ],
    "switching": "at_random",
}


@pytest.mark.parametrize(
    "config",
    [("multi_stage", EVERY_STAGE)]
    + [(name, {}) for name in ("mchh", "mshh", "gghh", "fs_ils", "lean_gihh", "sshh", "ts_ils")],
    ids=lambda each: each[0],
)
def test_compiled_code_decides_as_plain_python_does(config):
    method = create(*config)
    compiled, plain = hyflex.solve(Bits(), method, steps=1500, seed=3), run(Bits(), method, 1500, 3)
    assert method.runs_compiled()
    assert (compiled.trace, compiled.heuristics) == (plain.trace, plain.heuristics)
    np.testing.assert_equal(compiled.learned, plain.learned)


@pytest.mark.parametrize("name", CLASSES)
def test_it_explains_itself_and_each_parameter(name):
    description = describe(CLASSES[name])
    assert description.summary
    assert [each.name for each in description.parameters if not each.text] == []


@pytest.mark.parametrize("name", CLASSES)
@pytest.mark.parametrize("value", ["nonsense", float("nan"), float("inf"), [], {"a": 1}, -1])
def test_a_bad_value_is_refused_by_the_parameters_name(name, value):
    for parameter in inspect.signature(CLASSES[name]).parameters:
        if (parameter, value) == ("final_cost", -1):
            continue
        word = {"members": "members|acceptance", "stages": "stage"}.get(parameter, parameter)
        with pytest.raises(hyflex.InputError, match=word):
            CLASSES[name](**{parameter: value})


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("mshhh", {}, "did you mean 'mshh'"),
        ("mshh", {"tua": 1}, "did you mean 'tau'"),
        ("mshh", {"tau": None}, "tau must be a duration"),
        ("drd", {"update_probability": 0.6}, "update_probability must be a number from 0 to 0.5"),
        ("single_stage", {"selection": "gredy"}, "did you mean 'greedy'"),
        (
            "single_stage",
            {"acceptance": "naive", "acceptance.probability": 2},
            "naive: probability must be a number from 0 to 1, not 2",
        ),
        ("single_stage", {"acceptance": {"use": "ensemble", "alpha": 4}}, "from 0 to 3.0, not 4"),
        ("single_stage", {"acceptance": {"use": "ensemble", "strengths": [1]}}, "3 members, not 1"),
        ("multi_stage", {"switching": {"use": "at_random", "weights": [1]}}, "2 stages, not 1"),
    ],
)
def test_messages_say_what_is_allowed(name, parameters, message):
    with pytest.raises(hyflex.InputError, match=message):
        create(name, parameters)


def test_the_package_exports_every_method():
    classes = {REGISTRY.find(name).__name__ for name in REGISTRY.built_in}
    assert classes <= set(hyperheuristics.__all__)
    assert all(hasattr(hyperheuristics, name) for name in hyperheuristics.__all__)
