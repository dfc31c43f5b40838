"""What a hyper-heuristic gets: the domain's operations, with the run's checks and counts."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from hyflex import jit
from hyflex.compiling import Compiled, compiled
from hyflex.errors import InputError, RunEndedError
from hyflex.heuristics import HeuristicType, Parameter
from hyflex.primitives import call_python
from hyflex.rng import Rng
from hyflex.run.barrier import BEST_SLOT, FIRST_SLOT, MOST_SLOTS, Barrier
from hyflex.run.budget import Budget, Pacer
from hyflex.run.facts import TYPES, Facts
from hyflex.run.faults import Fault
from hyflex.run.limits import Ending
from hyflex.run.trace import Trace

# The columns of the counts.
CALLS, IMPROVEMENTS, NEW_BESTS, NANOSECONDS = range(4)
# What is running, when it is no heuristic. A heuristic's number is counted on from `HEURISTIC`.
METHOD, CONSTRUCTION, HEURISTIC = range(3)

# A method may finish its loop after the run has ended, but not go on for ever.
_MOST_LATE_CALLS = 10_000


class Problem(Compiled):
    """The `problem` of `HyperHeuristic.solve`. Plain Python gets a proxy with the same members.

    Once the run has ended, heuristics and constructions only copy, so no limit is ever passed.
    """

    def __init__(
        self,
        facts: Facts,
        budget: Budget,
        barrier: Barrier,
        rng: Rng,
        construct: Callable[[int], float],
        refuse: Callable[[int, float], float],
        reads_always: bool,
    ) -> None:
        self.rng = rng
        self._facts = facts
        self._budget = budget
        self._barrier = barrier
        self._construct = id(construct)
        self._refuse = id(refuse)
        self._slots = 0
        # NaN marks an empty slot. The framework's own slots have negative numbers here.
        self._costs = jit.apart(np.full(MOST_SLOTS + FIRST_SLOT, math.nan))
        self._best_cost = math.nan
        self._counts = jit.apart(np.zeros((facts.count, 4), np.int64))
        self._trace = Trace()
        self._heuristic_pacer = Pacer(facts.count, reads_always=reads_always)
        self._loop_pacer = Pacer(1)
        self._loop_reading = 0.0
        self._constructions = 0
        self._late_calls = 0
        self._running = METHOD
        # The `id` of each Python function that listens, or 0.
        self._on_best = self._on_note = self._on_meeting = 0

    @compiled(inline=False)
    def initialise_solution(self, slot: int) -> float:
        """Build a new solution in a slot, and return its cost."""
        self._check_slot(slot)
        budget = self._budget
        if budget.stop != Ending.NOT_YET and not math.isnan(self._best_cost):
            self._count_late_call()
            self._barrier.copy(BEST_SLOT, FIRST_SLOT + slot)
            self._costs[slot] = self._best_cost
            return self._shown(self._best_cost)
        self._costs[slot] = math.nan
        self._running = CONSTRUCTION
        cost = call_python(self._construct, FIRST_SLOT + slot)
        self._running = METHOD
        cost = self._adopt(slot, cost)
        # Constructions are not steps, yet a method that only constructs must end too.
        self._constructions += 1
        if self._constructions >= budget.step_limit + self._slots:
            budget.end(Ending.STEPS)
        return cost

    @compiled(inline=True)
    def apply_heuristic(
        self, heuristic: int, source: int, destination: int, partner: int = -1
    ) -> float:
        """Put a changed copy of `source` in `destination`, and return its cost. This is one step.

        `partner` is a crossover's second parent.
        """
        self._check_heuristic(heuristic)
        self._check_slot(destination)
        before = self._cost_in(source)
        if self._is_crossover(heuristic):
            self._check_partner(heuristic, partner)
        else:
            partner = source
        if self._budget.stop != Ending.NOT_YET:
            return self._apply_late(source, destination)
        is_timed = self._heuristic_pacer.is_due(heuristic)
        started = self._budget.read_clock() if is_timed else 0.0
        self._costs[np.uint64(destination)] = math.nan
        self._running = HEURISTIC + heuristic
        cost = self._barrier.apply(
            heuristic, FIRST_SLOT + source, FIRST_SLOT + destination, FIRST_SLOT + partner
        )
        self._running = METHOD
        self._costs[np.uint64(destination)] = cost
        self._budget.count_steps(1)
        self._counts[np.uint64(heuristic), CALLS] += 1
        self._counts[np.uint64(heuristic), IMPROVEMENTS] += cost < before
        if is_timed or not cost >= self._best_cost:
            self._finish_step(heuristic, destination, is_timed, started)
        return self._shown(cost)

    @compiled(inline=True)
    def copy_solution(self, source: int, destination: int) -> None:
        """Copy one slot to another."""
        self._check_slot(destination)
        self._costs[np.uint64(destination)] = self._cost_in(source)
        self._barrier.copy(FIRST_SLOT + source, FIRST_SLOT + destination)

    def get_cost(self, slot: int) -> float:
        """Return the cost of the solution in a slot."""
        return self._shown(self._cost_in(slot))

    def same_solution(self, first: int, second: int) -> bool:
        """Tell whether two slots hold equal solutions."""
        self._cost_in(first)
        self._cost_in(second)
        return first == second or self._barrier.same(FIRST_SLOT + first, FIRST_SLOT + second)

    @property
    def best_cost(self) -> float:
        """The least cost of any solution so far."""
        return math.inf if math.isnan(self._best_cost) else self._shown(self._best_cost)

    @property
    def intensity_of_mutation(self) -> float:
        """How much a mutation or a ruin changes, from 0 to 1."""
        return self._budget.intensity

    @intensity_of_mutation.setter
    def intensity_of_mutation(self, value: float) -> None:
        if not 0 <= value <= 1:
            self._fail(Fault.INTENSITY, value)
        self._budget.intensity = value

    @property
    def depth_of_search(self) -> float:
        """How long a local search goes on, from 0 to 1."""
        return self._budget.depth

    @depth_of_search.setter
    def depth_of_search(self, value: float) -> None:
        if not 0 <= value <= 1:
            self._fail(Fault.DEPTH, value)
        self._budget.depth = value

    @property
    def number_of_heuristics(self) -> int:
        """How many heuristics there are. They are numbered from 0."""
        return self._facts.count

    def heuristics_of_type(self, heuristic_type: int) -> np.ndarray:
        """Return a new array with the numbers of the heuristics of one type."""
        if not 0 <= heuristic_type < TYPES:
            self._fail(Fault.TYPE, float(heuristic_type))
        starts = self._facts.type_starts
        return self._facts.by_type[starts[heuristic_type] : starts[heuristic_type + 1]].copy()

    def heuristic_type(self, heuristic: int) -> int:
        """Return a heuristic's `HeuristicType`."""
        self._check_heuristic(heuristic)
        return self._facts.types[heuristic]

    def uses_intensity(self, heuristic: int) -> bool:
        """Tell whether a heuristic reads `intensity_of_mutation`."""
        self._check_heuristic(heuristic)
        return self._facts.uses_intensity[heuristic]

    def uses_depth(self, heuristic: int) -> bool:
        """Tell whether a heuristic reads `depth_of_search`."""
        self._check_heuristic(heuristic)
        return self._facts.uses_depth[heuristic]

    def is_long(self, heuristic: int) -> bool:
        """Tell whether a heuristic is a whole search, which takes far longer than a move."""
        self._check_heuristic(heuristic)
        return self._facts.is_long[heuristic]

    def set_parameter(self, heuristic: int, index: int, value: float) -> None:
        """Set one of a heuristic's named parameters, by its place in `parameters_of`."""
        self._check_heuristic(heuristic)
        self._barrier.tune(heuristic, index, value)

    if TYPE_CHECKING:

        def parameters_of(self, heuristic: int) -> tuple[Parameter, ...]:
            """Return a heuristic's named parameters. Only plain Python can ask, as in `prepare`."""

    @property
    def steps(self) -> int:
        """How many heuristics have been applied."""
        return self._budget.steps

    @compiled(inline=True)
    def should_stop(self) -> bool:
        """Tell whether the run has ended."""
        if self._loop_pacer.is_due(0):
            self._pace_loop()
        return self._budget.stop != Ending.NOT_YET

    def elapsed(self) -> float:
        """Return the seconds so far. Under a budget of steps alone they are counted, not timed."""
        return self._budget.elapsed()

    def progress(self) -> float:
        """Return the used share of the budget. Without a limit, it starts over every minute."""
        return self._budget.progress()

    def spent(self) -> float:
        """Return the used share of the budget, which never starts over."""
        return self._budget.spent()

    @compiled(inline=True)
    def note(self, name: str, value: float) -> None:
        """Add a value, such as a temperature, to a series of the run's log, if it has one."""
        if self._on_note:
            call_python(self._on_note, name, value)

    def _is_open_ended(self) -> bool:
        """Tell whether the run has neither a limit on time nor one on steps."""
        return self._budget.is_open_ended

    def _meet(self, slot: int) -> bool:
        """Put the best solution of all workers in a slot, if it is better than this one's best."""
        return self._on_meeting != 0 and call_python(self._on_meeting, slot) != 0

    @compiled(inline=True)
    def _is_crossover(self, heuristic: int) -> bool:
        return self._facts.types[np.uint64(heuristic)] == HeuristicType.CROSSOVER

    def _adopt(self, slot: int, cost: float) -> float:
        """Take note of a solution that has been put in a slot other than by a step."""
        if math.isnan(cost):
            self._fail(Fault.COST, -1.0)
        self._costs[slot] = cost
        self._keep_if_best(slot)
        self._budget.read_clock()
        return self._shown(cost)

    @compiled(inline=False)
    def _finish_step(self, heuristic: int, slot: int, is_timed: bool, started: float) -> None:
        if math.isnan(self._costs[slot]):
            self._fail(Fault.COST, float(heuristic))
        # The best is secured first, as reading the clock may raise KeyboardInterrupt.
        is_best = self._keep_if_best(slot)
        self._counts[heuristic, NEW_BESTS] += is_best
        if is_timed:
            seconds, pacer = self._budget.read_clock() - started, self._heuristic_pacer
            self._counts[heuristic, NANOSECONDS] += int(1e9 * seconds * pacer.strides[heuristic])
            pacer.adapt(heuristic, seconds)

    def _keep_if_best(self, slot: int) -> bool:
        cost = self._costs[slot]
        if cost >= self._best_cost:
            return False
        self._barrier.copy(FIRST_SLOT + slot, BEST_SLOT)
        self._best_cost = cost
        self._trace.add(self._budget.fresh_seconds(), self._budget.steps, cost)
        self._budget.notice_best(cost)
        if self._on_best:
            call_python(self._on_best)
        return True

    @compiled(inline=False)
    def _pace_loop(self) -> None:
        """Read the clock for a loop whose time may not go into heuristics at all."""
        previous, self._loop_reading = self._loop_reading, self._budget.read_clock()
        self._loop_pacer.adapt(0, (self._loop_reading - previous) / self._loop_pacer.strides[0])

    @compiled(inline=False)
    def _apply_late(self, source: int, destination: int) -> float:
        self._count_late_call()
        self.copy_solution(source, destination)
        return self.get_cost(destination)

    def _count_late_call(self) -> None:
        self._late_calls += 1
        if self._late_calls > _MOST_LATE_CALLS:
            raise RunEndedError

    @compiled(inline=True)
    def _shown(self, cost: float) -> float:
        facts = self._facts
        if facts.exact_from > 0 and self._budget.spent() < facts.exact_from:
            return np.ceil(cost / facts.resolution) * facts.resolution
        return cost

    @compiled(inline=True)
    def _cost_in(self, slot: int) -> float:
        self._check_slot(slot)
        cost = self._costs[np.uint64(slot)]
        if math.isnan(cost):
            self._fail(Fault.EMPTY, float(slot))
        return cost

    @compiled(inline=True)
    def _check_slot(self, slot: int) -> None:
        if np.uint64(slot) >= np.uint64(self._slots):
            self._fail(Fault.SLOT, float(slot))

    @compiled(inline=True)
    def _check_heuristic(self, heuristic: int) -> None:
        if np.uint64(heuristic) >= np.uint64(self._facts.count):
            self._fail(Fault.HEURISTIC, float(heuristic))

    def _check_partner(self, heuristic: int, partner: int) -> None:
        if partner == -1:
            self._fail(Fault.PARTNER, float(heuristic))
        self._cost_in(partner)

    @compiled(inline=True)
    def _fail(self, fault: int, value: float) -> None:
        self._explain(fault, value)
        # Never reached. It tells the optimiser that this path does not come back.
        raise InputError

    @compiled(inline=False)
    def _explain(self, fault: int, value: float) -> None:
        call_python(self._refuse, fault, value)
