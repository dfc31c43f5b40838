"""The heuristics for text files. None adds a breach of the hard rules."""

from domains.common.casts import int64
from domains.nurse_rostering.text.moves import ASSIGN, KINDS, SWAP
from domains.nurse_rostering.text.solution import BREACHES, OFF, Roster
from domains.nurse_rostering.text.workspace import TextWorkspace
from hyflex import Rng, compiled
from hyflex.kit import geometric, mutation_count, tolerated_rise

# Moves of one kind are tried together, which keeps the processor's branch predictions right.
_BATCH = 50
_DRAWS = 200
# In breaches. At twice this, a tightly bound row hardly ever comes to rest.
_MENDING_TEMPERATURE = 0.15
_MENDING_TRIALS_A_DAY = 1000
_FIRST_MENDING_TRIALS = 10_000_000
_CALLS_PER_MENDING = 8
_STRETCH = (20_000, 100_000)
_TRIALS_PER_CELL = (120, 1200)
_LEAST_TRIALS, _MOST_TRIALS = 200_000, 3_000_000
# A ward of so few cells gains nothing from slower cooling, and much from cooling again and again.
_SMALL_WARD, _SMALL_WARD_FREEZES, _SMALL_WARD_TRIALS_PER_CELL = 300, 0.8, 3000


@compiled
def construct(self: TextWorkspace, roster: Roster, rng: Rng) -> None:
    """Give one nurse after another a row that keeps the hard rules."""
    self.meter.start(_FIRST_MENDING_TRIALS)
    rng.shuffle(self.order)
    for nurse in self.order:
        _mend(self, roster, nurse, rng)
    self.meter.report(self)


def reassign(self: TextWorkspace, roster: Roster, rng: Rng) -> None:
    """Make one to five random changes within a row each, which add no breach."""
    _disturb(self, roster, ASSIGN, KINDS, rng)


def exchange(self: TextWorkspace, roster: Roster, rng: Rng) -> None:
    """Make one to five random exchanges between two nurses, which add no breach."""
    _disturb(self, roster, SWAP, ASSIGN, rng)


@compiled(inline=False)
def _disturb(
    self: TextWorkspace, roster: Roster, first_kind: int, stop_kind: int, rng: Rng
) -> None:
    self.meter.start()
    for _ in range(mutation_count(self.intensity_of_mutation)):
        self.editor.window.wander(rng)
        for _draw in range(_DRAWS):
            self.meter.add(1)
            kind, limit = rng.integers(first_kind, stop_kind), self.tables.breach_cost // 2
            nurse, other = rng.integers(self.tables.nurses), rng.integers(self.tables.nurses)
            if self.random_move.attempt(roster, kind, nurse, other, limit, rng):
                break
    self.meter.report(self)


def rebuild_row(self: TextWorkspace, roster: Roster, rng: Rng) -> None:
    """Empty a row, if possible one with a breach, and fill it anew."""
    self.meter.start()
    nurse = _troubled_or_any(self, roster, rng)
    before = roster.sums[nurse, BREACHES]
    self.checkpoint.save()
    for place in range(1, self.tables.days + 1):
        self.editor.set_cell(roster, nurse, place, OFF)
    _mend(self, roster, nurse, rng)
    if roster.sums[nurse, BREACHES] > before:
        self.checkpoint.roll_back()
    self.meter.report(self)


def descend(self: TextWorkspace, roster: Roster, rng: Rng) -> None:
    """Try 20,000 to 100,000 random moves, and make those that cost nothing or gain."""
    self.meter.start(geometric(self.depth_of_search, _STRETCH[0], _STRETCH[1]))
    while roster.cost and not self.meter.is_spent(self):
        _try_batch(self, roster, 0.0, rng)
    self.meter.report(self)


def anneal(self: TextWorkspace, roster: Roster, rng: Rng, temperature: float) -> None:
    """Make random moves at the given temperature. At 0, warm and cool, and end no worse."""
    self.meter.start()
    depth = self.depth_of_search
    # A row that no roster can mend must not take all the time.
    if roster.troubled.count and rng.integers(_CALLS_PER_MENDING) < roster.troubled.count:
        before = roster.cost
        self.checkpoint.save()
        _mend(self, roster, _troubled_or_any(self, roster, rng), rng)
        if roster.cost > before:
            self.checkpoint.roll_back()
    cells = self.tables.nurses * self.tables.days
    if temperature == 0:
        per_cell = geometric(depth, _TRIALS_PER_CELL[0], _TRIALS_PER_CELL[1])
        trials = min(max(int(cells * per_cell), _LEAST_TRIALS), _MOST_TRIALS)
        _reheat(self, roster, rng.random(), trials, rng)
    elif cells <= _SMALL_WARD and temperature < _SMALL_WARD_FREEZES:
        _reheat(self, roster, 1 - rng.random() / 2, _SMALL_WARD_TRIALS_PER_CELL * cells, rng)
    else:
        trials = int(geometric(depth, _STRETCH[0], _STRETCH[1]))
        _cool(self, roster, temperature, temperature, trials, rng)
    self.meter.report(self)


@compiled
def _reheat(self: TextWorkspace, roster: Roster, warm: float, trials: int, rng: Rng) -> None:
    before = roster.cost
    self.checkpoint.save()
    _cool(self, roster, warm, 0.0, trials, rng)
    if roster.cost > before:
        self.checkpoint.roll_back()


@compiled(inline=False)
def _cool(
    self: TextWorkspace, roster: Roster, first: float, last: float, trials: int, rng: Rng
) -> None:
    batches = trials // _BATCH + 1
    for batch in range(batches):
        if roster.cost == 0 or self.meter.is_late(self):
            return
        _try_batch(self, roster, self.scale.at(first + (last - first) * batch / batches), rng)


@compiled(inline=False)
def _try_batch(self: TextWorkspace, roster: Roster, temperature: float, rng: Rng) -> None:
    self.editor.window.wander(rng)
    kind, most = self.random_move.draw_kind(rng), self.tables.breach_cost // 2
    for _ in range(_BATCH):
        nurse, other = rng.integers(self.tables.nurses), rng.integers(self.tables.nurses)
        limit = min(tolerated_rise(temperature, rng), most)
        self.random_move.attempt(roster, kind, nurse, other, limit, rng)
    self.meter.add(_BATCH)


@compiled
def _troubled_or_any(self: TextWorkspace, roster: Roster, rng: Rng) -> int:
    if roster.troubled.count:
        return int64(roster.troubled.draw(rng))
    return rng.integers(self.tables.nurses)


@compiled(inline=False)
def _mend(self: TextWorkspace, roster: Roster, nurse: int, rng: Rng) -> None:
    """Anneal one row's breaches. The hard rules bind each row alone, so no other row matters."""
    temperature = _MENDING_TEMPERATURE * self.tables.breach_cost
    for trial in range(_MENDING_TRIALS_A_DAY * self.tables.days):
        if roster.sums[nurse, BREACHES] == 0 or self.meter.is_spent(self):
            return
        if trial % _BATCH == 0:
            self.editor.window.wander(rng)
        limit = tolerated_rise(temperature, rng)
        self.random_move.attempt(roster, rng.integers(ASSIGN, KINDS), nurse, nurse, limit, rng)
        self.meter.add(1)
