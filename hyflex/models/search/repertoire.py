"""The moves that suit a model's decisions, and proposing one of them."""

from collections.abc import Iterator

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.kit.index_set import IndexSet
from hyflex.models.search import choice_moves, item_moves
from hyflex.models.search.item_moves import Splicer
from hyflex.models.search.ledger import Ledger
from hyflex.models.search.links import NOBODY, culprit, within
from hyflex.models.search.manners import Focus, Reach, Shape
from hyflex.models.search.variables import Kind, Variables
from hyflex.rng import Rng

# The columns of the table of moves.
DECISION, SHAPE, REACH, FOCUS = range(4)
_MANY_OPTIONS = 8


def _choice_moves(cells: Variables) -> Iterator[tuple[Shape, Reach]]:
    yield Shape.CHANGE, Reach.ANY
    yield from ((Shape.SWAP, reach) for reach in (Reach.ANY, Reach.RELATED))
    yield Shape.CHANGE_SEVERAL, Reach.RELATED
    yield from (
        (shape, Reach.ROW) for shape in (Shape.SWAP_BLOCKS, Shape.FILL_BLOCK, Shape.SHIFT_BLOCK)
    )
    if cells.options > 2:
        yield from ((shape, Reach.RECALLED) for shape in (Shape.CHANGE, Shape.SWAP, Shape.EJECT))
        yield from (
            (shape, Reach.ANY) for shape in (Shape.EJECT, Shape.SWAP_CHAIN, Shape.SWAP_VALUES)
        )
    if cells.options > _MANY_OPTIONS:
        yield Shape.CHANGE, Reach.CLOSE
    if cells.has_rows:
        yield from ((Shape.SWAP, reach) for reach in (Reach.COLUMN, Reach.ROW))
        yield from ((shape, Reach.COLUMN) for shape in (Shape.SWAP_BLOCKS, Shape.SWAP_COLUMNS))
    if cells.link != cells.number:
        yield Shape.SWAP, Reach.LINKED
        yield from ((shape, Reach.ANY) for shape in (Shape.CHANGE_LINKED, Shape.SWAP_LINKED))


def _item_moves(items: Variables) -> Iterator[tuple[Shape, Reach]]:
    is_guided = items.neighbours.size > 0
    reaches = (Reach.RELATED, Reach.ANY, Reach.CLOSE)[not is_guided :]
    yield from (
        (shape, reach)
        for shape in (Shape.SWAP_ITEMS, Shape.RELOCATE, Shape.EXCHANGE, Shape.REVERSE)
        for reach in reaches
    )
    if items.options > 1:
        yield Shape.OPEN_LIST, Reach.ANY
        if is_guided:
            yield Shape.EXCHANGE_WELL, Reach.RELATED
    if items.is_optional:
        yield from ((Shape.TOGGLE, reach) for reach in reaches[:-1])


def _moves_of(decision: Variables, has_rules: bool) -> Iterator[tuple[int, ...]]:
    is_choices = decision.kind is Kind.CHOICES
    for shape, reach in (_choice_moves if is_choices else _item_moves)(decision):
        yield decision.number, shape, reach, Focus.IN_TURN
        if has_rules:
            yield decision.number, shape, reach, Focus.BROKEN
        if is_choices and reach is Reach.RECALLED:
            yield decision.number, shape, reach, Focus.LIVELY
    if is_choices:
        yield decision.number, Shape.CHANGE, Reach.ANY, Focus.LIVELY
        yield decision.number, Shape.SWAP, Reach.LIVELY, Focus.LIVELY
        yield decision.number, Shape.CHANGE_SEVERAL, Reach.LIVELY, Focus.LIVELY


class Repertoire(Compiled):
    """A row of `moves` is a decision, a `Shape`, a `Reach` and a `Focus`.

    `plain` lists the rows whose focus goes round in turn. Each decision's begin at its `starts`.
    """

    def __init__(self, ledger: Ledger) -> None:
        self.ledger, self.splicer = ledger, Splicer(ledger)
        self.chosen = IndexSet(max(decision.size for decision in ledger.decisions))
        has_rules = any(account.is_hard for account in ledger.accounts)
        moves = [
            move
            for each in ledger.decisions
            if len(each.free)
            for move in _moves_of(each, has_rules)
        ]
        self.moves = np.array(moves, np.int64).reshape(-1, 4)
        self.plain = np.flatnonzero(self.moves[:, FOCUS] == Focus.IN_TURN)
        self.starts = np.searchsorted(
            self.moves[self.plain, DECISION], np.arange(len(ledger.decisions) + 1)
        )
        self.free = np.concatenate([each.first + each.free for each in ledger.decisions])

    @compiled(inline=True)
    def propose(self, number: int, rng: Rng) -> None:
        """Put a move of the table in the trial."""
        move, ledger = self.moves[np.uint64(number)], self.ledger
        decision = ledger.decisions[np.uint64(move[DECISION])]
        if move[FOCUS] == Focus.IN_TURN:
            index = decision.next_free()
        elif move[FOCUS] == Focus.LIVELY:
            index = decision.draw_lively(ledger.trials, rng)
        else:
            index = within(decision, ledger, culprit(ledger, rng))
        if index != NOBODY:
            self.propose_at(decision, index, move[SHAPE], move[REACH], rng)

    def propose_any_at(self, variable: int, rng: Rng) -> None:
        """Put some small move of a variable of the whole model in the trial."""
        decision = self.ledger.decision_of(variable)
        start, end = self.starts[decision.number], self.starts[decision.number + 1]
        if start < end:
            # A decision's simplest moves come first.
            move = self.moves[self.plain[start + rng.integers(1 + rng.integers(end - start))]]
            self.propose_at(decision, variable - decision.first, move[SHAPE], move[REACH], rng)

    @compiled(inline=True)
    def propose_at(self, decision: Variables, index: int, shape: int, reach: int, rng: Rng) -> None:
        """Put a move of a given variable in the trial."""
        if shape == Shape.CHANGE:
            self.ledger.put(decision, index, choice_moves.new_value(decision, index, reach, rng))
        elif shape < Shape.RELOCATE:
            self._move_cells(decision, index, shape, reach, rng)
        else:
            self._move_items(decision, index, shape, reach, rng)

    @compiled(inline=False)
    def _move_cells(self, cells: Variables, cell: int, shape: int, reach: int, rng: Rng) -> None:
        ledger = self.ledger
        if shape == Shape.SWAP:
            choice_moves.swap(
                ledger, cells, cell, choice_moves.partner(ledger, cells, cell, reach, rng)
            )
        elif shape == Shape.EJECT:
            choice_moves.eject(ledger, cells, cell, reach, rng)
        elif shape == Shape.CHANGE_SEVERAL:
            choice_moves.change_several(ledger, cells, cell, reach, self.chosen, rng)
        elif shape == Shape.CHANGE_LINKED:
            choice_moves.change_linked(ledger, cells, cell, rng)
        elif shape == Shape.SWAP_LINKED:
            choice_moves.swap_linked(ledger, cells, cell, cells.draw_free(rng))
        else:
            self._move_many_cells(cells, cell, shape, reach, rng)

    def _move_many_cells(
        self, cells: Variables, cell: int, shape: int, reach: int, rng: Rng
    ) -> None:
        ledger = self.ledger
        if shape == Shape.SWAP_BLOCKS:
            choice_moves.swap_blocks(ledger, cells, cell, reach, rng)
        elif shape == Shape.SWAP_COLUMNS:
            choice_moves.swap_columns(ledger, cells, cell, rng)
        elif shape == Shape.FILL_BLOCK:
            choice_moves.fill_block(ledger, cells, cell, rng)
        elif shape == Shape.SHIFT_BLOCK:
            choice_moves.shift_block(ledger, cells, cell, rng)
        elif shape == Shape.SWAP_CHAIN:
            choice_moves.swap_chain(ledger, cells, cell, self.chosen, rng)
        else:
            choice_moves.swap_values(ledger, cells, cell, rng)

    @compiled(inline=False)
    def _move_items(self, items: Variables, item: int, shape: int, reach: int, rng: Rng) -> None:
        splicer, other = self.splicer, item_moves.companion(items, item, reach, rng)
        if shape == Shape.TOGGLE or items.list_of(item) < 0 or items.list_of(other) < 0:
            item_moves.toggle(splicer, items, item, other, rng)
        elif shape == Shape.SWAP_ITEMS:
            choice_moves.swap(self.ledger, items, item, other)
        elif shape == Shape.RELOCATE:
            item_moves.relocate(splicer, items, item, other, rng)
        elif shape == Shape.EXCHANGE:
            item_moves.exchange(splicer, items, item, other, rng)
        elif shape == Shape.REVERSE:
            item_moves.reverse(splicer, items, item, other, rng)
        elif shape == Shape.EXCHANGE_WELL:
            item_moves.exchange_well(splicer, items, item, other, rng)
        else:
            item_moves.open_list(splicer, items, item, rng)
