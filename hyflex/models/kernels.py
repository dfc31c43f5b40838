"""The loops that evaluate a term's cases. They are all that is compiled for each new model."""

import math
from typing import Any

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.models.outline import TermOutline
from hyflex.models.terms import Role
from hyflex.models.views import PlainReads, Reads, checked

# The columns of a case's record. Those of integers are read through another view of it.
AMOUNT, FACTOR, SIGNATURE, MARK = range(4)
NO_GROUP = -1


class Bench(Compiled):
    """Where kernels find their work and leave their results.

    Each term has the same stretch of `queue`, `amounts` and `groups` as it has of the cases.

    Attributes
    ----------
    change, weighted_change
        What the last run of a kernel would add to its term: as it is, and with each case's factor.
    moved
        The cases that have read other watches than their record says.
    """

    def __init__(self, cases: int, watches: int) -> None:
        self.reads = Reads(watches)
        self.records = np.zeros((cases, 4))
        self.words = self.records.view(np.uint64)
        # The last place is for evaluating a single case again.
        self.queue = np.zeros(cases + 1, np.uint32)
        self.amounts = np.zeros(cases + 1)
        self.groups = np.zeros(cases + 1, np.int64)
        self.moved = np.zeros(cases + 1, np.uint32)
        self.moved_count = 0
        self.change = self.weighted_change = 0.0


@compiled(inline=True)
def quotient(number: Any, divisor: Any) -> Any:
    """Divide numbers that are not negative, without the tests that Python's rounding needs."""
    return np.int64(np.uint64(number) // np.uint64(divisor))


@compiled(inline=True)
def unravel(number: int, shape: Any) -> Any:
    """Return the indices of the case with a flat number."""
    if len(shape) == 0:
        return ()
    if len(shape) == 1:
        return (number,)
    rest = quotient(number, shape[-1])
    return unravel(rest, shape[:-1]) + (number - rest * shape[-1],)  # noqa: RUF005


class Kernel(Compiled):
    """Evaluates the queued cases of a hard or soft term."""

    def __init__(self, outline: TermOutline, model: Any, plan: Any, bench: Any) -> None:
        self.function = outline.term.function
        self.model, self.plan, self.bench = model, plan, bench
        self.first_case, self.shape = outline.cases.start, outline.shape
        self.first_group, self.group_shape = outline.groups.start, outline.group_shape
        self.least = 0.0 if outline.term.role is Role.HARD else -math.inf

    def run_cases(self, start: int, stop: int) -> float:
        """Evaluate a stretch of the queue."""
        bench, reads = self.bench, self.bench.reads
        change = weighted_change = lowest = 0.0
        for place in range(start, stop):
            case = bench.queue[np.uint64(place)]
            reads.case, reads.signature = case, np.uint64(1)
            number = np.int64(case) - self.first_case
            answer = self.function(self.model, self.plan, *unravel(number, self.shape))
            amount = bench.amounts[np.uint64(place)] = self.amount_of(answer, number, place)
            lowest = amount if amount < lowest else lowest
            difference = amount - bench.records[case, AMOUNT]
            change += difference
            weighted_change += difference * bench.records[case, FACTOR]
            if reads.signature != bench.words[case, SIGNATURE]:
                bench.moved[np.uint64(bench.moved_count)] = case
                bench.moved_count += 1
        bench.change = change if lowest >= self.least else math.nan
        bench.weighted_change = weighted_change
        return 0.0

    @compiled(inline=True)
    def amount_of(self, answer: Any, number: int, place: int) -> float:
        return answer + 0.0


class DerivedKernel(Kernel):
    """For derived values, and totals without groups: the group follows from the case."""

    @compiled(inline=True)
    def amount_of(self, answer: Any, number: int, place: int) -> float:
        self.bench.groups[np.uint64(place)] = self.first_group + number * min(
            1, len(self.group_shape)
        )
        return answer + 0.0


class TotalKernel(Kernel):
    """For a total, whose answer is a group's indices and an amount."""

    @compiled(inline=True)
    def amount_of(self, answer: Any, number: int, place: int) -> float:
        group = _ravel(answer[:-1], self.group_shape)
        self.bench.groups[np.uint64(place)] = NO_GROUP if group < 0 else self.first_group + group
        return answer[-1] + 0.0


@compiled(inline=True)
def _ravel(indices: Any, shape: Any) -> int:
    if len(shape) == 0:
        return 0
    rest, index = _ravel(indices[:-1], shape[:-1]), int(indices[-1])
    if rest < 0 or index < 0:
        return NO_GROUP
    return rest * shape[-1] + checked(index, shape[-1])


def kernel_class(outline: TermOutline) -> type[Kernel]:
    """Return the kernel for a term."""
    if not outline.term.is_read:
        return Kernel
    return TotalKernel if outline.term.role is Role.TOTAL and outline.group_axes else DerivedKernel


class PlainKernel:
    """Does a kernel's work for a term that runs in Python. `evaluate` reports the term's faults."""

    def __init__(self, evaluate: Any, reads: PlainReads, bench: Bench, placed: Any) -> None:
        self.evaluate, self.reads, self.bench = evaluate, reads, bench
        self.placed_bench, self.placed_reads = placed(bench), placed(bench.reads)

    def __call__(self, start: int, stop: int) -> float:
        bench, watches = self.bench, self.reads.watches
        change = weighted_change = 0.0
        moved, signature = [], 0
        for place, case in enumerate(bench.queue[start:stop].tolist(), start):
            watches.clear()
            bench.groups[place], amount = self.evaluate(case)
            bench.amounts[place] = amount
            difference = amount - bench.records.item(case, AMOUNT)
            change += difference
            weighted_change += difference * bench.records.item(case, FACTOR)
            signature = hash(frozenset(watches)) % 2**64
            if signature != bench.words.item(case, SIGNATURE):
                moved.append(case)
        count = self.placed_bench["moved_count"]
        bench.moved[count : count + len(moved)] = moved
        self.placed_bench["moved_count"] = count + len(moved)
        self.placed_bench["change"], self.placed_bench["weighted_change"] = change, weighted_change
        if self.placed_reads["is_listing"]:
            bench.reads.listed[: len(watches)] = listed = sorted(watches)
            bench.reads.is_listed[listed] = True
            self.placed_reads["count"], self.placed_reads["signature"] = len(listed), signature
        return 0.0
