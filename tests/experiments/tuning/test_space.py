"""From a config's space to a method's parameters."""

from contextlib import closing

import pytest

from experiments.config.reading import read_study
from experiments.planning.plan import Plan
from experiments.tuning.config import TuningConfig
from experiments.tuning.proposals import propose
from experiments.tuning.space import Space
from hyflex import InputError
from hyperheuristics import PARTS, REGISTRY
from tests.experiments.my_ideas import Partition

pytest.importorskip("optuna")


def space_of(**tune):
    study = read_study({"budget": {"steps": 1}, "problems": Partition, "tune": tune}, TuningConfig)
    with closing(Plan(study._replace(config=study.config.training()))) as plan:
        return Space(study.config.tune, plan)


def draws(space, count=12):
    return [space.parameters(point) for point in propose(space, [], [], count, seed=1)]


@pytest.mark.parametrize(
    "tune",
    [
        *({"use": name} for name in REGISTRY.built_in if name != "multi_stage"),
        *(
            {"use": "single_stage", kind: name}
            for kind in ("selection", "acceptance")
            for name in PARTS[kind].built_in
        ),
    ],
    ids=lambda tune: " ".join(tune.values()),
)
def test_declared_ranges_hold_the_defaults_and_only_allowed_values(tune):
    space = space_of(**tune)
    assert space.default_point()
    for parameters in draws(space, 3):
        space.build(parameters)


def test_numbers_take_the_type_of_their_parameter():
    ranges = {"s2": {"low": 1, "high": 9}, "unit": {"low": 1, "high": 9}}
    ranges |= {"tau": {"low": 1, "high": 9, "unit": "steps"}, "relay": {"choices": [False]}}
    for values in draws(space_of(use="mshh", space=ranges)):
        assert (type(values["s2"]), type(values["unit"]), values["relay"]) == (int, float, False)
        assert values["tau"] in [f"{steps}steps" for steps in range(1, 10)]


def test_a_space_reaches_into_the_part_that_has_the_parameter():
    ranges = {"acceptance.probability": {"low": 0, "high": 1}, "acceptance": ["all_moves", "naive"]}
    drawn = draws(space_of(use="single_stage", space=ranges))
    assert drawn.count({"acceptance": "all_moves"}) == 1
    assert sum("acceptance.probability" in values for values in drawn) == len(drawn) - 1
    (by_default,) = draws(space_of(use="gghh", space={"acceptance.final_ratio": [0.5]}))
    assert by_default == {"acceptance": "simulated_annealing", "acceptance.final_ratio": 0.5}


@pytest.mark.parametrize(
    ("tune", "message"),
    [
        ({"space": {"probabilty": [0.1]}}, "did you mean 'probability'"),
        ({"space": {"probability": {"low": 0, "high": 2}}}, "from 0 to 1, not 2"),
        ({"space": {"probability": {"low": 1, "high": 0}}}, "the high of probability must"),
        ({"space": {"probability": {"low": 0, "high": 1, "log": True}}}, "a low above 0"),
        ({"space": {"probability": {"low": 0, "hihg": 1}}}, "did you mean 'high'"),
        ({"space": {"probability": {"low": 0}}}, "both low and high"),
        ({"space": {"probability": 0.5}}, "a list of choices, or a range"),
        ({"space": {"probability": []}}, "must be a list of values"),
        ({"space": {"acceptance.probability": [0.1]}}, "acceptance"),
        ({"space": {"probability": [0.1]}, "probability": 0.2}, "both in the space and beside"),
        ({"space": {}}, "space must not be empty"),
        ({"trails": 5}, "did you mean 'trials'"),
        ({"trials": 0}, "trials must be a whole number"),
        ({"use": "multi_stage"}, "declares no ranges"),
        ({"use": "gghh", "space": {"acceptance": ["naive"], "acceptance.x": [1]}}, "none of the"),
    ],
)
def test_a_mistake_is_found_before_any_run(tune, message):
    with pytest.raises(InputError, match=message):
        space_of(**{"use": "rp_nam"} | tune)
