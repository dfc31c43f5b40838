"""The domains that are models: their readers, costs, pictures and commands."""

import itertools
import json

import pandas as pd
import pytest

import hyflex
from domains import JobShop, Knapsack, MaxCut
from experiments.cli import main
from hyflex.catalogue import entries

TEXTS = [
    (Knapsack, "npieces: 3\ncapacity: 9\n1 6 5\n2 4 4\n3 3 3\n", -10),
    (Knapsack, "# three items\n3 7.5\n6 5\n4 4\n3.5 3\n", -7.5),
    (MaxCut, "5 4\n1 2 1\n2 3 -2\n1 3 4\n1 4 5\n", -10),
    (JobShop, "# two jobs\n2 2\n0 3 1 2\n1 4 0 1\n", 6),
]


def load(tmp_path, kind, text):
    (tmp_path / "instance.txt").write_text(text)
    return kind.load(str(tmp_path / "instance.txt"))


@pytest.mark.parametrize(("kind", "text", "optimum"), TEXTS)
def test_a_small_file_is_solved(tmp_path, kind, text, optimum):
    assert hyflex.solve(load(tmp_path, kind, text), steps=30, seed=1).cost == optimum


@pytest.mark.parametrize(
    ("kind", "text", "words"),
    [
        (Knapsack, "2 9\n6 5\n", "line 2.*an item"),
        (Knapsack, "1 9\n6 -5\n", "line 2.*a weight"),
        (Knapsack, "1 9\n6 5\n4 4\n", "line 3.*end of the file"),
        (MaxCut, "2 1\n0 1 1\n", "line 2: edge 1 must join nodes from 1 to 2"),
        (MaxCut, "# big\n2 2\n1 2 1\n\n1 1234567 1\n", "line 5: edge 2 .* not 1 and 1234567$"),
        (MaxCut, "2 2\n1 2 1\n", "line 2.*edge"),
        (JobShop, "1 2\n1 3 2 2\n", "line 2.*counted from 0"),
        (JobShop, "1 2\n0 3\n", "line 2.*2 pairs"),
    ],
)
def test_a_bad_file_is_refused(tmp_path, kind, text, words):
    with pytest.raises(hyflex.InputError, match=words):
        load(tmp_path, kind, text)


def test_a_packing_costs_minus_its_profit_and_fits():
    domain = Knapsack.load("random:40")
    result = hyflex.solve(domain, steps=30, seed=1)
    assert result.cost == -domain.profits @ result.solution.packed
    assert domain.weights @ result.solution.packed <= domain.capacity
    assert not domain.is_feasible({"packed": [1] * 40})


@pytest.mark.parametrize(
    ("weights", "capacity"), [([0.1, 0.2], 0.3), ([1.1, 2.2], 3.3), ([0.1] * 7, 0.7)]
)
def test_decimal_weights_may_fill_the_knapsack_exactly(weights, capacity):
    profits, everything = [1] * len(weights), {"packed": [1] * len(weights)}
    domain = Knapsack(profits, weights, capacity)
    assert domain.is_feasible(everything)
    assert hyflex.solve(domain, steps=30, seed=1).cost == -len(weights)
    assert not Knapsack(profits, weights, capacity - 1e-12).is_feasible(everything)


def test_whole_weights_never_pass_the_capacity():
    domain = Knapsack([1] * 2000, [10**12] * 2000, 2 * 10**15 - 1)
    assert not domain.is_feasible({"packed": [1] * 2000})


@pytest.mark.parametrize("nodes", [0, 2, "", 3.5])
def test_a_number_of_nodes_must_hold_the_edges(nodes):
    with pytest.raises(hyflex.InputError, match="nodes"):
        MaxCut([[0, 2]], nodes)


def test_a_cut_costs_minus_its_weight():
    domain = MaxCut.load("random:40")
    result = hyflex.solve(domain, steps=30, seed=1)
    sides = result.solution.side
    assert result.cost == -sum(sides[one] != sides[other] for one, other in domain.ends)


def test_a_schedule_keeps_the_order_of_jobs_and_never_overlaps():
    domain = JobShop.load("random:5")
    result = hyflex.solve(domain, steps=30, seed=1)
    table = domain.to_frame(result.solution)
    assert result.cost == table["end"].max()
    cells = table["job"] - 1, table["operation"] - 1
    assert (table["end"] - table["start"]).tolist() == domain.times[cells].tolist()
    assert (table["machine"] - 1).tolist() == domain.machines[cells].tolist()
    for group, key in (("job", "operation"), ("machine", "start")):
        for _, rows in table.sort_values(key).groupby(group):
            assert all(a.end <= b.start for a, b in itertools.pairwise(rows.itertuples()))


@pytest.mark.parametrize(
    ("job", "operation", "words"),
    [
        (1.5, 1, "row 2: expected a job"),
        (3, 2, "row 2: expected a job"),
        (1, 3, "row 2: expected an operation"),
        (1, 1, "each operation of the 2 jobs once"),
    ],
)
def test_a_schedules_table_must_name_each_operation(job, operation, words):
    rows = [(1, 1, 0), (job, operation, 3), (2, 1, 0), (2, 2, 4)]
    table = pd.DataFrame(rows, columns=["job", "operation", "start"])
    with pytest.raises(hyflex.InputError, match=words):
        JobShop([[0, 1], [1, 0]], [[3, 2], [4, 1]]).from_frame(table)


@pytest.mark.parametrize("name", ["knapsack", "max_cut", "job_shop"])
def test_the_commands(tmp_path, capfd, name):
    picture, answer = tmp_path / "best.svg", tmp_path / "best.csv"
    options = ["--steps", "20", "--json", "--plot", str(picture), "--out", str(answer)]
    assert main(["solve", name, "random:6", *options]) == 0
    cost = json.loads(capfd.readouterr().out)["cost"]
    assert "Collection" in picture.read_text()
    assert main(["check", name, "random:6", str(answer), "--json"]) == 0
    assert json.loads(capfd.readouterr().out)["cost"] == cost
    assert main(["list", name]) == 0
    assert "anneal" in capfd.readouterr().out


@pytest.mark.parametrize(
    ("kind", "name", "summary"),
    [
        (Knapsack, "kp0", "1,000 items"),
        (MaxCut, "g14", "800 nodes and 4,694 edges"),
        (JobShop, "ft10", "10 jobs on 10 machines"),
    ],
)
def test_a_benchmark_is_found_by_name(data_dir, kind, name, summary):
    assert kind.load(name).summary().startswith(summary)
    assert entries.find_entry(None, name).best_known
