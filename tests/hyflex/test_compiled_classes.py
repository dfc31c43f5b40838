"""The Python that compiles behaves as it does uncompiled."""

import copy
import enum
import pickle

import numba
import numpy as np
import pytest

import hyflex
from hyflex import arrays, jit


class Colour(enum.IntEnum):
    RED = 1
    BLUE = 2


@hyflex.compiled
def double(number):
    return 2 * number


@numba.njit
def triple(number):
    return 3 * double(number) // 2


class Counter(hyflex.Compiled):
    stride = 2

    def __init__(self):
        self.count = 1
        self.is_used = False
        self.pair = (1, 2.0)
        self.table = np.arange(6).reshape(2, 3).T
        self.colour = Colour.RED
        self.label = "left alone"

    def add(self, times=1, *, bonus=0):
        self.count += times * self.stride + bonus
        self.is_used = True
        self.pair = (self.pair[0] + 1, self.pair[1] / 4)
        self.table[2, 1] += 1
        self.colour = Colour.BLUE
        return self.count

    @property
    def twice(self):
        return double(self.count)

    @twice.setter
    def twice(self, value):
        self.count = value // 2

    @staticmethod
    def square(number):
        return number * number


class Eager(Counter):
    stride = 5

    def add(self, times=1, *, bonus=0):
        return super().add(bonus=bonus + 1, times=times) + 0.5 * Counter.add(self)

    @property
    def twice(self):
        return super().twice + Counter.stride


class Team(hyflex.Compiled):
    def __init__(self):
        self.leader = Counter()
        self.members = (self.leader, Eager(), Counter())
        self.function = double

    def work(self):
        total = 0.0
        for member in self.members:
            total += member.add(bonus=3) + member.twice + member.square(member.count)
            member.count += 1
        self.leader.twice = triple(self.function(40))
        return total, self.members[0].count, self.members[1].table[2]


def state(team):
    return [
        (one.count, one.is_used, one.pair, one.table.tolist(), one.colour) for one in team.members
    ]


@pytest.mark.parametrize("remake", [copy.copy, lambda team: pickle.loads(pickle.dumps(team))])
def test_compiled_code_matches_python(remake):
    plain, fast = Team(), Team()
    for _ in range(2):
        fast = remake(fast)
        np.testing.assert_equal(jit.call(fast.work), plain.work())
        assert state(fast) == state(plain)


class Board(hyflex.Solution):
    def __init__(self):
        self.cells = np.zeros((3, 4), np.int16)
        self.flags = np.zeros(5, bool)
        self.total = 0.0


class Boards(hyflex.Solution):
    def __init__(self):
        self.parts = (Board(), Board())

    def play(self):
        arrays.fill(self.parts[0].cells, 3)
        arrays.copy_into(self.parts[1].cells, self.parts[0].cells[:2])
        self.parts[1].cells[-1, 2] += 7
        self.parts[1].flags[np.uint64(3)] = True
        self.parts[1].total += self.parts[1].cells[2, 2] / 2
        return arrays.equal(self.parts[0].cells[0], self.parts[1].cells[1])


def test_a_solution_of_parts_matches_python():
    plain, fast = Boards(), Boards()
    assert jit.call(fast.play) == plain.play() is True
    np.testing.assert_equal([*map(vars, fast.parts)], [*map(vars, plain.parts)])


@pytest.mark.parametrize("size", [0, 1, 7, 25, 1000])
def test_sort_by_key_is_a_stable_argsort(size):
    keys = np.random.default_rng(size).integers(0, 20, size)
    items = np.random.default_rng(size).permutation(size)
    jit.call(arrays.sort_by_key, items, keys)
    assert items.tolist() == np.argsort(keys, kind="stable").tolist()


@hyflex.compiled
def bit_counts(word):
    return arrays.count_ones(word), arrays.trailing_zeros(word), arrays.leading_zeros(word)


@pytest.mark.parametrize(
    ("word", "counts"), [(0, (0, 64, 64)), (12, (2, 2, 60)), (-1, (64, 0, 0)), (2**62, (1, 62, 1))]
)
def test_bit_counts(word, counts):
    assert jit.call(bit_counts, word) == bit_counts(word) == counts


@hyflex.compiled
def draw(rng, count):
    numbers, order = np.empty((count, 3)), np.arange(8)
    for row in range(count):
        numbers[row, 0], numbers[row, 1] = rng.integers(-2, 3), rng.random()
        numbers[row, 2] = rng.normal()
    rng.shuffle(order)
    return numbers, order


def test_the_generator_is_the_same_in_python_and_well_spread():
    numbers, order = jit.call(draw, hyflex.Rng(5), 5000)
    plain_numbers, plain_order = draw(hyflex.Rng(5), 5000)
    np.testing.assert_allclose(numbers, plain_numbers, rtol=1e-12)
    assert order.tolist() == plain_order.tolist() != sorted(order) == list(range(8))
    assert set(numbers[:, 0]) == {-2, -1, 0, 1, 2}
    np.testing.assert_allclose(numbers.mean(axis=0), [0, 0.5, 0], atol=0.05)
    np.testing.assert_allclose(numbers.var(axis=0), [2, 1 / 12, 1], rtol=0.06)


@hyflex.compiled
def report(cost, step, order):
    print(f"{cost:.2f} at step {step:>{step}}: {cost} {order} {step > 1!r}", f"{cost}")


def test_an_f_string_prints_as_in_python(capsys):
    report(2 / 3, 4, np.arange(3))
    jit.call(report, 2 / 3, 4, np.arange(3))
    plain, fast = capsys.readouterr().out.splitlines()
    assert fast == plain


@hyflex.compiled
def draw_others(rng, options):
    single = rng.choice(options), rng.choice(7), rng.choice((4, 5)), rng.uniform(2, 3)
    return single, rng.uniform(), rng.permutation(6), rng.permutation(options)


def test_choices_and_permutations_are_the_same_in_python():
    options = np.arange(10, 20)
    drawn = jit.call(draw_others, hyflex.Rng(1), options)
    np.testing.assert_equal(drawn, draw_others(hyflex.Rng(1), options))
    assert drawn[0][0] in options and 2 <= drawn[0][3] < 3
    assert sorted(drawn[3]) == options.tolist() != drawn[3].tolist()
