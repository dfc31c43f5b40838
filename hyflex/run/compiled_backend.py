"""Slots for a compiled domain: the memory that its engine works in."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from hyflex import jit
from hyflex.compiling import Solution
from hyflex.domain import CompiledDomain
from hyflex.errors import InputError
from hyflex.files import check_memory
from hyflex.heuristics import Heuristic, HeuristicType
from hyflex.jit import INTEGER, Entry
from hyflex.jit.block import Blueprint
from hyflex.jit.journal import new_journal
from hyflex.jit.placed import address_of
from hyflex.rng import Rng
from hyflex.run.backend import Backend
from hyflex.run.barrier import BLANK_SLOT, FIRST_SLOT, SPARE_SLOT
from hyflex.run.checkpoints import checkpoint_program, connect_checkpoints, find_checkpoints
from hyflex.run.engine import (
    FUNCTION,
    MOVE,
    NEEDS_PARTNER,
    Engine,
    Operation,
    are_same,
    construct_solution,
    cost_of,
    make_move,
    refresh_solution,
)
from hyflex.run.slots import Slots


class CompiledBackend(Backend):
    """`domain` is the run's own shallow copy. Without `data`, its arrays are copied."""

    is_native = True

    def __init__(
        self,
        domain: CompiledDomain,
        table: Sequence[Heuristic],
        name: str = "",
        data: jit.Layout | None = None,
    ) -> None:
        super().__init__(table)
        _check_complete(domain)
        self.domain = domain
        name = name or type(domain).__name__
        blank = domain.blank_solution()
        if not isinstance(blank, Solution):
            raise InputError(
                f"{type(domain).__name__}.blank_solution must return a hyflex.Solution"
            )
        data = data or jit.Layout(private=True)
        placed_domain = data.place(domain)
        self.blueprint = Blueprint(blank, data, new_journal())
        self.blocks = [self.blueprint.new_block() for _ in range(FIRST_SLOT)]
        self.blocks[BLANK_SLOT] = self.blueprint.write(blank)
        self.solutions = [self.blueprint.place(block) for block in self.blocks]
        self.checkpoints = [data.place(each) for each in find_checkpoints(domain, blank)]
        self.checkpoint_blocks = [self.blueprint.new_block() for _ in self.checkpoints]

        self.layout = jit.Layout()
        self.stream = self.layout.place(rng := Rng())
        moves = [self.make_move(heuristic, placed_domain, rng) for heuristic in table]
        self.moves = [self.layout.place(move) for move in moves]
        self.state = Engine(len(table), Slots(self.blueprint, len(self.checkpoints)))
        self.engine = self.layout.place(self.state)
        self.engine["domain"], self.engine["rng"] = placed_domain.address, self.stream.address
        self.framework = jit.Program(_engine_entries(self.engine.kind))
        self.operations = jit.Program(self._operation_entries(placed_domain.kind), name)
        self.heuristics = jit.Program(self._move_entries(), name)
        self.saving = checkpoint_program(self.checkpoints, self.layout.place(self.state.slots))
        self.programs = (self.framework, self.saving, self.operations, self.heuristics)

    def make_move(self, heuristic: Heuristic, domain: jit.Placed, rng: Rng) -> Any:
        """Return the compiled object whose `run_move` applies a heuristic."""
        return make_move(heuristic, domain, rng)

    def connect(self) -> None:
        """Do what must wait until the machine code has been loaded."""

    def _operation_entries(self, domain: Any) -> dict[str, Entry]:
        solution = self.blueprint.kind
        signatures: dict[Any, tuple[Any, ...]] = {
            construct_solution: (domain, solution, self.stream.kind),
            refresh_solution: (domain, solution),
            cost_of: (domain, solution),
        }
        if hasattr(self.domain, "same"):
            signatures[are_same] = (domain, solution, solution)
        return {
            each.__name__: Entry(each, kinds, is_native=True) for each, kinds in signatures.items()
        }

    def _move_entries(self) -> dict[str, Entry]:
        solution = self.blueprint.kind
        return {
            str(number): Entry(
                vars(move.kind.cls)["run_move"], (move.kind, solution, solution), is_native=True
            )
            for number, move in enumerate(self.moves)
        }

    @functools.cached_property
    def _perform(self) -> Callable[..., float]:
        """The way into the engine. Its first use loads the code, and tells the engine of it."""
        jit.load_together(*self.programs)
        for name, address in self.operations.addresses.items():
            self.engine[name] = address
        for number, (heuristic, move) in enumerate(zip(self.table, self.moves, strict=True)):
            row = self.state.moves[number]
            row[FUNCTION], row[MOVE] = self.heuristics.addresses[str(number)], move.address
            row[NEEDS_PARTNER] = heuristic.type is HeuristicType.CROSSOVER
        connect_checkpoints(self.checkpoints, self.layout.place(self.state.slots), self.saving)
        self.connect()
        return functools.partial(self.framework.functions["perform"], self.engine.address)

    def native_addresses(self) -> tuple[int, ...]:
        _ = self._perform
        addresses = self.framework.addresses
        return self.engine.address, addresses["apply"], addresses["copy"], addresses["same"]

    def tune(self, heuristic: int, index: int, value: float) -> float:
        super().tune(heuristic, index, value)
        self.set_parameters(heuristic, tuple(self.parameters[heuristic]))
        return 0

    def set_parameters(self, heuristic: int, values: tuple[float, ...]) -> None:
        """Hand a heuristic the values of its named parameters."""
        self.moves[heuristic]["parameters"] = values

    def reseed(self, seed: np.random.SeedSequence) -> None:
        self.stream["state"] = Rng(seed).state

    def reserve(self, slots: int) -> None:
        placed = self.layout.place(self.state.slots)
        count = slots + len(self.checkpoint_blocks)
        if count <= placed["count"]:
            return
        what = f"a memory of {slots - FIRST_SLOT} solutions"
        check_memory(
            type(self.domain).__name__, what, (slots - len(self.blocks)) * self.blueprint.size
        )
        while len(self.blocks) < slots:
            self.blocks.append(self.blueprint.new_block())
            self.solutions.append(self.blueprint.place(self.blocks[-1]))
        self.state.slots.blocks[:count] = list(
            map(address_of, self.blocks + self.checkpoint_blocks)
        )
        self.state.solutions[:slots] = [solution.address for solution in self.solutions]
        # A table of zeros says that no two slots are known to be alike.
        self.agreed = jit.apart(np.zeros((count, count), np.int64))
        placed["agreed"], placed["count"] = address_of(self.agreed), count
        # The checkpoints have new numbers, so the latest pair means nothing now.
        placed["first"] = placed["second"] = 0

    def construct(self, slot: int) -> float:
        return self._call(Operation.CONSTRUCT, slot)

    def apply(self, heuristic: int, source: int, destination: int, partner: int) -> float:
        return self._call(Operation.APPLY, heuristic, source, destination, partner)

    def copy(self, source: int, destination: int) -> float:
        return self._call(Operation.COPY, source, destination)

    def same(self, first: int, second: int) -> float:
        return self._call(Operation.SAME, first, second)

    def cost(self, slot: int) -> float:
        return self._call(Operation.COST, slot)

    def get(self, slot: int) -> Any:
        solution = self.domain.blank_solution()
        self.blueprint.read(self.blocks[slot], solution)
        return self.exported(solution)

    def exported(self, solution: Any) -> Any:
        """Return a private copy of a `Solution` as users know it."""
        return self.domain.export_solution(solution)

    def imported(self, value: Any) -> Any:
        """Return a user's solution as a `Solution`."""
        self.domain.import_solution(solution := self.domain.blank_solution(), value)
        return solution

    def put(self, slot: int, solution: Any) -> float:
        self._overwrite(SPARE_SLOT, self.blueprint.write(self.imported(solution)))
        cost = self._call(Operation.REFRESH, SPARE_SLOT)
        self.copy(SPARE_SLOT, slot)
        return cost

    def snapshot(self, slot: int) -> bytes:
        return self.blocks[slot].tobytes()

    def restore(self, slot: int, snapshot: bytes) -> float:
        self._overwrite(slot, np.frombuffer(snapshot, np.uint8))
        return self.cost(slot)

    def _overwrite(self, slot: int, block: np.ndarray) -> None:
        self.blocks[slot][:] = block
        self.blueprint.write_headers(self.blocks[slot])
        self._call(Operation.FORGET, slot)

    def _call(self, operation: Operation, *numbers: int) -> float:
        return self._perform(operation.value, *numbers, *[0] * (4 - len(numbers)))


def _check_complete(domain: CompiledDomain) -> None:
    for name, arguments in (("construct", "solution, rng"), ("cost", "solution")):
        if getattr(type(domain), name) is getattr(CompiledDomain, name):
            raise InputError(f"{type(domain).__name__} needs a method {name}(self, {arguments})")


def _engine_entries(kind: Any) -> dict[str, Entry]:
    entries = {"perform": Entry(Engine.perform, (kind, *[INTEGER] * 5), releases_lock=True)}
    for name, numbers in (("apply", 4), ("copy", 2), ("same", 2)):
        entries[name] = Entry(getattr(Engine, name), (kind, *[INTEGER] * numbers), is_native=True)
    return entries
