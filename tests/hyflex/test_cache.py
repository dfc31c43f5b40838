"""The disk cache never serves stale code, and is never needed."""

import os
import subprocess
import sys
import textwrap
import traceback
import types

import numpy as np
import pytest

import hyflex
from hyflex import jit
from hyflex.jit import building, programs
from hyflex.jit import cache as disk
from hyflex.jit.adapter import compiler, pipeline
from hyflex.jit.notice import Notice
from tests.hyflex.toys import FastDescent, FastPartition


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("HYFLEX_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def typed_in_a_notebook(helper="return 1", constant="10", table="[100]", default="1000"):
    """Return an object whose code has no file, with parts in another module."""
    other = types.ModuleType("other")
    other.hyflex = hyflex
    exec(f"CONSTANT = {constant}\n@hyflex.compiled\ndef helper():\n    {helper}", vars(other))
    cell = {"__name__": "__main__", "hyflex": hyflex, "np": np, "other": other}
    source = f"""
        TABLE = np.array({table})
        class Base(hyflex.Compiled):
            def part(self, extra={default}):
                return other.helper() + other.CONSTANT + TABLE[0] + extra
        class Cell(Base):
            def total(self):
                return self.part()
    """
    exec(textwrap.dedent(source), cell)
    return cell["Cell"]()


@pytest.mark.parametrize(
    ("edit", "total"),
    [
        ({"helper": "return 2"}, 1112),
        ({"constant": "20"}, 1121),
        ({"table": "[200]"}, 1211),
        ({"default": "2000"}, 2111),
    ],
)
def test_an_edit_to_anything_that_goes_in_is_noticed(cache, edit, total):
    assert jit.call(typed_in_a_notebook().total) == 1111
    assert jit.call(typed_in_a_notebook(**edit).total) == total


def test_the_same_code_typed_again_is_not_compiled_again(cache, monkeypatch):
    assert jit.call(typed_in_a_notebook(constant="30").total) == 1131
    monkeypatch.setattr(building, "build", None)
    assert jit.call(typed_in_a_notebook(constant="30").total) == 1131


def test_a_cache_that_cannot_be_written_is_done_without(cache):
    cache.write_text("a file, where a folder should be")
    assert jit.call(typed_in_a_notebook(constant="40").total) == 1141


def test_a_damaged_file_is_not_loaded(cache):
    jit.call(typed_in_a_notebook(constant="50").total)
    (kept,) = cache.glob("*.pack")
    assert disk.read(kept.name) is not None
    kept.write_bytes(kept.read_bytes()[:-9] + b"garbled!.")
    assert disk.read(kept.name) is None


def test_another_process_runs_from_the_cache_without_the_compiler():
    script = """
        import sys, hyflex
        from tests.hyflex.toys import FastDescent, FastPartition
        result = hyflex.solve(FastPartition(), FastDescent(), steps=500, seed=3)
        print(result.cost, "hyflex.jit.adapter.compiler" in sys.modules)
    """
    command = [sys.executable, "-c", textwrap.dedent(script)]
    outputs = [
        subprocess.check_output(command, text=True, env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    ]
    assert outputs[1].split() == [outputs[0].split()[0], "False"]


DOMAIN = """
import numpy as np, hyflex
from tests.hyflex.toys import FastPartition
{above}
class Edited(FastPartition):
    @hyflex.mutation
    def first(self, solution, rng):
        '''{docstring}'''
        {inside}
        if self.intensity_of_mutation > 0.9:
            raise ValueError("too strong")
        if self.intensity_of_mutation > 0.8:
            self.weights[1000] += {number}

    @hyflex.mutation
    def second(self, solution, rng):
        self.weights[0] += 0

class Method(hyflex.CompiledHyperHeuristic):
    def solve(self, problem):
        problem.initialise_solution(0)
        while not problem.should_stop():
            problem.apply_heuristic({heuristic}, 0, 0, 0)
"""


@pytest.fixture
def compiled(cache, monkeypatch):
    """The names of the functions that get compiled, as if each load were in a new process."""
    names, run = [], pipeline.Pipeline.run

    def noting(self, *arguments):
        names.append(self.function.__name__)
        return run(self, *arguments)

    monkeypatch.setattr(pipeline.Pipeline, "run", noting)
    monkeypatch.setattr(programs, "_addresses", {})
    monkeypatch.setattr(compiler, "_known", {})
    return names


def run_edited(folder, names, **edits):
    fields = {"above": "", "inside": "", "docstring": "One.", "number": 1, "heuristic": 0} | edits
    path = folder / f"edited_{len(list(folder.iterdir()))}.py"
    path.write_text(DOMAIN.format(**fields))
    exec(compile(path.read_text(), str(path), "exec"), module := {"__name__": "edited"})
    names.clear()
    compiler._known.clear()
    hyflex.solve(domain := module["Edited"](), module["Method"](), steps=3)
    return domain


def test_an_edit_compiles_only_what_it_touches(tmp_path, compiled):
    run_edited(tmp_path, compiled)
    assert {"first", "second", "solve", "apply_heuristic"} <= set(compiled)
    run_edited(tmp_path, compiled, number=2)
    assert sorted(compiled) == ["first", "run_move"]
    run_edited(tmp_path, compiled, heuristic=1)
    assert compiled == ["solve"]

    for edit in ({"above": "\n\n# moved"}, {"inside": "# why\n\n", "docstring": "Two."}):
        domain = run_edited(tmp_path, compiled, **edit)
        assert compiled == []
        domain.initialise_solution(0)
        for intensity, error, line in (
            (1, ValueError, "raise Value"),
            (0.85, IndexError, "[1000]"),
        ):
            domain.intensity_of_mutation = intensity
            with pytest.raises(error) as caught:
                domain.apply_heuristic(domain.number_of_heuristics - 2, 0, 1)
            assert line in traceback.extract_tb(caught.tb)[-1].line


HELPERS = {
    "jitable": "@register_jitable\ndef helper(x):\n    return x + {}",
    "overload": "def helper(x): ...\n@overload(helper)\ndef _(x):\n    return lambda x: x + {}",
    "vectorize": "@numba.vectorize\ndef helper(x):\n    return x + {}",
    "nested": "@register_jitable\ndef inner():\n    return {}\n"
    "helper = numba.njit(lambda x: x + inner())",
    "intrinsic": "@intrinsic\ndef helper(_, x):\n"
    "    return x(x), lambda c, builder, s, given: builder.add(given[0], given[0].type({}))",
    "jitclass": "@jitclass([])\nclass Box:\n    def __init__(self): pass\n"
    "    def add(self, x): return x + {}\nhelper = numba.njit(lambda x: Box().add(x))",
}


@pytest.mark.parametrize("source", HELPERS.values(), ids=HELPERS)
def test_an_edit_to_a_helper_of_numbas_own_kind_is_noticed(cache, source):
    imports = (
        "import numba\nfrom numba.experimental import jitclass\n"
        "from numba.extending import intrinsic, overload, register_jitable\n"
    )
    for number in (1, 2):
        exec(imports + source.format(number), vars(other := types.ModuleType("other")))
        exec("def total(x):\n    return other.helper(x)", cell := {"other": other})
        assert jit.call(cell["total"], 10) == 10 + number


@pytest.mark.parametrize("name", ["prepare", "__init__"])
def test_an_edit_to_a_method_that_python_calls_too_is_noticed(cache, name):
    source = "class Part(hyflex.Compiled):\n    def {0}(self):\n        self.size = {1}\n"
    source += "    def total(self):\n        self.{0}()\n        return self.size"
    for number in (1, 2):
        exec(source.format(name, number), cell := {"hyflex": hyflex})
        (part := cell["Part"]()).size = 0
        assert jit.call(part.total) == number


def test_the_files_that_were_used_longest_ago_go_first(cache, monkeypatch):
    names = [f"{number:032x}.part" for number in range(4)]
    for age, name in enumerate(reversed(names)):
        disk.write(name, os.urandom(1000))
        os.utime(cache / name, (1000 - age, 1000 - age))
    (cache / "notes.txt").write_text("not ours")
    disk.read(names[0])
    monkeypatch.setenv("HYFLEX_CACHE_MB", "0.0025")
    disk.trim()
    assert {path.name for path in cache.iterdir()} == {names[0], names[3], "notes.txt"}


def test_a_long_compilation_is_announced(capsys, monkeypatch):
    monkeypatch.setattr(Notice, "_seconds_so_far", 5.0)
    with (notice := Notice(["", "Tour", "Tour", "Descent"], 0.0)):
        notice.timer.join()
    assert "Compiling Tour and Descent. This happens once" in capsys.readouterr().err


def test_two_processes_share_a_compilation(cache, compiled, monkeypatch):
    monkeypatch.setattr(building, "_processes_for", lambda *_: 2)
    result = hyflex.solve(FastPartition(), FastDescent(), steps=500, seed=3)
    assert result.cost == FastPartition().evaluate(result.solution)
    assert len(list(cache.glob("*.pack"))) == 2


def test_numba_switched_off_is_refused_with_the_reason(monkeypatch):
    monkeypatch.setattr("numba.config.DISABLE_JIT", 1)
    with pytest.raises(hyflex.InputError, match="NUMBA_DISABLE_JIT"):
        hyflex.solve(FastPartition(), FastDescent(), steps=1)
