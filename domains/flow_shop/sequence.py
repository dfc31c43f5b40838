"""A partial job order, in which all places for a job are priced at once (Taillard 1990)."""

import numpy as np

from domains.common.casts import int32, int64
from domains.flow_shop.solution import Schedule, shift
from hyflex import Compiled, Constant, Rng, arrays, compiled
from hyflex.kit import Meter

# A flow shop is as long when it is run backwards, so each routine serves both ends.
FRONT, BACK = 0, 1
_MOST_TIES = 8
_MOST_SCANNED = 50_000_000


class Shop(Constant):
    """`times[side, job, machine]`, where the side BACK has the machines in reverse."""

    def __init__(self, times: np.ndarray) -> None:
        self.jobs, self.machines = times.shape
        self.times = np.stack([times, times[:, ::-1]])
        self.mean_time = float(times.mean())
        # A descent gives up after this many scans, which take a few tenths of a second.
        self.most_scans = 1 + _MOST_SCANNED // times.size


class Sequence(Compiled):
    """The first `length` jobs of `order`. It outlives a call, so that little is worked out twice.

    Attributes
    ----------
    fronts
        `fronts[side, machine, count]` is when the machine is done with the `count` jobs at that
        end: Taillard's heads and tails. They hold for counts up to `known[side]`.
    costs
        After `price`, the makespan for each position.
    """

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.order = np.zeros(shop.jobs, np.int32)
        self.length = 0
        self.fronts = np.zeros((2, shop.machines, shop.jobs + 1), np.int32)
        self.known = np.zeros(2, np.int64)
        self.costs = np.zeros(shop.jobs + 1, np.int32)
        self.finishes = np.zeros(shop.jobs + 1, np.int32)
        self.front = np.zeros(shop.machines, np.int32)
        self.meter = Meter()

    def load(self, order: np.ndarray) -> None:
        """Take on an order, and keep the heads and tails of the ends that it shares."""
        length, own = len(order), self.order
        if length == self.length:
            difference = int32(0)
            for index in range(length):
                difference = int32(difference | (order[index] ^ own[index]))
            if difference == 0:
                return
        count, most = 0, min(length, self.known[FRONT])
        while count < most and order[count] == own[count]:
            count += 1
        self.known[FRONT] = count
        count, most = 0, min(length, self.known[BACK])
        while count < most and order[length - 1 - count] == own[self.length - 1 - count]:
            count += 1
        self.known[BACK] = count
        for index in range(length):
            own[index] = order[index]
        self.length = length

    def save(self, schedule: Schedule) -> None:
        """Write the order, which must be whole, and its makespan into a schedule."""
        arrays.copy_into(schedule.order, self.order)
        schedule.makespan = self.makespan()

    def makespan(self) -> int:
        """Return the makespan, from where the known heads and tails meet."""
        middle = max(self.known[FRONT], self.length - self.known[BACK])
        return self.makespan_with(self.order[:0], middle)

    def remove(self, position: int) -> int:
        """Take out the job at a position, and return it."""
        self.length -= 1
        shift(self.order, position, self.length)
        self._forget(position, self.length - position)
        return self.order[self.length]

    def insert(self, position: int, job: int) -> None:
        """Put a job in at a position."""
        self.order[self.length] = job
        shift(self.order, self.length, position)
        self._forget(position, self.length - position)
        self.length += 1

    @compiled(inline=True)
    def job_at(self, side: int, count: int) -> int:
        """Return the job that has `count` others between it and that end."""
        return self.order[np.uint64(self.length - 1 - count if side else count)]

    def extend(self, side: int, count: int) -> None:
        """Work out the fronts of one side for up to `count` jobs."""
        fronts, front, known = self.fronts[side], self.front, self.known[side]
        if count <= known:
            return
        for machine in range(len(front)):
            front[machine] = fronts[machine, known]
        for done in range(known, count):
            times, finish = self.shop.times[side, self.job_at(side, done)], int32(0)
            for machine in range(len(front)):
                finish = int32(max(finish, front[machine]) + times[machine])
                front[machine] = fronts[machine, np.uint64(done + 1)] = finish
        self.meter.add((count - known) * len(front) * 2 // 3)
        self.known[side] = count

    def makespan_with(self, jobs: np.ndarray, start: int) -> int:
        """Return the makespan if `jobs` took the positions from `start` on."""
        front, behind = self.front, self.length - start - len(jobs)
        self.extend(FRONT, start)
        self.extend(BACK, behind)
        for machine in range(len(front)):
            front[machine] = self.fronts[FRONT, machine, start]
        for job in jobs:
            times, finish = self.shop.times[FRONT, job], int32(0)
            for machine in range(len(front)):
                finish = int32(max(finish, front[machine]) + times[machine])
                front[machine] = finish
        makespan = 0
        for machine in range(len(front)):
            tail = self.fronts[BACK, len(front) - 1 - machine, behind]
            makespan = max(makespan, front[machine] + tail)
        self.meter.add(len(jobs) * len(front) * 2 // 3)
        return makespan

    def price(self, job: int, start: int = 0) -> int:
        """Fill `costs` from `start` on, for a job that is not in the order. Return the least."""
        behind, costs, finishes = self.length - start, self.costs[start:], self.finishes
        self.extend(FRONT, self.length)
        self.extend(BACK, behind)
        for place in range(behind + 1):
            costs[place] = finishes[place] = 0
        for machine, time in enumerate(self.shop.times[FRONT, job]):
            heads = self.fronts[FRONT, machine][start:]
            tails = self.fronts[BACK, self.shop.machines - 1 - machine]
            for place in range(behind + 1):
                finish = int32(max(finishes[place], heads[place]) + time)
                finishes[place] = finish
                costs[place] = max(costs[place], int32(finish + tails[np.uint64(behind - place)]))
        least = costs[0]
        for place in range(behind + 1):
            least = min(least, costs[place])
        self.meter.add((behind + 100) * self.shop.machines // 8)
        return int64(least)

    def first_within(self, limit: int, start: int = 0) -> int:
        """Return the first position that `price` found to cost at most `limit`. One must."""
        position = start
        while self.costs[position] > limit:
            position += 1
        return position

    def snuggest(self, job: int, least: int, rng: Rng) -> int:
        """Return a position of the least cost, with ties to the one that adds least idle time.

        The estimate is after Fernandez-Viagas and Framinan (2014). Only a few ties get a look.
        """
        best, best_delay, ties = 0, 2**62, 0
        position = rng.integers(self.length + 1)
        for _ in range(self.length + 1):
            position = position + 1 if position < self.length else 0
            if self.costs[np.uint64(position)] == least:
                delay = self._delay(job, position)
                if delay < best_delay:
                    best, best_delay = position, delay
                ties += 1
                if ties == _MOST_TIES:
                    break
        return best

    def _delay(self, job: int, position: int) -> int:
        """Return how much later the machines would be done with the job at that position."""
        times, heads = self.shop.times[FRONT], self.fronts[FRONT]
        finish = following = delay = 0
        for machine in range(self.shop.machines):
            finish = max(finish, heads[machine, position]) + times[job, machine]
            if position == self.length:
                delay += finish - heads[machine, position]
            else:
                following = max(following, finish) + times[self.order[position], machine]
                delay += following - heads[machine, position + 1]
        return delay

    def _forget(self, before: int, behind: int) -> None:
        self.known[FRONT] = min(self.known[FRONT], before)
        self.known[BACK] = min(self.known[BACK], behind)
