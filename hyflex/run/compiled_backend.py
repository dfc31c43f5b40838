"""Slots for a compiled domain: the memory that its engine works in."""

import copy
from collections.abc import Sequence
from typing import Any

import numpy as np

from hyflex import jit
from hyflex.compiling import Solution
from hyflex.domain import CompiledDomain
from hyflex.errors import InputError
from hyflex.files import check_memory
from hyflex.heuristics import Heuristic
from hyflex.jit import INTEGER, Entry
from hyflex.jit.block import Blueprint, new_journal
from hyflex.jit.placed import address_of
from hyflex.rng import Rng
from hyflex.run.backend import Backend
from hyflex.run.barrier import BLANK_SLOT, FIRST_SLOT, SPARE_SLOT
from hyflex.run.checkpoints import connect_checkpoints, find_checkpoints
from hyflex.run.engine import Engine, EngineWithEquality, make_move
from hyflex.run.slots import Slots


class CompiledBackend(Backend):
    """`domain` must be the run's own shallow copy. Its arrays are copied here."""

    def __init__(self, domain: CompiledDomain, table: Sequence[Heuristic]) -> None:
        super().__init__(table)
        _check_complete(domain)
        self.domain = domain
        blank = domain.blank_solution()
        if not isinstance(blank, Solution):
            raise InputError(
                f"{type(domain).__name__}.blank_solution must return a hyflex.Solution"
            )
        data = jit.Layout(private=True)
        placed_domain = data.place(domain)
        self.blueprint = Blueprint(blank, data, new_journal())
        self.blocks = [self.blueprint.new_block() for _ in range(FIRST_SLOT)]
        self.blocks[BLANK_SLOT] = self.blueprint.write(blank)
        self.solutions = [self.blueprint.place(block) for block in self.blocks]
        checkpoints = [data.place(each) for each in find_checkpoints(domain, blank)]
        self.checkpoint_blocks = [self.blueprint.new_block() for _ in checkpoints]

        compiled = _compiled_heuristics(domain, table)
        engine_class = EngineWithEquality if hasattr(domain, "same") else Engine
        self.state = engine_class(
            placed_domain,
            [make_move(heuristic) for heuristic in compiled],
            [compiled.index(heuristic) for heuristic in table],
            Slots(self.blueprint, len(checkpoints)),
            self.solutions[BLANK_SLOT],
        )
        self.layout = jit.Layout()
        self.engine = self.layout.place(self.state)
        self.program = jit.load(_entries(engine_class, self.engine.kind))
        connect_checkpoints(checkpoints, self.layout.place(self.state.slots))

    def native_addresses(self) -> tuple[int, int, int, int]:
        addresses = self.program.addresses
        return self.engine.address, addresses["apply"], addresses["copy"], addresses["same"]

    def tune(self, heuristic: int, index: int, value: float) -> float:
        super().tune(heuristic, index, value)
        move = self.layout.place(self.state.moves[self.state.chosen[heuristic]])
        move["parameters"] = tuple(self.parameters[heuristic])
        return 0

    def reseed(self, seed: np.random.SeedSequence) -> None:
        self.layout.place(self.state.rng)["state"] = Rng(seed).state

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
        self.agreed = np.zeros((count, count), np.int64)
        placed["agreed"], placed["count"] = address_of(self.agreed), count
        # The checkpoints have new numbers, so the latest pair means nothing now.
        placed["first"] = placed["second"] = 0

    def construct(self, slot: int) -> float:
        return self._call("construct", slot)

    def apply(self, heuristic: int, source: int, destination: int, partner: int) -> float:
        return self._call("python_apply", heuristic, source, destination, partner)

    def copy(self, source: int, destination: int) -> float:
        return self._call("python_copy", source, destination)

    def same(self, first: int, second: int) -> float:
        return self._call("python_same", first, second)

    def cost(self, slot: int) -> float:
        return self._call("cost", slot)

    def get(self, slot: int) -> Any:
        solution = self.domain.blank_solution()
        self.blueprint.read(self.blocks[slot], solution)
        return self.domain.export_solution(solution)

    def put(self, slot: int, solution: Any) -> float:
        imported = self.domain.blank_solution()
        self.domain.import_solution(imported, solution)
        self._overwrite(SPARE_SLOT, self.blueprint.write(imported))
        cost = self._call("refresh", SPARE_SLOT)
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
        self._call("forget", slot)

    def _call(self, name: str, *numbers: int) -> float:
        return self.program.functions[name](self.engine.address, *numbers)


def _check_complete(domain: CompiledDomain) -> None:
    for name, arguments in (("construct", "solution, rng"), ("cost", "solution")):
        if getattr(type(domain), name) is getattr(CompiledDomain, name):
            raise InputError(f"{type(domain).__name__} needs a method {name}(self, {arguments})")


def _compiled_heuristics(domain: CompiledDomain, table: Sequence[Heuristic]) -> list[Heuristic]:
    """Return the heuristics to compile: the extra ones too, so that both sets share one program."""
    complete = copy.copy(domain)
    complete.heuristics = "all"
    return list(dict.fromkeys((*complete.heuristic_table(), *table)))


def _entries(engine: type[Engine], kind: Any) -> dict[str, Entry]:
    entries = {
        name: Entry(getattr(engine, name), (kind, INTEGER), releases_lock=name == "construct")
        for name in ("construct", "refresh", "forget", "cost")
    }
    for name, numbers in (("apply", 4), ("copy", 2), ("same", 2)):
        kinds = (kind, *[INTEGER] * numbers)
        entries[name] = Entry(getattr(engine, name), kinds, is_native=True)
        entries[f"python_{name}"] = Entry(getattr(engine, name), kinds)
    return entries
