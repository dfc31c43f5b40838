"""Who reads what, in the committed state. It says what to evaluate, and it maps the problem."""

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.models.kernels import MARK as CASE_MARK
from hyflex.models.kernels import NO_GROUP, SIGNATURE, Bench
from hyflex.models.outline import CASE_BITS, Outline
from hyflex.models.search.pool import COUNT, MARK, START, Pool

CASE_MASK = (1 << CASE_BITS) - 1
# Beyond this many entries for each case, the terms together may have this many more.
_ENTRIES_EACH, _SPARE_ENTRIES = 16, 1 << 27


class Network(Compiled):
    """The cases that read each watch, the watches that each case reads, and each group's cases.

    A reader's entry holds its term above its case. `ends` says where each term's queue ends.
    """

    def __init__(self, outline: Outline, bench: Bench) -> None:
        cases, watches = outline.case_count, outline.watch_count
        room = min(_ENTRIES_EACH * (cases + 1) * watches, _ENTRIES_EACH * cases + _SPARE_ENTRIES)
        self.bench = bench
        self.readers, self.watched = Pool(watches, room), Pool(cases, room)
        contributions = sum(
            term.cases.stop - term.cases.start for term in outline.terms if term.term.is_read
        )
        self.members = Pool(
            outline.group_count, _ENTRIES_EACH * (contributions + outline.group_count + 1)
        )
        self.group_of = np.full(contributions, NO_GROUP)
        self.place_in_group = np.zeros(contributions, np.int64)
        self.meanings = outline.meanings()
        self.ends = np.array([term.cases.start for term in outline.terms], np.uint64)
        self.trial = np.uint64(1)

    @compiled(inline=True)
    def wake(self, watch: int) -> None:
        """Queue the readers of a watch, unless this trial has done so."""
        head = self.readers.heads[np.uint64(watch)]
        if head[COUNT] == 0 or head[MARK] == np.int64(self.trial):
            return
        head[MARK] = self.trial
        bench, start = self.bench, head[START]
        for place in range(start, start + head[COUNT]):
            entry = np.uint64(self.readers.entries[np.uint64(place)])
            case, term = entry & np.uint64(CASE_MASK), entry >> np.uint64(CASE_BITS)
            if bench.words[case, CASE_MARK] != self.trial:
                bench.words[case, CASE_MARK] = self.trial
                bench.queue[self.ends[term]] = case
                self.ends[term] += np.uint64(1)

    def rewire(self, term: int, case: int) -> None:
        """Make the watches that have just been listed those of a case."""
        reads, entry = self.bench.reads, term << CASE_BITS | case
        for place in range(self.watched.size(case) - 1, -1, -1):
            watch = self.watched.of(case)[place]
            if reads.is_listed[watch]:
                reads.is_listed[watch] = False
            else:
                self.readers.remove(watch, entry)
                self.watched.remove_at(case, place)
        for place in range(reads.count):
            watch = reads.listed[place]
            if reads.is_listed[watch]:
                reads.is_listed[watch] = False
                self.readers.append(watch, entry)
                self.watched.append(case, watch)
        reads.count = 0
        self.bench.words[case, SIGNATURE] = reads.signature

    def regroup(self, case: int, group: int) -> None:
        """Move a case of a total to another group."""
        old = self.group_of[case]
        if old != NO_GROUP:
            place = self.place_in_group[case]
            self.place_in_group[self.members.of(old)[-1]] = place
            self.members.remove_at(old, place)
        if group != NO_GROUP:
            self.place_in_group[case] = self.members.size(group)
            self.members.append(group, case)
        self.group_of[case] = group
