"""The release's files agree with each other, and the guides' code does what they say."""

import json
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

from experiments.config.model import Config

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks_of(page, language):
    return re.findall(rf"```{language}\n(.*?)```", read(page), re.DOTALL)


def test_the_citation_and_the_changelog_have_this_version():
    assert yaml.safe_load(read("CITATION.cff"))["version"] == PROJECT["version"]
    assert re.findall(r"^## (.*)", read("CHANGELOG.md"), re.MULTILINE)[0] == PROJECT["version"]


def test_the_newest_python_that_is_allowed_is_the_one_that_is_tested():
    minor = int(re.search(r"newest=3\.(\d+)", read(".ci/check-newest"))[1])
    assert PROJECT["requires-python"].endswith(f",<3.{minor + 1}")


def test_without_gymnasium_the_error_names_the_extra():
    code = "import sys; sys.modules['gymnasium'] = None; import hyflex.gym"
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=False)
    assert b"pip install 'hyflex[gym]'" in done.stderr


@pytest.mark.parametrize("page", ["docs/solving.md", "docs/new-hyper-heuristics.md"])
def test_the_code_of_a_guide_prints_its_results(page, capsys):
    exec("\n".join(blocks_of(page, "python")), {"__name__": "__main__"})
    assert float(capsys.readouterr().out.split()[0]) >= 0


def test_the_readme_has_a_valid_config():
    (text,) = blocks_of("README.md", "yaml")
    assert len(Config.model_validate(yaml.safe_load(text)).hyperheuristics) == 3


@pytest.mark.parametrize("name", ["model", "method"])
def test_a_notebook_is_kept_without_its_outputs(name):
    cells = json.loads(read(f"notebooks/{name}.ipynb"))["cells"]
    assert [cell["id"] for cell in cells if cell.get("outputs")] == []
