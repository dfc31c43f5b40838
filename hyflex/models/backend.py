"""Slots for a model: the generic solver, joined to the model's kernels and its own heuristics."""

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from hyflex import jit
from hyflex.compiling import Compiled
from hyflex.errors import InputError
from hyflex.heuristics import Heuristic, HeuristicType, declared_heuristics
from hyflex.models import own
from hyflex.models.binding import Binding
from hyflex.models.kernels import PlainKernel
from hyflex.models.lost_writes import check_writes
from hyflex.models.memory import Memory
from hyflex.models.scratch import Encoded, Evaluation, values_of
from hyflex.models.search.catalogue import GroupMutation
from hyflex.models.search.editor import Editor
from hyflex.models.search.keeper import Saved
from hyflex.models.search.ledger import Ledger
from hyflex.models.search.solver import Solver
from hyflex.primitives import call_python
from hyflex.rng import Rng
from hyflex.run.compiled_backend import CompiledBackend


class OwnMove(Compiled):
    """What the engine calls for one of the model's own heuristics."""

    def __init__(self, number: int, solver: jit.Placed, show_partner: int) -> None:
        self.number, self.show_partner = number, show_partner
        self.solver: Any = solver

    def run_move(self, solution: Saved, partner: Saved) -> float:
        """Change `solution`, and return its cost."""
        if self.show_partner:
            shown = self.solver.editor.partner
            for variable in range(len(shown)):
                shown[variable] = partner.values[variable]
            call_python(self.show_partner)
        return self.solver.run_own(solution, self.number)


class GroupMove(Compiled):
    """A built-in mutation. Its group is data, so that all of them are compiled as one."""

    def __init__(self, group: int, solver: jit.Placed, rng: Rng) -> None:
        self.group, self.rng = group, rng
        self.solver: Any = solver

    def run_move(self, solution: Saved, partner: Saved) -> float:
        """Change `solution`, and return its cost."""
        return self.solver.mutate(solution, self.group, self.rng)


class ModelBackend(CompiledBackend):
    """`model` must be the run's own shallow copy."""

    def __init__(self, model: Any, table: Sequence[Heuristic]) -> None:
        self.model, self.data = model, jit.Layout()
        self.binding = binding = Binding(model, self.data, private=True)
        binding.memory.fill(binding.outline.first_values())
        self.own = [each for each in table if each in declared_heuristics(type(model))]
        ledger = Ledger(binding.memory, binding.bench, is_plain=model.plain)
        editor = Editor(ledger, [each.type is HeuristicType.CROSSOVER for each in self.own])
        self.solver = Solver(ledger, editor, model._controls)
        partner = Memory(binding.outline)
        self.show_partner = functools.partial(_show, partner, editor.partner)
        self.explain_failure = binding.explain_failure
        super().__init__(self.solver, table, "the search for models", self.data)
        self.line = own.PlainLine() if model.plain else own.Line()
        self.calls = [self._call_of(each, partner) for each in self.own]
        self.kernels, self.own_program = binding.program(), self._own_program()
        entries = {
            "start": jit.Entry(Ledger.evaluate_all, (self.data.place(ledger).kind,), False, True)
        }
        self.starting = jit.Program(entries | self._editor_entries(), "the search for models")
        self.programs = (self.kernels, self.own_program, *self.programs, self.starting)

    def make_move(self, heuristic: Heuristic, domain: jit.Placed, rng: Rng) -> Any:
        if heuristic in self.own:
            is_crossover = heuristic.type is HeuristicType.CROSSOVER
            return OwnMove(self.own.index(heuristic), domain, id(self.show_partner) * is_crossover)
        if isinstance(heuristic, GroupMutation):
            return GroupMove(heuristic.group, domain, rng)
        return super().make_move(heuristic, domain, rng)

    def _call_of(self, heuristic: Heuristic, partner: Any) -> Any:
        check_writes(self.binding.outline, heuristic)
        is_plain = self.model.plain
        plan = own.writable_plan(self.binding, self.line)
        second = own.partner_plan(partner, self.line, is_plain=is_plain)
        cls = own.CrossoverCall if heuristic.type is HeuristicType.CROSSOVER else own.Call
        call = cls(heuristic, self.binding.placed_model, plan, self.stream, second)
        return call if is_plain else self.data.place(call)

    def _own_program(self) -> jit.Program:
        entries = {
            str(number): jit.Entry(call.kind.cls.call_own, (call.kind,), is_native=True)
            for number, call in enumerate(self.calls)
            if not self.model.plain
        }
        return jit.Program(entries, type(self.model).__name__)

    def _editor_entries(self) -> dict[str, jit.Entry]:
        kinds = (self.data.place(self.solver.editor).kind, *[jit.INTEGER] * 4)
        return {"serve": jit.Entry(Editor.serve, kinds, not self.model.plain)} if self.own else {}

    def connect(self) -> None:
        ledger = self.solver.ledger
        for account, term, kernel in zip(
            ledger.accounts, self.binding.outline.terms, self.binding.kernels, strict=True
        ):
            placed = self.data.place(account)
            is_plain = isinstance(kernel, PlainKernel)
            placed["function"] = 0 if is_plain else self.kernels.addresses[term.name]
            placed["kernel"] = id(kernel) if is_plain else kernel.address
        self.data.place(ledger)["explain_failure"] = id(self.explain_failure)
        if self.own:
            self._connect_own()
        self.starting.functions["start"](self.data.place(ledger).address)

    def _connect_own(self) -> None:
        editor = self.data.place(self.solver.editor).address
        self.refuse = functools.partial(own.refuse, self.binding.outline, self.own)
        self.data.place(self.solver.editor)["refuse"] = id(self.refuse)
        if self.model.plain:
            self.line.ask = functools.partial(_ask, self.starting.functions["serve"], editor)  # type: ignore[method-assign]
            self.methods = [call.call_own for call in self.calls]
            self.solver.editor.calls[:, 1] = [id(method) for method in self.methods]
            return
        line = self.data.place(self.line)
        line["function"], line["editor"] = self.starting.addresses["serve"], editor
        for number, call in enumerate(self.calls):
            self.solver.editor.calls[number] = self.own_program.addresses[str(number)], call.address

    def reseed(self, seed: np.random.SeedSequence) -> None:
        super().reseed(seed)
        if self.model.plain:
            generator = np.random.default_rng(seed)
            for call in self.calls:
                call.rng = generator

    def set_parameters(self, heuristic: int, values: tuple[float, ...]) -> None:
        if self.table[heuristic] not in self.own:
            super().set_parameters(heuristic, values)
            return
        call = self.calls[self.own.index(self.table[heuristic])]
        (vars(call) if self.model.plain else call)["parameters"] = values

    def exported(self, solution: Saved) -> Any:
        return Evaluation(self.model, Encoded(solution.values)).answer()

    def imported(self, value: Any) -> Saved:
        """Check a user's solution. Pins overrule it, so an earlier answer can be a start."""
        outline, solution = self.binding.outline, self.solver.blank_solution()
        values = values_of(outline, value)
        for each in outline.decisions:
            solution.values[each.span] = pinned = each.decision.with_pins(values[each.span])
            for fault in each.decision.faults(each.name, pinned)[:1]:
                raise InputError(f"the solution cannot be used: {fault}")
        return solution


def _show(partner: Memory, values: np.ndarray) -> float:
    partner.fill(values)
    return 0.0


def _ask(serve: Any, editor: int, *numbers: int) -> float:
    return serve(editor, *map(int, numbers))
