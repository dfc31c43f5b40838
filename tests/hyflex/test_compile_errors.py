"""Code that cannot compile is refused with the user's line and the way out."""

import collections
import inspect
import traceback

import numba
import numpy as np
import pytest

import hyflex
from hyflex import jit
from tests.hyflex.toys import FastPartition, Sides


def unmarked(number):
    return number


class Fixed(hyflex.Constant):
    def __init__(self):
        self.size = 3
        self.table = np.zeros(3)


class Mistakes(hyflex.Compiled):
    def __init__(self):
        self.scores = np.zeros(3)
        self.temperature = 1
        self.is_on = False
        self.weights = [1, 2]
        self.nothing = None
        self.fixed = Fixed()
        self.solution = Sides(3)
        self.rng = hyflex.Rng()
        self.myself = self

    def rebinds_an_array(self):
        self.scores = np.ones(5)

    def rebinds_a_member(self):
        self.fixed = self.fixed

    def narrows_a_float(self):
        self.temperature *= 0.99

    def narrows_an_int(self):
        self.is_on = self.temperature

    def adds_an_attribute(self):
        self.fresh = 1

    def misspells(self):
        return self.score

    def uses_a_list(self):
        return self.weights[0]

    def uses_none(self):
        return self.nothing

    def uses_a_cycle(self):
        return self.myself.temperature

    def writes_a_constant(self):
        self.fixed.size = 4

    def writes_a_constant_array(self):
        self.fixed.table[0] = 4

    def writes_a_slice(self):
        self.solution.signs[:] = 0

    def calls_plain_python(self):
        return unmarked(1)

    def recurses(self):
        return self.recurses()

    def passes_a_wrong_keyword(self):
        return self.rng.integers(3, size=2)

    def passes_a_wrong_type(self):
        return self.rng.integers(2.5)

    def reads_too_far(self):
        return self.scores[3]


@pytest.mark.parametrize(
    ("method", "advice"),
    [
        (Mistakes.rebinds_an_array, "scores[:] ="),
        (Mistakes.rebinds_a_member, "cannot be rebound"),
        (Mistakes.narrows_a_float, "such as 1.0"),
        (Mistakes.narrows_an_int, "0 or 1"),
        (Mistakes.adds_an_attribute, "created in __init__ or prepare"),
        (Mistakes.misspells, "did you mean 'scores'"),
        (Mistakes.uses_a_list, "make it a NumPy array"),
        (Mistakes.uses_none, "is None"),
        (Mistakes.uses_a_cycle, "refers back"),
        (Mistakes.writes_a_constant, "may only read"),
        (Mistakes.writes_a_constant_array, "read-only"),
        (Mistakes.writes_a_slice, "arrays.edit"),
        (Mistakes.calls_plain_python, "@hyflex.compiled"),
        (Mistakes.recurses, "write a loop"),
        (Mistakes.passes_a_wrong_keyword, "size"),
        (Mistakes.passes_a_wrong_type, "expected integers"),
    ],
)
def test_the_message_has_the_line_and_the_advice(method, advice):
    with pytest.raises(hyflex.CompileError) as caught:
        jit.call(method, Mistakes())
    message = str(caught.value)
    assert advice in message
    assert inspect.getsourcelines(method)[0][1].strip() in message
    assert len(message.splitlines()) == 3


def count_to(limit):
    for number in range(limit):
        yield number + 1


numbas_count = numba.njit(count_to)


@hyflex.compiled
def marked_count(limit):
    yield limit


class Suspends(hyflex.Compiled):
    def yields(self):
        yield 1

    def delegates(self):
        yield from range(3)

    async def waits(self):
        return 1

    async def streams(self):
        yield 2

    def loops_over_a_function(self):
        for number in marked_count(3):
            return number

    def loops_over_a_method(self):
        for number in self.yields():
            return number

    def takes_the_next(self):
        return next(self.delegates())

    def starts_a_coroutine(self):
        self.waits()

    def loops_over_numbas(self):
        total = 0
        for number in numbas_count(3):
            total += number
        return total


@pytest.mark.parametrize(
    ("method", "advice", "line"),
    [
        (Suspends.loops_over_a_function, "a generator", "yield limit"),
        (Suspends.loops_over_a_method, "a generator", "yield 1"),
        (Suspends.takes_the_next, "a generator", "yield from range(3)"),
        (Suspends.yields, "a generator", "yield 1"),
        (Suspends.starts_a_coroutine, "an async function", "async def waits(self):"),
        (Suspends.streams, "an async function", "async def streams(self):"),
    ],
)
def test_a_function_that_suspends_is_refused_at_its_own_line(method, advice, line):
    with pytest.raises(hyflex.CompileError, match=f"{advice} does not compile") as caught:
        jit.call(method, Suspends())
    assert [each.strip() for each in str(caught.value).splitlines()[2:]] == [line]


def test_a_generator_that_numba_compiles_itself_may_be_called():
    assert jit.call(Suspends.loops_over_numbas, Suspends()) == 6


def test_a_users_index_is_checked_by_default(monkeypatch):
    monkeypatch.delenv("HYFLEX_BOUNDS_CHECK")
    with pytest.raises(IndexError) as caught:
        jit.call(Mistakes().reads_too_far)
    assert traceback.extract_tb(caught.tb)[-1].line == "return self.scores[3]"
    assert str(caught.value) == "index 3 is out of bounds for size 3"


def test_a_slot_that_is_a_float_does_not_compile():
    class Halves(hyflex.CompiledHyperHeuristic):
        def solve(self, problem):
            problem.initialise_solution(1 / 2)

    with pytest.raises(hyflex.CompileError, match=r"initialise_solution\(1 / 2\)"):
        hyflex.solve(FastPartition(), Halves(), steps=1)


class Ported(hyflex.CompiledHyperHeuristic):
    def prepare(self, problem):
        self.scores = np.zeros(3)
        self.recent = collections.deque()

    def solve(self, problem):
        self.current = problem.initialise_solution(0)
        if any(score > 0 for score in self.scores):
            self.recent.append(self.current)
        queue = collections.deque()
        return self.choose(), queue

    def choose(self):
        return max(range(3), key=lambda number: self.scores[number])


def test_all_mistakes_are_reported_at_once_in_our_own_words():
    with pytest.raises(hyflex.CompileError) as caught:
        hyflex.solve(FastPartition(), Ported(), steps=1)
    message = str(caught.value)
    expected = [
        "'current'",
        "any does not",
        "generator",
        "recent is a deque",
        "deque does not",
        "max(key=",
    ]
    assert [part for part in expected if part not in message] == []
    assert message.startswith("6 things")


@hyflex.compiled
def mistyped(numbers):
    first = numbers.missing
    second = len(numbers[0])
    return first, second


def test_all_wrong_types_are_reported_at_once():
    with pytest.raises(hyflex.CompileError) as caught:
        jit.call(mistyped, np.zeros(2))
    assert "has no .missing" in str(caught.value)
    assert "has no len(float64)" in str(caught.value)


def test_a_whole_number_serves_for_a_float():
    class Cooling(hyflex.Compiled):
        def __init__(self, start=0.5, count=2):
            self.temperature, self.count = start, count

        def cool(self):
            for _ in range(self.count):
                self.temperature *= 0.5
            return self.temperature

    assert jit.call(Cooling(1, 3).cool) == jit.call(Cooling(start=1, count=3).cool) == 0.125
