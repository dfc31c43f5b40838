"""The ward as flat tables, and a roster in a memory slot.

Days go by *places*: place 1 is day 0, and the places before and after the roster are never worked.
The worked places of a row are also bits, in words of 64.
"""

import numpy as np

from domains.nurse_rostering.text.instance import Contract, TextWard
from hyflex import Constant, Solution, compiled
from hyflex.kit import RaggedLists, SolutionIndexSet

OFF = 0
MOST_MINUTES, LEAST_MINUTES, LONGEST_RUN, SHORTEST_RUN, SHORTEST_REST, MOST_WEEKENDS = range(
    len(Contract._fields)
)
# What is kept for each nurse. IN_PATTERN counts those breaches that the bits alone decide.
MINUTES, WEEKENDS, BREACHES, IN_PATTERN = range(4)
NEEDED, UNDER, OVER = range(3)


class Tables(Constant):
    """The rules, by nurse, place and shift type's number."""

    def __init__(self, ward: TextWard) -> None:
        self.nurses, self.days, self.members = len(ward.nurses), ward.days, len(ward.minutes)
        self.minutes, self.shortest_shift = ward.minutes, ward.shortest_shift
        self.cannot_follow = ward.cannot_follow.astype(np.int8)
        self.contracts = np.array(ward.contracts, np.int64)
        runs = self.contracts[:, LONGEST_RUN : SHORTEST_REST + 1]
        runs[:] = np.minimum(runs, ward.days)
        self.reach = max(contract.reach(ward.days) for contract in ward.contracts)
        self.most_shifts = ward.most_shifts
        self.choices = RaggedLists(np.flatnonzero(row).tolist() for row in ward.most_shifts)
        self.barred = (ward.most_shifts == 0) @ (1 << np.arange(self.members))
        self.days_off = _as_words(np.pad(ward.days_off, ((0, 0), (1, 0))))
        cover = np.stack([ward.needed, ward.under_weights, ward.over_weights], axis=-1)
        self.cover = np.pad(cover, ((1, 1), (0, 0), (0, 0))).astype(np.int32)
        self.prices = np.zeros((self.nurses, ward.days + 2, self.members), np.int64)
        for request in ward.requests:
            is_shift = np.arange(self.members) == request.shift.number
            prices = self.prices[request.nurse.number, request.day + 1]
            prices += request.weight * (is_shift != request.is_wanted)
        self.highest_price = int(self.prices.max())
        self.breach_cost = ward.breach_cost

    @compiled(inline=True)
    def minutes_breaches(self, nurse: int, minutes: int) -> int:
        """Return by how many of the shortest shifts a nurse's minutes miss their range."""
        contract = self.contracts[np.uint64(nurse)]
        excess = max(minutes - contract[MOST_MINUTES], contract[LEAST_MINUTES] - minutes)
        if excess <= self.shortest_shift:
            return int(excess > 0)
        return (excess - 1) // self.shortest_shift + 1


class Roster(Solution):
    """The cells, and the sums that a move needs. It starts with every day off."""

    def __init__(self, tables: Tables) -> None:
        nurses = tables.nurses
        self.cells = np.zeros((nurses, tables.days + 2), np.uint8)
        self.worked = np.zeros_like(tables.days_off)
        self.counts = np.zeros((nurses, tables.members), np.int32)
        self.counts[:, OFF] = tables.days
        self.supply = np.zeros((tables.days + 2, tables.members), np.int32)
        self.sums = np.zeros((nurses, 4), np.int64)
        self.sums[:, BREACHES] = [tables.minutes_breaches(nurse, 0) for nurse in range(nurses)]
        self.troubled = SolutionIndexSet(nurses)
        for nurse in np.flatnonzero(self.sums[:, BREACHES]).tolist():
            self.troubled.add(nurse)
        cover = tables.cover.astype(np.int64)
        soft = int((cover[..., NEEDED] * cover[..., UNDER]).sum() + tables.prices[..., OFF].sum())
        self.cost = soft + tables.breach_cost * int(self.sums[:, BREACHES].sum())


def _as_words(flags: np.ndarray) -> np.ndarray:
    """Return each row as bits, with a spare word so that any window has two to read."""
    padded = np.pad(flags, ((0, 0), (0, 128 - flags.shape[1] % 64)))
    return np.packbits(padded, axis=1, bitorder="little").view("<i8").astype(np.int64)
