"""What does and what does not change the digest of code."""

import os
import subprocess
import sys

import pytest

from experiments.provenance.digests import content_of
from experiments.provenance.objects import Survey

CELL = """
import dataclasses, enum, functools, numpy as np
TABLE, WORDS = np.arange(3), {"a", "b", "c", "d"}

class Colour(enum.Enum):
    RED = 1

@dataclasses.dataclass
class Settings:
    size: int = 4

@functools.cache
def helper(x, *, y=5):
    return sorted([x, y], reverse=True) if x in {"p", "q", "r"} else TABLE

def make(z):
    return lambda: z

class A:
    limit = 6
    made = staticmethod(make(7))

    @property
    def value(self):
        # here
        return helper(Settings(), y=Colour.RED), WORDS, [8 for _ in "ab"]
"""


def digests(source, tmp_path):
    exec(source, namespace := {"__name__": "__main__"})
    (path := tmp_path / f"{len(list(tmp_path.iterdir()))}.py").write_text(source)
    return Survey(namespace["A"]()).definitions["A"], content_of(str(path)).digest


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *(("arange(3)", "arange(2)"), ('"d"', '"e"'), ("RED = 1", "RED = 2"), ("= 4", "= 0")),
        *(("y=5", "y=5.0"), ("reverse=", "key="), ('"r"', '"s"'), ("= 6", "= -6")),
        *(("make(7)", "make(0)"), ("[8 ", "[False "), ("x in", "x not in")),
    ],
)
def test_an_edit_that_can_matter_changes_both_digests(tmp_path, old, new):
    before, after = digests(CELL, tmp_path), digests(CELL.replace(old, new), tmp_path)
    assert before[0] != after[0]
    assert before[1] != after[1]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("# here", '"""A docstring."""'),
        ("# here", "# there\n\n"),
        ("class A:", 'class A:\n    """A docstring."""'),
        ("class Settings:", 'class Settings:\n    """A docstring."""'),
        ("import dataclasses", '"""A docstring."""\nimport dataclasses'),
    ],
)
def test_words_for_readers_change_neither(tmp_path, old, new):
    assert digests(CELL, tmp_path) == digests(CELL.replace(old, new), tmp_path)


def test_a_definition_has_the_same_digest_in_another_process(tmp_path):
    program = f"{CELL}\nfrom {Survey.__module__} import Survey\nprint(Survey(A()).definitions['A'])"
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    printed = subprocess.check_output([sys.executable, "-c", program], env=environment, text=True)
    assert printed.strip() == digests(CELL, tmp_path)[0]
