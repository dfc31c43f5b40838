import pickle

from hyflex.pickling import dumps


def test_code_that_travels_keeps_its_file_and_lines():
    class Local:
        def double(self, numbers):
            return lambda: [2 * number for number in numbers]

    arrived = pickle.loads(dumps(Local()))
    inner = arrived.double([1, 2])
    assert inner() == [2, 4]
    assert (inner.__code__.co_filename, inner.__code__.co_firstlineno) == (__file__, 9)
