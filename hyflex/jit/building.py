"""Compiling the entries that the cache lacks, on several cores where that is safe."""

import contextlib
import gc
import mmap
import os
import pickle
import select
import signal
import sys
import time
import warnings
from collections.abc import Iterator
from typing import Any

from hyflex.jit import cache
from hyflex.jit.adapter.compiler import Compiler
from hyflex.jit.adapter.fragment import Fragment
from hyflex.jit.adapter.linker import link
from hyflex.jit.faults import Fault, FaultsError, compile_error
from hyflex.jit.machine_code import Entry, Pack
from hyflex.jit.notice import Notice
from hyflex.jit.survey import Survey

_MOST_PROCESSES = 4
# A helper pays for itself from about this many bytes of bytecode.
_BYTES_PER_PROCESS = 4000
_LEAST_PATIENCE_SECONDS = 20.0


def build(entries: dict[str, Entry], survey: Survey, subjects: list[str]) -> list[Pack]:
    """Return packs with all the entries, or raise one error with every fault that was found."""
    started = time.perf_counter()
    with _garbage_kept(), contextlib.ExitStack() as cleanup:
        compiler = Compiler(survey)
        queue = _Queue(entries, _processes_for(entries, survey))
        helpers = [_Helper(compiler, queue, number) for number in range(1, queue.processes)]
        for helper in helpers:
            cleanup.callback(helper.end)
        cleanup.enter_context(Notice(subjects, started))
        packs = _compile_or_leave(compiler, queue.claims_of(0))
        patience = max(_LEAST_PATIENCE_SECONDS, 5 * (time.perf_counter() - started))
        for helper in helpers:
            packs += helper.answer(patience)
        done = {key for pack in packs for key in pack.keys}
        left = {key: entry for key, entry in entries.items() if key not in done}
        return packs + _compile_or_raise(compiler, left)


def type_function(function: Any, kinds: tuple[Any, ...], survey: Survey) -> Fragment:
    """Compile one function as far as LLVM code, which a later `build` finds in the cache."""
    with _garbage_kept():
        try:
            return Compiler(survey).fragment(function, kinds)
        except FaultsError as error:
            raise compile_error(error.faults) from None


def _compile_or_leave(compiler: Compiler, claims: Iterator[tuple[str, Entry]]) -> list[Pack]:
    """Compile what can be. The last round reports the faults of the rest, all at once."""
    compiled = {}
    for key, entry in claims:
        with contextlib.suppress(FaultsError):
            compiled[key] = entry, compiler.fragment(entry.function, entry.kinds)
    return _link_and_keep(compiled)


def _compile_or_raise(compiler: Compiler, entries: dict[str, Entry]) -> list[Pack]:
    compiled = {}
    faults: list[Fault] = []
    for key, entry in entries.items():
        try:
            compiled[key] = entry, compiler.fragment(entry.function, entry.kinds)
        except FaultsError as error:
            faults += error.faults
    if faults:
        raise compile_error(faults) from None
    return _link_and_keep(compiled)


def _link_and_keep(compiled: dict[str, tuple[Entry, Fragment]]) -> list[Pack]:
    packs = []
    for is_portable in (True, False):
        group = {key: pair for key, pair in compiled.items() if pair[1].is_portable == is_portable}
        if group:
            packs.append(pack := link(group))
            if pack.is_portable:
                cache.write(f"{pack.name}.pack", pack)
                for key in pack.keys:
                    cache.write(f"{key}.entry", pack.name)
    return packs


class _Queue:
    """Entries for several processes to claim. Neighbours share code, so each takes a stretch.

    Two processes may claim one entry at the same instant, which only costs time.
    """

    def __init__(self, entries: dict[str, Entry], processes: int) -> None:
        self.entries = list(entries.items())
        self.processes = processes
        self.claimed = mmap.mmap(-1, len(entries))

    def claims_of(self, process: int) -> Iterator[tuple[str, Entry]]:
        """Yield unclaimed entries. Processes work towards each other in pairs."""
        count, is_backward = len(self.entries), process % 2
        start = (process + is_backward) * count // self.processes - is_backward
        for step in range(count):
            index = (start - step if is_backward else start + step) % count
            if not self.claimed[index]:
                self.claimed[index] = 1
                yield self.entries[index]


class _Helper:
    """A fork, so it needs no copy of users' classes. If it fails, its work is done here."""

    def __init__(self, compiler: Compiler, queue: _Queue, number: int) -> None:
        self.pipe, written = os.pipe()
        self.process = -1
        with contextlib.suppress(OSError), warnings.catch_warnings():
            # Another thread may hold a lock that the fork needs. `answer` then gives up on it.
            warnings.simplefilter("ignore", DeprecationWarning)
            self.process = os.fork()
        if self.process == 0:
            try:
                os.close(self.pipe)
                signal.set_wakeup_fd(-1)
                signal.signal(signal.SIGTERM, signal.SIG_DFL)
                packs = _compile_or_leave(compiler, queue.claims_of(number))
                with open(written, "wb") as stream:
                    pickle.dump([pack for pack in packs if pack.is_portable], stream)
            finally:
                os._exit(0)
        os.close(written)

    def answer(self, seconds: float) -> list[Pack]:
        """Return the helper's packs, or none if it has failed or takes longer than this."""
        waiting = select.poll()
        waiting.register(self.pipe)
        if not waiting.poll(1000 * seconds):
            return []
        with (
            open(self.pipe, "rb", closefd=False) as stream,
            contextlib.suppress(EOFError, pickle.UnpicklingError),
        ):
            return pickle.load(stream)
        return []

    def end(self) -> None:
        """Leave no process behind."""
        os.close(self.pipe)
        if self.process > 0:
            with contextlib.suppress(OSError):
                os.kill(self.process, signal.SIGKILL)
                os.waitpid(self.process, 0)


def _processes_for(entries: dict[str, Entry], survey: Survey) -> int:
    if sys.platform != "linux":  # Elsewhere a fork is unsafe or impossible.
        return 1
    wish = os.environ.get("HYFLEX_COMPILE_PROCESSES", "")
    most = int(wish) if wish.isdigit() else min(len(os.sched_getaffinity(0)), _MOST_PROCESSES)
    keys = [survey.key(entry.function, entry.kinds) for entry in entries.values()]
    functions = {function for key in keys for function in key.functions}
    size = sum(len(function.__code__.co_code) for function in functions)
    return max(1, min(most, len(entries), size // _BYTES_PER_PROCESS))


@contextlib.contextmanager
def _garbage_kept() -> Iterator[None]:
    """Compiling makes millions of small objects, which the collector would keep visiting."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
