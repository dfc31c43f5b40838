"""The use of the renewable resources over time, packed so that one addition tests them all.

Each resource has a lane of bits in a 32-bit word, with a guard bit on top. A mode's `probe` holds
its demand plus all of the lane's room above the capacity. So adding it to the use sets a guard bit
exactly where the capacity would be exceeded. What one word cannot hold goes in further ones.

Mispredicted branches cost more than the arithmetic. So a short mode in a single word, as all of
PSPLIB's are, takes loops of a fixed length, which become a few vector instructions.
"""

import numpy as np

import hyflex
from domains.common.casts import int64
from domains.project_scheduling.network import Network
from hyflex import arrays, compiled, files

_WORD_BITS = 32
_SHORT = 16  # the longest duration of a short mode
_SPAN = 32  # the time units that are tested together
_DOUBLINGS = 4  # of a run's length, from 1 to _SHORT


class Packing(hyflex.Constant):
    """Each mode's packed demands, by word and mode, and where its project's row of use starts.

    Attributes
    ----------
    pools
        For each global resource, its word, shift, mask and capacity.
    strides
        For a short duration, the shifts that turn single free time units into runs of its length.
    """

    def __init__(self, network: Network, length: int) -> None:
        widths = [int(most).bit_length() for most in network.capacities.max(axis=0)]
        lanes = _lay_out(widths)
        self.words = 1 + (lanes[-1][0] if lanes else 0)
        self.guards = np.zeros(self.words, np.uint32)
        self.probes, self.shared, self.own = (
            np.zeros((self.words, len(network.durations)), np.uint32) for _ in range(3)
        )
        pools = []
        for resource, ((word, shift), width) in enumerate(zip(lanes, widths, strict=True)):
            demands, mask = network.demands[:, resource], (1 << width) - 1
            room = mask - network.capacities[network.mode_project, resource]
            self.guards[word] += 1 << (shift + width)
            self.probes[word] += ((demands + room) << shift).astype(np.uint32)
            packed = self.shared if network.is_global[resource] else self.own
            packed[word] += (demands << shift).astype(np.uint32)
            if network.is_global[resource]:
                pools.append((word, shift, mask, network.capacities[0, resource]))
        self.pools = np.array(pools, np.int64).reshape(-1, 4)
        self.rows = (network.mode_project + 1) * length
        self.durations = network.durations
        self.is_short = (network.durations > 0) & (network.durations <= _SHORT) & (self.words == 1)
        durations, runs = np.arange(_SHORT + 1)[:, None], 2 ** np.arange(_DOUBLINGS)
        self.strides = np.clip(durations - runs, 0, runs).astype(np.uint8)


def _lay_out(widths: list[int]) -> list[tuple[int, int]]:
    """Return each lane's word and shift."""
    lanes, word, shift = [], 0, 0
    for width in widths:
        if shift + width + 1 > _WORD_BITS:
            word, shift = word + 1, 0
        lanes.append((word, shift))
        shift += width + 1
    return lanes


class Profile(hyflex.Compiled):
    """For each word, the global resources' use at each time, and then each project's own."""

    def __init__(self, network: Network, name: str) -> None:
        length = network.horizon + network.longest + _SPAN
        self.packing = Packing(network, length)
        shape = (self.packing.words, (network.projects + 1) * length)
        files.check_memory(name, "the resource profiles", 3 * 4 * shape[0] * shape[1])
        self.use = np.zeros(shape, np.uint32)

    @compiled(inline=True)
    def earliest(self, mode: int, start: int) -> int:
        """Return the first time from `start` on at which a mode fits (Algorithm 9)."""
        packing = self.packing
        if not packing.is_short[mode]:
            return self._earliest_for_any(mode, start)
        duration = packing.durations[mode]
        while True:
            free = self._free_times(mode, start)
            for doubling in range(_DOUBLINGS):
                free &= free >> packing.strides[np.uint64(duration), doubling]
            if free:
                return start + arrays.trailing_zeros(free)
            start += _SPAN + 1 - duration

    @compiled(inline=True)
    def add(self, mode: int, finish: int, sign: int) -> None:
        """Take a mode's resources until `finish`, or with a sign of -1 give them back."""
        packing = self.packing
        if not packing.is_short[mode]:
            self._add_any(mode, finish, sign)
            return
        duration = packing.durations[mode]
        self._add_short(finish - duration, duration, sign * packing.shared[0, mode])
        own_start = packing.rows[mode] + finish - duration
        self._add_short(own_start, duration, sign * packing.own[0, mode])

    def idle_share(self, time: int) -> float:
        """Return how much of the global resources is unused at a time, from 0 to 1."""
        used = total = 0
        for pool in self.packing.pools:
            used += (self.use[pool[0], time] >> pool[1]) & pool[2]
            total += pool[3]
        return 1 - used / max(total, 1)

    @compiled(inline=True)
    def _free_times(self, mode: int, start: int) -> int:
        """Return a bit for each time unit from `start`, set if the mode's demands fit in it."""
        packing, use = self.packing, self.use
        probe, guards, row = packing.probes[0, mode], packing.guards[0], packing.rows[mode]
        free = np.uint32(0)
        for offset in range(_SPAN):
            time = start + offset
            total = np.uint32(use[0, np.uint64(time)] + use[0, np.uint64(row + time)] + probe)
            fits = np.uint32(total & guards) == np.uint32(0)
            free = np.uint32(free | np.uint32(np.uint32(1 << offset) * np.uint32(fits)))
        return int64(free)

    @compiled(inline=True)
    def _add_short(self, start: int, duration: int, demands: int) -> None:
        use = self.use
        for offset in range(_SHORT):
            is_covered = np.int32(offset) < np.int32(duration)
            use[0, np.uint64(start + offset)] += np.uint32(demands) * np.uint32(is_covered)

    @compiled(inline=False)
    def _earliest_for_any(self, mode: int, start: int) -> int:
        """Test from the last time unit backwards, to find the conflict with the longest skip."""
        duration = self.packing.durations[mode]
        time, fits_until = start + duration - 1, start
        while time >= fits_until:
            if self._fits(mode, time):
                time -= 1
            else:
                fits_until, start = start + duration, time + 1
                time += duration
        return start

    @compiled(inline=True)
    def _fits(self, mode: int, time: int) -> bool:
        packing = self.packing
        pool, own = np.uint64(time), np.uint64(packing.rows[mode] + time)
        for word in range(packing.words):
            total = self.use[word, pool] + self.use[word, own] + packing.probes[word, mode]
            if total & packing.guards[word]:
                return False
        return True

    @compiled(inline=False)
    def _add_any(self, mode: int, finish: int, sign: int) -> None:
        packing = self.packing
        for word in range(packing.words):
            shared, own = sign * packing.shared[word, mode], sign * packing.own[word, mode]
            for time in range(finish - packing.durations[mode], finish):
                self.use[word, np.uint64(time)] += shared
                self.use[word, np.uint64(packing.rows[mode] + time)] += own
