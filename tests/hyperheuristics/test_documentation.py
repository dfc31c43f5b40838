import inspect
import re
from pathlib import Path

import pytest
import yaml

from hyperheuristics import PARTS, REGISTRY, create
from tests.hyperheuristics.toys import Bits, run

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("registry", [REGISTRY, *PARTS.values()], ids=lambda each: each.kind)
def test_the_tables_list_every_name_with_its_parameters(registry):
    rows = (DOCS / "hyper-heuristics.md").read_text("utf-8").splitlines()
    for name in registry.built_in:
        words = [name, *inspect.signature(registry.find(name)).parameters]
        assert any(all(f"`{word}`" in row for word in words) for row in rows), name


@pytest.mark.parametrize("page", ["hyper-heuristics.md", "new-hyper-heuristics.md"])
def test_the_config_examples_run(page):
    for block in blocks(page, "yaml"):
        for entry in yaml.safe_load(block)["hyperheuristics"]:
            parameters = {"use": entry} if isinstance(entry, str) else entry
            parameters.pop("label", None)
            assert run(Bits(), create(parameters.pop("use"), parameters), 100).cost < 10


def test_the_python_examples_run(capsys):
    examples = blocks("new-hyper-heuristics.md", "python")
    # A toy stands in for the square, which would have to be compiled.
    source = re.sub(r"square = .*", "square = Bits()", "\n".join(examples))
    exec(source, {"Bits": Bits})
    assert len(capsys.readouterr().out.splitlines()) == len(examples)
