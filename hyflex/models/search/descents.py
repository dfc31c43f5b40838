"""Searches that go by the true cost, and never end worse."""

from typing import Any

from hyflex.compiling import compiled
from hyflex.kit.index_set import IndexSet
from hyflex.models.search.keeper import Keeper, Saved
from hyflex.models.search.ledger import DECISION, INDEX
from hyflex.models.search.links import NOBODY, culprit, relative
from hyflex.models.search.repertoire import Repertoire
from hyflex.rng import Rng

_TRIES_AT_A_VARIABLE = 12
_RELATIVES_WOKEN = 3
_LONGEST_CHAIN = 6


@compiled
def descend(domain: Any, keeper: Keeper, repertoire: Repertoire, work: float, rng: Rng) -> None:
    """Try moves at the variables that have changed, and at others only if there are none."""
    ledger, waiting = keeper.ledger, keeper.unsettled
    until, is_local = ledger.work + work, waiting.count > 0
    for variable in waiting.members[: min(waiting.count, _TRIES_AT_A_VARIABLE)]:
        _wake_relatives(keeper, variable, rng)
    while (
        ledger.work < until and not (is_local and waiting.count == 0) and not domain.out_of_time()
    ):
        variable = culprit(ledger, rng) if waiting.count == 0 and rng.integers(2) else NOBODY
        if waiting.count:
            variable = int(waiting.members[waiting.count - 1])
            waiting.remove_present(variable)
        elif variable == NOBODY:
            variable = rng.choice(repertoire.free)
        for _ in range(_TRIES_AT_A_VARIABLE):
            repertoire.propose_any_at(variable, rng)
            if not ledger.evaluate():
                continue
            if ledger.improves():
                ledger.commit()
                waiting.add(variable)
                _wake_relatives(keeper, variable, rng)
                break
            ledger.undo()


@compiled
def _wake_relatives(keeper: Keeper, variable: int, rng: Rng) -> None:
    decision = keeper.ledger.decision_of(variable)
    for _ in range(_RELATIVES_WOKEN):
        other = relative(keeper.ledger, decision, variable - decision.first, rng)
        if other != NOBODY:
            keeper.unsettled.add(other)


@compiled
def follow_chain(
    keeper: Keeper, repertoire: Repertoire, solution: Saved, moved: IndexSet, rng: Rng
) -> None:
    """Make a move that gains, whatever it breaks; then mend each breach without undoing a link."""
    ledger = keeper.ledger
    moved.clear()
    for link in range(_LONGEST_CHAIN):
        for _ in range(_TRIES_AT_A_VARIABLE * (1 + 2 * (link > 0))):
            variable = culprit(ledger, rng) if link else rng.choice(repertoire.free)
            if variable == NOBODY or moved.contains(variable):
                continue
            repertoire.propose_any_at(variable, rng)
            if not ledger.evaluate():
                continue
            if (ledger.change() if link else ledger.soft_change) < 0 or ledger.violation_change < 0:
                for change in ledger.changes[: ledger.changed]:
                    moved.add(ledger.decisions[change[DECISION]].first + change[INDEX])
                ledger.commit()
                break
            ledger.undo()
        if ledger.broken.count == 0 or ledger.cost() < solution.cost:
            break
    keeper.keep_if_better(solution)
