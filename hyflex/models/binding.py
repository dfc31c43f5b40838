"""Joining a model's terms to a memory, as kernels that can be called."""

import copy
import math
from typing import Any, NoReturn

import numpy as np

from hyflex import jit
from hyflex.compiling import Constant, compiled, function_behind
from hyflex.errors import CompileError
from hyflex.jit.places import nested
from hyflex.models.cases import PlainCase, wanted_of
from hyflex.models.decisions import Decision
from hyflex.models.kernels import Bench, Kernel, PlainKernel, TotalKernel, kernel_class
from hyflex.models.memory import Memory
from hyflex.models.outline import Outline, TermOutline
from hyflex.models.views import PlainReads
from hyflex.primitives import try_native
from hyflex.run.budget import Budget
from hyflex.run.limits import Limits


class Length(Constant):
    """All that compiled code sees of a decision or of labels: `len`."""

    def __init__(self, length: int) -> None:
        self.length = length

    def __len__(self) -> int:
        return self.length


@compiled
def _run_kernel(function: int, kernel: int, start: int, stop: int) -> bool:
    return try_native(function, kernel, start, stop)


_RUNNER = jit.Program({"run": jit.Entry(_run_kernel, (jit.INTEGER,) * 4)})


class Binding:
    """A model's terms, ready to run on one memory. With `private`, its scratch arrays are
    copies."""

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
            self.placed_model = jit.Layout(private=private).place(_for_compiling(model))
        for term in self.outline.terms:
            self.kernels.append(self._plain_kernel(term) if model.plain else self._kernel(term))

    def program(self) -> jit.Program:
        """Return the compiled kernels, by their terms' names."""
        entries = {
            term.name: jit.Entry(Kernel.run_cases, (kernel.kind, jit.INTEGER, jit.INTEGER), True)
            for term, kernel in zip(self.outline.terms, self.kernels, strict=True)
            if not self.model.plain
        }
        return jit.Program(entries, self.outline.name)

    def run_from_python(self, program: jit.Program, number: int) -> None:
        """Evaluate all the cases of a term, which must be in the queue."""
        term, kernel = self.outline.terms[number], self.kernels[number]
        start, stop = term.cases.start, term.cases.stop
        if self.model.plain:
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
        return PlainCase(term, self.model if self.model.plain else _with_arrays(self.model), plan)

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

    def _kernel(self, term: TermOutline) -> jit.Placed:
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


def _for_compiling(model: Any) -> Any:
    """Return a copy whose type depends on its data alone, and not on pins or labels."""
    twin = _with_arrays(model)
    for name, value in vars(twin).items():
        is_labels = isinstance(value, list | tuple) and value and isinstance(value[0], str)
        if (
            isinstance(value, Decision)
            or is_labels
            or hasattr(value, "iloc")
            or hasattr(value, "get_loc")
        ):
            vars(twin)[name] = Length(len(value))
    twin.lower_bound = 0.0
    if not isinstance(twin._controls, jit.Proxy):  # Outside of a run, the same code must serve.
        twin._controls = Budget(Limits(), -math.inf, int)
    return twin


def _with_arrays(model: Any) -> Any:
    """Return a copy in which the lists and pandas objects of numbers that methods name are
    arrays."""
    twin = copy.copy(model)
    members = [
        *model._terms.values(),
        *(m for base in type(model).__mro__ for m in vars(base).values()),
    ]
    functions = [function for member in members if (function := function_behind(member))]
    codes = [
        code
        for function in functions
        if function.__name__ != "__init__"
        for code in nested(function.__code__)
    ]
    for name in {name for code in codes for name in code.co_names} & vars(twin).keys():
        value = vars(twin)[name]
        if isinstance(value, list | range) or hasattr(value, "to_numpy"):
            try:
                array = np.asarray(value)
            except ValueError:  # Rows of different lengths.
                continue
            if array.dtype.kind in "biuf":
                vars(twin)[name] = array
    return twin
