"""The compiled domain that stands in for every model, with the built-in heuristics."""

from typing import Any

import numpy as np

from hyflex.compiling import compiled
from hyflex.domain import CompiledDomain
from hyflex.kit.ragged import RaggedLists
from hyflex.kit.strengths import geometric, mutation_count
from hyflex.models.search import descents
from hyflex.models.search.annealer import Annealer
from hyflex.models.search.building import Builder
from hyflex.models.search.editor import Editor
from hyflex.models.search.keeper import Keeper, Saved
from hyflex.models.search.ledger import Ledger
from hyflex.models.search.manners import Focus, Shape
from hyflex.models.search.repertoire import FOCUS, SHAPE, Repertoire
from hyflex.rng import Rng

# The groups of moves that are heuristics of their own.
GROUPS = {
    "change": (Shape.CHANGE,),
    "swap": (Shape.SWAP, Shape.SWAP_ITEMS),
    "eject": (Shape.EJECT, Shape.CHANGE_SEVERAL),
    "move_block": (Shape.SWAP_BLOCKS, Shape.SWAP_COLUMNS, Shape.FILL_BLOCK, Shape.SHIFT_BLOCK),
    "move_linked": (Shape.CHANGE_LINKED, Shape.SWAP_LINKED),
    "swap_chain": (Shape.SWAP_CHAIN, Shape.SWAP_VALUES),
    "relocate": (Shape.RELOCATE, Shape.OPEN_LIST, Shape.TOGGLE),
    "exchange": (Shape.EXCHANGE, Shape.EXCHANGE_WELL),
    "reverse": (Shape.REVERSE,),
}
MEND = len(GROUPS)

_TRIES = 4
# In rough nanoseconds, at the least and the greatest depth.
_ANNEALING_WORK, _DESCENT_WORK = (5e5, 1e7), (2e4, 5e6)
_RUINED = (3, 60)
_COOLING_LEVELS = 12


class Solver(CompiledDomain):
    """Each heuristic brings the ledger to its solution, works there, and saves or goes back."""

    def __init__(self, ledger: Ledger, editor: Editor, controls: Any) -> None:
        self._controls = controls
        self.ledger, self.editor = ledger, editor
        self.keeper, self.repertoire = Keeper(ledger), Repertoire(ledger)
        self.builder = Builder(self.repertoire)
        self.annealer = Annealer(self.repertoire, self.keeper, editor)
        moves = self.repertoire.moves
        is_plain = moves[:, FOCUS] == Focus.IN_TURN
        groups = [is_plain & np.isin(moves[:, SHAPE], shapes) for shapes in GROUPS.values()]
        self.groups = RaggedLists(
            np.flatnonzero(each).tolist() for each in (*groups, moves[:, FOCUS] == Focus.BROKEN)
        )
        self.reported_work = 0

    def blank_solution(self) -> Saved:
        return Saved(len(self.ledger.values))

    def cost(self, solution: Saved) -> float:
        return solution.cost

    def same(self, first: Saved, second: Saved) -> bool:
        return first.stamp == second.stamp

    def good_enough(self) -> float:
        """Return the cost at which the run ends."""
        return max(self._controls.target, self._controls.lower_bound)

    def construct(self, solution: Saved, rng: Rng) -> None:
        self.editor.wipe()
        self.keeper.adopt(solution)
        self.builder.scatter(rng)
        self.annealer.calibrate(rng)
        self.builder.improve_all(self, rng)
        self._save(solution)
        self.keeper.unsettled.clear()

    def refresh(self, solution: Saved) -> None:
        self.keeper.stamp_anew(solution)
        self._begin(solution)
        self._save(solution)

    @compiled(inline=False)
    def _begin(self, solution: Saved) -> None:
        if not self.keeper.is_in_step:  # The last heuristic has failed midway.
            self.editor.wipe()
        self.keeper.open(solution)

    @compiled(inline=True)
    def _save(self, solution: Saved) -> float:
        self.keeper.save(solution)
        return self._close(solution)

    @compiled(inline=True)
    def _close(self, solution: Saved) -> float:
        self.keeper.close()
        self.add_work((self.ledger.work - self.reported_work) * 1e-3)
        self.reported_work = self.ledger.work
        return solution.cost

    @compiled(inline=False)
    def mutate(self, solution: Saved, group: int, rng: Rng) -> float:
        """Make as many moves of a group as the intensity asks. A single one stays an open trial."""
        self._begin(solution)
        ledger, count = self.ledger, mutation_count(self.intensity_of_mutation)
        start, size = (
            self.groups.start(group),
            self.groups.start(group + 1) - self.groups.start(group),
        )
        done = 0
        for _ in range(count * _TRIES if size else 0):
            self.repertoire.propose(self.groups.at(start + rng.integers(size)), rng)
            done += ledger.evaluate()
            if done and count > 1:
                ledger.commit()
            if done == count:
                break
        return self._save(solution)

    def rebuild(self, solution: Saved, rng: Rng) -> float:
        """Ruin cells or items that share terms, and give each its best value again."""
        self._begin(solution)
        if len(self.repertoire.free):
            self.annealer.calibrate(rng)
            self.builder.rebuild(self, int(geometric(self.intensity_of_mutation, *_RUINED)), rng)
        return self._save(solution)

    def descend(self, solution: Saved, rng: Rng) -> float:
        """Take improving moves, looking first where something has changed."""
        self._begin(solution)
        if len(self.repertoire.free):
            work = geometric(self.depth_of_search, *_DESCENT_WORK)
            descents.descend(self, self.keeper, self.repertoire, work, rng)
        self.keeper.keep_if_better(solution)
        self.keeper.unsettled.clear()
        return self._close(solution)

    def ejection_chains(self, solution: Saved, rng: Rng) -> float:
        """Make moves that gain but break a rule, and mend each breach with a further move."""
        self._begin(solution)
        self.annealer.calibrate(rng)
        until = self.ledger.work + geometric(self.depth_of_search, *_DESCENT_WORK)
        while len(self.repertoire.free) and self.ledger.work < until and not self.out_of_time():
            descents.follow_chain(self.keeper, self.repertoire, solution, self.builder.ruined, rng)
            self.ledger.work += 100
        return self._close(solution)

    def anneal(self, solution: Saved, rng: Rng, temperature: float) -> float:
        """Anneal with all moves, feasible or not. At 0, warm and cool, and never end worse."""
        self._begin(solution)
        annealer, work = self.annealer, geometric(self.depth_of_search, *_ANNEALING_WORK)
        annealer.calibrate(rng)
        annealer.has_set_record, is_free = False, temperature == 0
        annealer.bar = solution.cost if is_free else min(self.keeper.record, solution.cost)
        levels, warmth = (_COOLING_LEVELS, rng.random()) if is_free else (1, temperature)
        for level in range(levels):
            annealer.hold(
                self, solution, max(1e-6, warmth * (1 - level / max(levels - 1, 1))), work, rng
            )
        if annealer.has_set_record or is_free:
            self.keeper.keep_if_better(solution)
        else:
            self.keeper.save(solution)
        return self._close(solution)

    def uniform_crossover(self, solution: Saved, partner: Saved, rng: Rng) -> float:
        """Take each value or position in which the parents differ from either of them."""
        self._begin(solution)
        for variable in range(len(solution.values)):
            if self.ledger.values[variable] != partner.values[variable] and rng.integers(2):
                self.builder.take_after(variable, partner.values)
                if self.out_of_time():
                    break
        self.ledger.work += len(solution.values)
        return self._save(solution)

    def region_crossover(self, solution: Saved, partner: Saved, rng: Rng) -> float:
        """Take from the partner a region of cells or items that share terms."""
        self._begin(solution)
        if len(self.repertoire.free):
            share = 0.05 + 0.45 * self.intensity_of_mutation
            self.builder.gather(2 + int(share * min(len(solution.values), 2000)), rng)
            for variable in self.builder.ruined.members[: self.builder.ruined.count]:
                if not self.out_of_time():
                    self.builder.take_after(variable, partner.values)
        return self._save(solution)

    def run_own(self, solution: Saved, number: int) -> float:
        """Run one of the model's own heuristics."""
        self._begin(solution)
        self.editor.run(number)
        return self._save(solution)
