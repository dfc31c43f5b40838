"""Every domain reads back what it writes, and survives damaged instances and solutions."""

import itertools

import numpy as np
import pytest

import domains
from hyflex import InputError
from hyflex.files.answers import read_answer, write_answer
from tests.damage import check_damage
from tests.domains.nurse_rostering.wards import SMALL, TEXT
from tests.domains.project_scheduling.examples import project_text
from tests.domains.school_timetabling.schools import archive, constraint, refer_all, small_school
from tests.domains.vrp.examples import DELIVERIES, MIXED_FLEET

# What a reader says about a doubtful file is the subject of each domain's own tests.
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TSP_HEADER = "NAME : five\nTYPE : TSP\nDIMENSION : 5\nEDGE_WEIGHT_TYPE : "
POINTS = "NODE_COORD_SECTION\n1 0 0\n2 1.5 1\n3 31 41\n4 9 26\n5 53 5\nEOF\n"
WEIGHTS = "EDGE_WEIGHT_FORMAT : UPPER_ROW\nEDGE_WEIGHT_SECTION\n3 1 4 1\n5 9 2\n6 5\n3\n"
SOLOMON = "tiny\nVEHICLE\nNUMBER CAPACITY\n2 10\nCUSTOMER\nCUST NO. XCOORD. YCOORD. DEMAND\n"
STOPS = "0 0 0 0 0 90 0\n1 3 4 4 0 15 1\n2 3 0 6 12 20 2\n3 0 8 1 0 25 9\n"
TAILLARD = "number of jobs, number of machines :\n3 2 873654221 16 16\nprocessing times :\n"
SCHOOL = small_school(constraint("AvoidClashes", refer_all("Resource", ["7a"]), required=True))

# The domain, its files with the one to load first, and its options.
INSTANCES = [
    ("max_sat", {"a.cnf": "c three\np cnf 3 4\n1 -2 0\n2 3 -1 0\n-3 0\n1 3 0\n"}, {}),
    ("bin_packing", {"list.txt": "5\n10\n7\n3\n3\n6\n5\n"}, {}),
    ("bin_packing", {"demands.txt": "3\n10\n7 1\n3 2\n4 3\n"}, {}),
    ("bin_packing", {"library.txt": "1\nu4_00\n100.0 4 2\n36.6\n63.4\n20.0\n51.5\n"}, {}),
    ("flow_shop", {"taillard.txt": TAILLARD + "1 2 3\n4 5 6\n"}, {}),
    ("flow_shop", {"pairs.txt": "3 2\n0 1 1 4\n0 2 1 5\n0 3 1 6\n"}, {}),
    ("flow_shop", {"a.csv": "Job;Saw;Drill\n1;1;4\n2;2;5\n3;3;6\n"}, {"rows": "jobs"}),
    ("tsp", {"plane.tsp": f"{TSP_HEADER}EUC_2D\n{POINTS}"}, {}),
    ("tsp", {"globe.tsp": f"{TSP_HEADER}GEO\n{POINTS}"}, {}),
    ("tsp", {"matrix.tsp": f"{TSP_HEADER}EXPLICIT\n{WEIGHTS}"}, {}),
    ("tsp", {"a.csv": "name,x,y\na,0,0\nb,1.5,1\nc,31,41\nd,9,26\n"}, {}),
    ("tsp", {"fixed.tsp": f"{TSP_HEADER}MAN_2D\nFIXED_EDGES_SECTION\n1 3\n3 5\n-1\n{POINTS}"}, {}),
    ("tsp", {"matrix.csv": ",a,b,c,d\na,0,1,2,3\nb,4,0,5,6\nc,7,8,0,9\nd,1,2,3,0\n"}, {}),
    ("vrp", {"a.txt": SOLOMON + STOPS}, {}),
    ("vrp", {"a.vrp": MIXED_FLEET}, {}),
    ("vrp", {"a.csv": DELIVERIES}, {"capacity": 4, "speed": 30}),
    ("max_sat", {"old.wcnf": "p wcnf 3 4 9\n9 1 -2 0\n2 2 3 -1 0\n4 -3 0\n1 1 3 0\n"}, {}),
    ("max_sat", {"new.wcnf": "h 1 -2 0\n2 2 3 -1 0\n4 -3 0\nh 1 3 0\n"}, {}),
    ("bin_packing", {"a.csv": "sku,size,quantity\na,0.7,1\nb,0.3,3\n"}, {"capacity": 1}),
    ("nurse_rostering", {"a.ros": SMALL}, {}),
    ("nurse_rostering", {"a.txt": TEXT}, {}),
    ("project_scheduling", {"a.rcp": "4 1\n2\n0 0 2 2 3\n3 2 1 4\n2 1 1 4\n0 0 0\n"}, {}),
    ("exam_timetabling", {"pairs.stu": "s1 0001\ns1 0002\ns2 0002\ns2 0003\n"}, {"periods": 5}),
    ("knapsack", {"a.kp": "npieces: 3\ncapacity: 9\n1 6 5\n2 4 4\n3 3 3\n"}, {}),
    ("knapsack", {"a.txt": "3 9\n6 5\n4 4\n3 3\n"}, {}),
    ("max_cut", {"a.rud": "4 3\n1 2 1\n2 3 -2\n1 4 5\n"}, {}),
    ("job_shop", {"a.txt": "# two jobs\n2 2\n0 3 1 2\n1 4 0 1\n"}, {}),
    ("qap", {"a.dat": "3\n0 1 2\n1 0 4\n2 4 0\n\n0 5 6\n5 0 7\n6 7 0\n"}, {}),
    (
        "project_scheduling",
        {"two.txt": "2\n0\n3\na.mm\n2\n3\na.mm\n3\n4 -1 -1\n", "a.mm": project_text()},
        {},
    ),
    ("school_timetabling", {"a.xml": archive(SCHOOL).replace("><", ">\n<")}, {}),
    (
        "exam_timetabling",
        {"a.stu": "0001 0002 0003\n0001 0002\n0003\n", "a.crs": "0001 2\n0002 2\n0003 2\n"},
        {"periods": 5},
    ),
    ("exam_timetabling", {"a.csv": "Exam;Student\nArt;1\nLaw;1\nLaw;2\nFilm;2\n"}, {"periods": 5}),
]

# The domain, an instance, and the ending of a solution file if it is not the domain's own.
SOLUTIONS = [
    ("magic_square", "5", None),
    ("magic_square", "5", ".npy"),
    ("max_sat", "random:12", None),
    ("bin_packing", "random:12", None),
    ("flow_shop", "random:8", None),
    ("tsp", "random:9", None),
    ("vrp", "random:9", None),
    ("nurse_rostering", "random:4", None),
    ("qap", "random:7", None),
    ("knapsack", "random:6", None),
    ("max_cut", "random:6", None),
    ("job_shop", "random:3", None),
    ("project_scheduling", "random:2", None),
    ("school_timetabling", "random:2", None),
    ("exam_timetabling", "random:12", None),
]


def test_every_domain_is_covered():
    with_files = set(domains.REGISTRY.built_in) - {"java"}
    assert {name for name, *_ in SOLUTIONS} == with_files
    assert {name for name, *_ in INSTANCES} == with_files - {"magic_square"}


@pytest.mark.parametrize(
    ("name", "texts", "options"), INSTANCES, ids=[f"{a}-{next(iter(b))}" for a, b, _ in INSTANCES]
)
def test_a_damaged_instance_is_refused_or_can_be_searched(tmp_path, name, texts, options):
    paths, turns = [tmp_path / file for file in texts], itertools.count()
    for path in paths:
        path.write_text(texts[path.name], encoding="utf-8")

    def search():
        domain = domains.REGISTRY.find(name).load(str(paths[0]), **options)
        domain.seed(1)
        domain.initialise_solution(0)
        cost = domain.apply_heuristic(next(turns) % domain.number_of_heuristics, 0, 1, 0)
        assert cost == pytest.approx(domain.evaluate(domain.get_solution(1)), rel=1e-6, abs=1e-6)

    for path in paths:
        check_damage(path, search, 100)


@pytest.mark.parametrize(("name", "instance", "suffix"), SOLUTIONS)
def test_a_solution_reads_back_and_survives_damage(tmp_path, name, instance, suffix):
    domain = domains.REGISTRY.find(name).load(instance)
    path = tmp_path / f"best{suffix or domain.solution_suffix}"
    for seed in range(5):
        solution = domain.create_solution(np.random.default_rng(seed))
        domain.write_solution(solution, path)
        np.testing.assert_equal(domain.read_solution(path), solution)

    def check_and_start():
        read = domain.read_solution(path)
        cost = domain.evaluate(read)
        domain.objectives(read)
        domain.explain(read)
        is_feasible = domain.is_feasible(read)
        # A start may be repaired, so only a feasible one must keep its cost.
        assert domain.set_solution(0, read) == pytest.approx(cost) or not is_feasible

    check_damage(path, check_and_start, 100)


@pytest.mark.parametrize(
    ("name", "instance"),
    {row[:2]: None for row in SOLUTIONS if "from_frame" in vars(domains.REGISTRY.find(row[0]))},
)
def test_a_domains_own_from_frame_refuses_what_is_no_table(name, instance):
    with pytest.raises(InputError, match="expected a DataFrame"):
        domains.REGISTRY.find(name).load(instance).from_frame([[1, 2], [3, 4]])


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize(("name", "instance"), dict.fromkeys(row[:2] for row in SOLUTIONS))
def test_an_answers_table_reads_back_and_survives_damage(tmp_path, name, instance, suffix):
    domain = domains.REGISTRY.find(name).load(instance)
    path, solution = tmp_path / f"best{suffix}", domain.create_solution(np.random.default_rng(1))
    assert domain.summary()
    # The first release wrote the domain's own format, whatever the name.
    domain.write_solution(solution, path)
    assert domain.evaluate(read_answer(domain, path)) == domain.evaluate(solution)
    write_answer(domain, solution, path)
    assert domain.evaluate(read_answer(domain, path)) == domain.evaluate(solution)
    if suffix == ".csv":
        check_damage(path, lambda: domain.evaluate(read_answer(domain, path)), 40)
