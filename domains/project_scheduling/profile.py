"""The use of the renewable resources over time, packed so that one addition tests them all.

Each resource has a lane of bits in a 64-bit word, with a guard bit on top. A mode's `probe` holds
its demand plus all of the lane's room above the capacity. So adding it to the use sets a guard bit
exactly where the capacity would be exceeded. What one word cannot hold goes in further ones.
"""

import numpy as np

import hyflex
from domains.project_scheduling.network import Network
from hyflex import compiled, files

_WORD_BITS = 63


class Packing(hyflex.Constant):
    """Each mode's packed demands, by word and mode, and where its project's row of use starts."""

    def __init__(self, network: Network, length: int) -> None:
        widths = [int(most).bit_length() for most in network.capacities.max(axis=0)]
        lanes, word, shift = [], 0, 0
        for width in widths:
            if shift + width + 1 > _WORD_BITS:
                word, shift = word + 1, 0
            lanes.append((word, shift))
            shift += width + 1
        self.words = word + 1
        self.guards = np.zeros(self.words, np.int64)
        self.probes, self.shared, self.own = (
            np.zeros((self.words, len(network.durations)), np.int64) for _ in range(3)
        )
        for resource, ((word, shift), width) in enumerate(zip(lanes, widths, strict=True)):
            demands = network.demands[:, resource]
            room = (1 << width) - 1 - network.capacities[network.mode_project, resource]
            self.guards[word] += 1 << (shift + width)
            self.probes[word] += (demands + room) << shift
            (self.shared if network.is_global[resource] else self.own)[word] += demands << shift
        # For reading the global resources back: word, shift, mask and capacity.
        pools = [
            (*lanes[resource], (1 << widths[resource]) - 1, network.capacities[0, resource])
            for resource in np.flatnonzero(network.is_global)
        ]
        self.pools = np.array(pools, np.int64).reshape(-1, 4)
        self.rows = (network.mode_project.astype(np.int64) + 1) * length
        self.durations = network.durations


class Profile(hyflex.Compiled):
    """For each word, the global resources' use at each time, and then each project's own."""

    def __init__(self, network: Network, horizon: int, name: str) -> None:
        length = horizon + network.longest + 1
        self.packing = Packing(network, length)
        shape = (self.packing.words, (network.projects + 1) * length)
        files.check_memory(name, "the resource profiles", 3 * 8 * shape[0] * shape[1])
        self.use = np.zeros(shape, np.int64)

    @compiled(inline=True)
    def earliest(self, mode: int, ready: int) -> int:
        """Return the first time from `ready` on at which a mode fits (Algorithm 9)."""
        start = self._earliest_in(0, mode, ready)
        return start if self.packing.words == 1 else self._earliest_in_all(mode, start)

    @compiled(inline=True)
    def add(self, mode: int, finish: int, sign: int) -> None:
        """Take a mode's resources until `finish`, or with a sign of -1 give them back."""
        self._add_in(0, mode, finish, sign)
        if self.packing.words > 1:
            self._add_in_others(mode, finish, sign)

    def idle_share(self, time: int) -> float:
        """Return how much of the global resources is unused at a time, from 0 to 1."""
        used = total = 0
        for pool in self.packing.pools:
            used += (self.use[pool[0], time] >> pool[1]) & pool[2]
            total += pool[3]
        return 1 - used / max(total, 1)

    @compiled(inline=True)
    def _earliest_in(self, word: int, mode: int, start: int) -> int:
        packing, use = self.packing, self.use[word]
        probe, guards = packing.probes[word, mode], packing.guards[word]
        row, duration = packing.rows[mode], packing.durations[mode]
        # Testing from the last time unit backwards finds the conflict that allows the longest skip.
        time, fits_until = start + duration - 1, start
        while time >= fits_until:
            if (use[np.uint64(time)] + use[np.uint64(row + time)] + probe) & guards:
                fits_until, start = start + duration, time + 1
                time += duration
            else:
                time -= 1
        return start

    @compiled(inline=True)
    def _add_in(self, word: int, mode: int, finish: int, sign: int) -> None:
        packing, use = self.packing, self.use[word]
        shared, own = sign * packing.shared[word, mode], sign * packing.own[word, mode]
        row = packing.rows[mode]
        for time in range(finish - packing.durations[mode], finish):
            use[np.uint64(time)] += shared
            use[np.uint64(row + time)] += own

    @compiled(inline=False)
    def _earliest_in_all(self, mode: int, start: int) -> int:
        while True:
            before = start
            for word in range(self.packing.words):
                start = self._earliest_in(word, mode, start)
            if start == before:
                return start

    @compiled(inline=False)
    def _add_in_others(self, mode: int, finish: int, sign: int) -> None:
        for word in range(1, self.packing.words):
            self._add_in(word, mode, finish, sign)
