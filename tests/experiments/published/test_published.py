"""The published tables, on made-up runs."""

import json

import pandas as pd
import pytest

from experiments.catalogue.entries import best_known, find_entry
from experiments.catalogue.java import hyflex_options, java_entry, java_instance
from experiments.config.reading import read_study
from experiments.config.shipped import shipped_configs
from experiments.published import ensembles
from experiments.published.comparison import compare
from experiments.published.figures import read_figures, read_table
from experiments.published.names import MODULES, find_table
from experiments.published.table import SELECTIONS
from experiments.record.schema import RESULT_COLUMNS
from experiments.statistics import chesc_medians, rank_against_chesc, summarise

EMPTY = dict.fromkeys(RESULT_COLUMNS) | {"status": "ok", "steps": 1000, "feasible": True}


def one_run(domain, name, label, cost, method="mine", parameters=None, options=None, **columns):
    return EMPTY | {
        **{"domain": domain, "instance": name, "name": name, "cost": cost, "method": method},
        **{"hyper_heuristic": label, "seconds": 1.0, "cpu_seconds": 1.0, "budget_seconds": 1.0},
        **{"parameters": json.dumps(parameters or {}), "options": json.dumps(options or {})},
        **columns,
    }


def java_run(domain, name, label, cost, *more):
    return one_run("java", java_instance(find_entry(domain, name)), label, cost, *more)


def as_published(name):
    """Return two runs for each figure of a table, whose mean and deviation are the paper's."""
    runs = []
    for (domain, instance, label), row in find_table(name).figures().iterrows():
        for side in (-1, 1):
            value = row["average"] + side * row.get("deviation", 0) / 2**0.5
            if domain == "magic_square":
                time = {"cpu_seconds": value / 1000, "stopped_by": "lower_bound"}
                runs.append(one_run(domain, f"{instance}@1,4", label, 0, **time))
            elif name == "msh_qap_tables":
                cost = best_known(domain, instance).cost * (1 + value / 100)
                runs.append(one_run(domain, instance, label, cost))
            elif find_entry(domain, instance):
                runs.append(java_run(domain, instance, label, value))
    return pd.DataFrame(runs)


def verdicts(name, runs):
    return [verdict.holds for _, verdict in compare(name, pd.DataFrame(runs)).verdicts()]


@pytest.mark.parametrize(
    "name",
    [name for name in MODULES if find_table(name).figures and name != "thesis_table_5_7"],
)
def test_each_finding_holds_on_the_papers_own_figures(name):
    comparison = compare(name, as_published(name))
    failed = [(text, x.evidence) for text, x in comparison.verdicts() if not x.holds]
    # The methods that failed have no figures.
    assert [text[:6] for text, _ in failed] == ["Greedy"] * (name == "magic_2014_table_1"), failed
    table = comparison.side_by_side()
    assert len(table) == len(comparison.figures)
    assert table["Ours"].tolist() == pytest.approx(table["Published"].tolist())


@pytest.mark.parametrize("name", MODULES)
def test_nothing_is_claimed_without_the_runs_for_it(name):
    assert set(verdicts(name, [one_run("tsp", "mine", "MSHH", 1)])) == {None}


def test_a_miss_is_reported_with_its_calls():
    runs = pd.DataFrame([java_run("bin_packing", "triples2004", "ours", 0.0192, "mshh")])
    found = dict(compare("thesis_table_5_9", runs).verdicts())
    assert found["Our MSHH is so on triples2004."] == (
        False,
        "the mean is 0.0192 after 1,000 calls.",
    )
    assert found["MSHH is the best of the six methods overall."].holds is None


def test_a_label_with_the_papers_name_comes_before_the_first_such_method():
    first, second = (java_run("tsp", "pr299", x, 5e4, "mshh") for x in ("journal", "MSHH"))
    assert compare("thesis_table_5_9", pd.DataFrame([first, second])).runs["label"].item() == "MSHH"


def test_other_costs_and_other_heuristics_are_not_compared():
    rounded = one_run("tsp", "pr299", "mshh", 5e4, "mshh")
    assert compare("thesis_table_5_9", pd.DataFrame([rounded])).runs.empty
    standard = one_run("magic_square", "10@1,4", "lahc", 0, "lahc")
    assert compare("magic_2014_table_3", pd.DataFrame([standard])).runs.empty


@pytest.mark.parametrize(("factor", "holds", "points"), [(0.9, True, 300), (9, False, 0)])
def test_mshh_enters_the_competition(factor, holds, points):
    bests = chesc_medians().min(axis="columns").items()
    runs = [
        java_run(*instance, "mshh", factor * (best - 0.001), "mshh") for instance, best in bests
    ]
    assert verdicts("thesis_table_5_14", runs) == [holds] * 3
    comparison = compare("thesis_table_5_14", pd.DataFrame(runs))
    assert comparison.side_by_side()["all"][:2].tolist() == [163.6, points]
    assert f"MSHH {points}" in comparison.verdicts()[0][1].evidence


@pytest.mark.parametrize(("shift", "sign"), [(10, ">"), (-10, "<")])
def test_the_regular_setting_is_tested_against_the_others(shift, sign):
    runs = [
        java_run("flow_shop", "ta082", label, 6300 + offset + run, "mshh", parameters)
        for label, offset, parameters in [("mshh", 0, {}), ("s2 3", shift, {"s2": 3})]
        for run in range(5)
    ]
    assert verdicts("thesis_table_5_7", runs) == [shift > 0] * 2
    table = compare("thesis_table_5_7", pd.DataFrame(runs)).side_by_side()
    assert table.to_numpy().tolist() == [["flow_shop", "ta082", "s2 3", sign, ">"]]


def grid(domain, name, order):
    return [
        one_run(domain, name, method, order.index(method), "single_stage", parts)
        for selection, short in SELECTIONS.items()
        for group, spelt in ensembles.GROUPS.items()
        for method in [f"{short}_{spelt}"]
        for parts in [{"selection": selection, "acceptance": {"use": group}}]
    ]


def test_the_ensembles_are_ranked_by_group_and_by_selection():
    order = sorted(ensembles.METHODS, key=lambda name: not name.startswith("GR"))
    assert set(verdicts("ensembles_exams", grid("exam_timetabling", "a", order))) == {True}
    assert set(verdicts("ensembles_exams", grid("exam_timetabling", "a", order[::-1]))) == {False}
    best = ["CF_G-OR", "CF_G-VOT", "TABU_G-VOT", "CF_G-AND"]
    runs = grid("java", "SAT.SAT:3", best + order)
    assert verdicts("ensembles_chesc", runs) == [True, True, False]
    assert len(compare("ensembles_chesc", pd.DataFrame(runs)).side_by_side()) == 16


@pytest.mark.parametrize("name", ["thesis_table_5_14", "ensembles_table_2"])
def test_published_points_add_up(name):
    table = read_table(name).set_index("algorithm")
    assert table.drop(columns="all").sum(axis=1).tolist() == pytest.approx(table["all"], abs=0.02)


def test_java_numbers_its_instances_as_the_published_medians_do():
    for (domain, name, _), number in read_figures("hyflext_medians")["hyflex_id"][::6].items():
        assert java_instance(find_entry(domain, name)).endswith(f":{number}")
    assert java_entry("my.Domain:0") is java_entry("SAT.SAT:99") is None


def test_runs_on_java_get_gaps_and_a_contest_of_their_own():
    entry = find_entry("tsp", "pr299")
    known = best_known("tsp", "pr299", hyflex_options(entry)).cost
    own = one_run("tsp", "pr299", "mshh", known, options=hyflex_options(entry))
    runs = pd.DataFrame([java_run("tsp", "pr299", "mshh", 1.1 * known), own])
    assert summarise(runs)["mean_gap"].tolist() == pytest.approx([10, 0])
    assert rank_against_chesc(runs).index.unique("heuristics").tolist() == ["Java", "all"]


def test_each_table_has_a_shipped_config():
    named = {name for x in shipped_configs().values() for name in read_study(x).config.published}
    assert named == set(MODULES)
