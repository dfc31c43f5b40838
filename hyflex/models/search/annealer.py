"""Annealing on a model, at a temperature that the method sets."""

from typing import Any

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.kit.annealing import tolerated_rise
from hyflex.models.costs import INFEASIBLE
from hyflex.models.search.editor import Editor
from hyflex.models.search.keeper import Keeper, Saved
from hyflex.models.search.manners import Focus
from hyflex.models.search.penalties import Penalties
from hyflex.models.search.repertoire import FOCUS, Repertoire
from hyflex.models.search.thermometer import Thermometer
from hyflex.rng import Rng

# In rough nanoseconds: a round of all the moves, and the time between readings of the clock.
_ROUND_WORK, _READING_WORK = 20_000, 5_000
_ROUNDS_BETWEEN_SHARINGS = 50
_FIRST_SAMPLES, _SAMPLE_WORK = 200, 1000
# No move counts as larger than so many temperatures, or its variable as older than so many sweeps.
_LARGEST_SIZE, _GREATEST_AGE = 2.0, 1000.0
# The motion that every move is given credit for, what each sharing leaves of the record, and the
# part of the work that goes to all moves alike.
_HOPE, _RETENTION, _EXPLORATION = 0.05, 0.97, 0.08
# A move's share grows with this power of its motion for its work.
_GREED = 1.5
# A move that picks variables for having moved is sure to move them, which says little.
_LIVELY_MERIT = 0.1


class Annealer(Compiled):
    """All moves take turns. Each gets work by how much it has lately kept the state in motion."""

    def __init__(self, repertoire: Repertoire, keeper: Keeper, editor: Editor) -> None:
        self.repertoire, self.keeper, self.editor = repertoire, keeper, editor
        self.ledger = keeper.ledger
        self.penalties = Penalties(self.ledger)
        has_rules = any(account.is_hard for account in self.ledger.accounts)
        self.thermometer = Thermometer(len(repertoire.free), has_rules)
        # The model's own moves come after the repertoire's.
        count = len(repertoire.moves) + len(editor.own_moves)
        self.shares = np.full(count, 1 / max(count, 1))
        self.credits, self.motions, self.works = np.zeros(count), np.zeros(count), np.zeros(count)
        self.merits = np.ones(count)
        self.merits[: len(repertoire.moves)][repertoire.moves[:, FOCUS] == Focus.LIVELY] = (
            _LIVELY_MERIT
        )
        self.rounds = self.next_reading = self.next_sample = 0
        self.was_feasible = self.is_calibrated = self.has_set_record = self.is_late = False
        self.bar = 0.0

    def calibrate(self, rng: Rng) -> None:
        """Guess the temperatures and the weights from some moves, once in a run."""
        if self.is_calibrated or len(self.repertoire.free) == 0:
            return
        ledger, accounts = self.ledger, self.ledger.accounts
        sums, counts = np.zeros(len(accounts) + 1), np.zeros(len(accounts) + 1)
        limit = ledger.work + 250 * _ROUND_WORK
        for _ in range(_FIRST_SAMPLES):
            self.repertoire.propose_any_at(rng.choice(self.repertoire.free), rng)
            for account in accounts:
                account.change = 0.0
            if ledger.evaluate():
                for number in range(len(sums)):
                    change = (
                        accounts[number].change if number < len(accounts) else ledger.soft_change
                    )
                    sums[number] += abs(change)
                    counts[number] += change != 0
                ledger.undo()
            if ledger.work > limit:
                break
        typical = sums[-1] / counts[-1] if counts[-1] else 1.0
        self.thermometer.start(typical)
        for account in accounts:
            if account.is_hard:
                breach = (
                    sums[account.number] / counts[account.number] if counts[account.number] else 1.0
                )
                self.penalties.start(account.number, 2 * typical / breach)
        self.is_calibrated = True

    @compiled(inline=False)
    def hold(self, domain: Any, solution: Saved, level: float, work: float, rng: Rng) -> None:
        """Anneal at one level for so much work. Each cost below `bar` is saved, and lowers it."""
        ledger, until = self.ledger, self.ledger.work + work
        self.is_late = len(self.shares) == 0
        while ledger.work < until and not self.is_late:
            temperature, trials = self.thermometer.temperature(level), ledger.trials
            for move in range(len(self.shares)):
                self.credits[move] += self.shares[move] * _ROUND_WORK
                if self.credits[move] > 0:
                    self._spend(domain, solution, move, temperature, rng)
            ledger.work += 3 * len(self.shares)
            self.penalties.look(
                (ledger.trials - trials) / max(1, len(self.repertoire.free)), self.was_feasible, rng
            )
            self.was_feasible = False
            self.rounds += 1
            if self.rounds % _ROUNDS_BETWEEN_SHARINGS == 0:
                self._share_out()

    @compiled(inline=True)
    def _spend(self, domain: Any, solution: Saved, move: int, temperature: float, rng: Rng) -> None:
        ledger, moves = self.ledger, self.repertoire.moves
        if move < len(moves) and moves[move, FOCUS] == Focus.BROKEN and ledger.broken.count == 0:
            self.credits[move] = 0.0
            return
        started, motion = ledger.work, 0.0
        until = started + self.credits[move]
        while ledger.work < until and not self.is_late:
            if move < len(moves):
                motion += self._try(solution, move, temperature, rng)
            else:
                motion += self._try_own(solution, move - len(moves), temperature, rng)
            if ledger.work >= self.next_reading:
                self.next_reading = ledger.work + _READING_WORK
                self.is_late = domain.out_of_time() or (
                    self.has_set_record and self.bar <= domain.good_enough()
                )
        self.credits[move] -= ledger.work - started
        self.works[move] += ledger.work - started
        self.motions[move] += motion

    @compiled(inline=True)
    def _try(self, solution: Saved, move: int, temperature: float, rng: Rng) -> float:
        ledger = self.ledger
        self.repertoire.propose(move, rng)
        if not ledger.evaluate():
            return 0.0
        change = ledger.change()
        if ledger.work >= self.next_sample:
            self.next_sample = ledger.work + _SAMPLE_WORK
            is_blind = self.repertoire.moves[move, FOCUS] == Focus.IN_TURN
            self.thermometer.add(ledger.soft_change, is_blind)
        if change > 0 and change >= tolerated_rise(temperature, rng):
            ledger.undo()
            return 0.0
        return self._accept(solution, abs(change) / temperature)

    @compiled(inline=False)
    def _accept(self, solution: Saved, size: float) -> float:
        """Commit the trial, and return its motion: its size, by how long its variable has stood."""
        ledger = self.ledger
        # Swapping the names of two like lists changes the penalties, but nothing else.
        is_real = ledger.soft_change != 0 or ledger.violation_change != 0
        motion = is_real * min(size, _LARGEST_SIZE) * min(ledger.age(), _GREATEST_AGE)
        may_be_best = ledger.improves()
        ledger.commit()
        self.was_feasible |= ledger.broken.count == 0
        if may_be_best:
            self._save_if_best(solution)
        return motion

    @compiled(inline=False)
    def _try_own(self, solution: Saved, number: int, temperature: float, rng: Rng) -> float:
        change = self.editor.run(self.editor.own_moves[number])
        if change > 0 and change >= tolerated_rise(temperature, rng):
            self.editor.take_back()
            return 0.0
        self._save_if_best(solution)
        return min(abs(change) / temperature, _LARGEST_SIZE) * _GREATEST_AGE**0.5

    @compiled(inline=False)
    def _save_if_best(self, solution: Saved) -> None:
        if self.ledger.broken.count and self.bar < INFEASIBLE / 2:
            return
        if self.ledger.cost() < self.bar:
            self.keeper.save(solution)
            self.bar, self.has_set_record = solution.cost, True

    def _share_out(self) -> None:
        total, count = 0.0, len(self.shares)
        for move in range(count):
            rate = (self.motions[move] + _HOPE) / (self.works[move] + _ROUND_WORK)
            self.shares[move] = (rate * self.merits[move]) ** _GREED
            total += self.shares[move]
            self.motions[move] *= _RETENTION
            self.works[move] *= _RETENTION
        for move in range(count):
            self.shares[move] = (1 - _EXPLORATION) * self.shares[
                move
            ] / total + _EXPLORATION / count
