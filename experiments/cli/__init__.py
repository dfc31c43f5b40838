"""The command line. Each command is a module whose `execute` returns the exit status."""

import os
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module

from experiments.cli.arguments import parse_arguments
from experiments.cli.output import Status, say
from hyflex.errors import HyflexError

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Carry out a command, and return its exit status."""
    try:
        with _terminal_manners():
            arguments = parse_arguments(sys.argv[1:] if argv is None else argv)
            # Imported only now, so that --help and a mistyped flag are answered at once.
            status = import_module(f"{__name__}.{arguments.command}").execute(arguments)
            sys.stdout.flush()
            return int(status)
    except (Exception, KeyboardInterrupt) as error:
        return int(_explain(error))


def _explain(error: BaseException) -> Status:
    from concurrent.futures import BrokenExecutor

    if isinstance(error, KeyboardInterrupt):
        say("hyflex: interrupted")
        return Status.INTERRUPTED
    if isinstance(error, BrokenPipeError):
        # The reader, such as `head`, has had enough. Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Status.FAILED
    if isinstance(error, HyflexError | BrokenExecutor):
        say(f"hyflex: error: {error}")
        return Status.FAILED if isinstance(error, BrokenExecutor) else Status.BAD_INPUT
    if isinstance(error, MemoryError):
        say(f"hyflex: error: not enough memory. {error}".strip())
        return Status.BAD_INPUT
    traceback.print_exception(error)
    return Status.FAILED


@contextmanager
def _terminal_manners() -> Iterator[None]:
    """Show warnings as single lines, print any label, and take SIGTERM for Ctrl-C."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: say(f"hyflex: warning: {message}")
        if threading.current_thread() is not threading.main_thread():
            yield
            return
        # Batch systems end a job with SIGTERM, and its best solution is worth as much.
        previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            yield
        finally:
            signal.signal(signal.SIGTERM, previous)
