import pickle

import pytest

from hyflex import pickling
from hyflex.pickling import dumps


def test_code_that_travels_keeps_its_file_and_lines():
    class Local:
        def double(self, numbers):
            return lambda: [2 * number for number in numbers]

    arrived = pickle.loads(dumps(Local()))
    inner = arrived.double([1, 2])
    assert inner() == [2, 4]
    assert (inner.__code__.co_filename, inner.__code__.co_firstlineno) == (__file__, 12)


def test_code_from_another_python_is_refused_before_it_can_crash(monkeypatch):
    data = dumps(lambda: 1)
    monkeypatch.setattr(pickling, "python_version", lambda: "3.99")
    with pytest.raises(ValueError, match=r"cannot run on Python 3\.99"):
        pickle.loads(data)
