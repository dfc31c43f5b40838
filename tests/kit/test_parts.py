"""The kit's parts in plain Python. The built-in domains run them compiled."""

import math

import numpy as np
import pytest

from hyflex import InputError, Rng, kit


@pytest.mark.parametrize("ratio", [0.1, 0.5, 1, 3])
def test_a_rise_is_accepted_as_often_as_metropolis_says(ratio):
    rng = Rng(1)
    share = np.mean([kit.accepts(7 * ratio, 7.0, rng) for _ in range(8000)])
    assert share == pytest.approx(math.exp(-ratio), abs=0.015)


def test_when_frozen_only_what_is_no_worse_is_accepted():
    rng = Rng(1)
    assert [kit.accepts(change, 0.0, rng) for change in (-1, 0, 1e-9)] == [True, True, False]


def test_an_index_set_acts_like_a_set():
    rng, ours, theirs = Rng(2), kit.IndexSet(12), set()
    for step in range(500):
        number, action = rng.integers(12), ("add", "discard")[rng.integers(2)]
        for each in (ours, theirs):
            getattr(each, action)(number)
            if step % 97 == 0:
                each.clear()
        assert sorted(ours.members[: ours.count]) == sorted(theirs)
        assert {each for each in range(12) if ours.contains(each)} == theirs
        assert not theirs or ours.draw(rng) in theirs
    for number in (-1, 12):
        with pytest.raises(IndexError):
            ours.add(number)


def test_ragged_lists_give_their_rows_back():
    rows = [[4, 5], [], [6], []]
    for lists in kit.RaggedLists(rows), kit.RaggedLists.from_lengths([2, 0, 1, 0], np.arange(4, 7)):
        assert [lists.of(row).tolist() for row in range(4)] == rows
        assert [[lists.at(place) for place in lists.places(row)] for row in range(4)] == rows
        assert [lists.size(row) for row in range(4)] == [2, 0, 1, 0]
        assert {lists.draw(0, Rng(seed)) for seed in range(20)} == {4, 5}
        for row in (-1, 4):
            with pytest.raises(IndexError):
                lists.of(row)
    assert kit.RaggedLists([[(1, 2)], [(3, 4), (5, 6)]]).of(1).tolist() == [[3, 4], [5, 6]]
    with pytest.raises(InputError, match="add up to 3"):
        kit.RaggedLists.from_lengths([1, 1], np.arange(3))


class Clock:
    def __init__(self, readings):
        self.readings, self.work = readings, 0

    def out_of_time(self):
        self.readings -= 1
        return self.readings <= 0

    def add_work(self, units):
        self.work += units


@pytest.mark.parametrize(("allowance", "readings", "count"), [(450, 99, 450), (10**6, 3, 600)])
def test_a_meter_stops_at_its_allowance_or_the_deadline(allowance, readings, count):
    meter = kit.Meter(per_microsecond=2)
    for _ in range(2):
        clock = Clock(readings)
        meter.start(allowance)
        while not meter.is_spent(clock):
            meter.add(1)
        meter.report(clock)
        meter.report(clock)
        assert (meter.count, clock.work) == (count, count / 2)
        assert clock.readings == readings - count // 200
