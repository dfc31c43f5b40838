"""A table means the same as a CSV file, a workbook or a DataFrame, and is never misread."""

import io

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from domains import TSP, VRP, BinPacking, FlowShop, MaxSat
from hyflex import InputError, files
from hyflex.files.answers import read_answer, write_answer

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

TIMES = [[5, 2], [1, 6], [4, 3]]


@pytest.fixture(params=["csv", "xlsx", "frame"])
def make(request, tmp_path):
    """Make a domain from a CSV text with a header, by one of the three ways."""

    def make_domain(domain, text, **options):
        frame = pd.read_csv(io.StringIO(text))
        if request.param == "frame":
            return domain(frame, **{key: options[key] for key in options.keys() - {"rows"}})
        path = tmp_path / f"a.{request.param}"
        path.write_text(text) if request.param == "csv" else frame.to_excel(path, index=False)
        return domain.load(str(path), **options)

    return make_domain


@pytest.fixture
def load(tmp_path):
    def load_text(domain, text, name="a.csv", **options):
        (tmp_path / name).write_text(text)
        return domain.load(str(tmp_path / name), **options)

    return load_text


@pytest.mark.parametrize(
    ("text", "length"),
    [
        (",0,1\n0,100,100\n1,130,100\n2,130,140\n3,100,140\n", 140),
        ("x,y,z\n0,0,0\n30,0,0\n30,0,40\n0,0,40\n", 140),
        ("id,Y (m),X (m),people\n7,0,0,5\n3,0,30,5\n9,40,30,1\n4,40,0,2\n", 140),
        ('name,x,y\na,0,0\nb,"1,250.5",0\nc,"1,250.5",40\nd,0,40\n', 2581),
        ("lon,lat\n0,0\n90,0\n90,0\n0,90\n", 3 * 10_007.557),
        (",a,b,c,d\na,0,1,9,9\nb,9,0,2,9\nc,9,9,0,3\nd,4,9,9,0\n", 10),
        ("id,14,13,12,11\n11,9,9,1,0\n12,9,2,0,9\n13,3,0,9,9\n14,0,9,9,4\n", 10),
        ("a,b,c,d\n,1,9,4\n,,2,9\n,,,3\n,,,0\n", 10),
        ("from,to,km\na,b,1\nb,c,2\nc,d,3\nd,a,4\na,c,9\nb,d,9\n", 10),
    ],
)
def test_cities(make, text, length):
    assert make(TSP, text).evaluate([0, 1, 2, 3]) == pytest.approx(length)


@pytest.mark.parametrize(
    "text",
    [
        "job_id,M1,M2\n101,5,2\n102,1,6\n103,4,3\n",
        ",0,1\n0,5,2\n1,1,6\n2,4,3\n",
        "job,1,2\nA,5,2\nB,1,6\nC,4,3\n",
        "Saw,Drill,Total,Order No.\n5,2,7,17\n1,6,7,4\n4,3,7,9\n",
        ",Name,Saw,Drill\n0,A,5,2\n1,B,1,6\n2,C,4,3\n3,Total,10,11\n",
        "job,machine,time\nA,S,5\nA,D,2\nB,S,1\nB,D,6\nC,S,4\nC,D,3\n",
    ],
)
def test_labels_and_totals_are_not_machines(make, text):
    assert make(FlowShop, text, rows="jobs").times.tolist() == TIMES


@pytest.mark.parametrize(
    ("domain", "text", "option", "value", "size"),
    [
        (TSP, "0,0,1\n30,0,2\n30,40,3\n0,40,4\n", "columns", "1,2", 4),
        (TSP, "a,b,c\n0,0,7\n30,0,2\n30,40,3\n0,40,4\n", "columns", ["a", "b"], 4),
        (TSP, "0,1\n0,0\n30,0\n30,40\n", "header", True, 3),
        (TSP, "0,1\n0,0\n30,0\n30,40\n", "header", False, 4),
        (FlowShop, "101,5,2\n102,1,6\n103,4,3\n", "columns", "2,3", 3),
        (FlowShop, "5,2,7\n1,6,7\n4,4,8\n", "columns", [1, 2], 3),
        (FlowShop, "Saw,Drill,Due date\n5,2,30\n1,6,20\n", "columns", "saw,drill", 2),
        (FlowShop, "M1,M2,Lot\n5,2,30\n1,6,20\n", "columns", "M1,M2", 2),
        (FlowShop, "1,2,3,4\n5,2,7,1\n1,6,2,2\n", "header", True, 2),
        (BinPacking, "weight,volume\n1,2\n3,4\n", "columns", "volume", 2),
        (BinPacking, "7,2\n3,4\n", "columns", "1,2", 6),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(load, domain, text, option, value, size):
    options = {FlowShop: {"rows": "jobs"}, BinPacking: {"capacity": 9}}.get(domain, {})
    with pytest.raises(InputError, match=f"option {option}"):
        load(domain, text, **options)
    settled = load(domain, text, **options, **{option: value})
    assert settled.summary().startswith(f"{size} ")


def test_times_with_units_are_not_taken_for_labels(load):
    with pytest.raises(InputError, match="expected a processing time"):
        load(FlowShop, "job,Saw,Drill\na,5,2 min\nb,1,6 min\n", rows="jobs")


def test_a_header_with_a_bound_is_not_a_job(load):
    with pytest.warns(UserWarning, match="header=false"):
        domain = load(FlowShop, "4 3 20\n5 2 9\n1 6 1\n4 3 2\n7 1 1\n", "a.txt")
    assert domain.evaluate([0, 1, 2, 3]) == 20


@pytest.mark.parametrize("text", ["4 8\n3 2\n2 1\n4 1\n1 3\n", "7 8\n3\n3\n2\n4\n1\n1\n1\n"])
def test_a_count_before_the_capacity(load, text):
    instance = load(BinPacking, text, "a.txt").instance
    assert (instance.sizes.tolist(), instance.capacity) == ([3, 3, 2, 4, 1, 1, 1], 8)


def test_items_with_quantities(make):
    domain = make(BinPacking, "sku,Length,qty\nA,0.7,1\nB,0.3,2\n", capacity=1)
    frame = domain.to_frame([[0, 2], [1]])
    assert frame[["bin", "item", "bin_load"]].to_numpy().tolist() == [
        [1, "A", 1],
        [1, "B", 1],
        [2, "B", 0.3],
    ]
    assert domain.from_frame(frame) == [[0, 2], [1]]


@pytest.mark.parametrize("unit", [1e-9, 1, np.pi * 1e9])
def test_computed_sizes_never_overflow_a_bin(unit):
    sizes = unit * np.append(np.random.default_rng(1).random(60) / 3, [1 / 3, 1 / 3, 1e-20, 2 / 3])
    domain = BinPacking(sizes, unit * (2 / 3))
    bins = domain.create_solution(np.random.default_rng(1))
    assert max(sizes[items].sum() for items in bins) <= unit * (2 / 3)
    assert len(bins) < 22


def test_a_frames_index_gives_the_labels():
    points = pd.DataFrame({"x": [0, 3, 3, 9], "y": [0, 0, 4, 9]})
    assert TSP(points[1:]).to_frame([2, 0, 1]).city.tolist() == [3, 1, 2]
    assert TSP(points.set_axis(list("abcd"))).to_frame([3, 0, 1, 2]).city.tolist() == list("dabc")
    assert BinPacking(pd.Series({"a": 1, "b": 2}), 3).to_frame([[1, 0]]).item.tolist() == ["b", "a"]


LABELS = ["=1+1", "007", "Köln", "twin", "twin", "-3", "a,b", "1.10"]
NAMED = pd.DataFrame({"name": LABELS, "x": [0, 5, 2, 8, 3, 1, 9, 4], "y": [1, 7, 3, 2, 9, 4, 6, 6]})
DOMAINS = {
    "tsp": lambda: TSP(NAMED),
    "vrp": lambda: VRP(NAMED.assign(demand=NAMED.x), 12),
    "flow_shop": lambda: FlowShop(NAMED),
    "bin_packing": lambda: BinPacking(NAMED[["name", "y"]], 10),
    "max_sat": lambda: MaxSat.load("random:9"),
}


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
@pytest.mark.parametrize("name", DOMAINS)
def test_an_answer_reads_back_with_its_labels_as_text(tmp_path, name, suffix):
    domain, path = DOMAINS[name](), tmp_path / f"answer{suffix}"
    solution = domain.create_solution(np.random.default_rng(1))
    write_answer(domain, solution, path)
    np.testing.assert_equal(read_answer(domain, path), solution)
    cells = {cell for row in files.read_table(path).rows for cell in row.fields}
    assert name == "max_sat" or cells >= set(LABELS)
    # The first release wrote the domain's own format, whatever the name.
    domain.write_solution(solution, path)
    np.testing.assert_equal(read_answer(domain, path), solution)


def test_a_wrong_label_in_an_answer_is_named(tmp_path):
    (tmp_path / "a.csv").write_text("city\nKöln\nBonn\n", encoding="utf-8")
    with pytest.raises(InputError, match=r"a\.csv, row 2: expected one city .* found 'Bonn'"):
        read_answer(TSP(NAMED), tmp_path / "a.csv")


def test_a_schedule_has_each_jobs_start_on_each_machine():
    frame = FlowShop(TIMES).to_frame([1, 0, 2])
    assert frame.pivot(index="job", columns="machine", values="start").to_numpy().tolist() == [
        [1, 7],
        [0, 1],
        [6, 10],
    ]


@pytest.mark.parametrize("name", DOMAINS)
def test_a_picture_has_labelled_axes(name):
    domain, axes = DOMAINS[name](), Figure().subplots()
    domain.draw(domain.create_solution(np.random.default_rng(1)), axes)
    assert axes.axison
    assert axes.get_xlabel()
    assert axes.get_ylabel()


@pytest.mark.parametrize(
    "wrong", ["a.txt", None, 7, {"a": [1]}, pd.DataFrame(), pd.DataFrame({"a": ["b"]})]
)
@pytest.mark.parametrize("domain", [TSP, VRP, FlowShop, BinPacking, MaxSat])
def test_the_wrong_kind_of_thing_is_an_input_error(domain, wrong):
    with pytest.raises(InputError):
        domain(wrong, 5) if domain in (VRP, BinPacking) else domain(wrong)


def test_a_benchmark_is_found_by_name(data_dir, monkeypatch, tmp_path):
    assert TSP.load("PR299").instance.size == 299
    assert FlowShop.load("TA081").times.shape == (100, 20)
    monkeypatch.setenv("HYFLEX_DATA", str(tmp_path))
    with pytest.raises(InputError, match="hyflex data fetch X-n101-k25"):
        VRP.load("X-n101-k25")
