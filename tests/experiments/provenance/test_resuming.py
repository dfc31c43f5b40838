"""After an edit that can change a result, earlier runs are set aside, and after others not."""

import os
import shutil
import subprocess
import sys
import textwrap
import warnings
from pathlib import Path

import pytest

import experiments
from experiments.provenance.places import ROOT

pytestmark = pytest.mark.usefixtures("no_report")

METHOD = """
import importlib, importlib.util, runpy, sys
from pathlib import Path
from my_ideas import Descent

HERE = Path(__file__).parent

class Mine(Descent):
    def __init__(self, weights=None):
        self.weights, self.slack = weights, 0

    def learned(self):
        return {{"x": x}} if (x := self.find()) else {{}}

    def find(self):
{}
"""
WAYS = {
    "statement": ("import helper; return helper.X", "helper.py"),
    "importlib": ("return importlib.import_module('hel' + 'per').X", "helper.py"),
    "path": ("sys.path.append(str(HERE / 'lib')); import far; return far.X", "lib/far.py"),
    "spec": (
        "spec = importlib.util.spec_from_file_location('any', HERE / 'lib/far.py')\n"
        "module = importlib.util.module_from_spec(spec)\n"
        "spec.loader.exec_module(module); return module.X",
        "lib/far.py",
    ),
    "runpy": ("return runpy.run_path(str(HERE / 'lib/far.py'))['X']", "lib/far.py"),
    "data": ("return int((HERE / 'w.txt').read_text()[4:])", "w.txt"),
}


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


def write_method(body):
    write("mine.py", METHOD.format(textwrap.indent(body, " " * 8)))


def run(config):
    """Return how many runs were made, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        done = experiments.run_experiment(config, "out", workers=1)
    assert not done.failed, experiments.load_results("out")["error"].dropna().tolist()
    return done.made, " ".join(str(each.message) for each in caught)


def learned_x():
    return experiments.load_learned("out").query("name == 'x'")["value"].tolist()


@pytest.fixture(autouse=True)
def own_imports(monkeypatch, study):
    monkeypatch.setattr(sys, "path", list(sys.path))
    yield
    for name, module in list(sys.modules.items()):
        if str(vars(module).get("__file__")).startswith(str(study)):
            del sys.modules[name]


def test_every_way_to_load_a_file_is_seen_and_blamed_on_its_method_alone(write_config):
    for way, (body, _) in WAYS.items():
        write(f"{way}_user.py", METHOD.format(textwrap.indent(body, " " * 8)))
    edited = {file for _, file in WAYS.values()}
    methods = [{"use": f"{way}_user.py:Mine", "label": way} for way in WAYS]
    config = write_config(*methods, "my_ideas.py:Descent", runs=1)
    for file in edited:
        write(file, "X = 1")
    assert run(config) == (len(WAYS) + 1, "")

    for file in edited:
        write(file, "X = 2")
    made, warning = run(config)
    assert (made, learned_x()) == (len(WAYS), [2] * len(WAYS))
    assert "'statement', 'importlib' (helper.py)" in warning
    assert "a file changed for 'data' (w.txt)" in warning

    for file in edited:
        write(file, "X = 1")
    write("helper.py", '"""A docstring."""\n\n# A comment.\nX = (\n    1\n)\n')
    assert (run(config)[0], learned_x()) == (0, [1] * len(WAYS))


def test_a_package_is_followed_through_its_imports_in_the_same_process(write_config, study):
    write("lib/package/__init__.py", "")
    write("lib/package/settings.py", "X = 1")
    write("lib/package/unused.py", "X = 1")
    shutil.copy("my_ideas.py", "lib/package/base.py")
    write(
        "lib/package/module.py",
        "from .base import Descent\nfrom .settings import X\n"
        "class Mine(Descent):\n"
        "    def __init__(self): self.slack = X\n"
        "    def learned(self): return {'x': self.slack}\n",
    )
    sys.path.append(str(study / "lib"))
    config = write_config("package.module:Mine", runs=1)
    run(config)
    write("lib/package/unused.py", "X = 2")
    assert run(config) == (0, "")
    write("lib/package/settings.py", "X = 2")
    made, warning = run(config)
    assert (made, learned_x()) == (1, [2])
    assert "'package.module:Mine' (lib/package/settings.py)" in warning


def test_a_parameters_file_starts_at_the_config_and_counts_by_content(write_config, monkeypatch):
    write_method("import os; return int(os.read(os.open(self.weights, os.O_RDONLY), 9))")
    write("w.npy", "1")
    config = write_config({"use": "mine.py:Mine", "weights": "w.npy"}, runs=1)
    write("elsewhere/w.npy", "7")
    monkeypatch.chdir("elsewhere")
    assert (run(config)[0], learned_x()) == (1, [1])
    write("../w.npy", "2")
    assert "(w.npy)" in run(config)[1]
    assert learned_x() == [2]


def test_a_file_that_runs_write_is_no_input(write_config):
    write_method("with open(self.weights, 'a') as log: log.write('ran')")
    write("log.txt", "")
    config = write_config({"use": "mine.py:Mine", "weights": "log.txt"})
    assert [run(config), run(config)] == [(2, ""), (0, "")]


def test_a_folder_instance_and_a_path_option_count_by_content(write_config):
    write(
        "shop.py",
        "from my_ideas import Partition\n"
        "class Shop(Partition):\n"
        "    path_options = ('prices',)\n"
        "    def __init__(self, folder, prices): super().__init__()\n",
    )
    write("week/inner/orders.txt", "1")
    write("prices.txt", "1")
    problem = {"domain": "shop.py:Shop", "instances": ["week"], "prices": "prices.txt"}
    config = write_config(problems=[problem], runs=1)
    run(config)
    for edited, named in (("week/inner/orders.txt", "week"), ("prices.txt", "prices.txt")):
        write(edited, "2")
        made, warning = run(config)
        assert (made, f"the data changed for 'shop.py:Shop' ({named})" in warning) == (1, True)


def test_a_helper_of_a_domain_is_seen_in_the_tasks_of_a_parallel_method(write_config, study):
    write(
        "lazy.py",
        "import hyflex\nfrom my_ideas import Partition\n"
        "class Lazy(Partition):\n"
        "    @hyflex.mutation\n"
        "    def flip(self, solution, rng): import helper\n",
    )
    write("helper.py", "X = 1")
    method = {"use": "my_ideas.py:Restarts", "folder": str(study)}
    config = write_config(method, problems=[{"domain": "lazy.py:Lazy"}], runs=1)
    experiments.run_experiment(config, "out", workers=2)
    write("helper.py", "X = 2")
    assert "the domain's code changed for 'lazy.py:Lazy' (helper.py)" in run(config)[1]


def test_a_file_that_changes_in_mid_experiment_fails_the_later_runs(write_config):
    write_method(
        "import os; x = (HERE / 'w.txt').read_text()\n"
        "os.write(os.open(HERE / 'w.txt', os.O_WRONLY), b'2'); return x"
    )
    write("w.txt", "1")
    config = write_config("mine.py:Mine")
    assert experiments.run_experiment(config, "out", workers=1).failed == 1
    assert "w.txt changed while" in experiments.load_results("out")["error"][1]
    assert (run(config)[0], learned_x()) == (2, ["2", "2"])


def test_a_moved_study_keeps_its_runs(write_config, study, tmp_path_factory, monkeypatch):
    write_method(WAYS["statement"][0])
    write("helper.py", "X = 1")
    run(write_config("mine.py:Mine"))
    monkeypatch.chdir(shutil.copytree(study, tmp_path_factory.mktemp("moved") / "study"))
    write(study / "helper.py", "X = 2")
    assert run("study.yaml") == (0, "")


def test_a_notebooks_class_counts_by_its_code_and_its_globals(write_config, monkeypatch):
    def cell(body, factor):
        source = (
            f"import hyflex\nFACTOR = {factor}\nclass A(hyflex.HyperHeuristic):\n"
            "    def solve(self, problem): problem.initialise_solution(0)\n"
            f"    def learned(self):\n        {body}\n"
        )
        exec(source, namespace := {"__name__": "__main__"})
        monkeypatch.setattr(sys.modules["__main__"], "A", namespace["A"], raising=False)
        return run(config)

    config = write_config("__main__:A", runs=1)
    assert cell("return {'x': FACTOR}", 1) == (1, "")
    assert cell("'A docstring.'; return {'x': FACTOR}  # A comment.", 1) == (0, "")
    assert "'__main__:A' (the definition of A" in cell("return {'x': FACTOR}", 2)[1]
    assert (cell("return {'x': -FACTOR}", 2)[0], learned_x()) == (1, [-2])


def test_hyflexs_own_code_counts_within_a_release(write_config, study):
    for package in ("hyflex", "domains", "hyperheuristics", "experiments"):
        shutil.copytree(ROOT / package, study / "checkout" / package)
    config = write_config("my_ideas.py:Descent", "lahc", runs=1)

    def missing(release="9.1", *flags):
        write("checkout/hyflex-9.dist-info/METADATA", f"Name: hyflex\nVersion: {release}\n")
        command = [sys.executable, "-m", "experiments.run", config, "--workers", "1", *flags]
        environment = os.environ | {"PYTHONPATH": str(study / "checkout")}
        return subprocess.run(command, env=environment, capture_output=True, text=True).stdout

    def edit(path):
        with open(study / "checkout" / path, "a") as stream:
            stream.write("EDITED = True\n")

    assert "2 runs made" in missing()
    for path in ("experiments/report/page.py", "domains/tsp/__init__.py"):
        edit(path)
    edit("hyperheuristics/acceptance/lists.py")
    assert "lacks 1." in missing("9.1", "--dry-run")
    edit("hyflex/rng.py")
    assert "lacks 2." in missing("9.1", "--dry-run")
    assert "lacks 0." in missing("9.2", "--dry-run")
