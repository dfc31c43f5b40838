"""From a config to its problems, methods and seeds."""

from contextlib import closing

import pytest

from experiments.planning.plan import Plan
from hyflex import InputError

DESCENT = "my_ideas.py:Descent"


def plan_of(path):
    with closing(Plan(path)) as plan:
        return plan


def test_a_grid_makes_a_labelled_method_for_each_point(write_config):
    grid = {"selection": ["simple_random", "greedy"], "acceptance": ["all_moves", "naive"]}
    mine = {"use": DESCENT, "label": "mine", "grid": {"slack": [0, 1.5]}}
    plan = plan_of(write_config({"use": "single_stage", "grid": grid}, mine))
    assert [method.label for method in plan.methods] == [
        "single_stage(simple_random, all_moves)",
        "single_stage(simple_random, naive)",
        "single_stage(greedy, all_moves)",
        "single_stage(greedy, naive)",
        "mine(slack=0)",
        "mine(slack=1.5)",
    ]


def test_a_seed_depends_on_the_base_seed_the_instance_and_the_run_only(write_config, study):
    def seeds(*methods, **keys):
        plan = plan_of(write_config(*methods, **keys))
        return [plan.seed(plan.problems[-1], run) for run in (1, 2)]

    first = seeds()
    assert first == seeds("lahc", instances=["b.txt", str(study / "a.txt")], runs=9)
    assert first == seeds(budget={"seconds": 5})
    assert len({*first, *seeds(seed=2), *seeds(instances=["b.txt"])}) == 6


def test_paths_start_at_the_config(write_config, study, monkeypatch):
    config = write_config()
    (study / "elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    assert plan_of(config).problems[0].source == str(study / "a.txt")


def test_one_instance_under_two_settings_gets_two_labels(write_config):
    entry = {"domain": "my_ideas.py:Partition", "instances": ["a.txt"]}
    plan = plan_of(write_config(problems=[entry, entry | {"scale": 2}]))
    assert [problem.instance for problem in plan.problems] == ["a.txt", "a.txt (scale=2)"]


def test_a_benchmarks_best_known_cost_can_be_the_target(write_config, data_dir):
    problems = [{"domain": "tsp", "instances": ["pr299"]}]
    plan = plan_of(write_config(problems=problems, budget={"target": "best_known"}))
    assert plan.problems[0].budget.target == 48191


@pytest.mark.parametrize(
    ("problem", "method", "message"),
    [
        ("domain: magic_sqare", "lahc", "line 3: .*did you mean 'magic_square'"),
        ("domain: magic_square, instance: [5]", "lahc", "line 3: .*did you mean 'instances'"),
        ("domain: magic_square, instances: [5, 5]", "lahc", "line 3: .*listed twice"),
        ("domain: magic_square, instances: [10@1,4]", "lahc", "line 3: .*10@1"),
        ("domain: magic_square, instances: 5, varient: x", "lahc", "line 3: .*mean 'variant'"),
        ("domain: tsp, instances: my/absent.dat", "lahc", "line 3: .*absent.dat: no such file"),
        ("domain: magic_square, instances: 5, budget: {}", "lahc", "line 3: no budget applies"),
        ("domain: magic_square, instances: 5", "lach", "line 5: .*did you mean 'lahc'"),
        ("domain: magic_square, instances: 5", "lahc\n  - lahc", "line 6: two methods are called"),
        ("domain: magic_square, instances: 5", "use: lahc\n    lable: x", "line 6: .*mean 'label'"),
        ("domain: magic_square, instances: 5", f"use: {DESCENT}\n    slak: 1", "line 6: .*'slack'"),
    ],
)
def test_a_mistake_is_found_before_anything_runs(study, problem, method, message):
    text = f"budget: {{steps: 9}}\nproblems:\n  - {{{problem}}}\nhyperheuristics:\n  - {method}\n"
    (study / "study.yaml").write_text(text)
    with pytest.raises(InputError, match=f"study.yaml, {message}"):
        Plan(study / "study.yaml")
