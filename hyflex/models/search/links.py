"""The map of the problem: from a variable to those that share a term with it."""

from hyflex.compiling import compiled
from hyflex.models.kernels import AMOUNT, NO_GROUP
from hyflex.models.outline import CASE_BITS, Watched
from hyflex.models.search.ledger import Ledger
from hyflex.models.search.network import CASE_MASK
from hyflex.models.search.variables import Kind, Variables
from hyflex.rng import Rng

NOBODY = -1
_TRIES = 4


@compiled(inline=False)
def variable_behind(ledger: Ledger, case: int, rng: Rng) -> int:
    """Return a random variable that a case depends on, through any totals, or NOBODY."""
    network = ledger.network
    while case != NOBODY:
        watch = network.watched.draw(case, rng)
        if watch == NOBODY:
            break
        kind, first, count = (
            network.meanings[watch, 0],
            network.meanings[watch, 1],
            network.meanings[watch, 2],
        )
        if kind == Watched.VARIABLES:
            return first + rng.integers(count)
        if kind == Watched.GROUPS:
            case = _contributor(ledger, first + rng.integers(count), rng) if count else NOBODY
            continue
        decision = ledger.decisions[first]
        if kind == Watched.PLACE:
            return decision.first + decision.item_at(0, count)
        if decision.lengths[count] == 0:
            break
        return decision.first + decision.item_at(count, rng.integers(decision.lengths[count]))
    return NOBODY


@compiled
def _contributor(ledger: Ledger, group: int, rng: Rng) -> int:
    """Return one of a group's cases, by preference one that adds something."""
    case = NOBODY
    for _ in range(_TRIES):
        case = ledger.network.members.draw(group, rng)
        if case == NOBODY or ledger.bench.records[case, AMOUNT] != 0:
            break
    return case


@compiled
def culprit(ledger: Ledger, rng: Rng) -> int:
    """Return a variable behind a random broken case, or NOBODY."""
    if ledger.broken.count == 0:
        return NOBODY
    return variable_behind(ledger, int(ledger.broken.draw(rng)), rng)


@compiled(inline=False)
def relative(ledger: Ledger, decision: Variables, index: int, rng: Rng) -> int:
    """Return another variable of the model that shares a case or a group with one, or NOBODY."""
    network = ledger.network
    for _ in range(_TRIES):
        entry = network.readers.draw(_some_watch(ledger, decision, index, rng), rng)
        if entry == NOBODY:
            continue
        case = entry & CASE_MASK
        if ledger.accounts[entry >> CASE_BITS].is_read and network.group_of[case] != NO_GROUP:
            case = _contributor(ledger, network.group_of[case], rng)
        variable = variable_behind(ledger, case, rng)
        if variable != NOBODY and variable != decision.first + index:
            return variable
    return NOBODY


@compiled
def _some_watch(ledger: Ledger, decision: Variables, index: int, rng: Rng) -> int:
    """Return the watch of a variable, or else of its row or its whole array, by their readers."""
    readers, own, row = ledger.network.readers, decision.first + index, decision.whole
    if decision.kind == Kind.ORDER:
        row = decision.first_row + decision.value(index)
    elif decision.kind == Kind.LISTS and decision.list_of(index) >= 0:
        row = decision.first_row + decision.list_of(index)
    elif decision.kind == Kind.CHOICES and decision.has_rows:
        row = decision.first_row + index // decision.width
    count = readers.size(own) + readers.size(row)
    if count == 0:
        return decision.whole
    return own if rng.integers(count) < readers.size(own) else row


@compiled
def within(decision: Variables, ledger: Ledger, variable: int) -> int:
    """Return a variable of the model as an index of a decision that has its cell, or NOBODY."""
    if variable == NOBODY:
        return NOBODY
    owner = ledger.decision_of(variable)
    is_alike = owner.number == decision.number or (
        owner.link != owner.number and owner.size == decision.size
    )
    return variable - owner.first if is_alike else NOBODY
