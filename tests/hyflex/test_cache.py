"""The disk cache never serves stale code, and is never needed."""

import os
import subprocess
import sys
import textwrap
import types

import numpy as np
import pytest

import hyflex
from hyflex import jit
from hyflex.jit import linker, programs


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
    monkeypatch.setattr(linker, "build", None)
    assert jit.call(typed_in_a_notebook(constant="30").total) == 1131


def test_a_cache_that_cannot_be_written_is_done_without(cache):
    cache.write_text("a file, where a folder should be")
    assert jit.call(typed_in_a_notebook(constant="40").total) == 1141


def test_a_damaged_file_is_not_loaded(cache):
    jit.call(typed_in_a_notebook(constant="50").total)
    (kept,) = cache.iterdir()
    assert programs.read_cached(kept.stem) is not None
    kept.write_bytes(kept.read_bytes()[:-9] + b"garbled!.")
    assert programs.read_cached(kept.stem) is None


def test_another_process_runs_from_the_cache_without_the_compiler():
    script = """
        import sys, hyflex
        from tests.hyflex.toys import FastDescent, FastPartition
        result = hyflex.solve(FastPartition(), FastDescent(), steps=500, seed=3)
        print(result.cost, "hyflex.jit.compiler" in sys.modules)
    """
    command = [sys.executable, "-c", textwrap.dedent(script)]
    outputs = [
        subprocess.check_output(command, text=True, env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    ]
    assert outputs[1].split() == [outputs[0].split()[0], "False"]
