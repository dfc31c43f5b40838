"""Simulated annealing on the objective. It never adds infeasibility."""

from domains.school_timetabling.heuristics.weighting import reduce_infeasibility, repair_effort
from domains.school_timetabling.state.editor import is_better
from domains.school_timetabling.state.pieces import HARD, SOFT, State
from domains.school_timetabling.workspace import MOST_COUNTED_PIECES, Workspace
from hyflex import Rng, compiled
from hyflex.kit import geometric, tolerated_rise

_STRETCH = (30_000, 150_000)
_EFFORT_PER_PIECE = (1000, 10_000)
# When hottest, an infeasible timetable gets this many times more repair than annealing.
_REPAIR_RATIO = 4
_MOVES_PER_ROUND = 128
_AIMED_SHARE = 0.5


def anneal(self: Workspace, state: State, rng: Rng, temperature: float) -> None:
    """Move lessons at the given temperature. At 0, warm and cool, and end no worse.

    While the timetable is infeasible, a few of the warm calls are whole repairs instead.
    """
    self.meter.start()
    depth = self.depth_of_search
    stretch, repair = geometric(depth, _STRETCH[0], _STRETCH[1]), repair_effort(self, depth)
    if temperature == 0:
        per_piece = geometric(depth, _EFFORT_PER_PIECE[0], _EFFORT_PER_PIECE[1])
        half = min(self.pieces.count, MOST_COUNTED_PIECES) * per_piece / 2
        hard, soft, warm = state.totals[HARD], state.totals[SOFT], rng.random()
        self.checkpoint.save()
        _cool(self, state, rng, warm, warm, half)
        _cool(self, state, rng, warm, 0.0, half)
        if not is_better(state, hard, soft + 1):
            self.checkpoint.roll_back()
    elif state.totals[HARD] and rng.random() * repair < _REPAIR_RATIO * temperature * stretch:
        reduce_infeasibility(self, state, repair, rng)
    else:
        _cool(self, state, rng, temperature, temperature, stretch)
    self.meter.report(self)


@compiled(inline=False)
def _cool(
    self: Workspace, state: State, rng: Rng, first: float, last: float, effort: float
) -> None:
    meter, begun = self.meter, self.meter.count
    while meter.count < begun + effort and state.totals[SOFT] and not meter.is_late(self):
        level = first + (last - first) * (meter.count - begun) / effort
        _anneal_round(self, state, geometric(level, self.cold, self.hot), rng)


@compiled
def _anneal_round(self: Workspace, state: State, temperature: float, rng: Rng) -> None:
    moves = self.moves
    moves.defects.collect(state, SOFT)
    for _ in range(_MOVES_PER_ROUND):
        self.editor.begin()
        if rng.random() < _AIMED_SHARE:
            moved = moves.repair(state, moves.defects.draw(rng), False, rng)
        else:
            moved = moves.disturb(state, self.blocks.random_piece(state, rng), False, rng)
        if moved and self.ledger.is_no_worse(state, int(tolerated_rise(temperature, rng))):
            self.editor.keep(state)
            if state.totals[SOFT] == 0:
                return
        else:
            self.editor.cancel(state)
