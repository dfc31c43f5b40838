"""Joining a model's terms to a memory, as kernels that can be called."""

import math
from typing import Any, NoReturn

import numpy as np

from hyflex import jit
from hyflex.compiling import compiled
from hyflex.errors import CompileError
from hyflex.models.cases import ONLY_READ, PlainCase, TermError, wanted_of
from hyflex.models.data import for_compiling, with_arrays
from hyflex.models.kernels import Bench, Kernel, PlainKernel, TotalKernel, kernel_class
from hyflex.models.memory import Memory
from hyflex.models.outline import Outline, TermOutline
from hyflex.models.views import PlainReads
from hyflex.primitives import try_native


@compiled
def _run_kernel(function: int, kernel: int, start: int, stop: int) -> bool:
    return try_native(function, kernel, start, stop)


_CASES_TRIED = 1000
_NO_CONTENTS = "A term reads a decision from plan, not from self, and sees no labels or text."
_RUNNER = jit.Program({"run": jit.Entry(_run_kernel, (jit.INTEGER,) * 4)})


class Binding:
    """A model's terms, ready to run on one memory. With `private`, they write to copies."""

    def __init__(self, model: Any, layout: jit.Layout, *, private: bool) -> None:
        self.model, self.layout = model, layout
        self.outline = Outline(model)
        self.memory = Memory(self.outline)
        self.bench = Bench(self.outline.case_count, self.outline.watch_count)
        self.plain_reads = PlainReads()
        self.kernels: list[Any] = []
        if model.plain:
            self.placed_model: Any = model
            self.memory.is_whole = {term.name: False for term in self.outline.terms}
        else:
            self.placed_model = jit.Layout(private=private).place(for_compiling(model))
        for term in self.outline.terms:
            self.kernels.append(self._plain_kernel(term) if model.plain else self._kernel(term))

    def program(self) -> jit.Program:
        """Return the compiled kernels, by their terms' names."""
        entries = {
            term.name: jit.Entry(Kernel.run_cases, (kernel.kind, jit.INTEGER, jit.INTEGER), True)
            for term, kernel in zip(self.outline.terms, self.kernels, strict=True)
            if not isinstance(kernel, PlainKernel)
        }
        return jit.Program(entries, self.outline.name)

    def run_from_python(self, program: jit.Program, number: int) -> None:
        """Evaluate all the cases of a term, which must be in the queue."""
        term, kernel = self.outline.terms[number], self.kernels[number]
        start, stop = term.cases.start, term.cases.stop
        if isinstance(kernel, PlainKernel):
            kernel(start, stop)
            return
        run = _RUNNER.functions["run"]
        is_done = run(program.addresses[term.name], kernel.address, start, stop)
        if not (is_done and math.isfinite(self.layout.place(self.bench)["change"])):
            self.explain_failure(number, start, stop)

    def readable_by(self, reader: TermOutline | None) -> list[TermOutline]:
        """Return the totals and derived values that a term may read."""
        readable = []
        for term in self.outline.terms:
            if term is reader or not term.term.is_read:
                break
            readable.append(term)
        return readable

    def plain_case(self, term: TermOutline) -> PlainCase:
        """Return what evaluates a term's cases in Python."""
        plan = self.memory.plan(self.plain_reads, self.readable_by(term), is_plain=True)
        return PlainCase(term, self.model if self.model.plain else with_arrays(self.model), plan)

    def explain_failure(self, number: int, start: int, stop: int) -> NoReturn:
        """Raise the error of a compiled kernel that has failed on a stretch of the queue."""
        term, bench = self.outline.terms[number], self.bench
        evaluate, last = self.plain_case(term), self.layout.place(bench.reads)["case"]
        amounts = bench.amounts[start:stop]
        suspects = bench.queue[start:stop][~(np.isfinite(amounts) & (amounts >= evaluate.least))]
        with np.errstate(all="ignore"):
            for case in (last, *suspects.tolist()):
                evaluate(case)
        case = suspects[0] if len(suspects) else last
        evaluate.fail(case - term.cases.start, "failed, or its amounts have no finite sum")

    def _kernel(self, term: TermOutline) -> jit.Placed | PlainKernel:
        try:
            return self._compiled_kernel(term)
        except CompileError as error:
            if term.cases.start < term.cases.stop:
                self._refuse_writes(term)
                if "getitem(Length" in str(error):
                    raise CompileError(f"{error}\n{_NO_CONTENTS}") from None
                raise
        # A term with no cases never runs, and its data, such as [], may have no usable type.
        self.memory.is_whole[term.name] = True
        return self._plain_kernel(term)

    def _refuse_writes(self, term: TermOutline) -> None:
        """Explain better than the compiler can, if the fault is that a term writes to the plan."""
        self.memory.fill(self.outline.first_values())
        evaluate = self.plain_case(term)
        try:
            with np.errstate(all="ignore"):
                for case in range(term.cases.start, term.cases.stop)[:_CASES_TRIED]:
                    evaluate(case)
        except TermError as failure:
            if ONLY_READ in str(failure):
                raise failure from None

    def _compiled_kernel(self, term: TermOutline) -> jit.Placed:
        plan = self.memory.plan(self.bench.reads, self.readable_by(term), is_plain=False)
        kinds = (
            self.placed_model.kind,
            self.layout.place(plan).kind,
            *[jit.INTEGER] * len(term.axes),
        )
        cls = kernel_class(term)
        *indices, amount = jit.describe_result(term.term.function, kinds).split()
        wanted = ["whole"] * len(term.group_axes) if cls is TotalKernel else []
        if indices != wanted or amount == "other":
            subject = f"{self.outline.name}.{term.name}"
            raise CompileError(f"cannot compile {subject}: {wanted_of(term)}\n  {term.term.place}")
        self.memory.is_whole[term.name] = amount == "whole"
        return self.layout.place(cls(term, self.placed_model, plan, self.bench))

    def _plain_kernel(self, term: TermOutline) -> PlainKernel:
        return PlainKernel(self.plain_case(term), self.plain_reads, self.bench, self.layout.place)
