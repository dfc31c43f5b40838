import subprocess
import sys
from collections import OrderedDict

import cloudpickle
import pytest

from hyflex.errors import InputError
from hyflex.registry import Registry, source_files

IDEAS = "from idea_parts import VALUE\n\nclass Mine(dict):\n    value = VALUE\n"


@pytest.fixture
def registry(monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path.copy())
    built_in = {"in_order": "collections:OrderedDict", "lazy": "not_installed:Lazy"}
    return Registry("table", built_in, "hyflex.test_tables", dict)


def write_ideas(folder, value):
    folder.mkdir(exist_ok=True)
    (folder / "ideas.py").write_text(IDEAS, encoding="utf-16")
    (folder / "idea_parts.py").write_text(f"VALUE = {value}\n")
    return folder


@pytest.mark.parametrize("name", ["in_order", " In-Order ", "collections:OrderedDict"])
def test_a_class_is_found_by_name_or_by_module(registry, name):
    assert registry.find(name) is OrderedDict


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("inorder", "did you mean 'in_order'"),
        (7, "unknown table 7"),
        ("ideas.py", "name the table's class too"),
        ("none.py:Mine", "no such file"),
        ("lazy", "no module 'not_installed'"),
        ("my/ideas:Mine", "expected path/to/file.py:Class"),
        ("collections:OrderedDic", "did you mean 'OrderedDict'"),
        ("collections:deque", "is not a table"),
    ],
)
def test_a_bad_name_says_what_is_allowed(registry, tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        registry.find(name, tmp_path)


def test_a_package_exports_a_class_by_its_own_name(registry):
    assert registry.exported("OrderedDict") is OrderedDict
    with pytest.raises(AttributeError):
        registry.exported("Dict")


@pytest.mark.parametrize("line", ["def (", "1 / 0", "import not_installed", "raise SystemExit"])
def test_a_fault_in_a_users_file_is_shown_at_its_line(registry, tmp_path, line):
    (tmp_path / "ideas.py").write_text(f"x = 1\n{line}\n")
    with pytest.raises(InputError, match=r"ideas\.py, line 2: "):
        registry.find("ideas.py:Mine", tmp_path)


def test_files_of_one_name_in_two_folders_do_not_meet(registry, tmp_path):
    folders = [write_ideas(tmp_path / f"étude {value}", value) for value in (1, 2)]
    found = [registry.find("ideas.py:Mine", folder) for folder in folders]
    assert [each.value for each in found] == [1, 2]
    assert source_files(found[1]) == [folders[1] / "ideas.py", folders[1] / "idea_parts.py"]
    assert source_files(OrderedDict) == []


def test_a_file_is_loaded_again_only_when_it_or_a_sibling_changed(registry, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    first = registry.find("ideas.py:Mine", write_ideas(tmp_path, 1))
    assert registry.find("ideas.py:Mine", tmp_path) is first
    assert registry.find("ideas.py:Mine", write_ideas(tmp_path, 2)).value == 2


def test_a_users_class_travels_without_its_files(registry, tmp_path):
    (tmp_path / "travel_parts.py").write_text("def answer():\n    return 42\n")
    (tmp_path / "ideas.py").write_text(
        "import travel_parts\n"
        "class Mine(dict):\n    def ask(self):\n        return travel_parts.answer()\n"
    )
    pickled = cloudpickle.dumps(registry.find("ideas.py:Mine", tmp_path)())
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer).ask())"
    assert subprocess.check_output([sys.executable, "-c", code], input=pickled).strip() == b"42"


def test_an_installed_package_adds_names_but_replaces_none(registry, tmp_path):
    package = tmp_path / "extra-1.0.dist-info"
    package.mkdir()
    (package / "METADATA").write_text("Name: extra\nVersion: 1.0\n")
    (package / "entry_points.txt").write_text(
        "[hyflex.test_tables]\nMy-Tally = collections:Counter\nin_order = collections:Counter\n"
    )
    sys.path.append(str(tmp_path))
    assert registry.names() == ["in_order", "lazy", "My-Tally"]
    assert registry.find("my-tally").__name__ == "Counter"
    assert registry.find("in_order") is OrderedDict
