import pytest

import domains
from experiments.catalogue import data_folder, resolve_instance
from hyflex.errors import InputError


@pytest.fixture(autouse=True)
def stand_ins(monkeypatch):
    """Only a domain's package and `generates` matter here, so none is imported."""

    def find(name, base_dir):
        members = {"__module__": f"domains.{name}", "generates": "ta081".__eq__}
        return type("UsersOwn", (type("BuiltIn", (), members),), {})

    monkeypatch.setattr(domains.REGISTRY, "find", find)


def touch(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch()
    return str(path)


def test_the_data_folder_is_the_option_then_the_variable_then_the_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("HYFLEX_DATA", str(tmp_path / "variable"))
    assert data_folder(tmp_path) == tmp_path
    assert data_folder() == tmp_path / "variable"
    monkeypatch.delenv("HYFLEX_DATA")
    assert "hyflex" in data_folder().parts


@pytest.mark.parametrize("file", ["bur26a.dat", "bur26a.dat.gz"])
def test_a_benchmark_is_found_in_any_letter_case(tmp_path, file):
    path = touch(tmp_path / "qap" / file)
    assert resolve_instance("qap", " BUR26A ", tmp_path, tmp_path) == path


def test_a_file_beside_the_config_comes_before_the_benchmark(tmp_path):
    touch(tmp_path / "data/qap/bur26a.dat")
    own = touch(tmp_path / "my études/bur26a.dat")
    assert resolve_instance("qap", "bur26a.dat", tmp_path / "my études", tmp_path / "data") == own


def test_a_file_added_to_the_data_folder_goes_by_its_name(tmp_path):
    path = touch(tmp_path / "qap/Office.dat")
    assert resolve_instance("qap", "office", tmp_path, tmp_path) == path


def test_generated_instances_need_no_file(tmp_path):
    assert resolve_instance("qap", "Random:9:1", tmp_path, tmp_path) == "random:9:1"
    assert resolve_instance("flow_shop", "TA081", tmp_path, tmp_path) == "ta081"
    assert resolve_instance("magic_square", "20@1,4", tmp_path, tmp_path) == "20@1,4"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("bur26a", "get it with: hyflex data fetch bur26a --data-dir"),
        ("bur26aa", "did you mean 'bur26a'"),
        ("pr299", "an instance of tsp, not of qap"),
        ("my/office.dat", "no such file"),
        ("", "needs an instance"),
        (".", "this is a folder"),
    ],
)
def test_an_instance_that_is_not_there_says_what_to_do(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        resolve_instance("qap", text, tmp_path, tmp_path)
