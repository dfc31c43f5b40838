"""`hyflex solve`: one run on one instance."""

import inspect
import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, redirect_stdout, suppress
from pathlib import Path
from typing import Any

import hyflex
import hyperheuristics
from experiments.cli.output import Status, say
from experiments.cli.plot import check_plot, save_plot
from experiments.cli.settings import parse_settings
from experiments.cli.solve_arguments import DEFAULT_SECONDS
from experiments.cli.verdict import judge, print_figures
from experiments.config.document import parse_scalar
from experiments.config.limits import LIMIT_CHECKS, check_seed
from experiments.executors import check_engine, create_executor
from experiments.planning.problems import Instance, solution_bytes
from experiments.record.plain import plain, plain_cost
from experiments.running.progress import ProgressBar
from experiments.running.warm_up import wait_for_workers
from hyflex import files
from hyflex.errors import InputError
from hyflex.files.answers import read_answer, write_answer
from hyflex.files.workbooks import check_table_name
from hyflex.run.limits import Limits

# A solution is printed only if it fits on about a screen.
_SHOWN_BYTES, _SHOWN_LINES = 4000, 60


def execute(arguments: Namespace) -> Status:
    """Search, keep the best solution even after Ctrl-C, and print its figures."""
    check_engine(arguments.workers, arguments.scheduler)
    with redirect_stdout(sys.stderr):  # A user's own prints are not part of the result.
        domain, result = _solve(arguments)
    try:
        if arguments.out:
            write_answer(domain, result.solution, Path(arguments.out).expanduser())
        if arguments.plot:
            save_plot(domain, result.solution, arguments.plot)
    finally:
        _print_result(domain, result, arguments)
    return Status.INTERRUPTED if result.stopped_by == "interrupted" else Status.DONE


def _solve(arguments: Namespace) -> tuple["hyflex.ProblemDomain", "hyflex.Result"]:
    """Check every argument before anything slow is done, and then search."""
    limits = {
        name: check(f"--{name.replace('_', '-')}", parse_scalar(text))
        for name, check in (LIMIT_CHECKS | {"seed": check_seed}).items()
        if (text := getattr(arguments, name)) is not None
    }
    options = parse_settings("--option", arguments.option)
    parameters = parse_settings("--set", arguments.set)
    instance = Instance(arguments.domain, arguments.instance, data_dir=arguments.data_dir)
    method = hyperheuristics.create(arguments.hh, parameters)
    if "target" in limits:
        limits["target"] = instance.target(limits["target"], options)
    _check_outputs(arguments, instance, options)
    domain = instance.load(options)
    _say_what_was_read(domain)
    start = read_answer(domain, Path(arguments.start).expanduser()) if arguments.start else None
    if not limits.keys() & LIMIT_CHECKS.keys():
        limits["seconds"] = DEFAULT_SECONDS
    limits["workers"] = _workers(arguments, method, limits)
    with ProgressBar("compiling", total=1.0) as bar, _executor(arguments, method) as pool:

        def show(progress: "hyflex.Progress") -> None:
            best = plain_cost(progress.best_cost)
            bar.update(f"best {best:.15g} after {progress.steps:,} steps", progress.share)

        result = hyflex.solve(domain, method, start=start, progress=show, executor=pool, **limits)
    return domain, result


def _say_what_was_read(domain: "hyflex.ProblemDomain") -> None:
    """A domain that is older than `summary` may use that name for something else."""
    try:
        inspect.signature(domain.summary).bind()
    except (TypeError, ValueError):
        return
    if isinstance(summary := domain.summary(), str) and summary:
        say(f"Read {summary}.")


def _check_outputs(arguments: Namespace, instance: Instance, options: dict[str, object]) -> None:
    """Refuse an output file that cannot be written, or that the instance is read from."""
    named = (options.get(key) for key in instance.domain_class.path_options)
    inputs = [*instance.files(), *(Path(each).expanduser() for each in named if type(each) is str)]
    for flag, given in (("--out", arguments.out), ("--plot", arguments.plot)):
        if given is None:
            continue
        files.check_writable(given)
        path = os.path.expanduser(given)
        if os.path.isfile(path) and any(each.exists() and each.samefile(path) for each in inputs):
            raise InputError(f"{flag} {given} would overwrite the instance: choose another file")
    own = (instance.domain_class.solution_suffix, *instance.domain_class.own_suffixes)
    if arguments.out and files.suffix(arguments.out) not in own:
        check_table_name(arguments.out)
    if arguments.plot is not None:
        check_plot(instance.domain_class, arguments.plot)
        if arguments.out and os.path.realpath(arguments.out) == os.path.realpath(arguments.plot):
            raise InputError("--out and --plot name the same file: choose another for one of them")


def _workers(arguments: Namespace, method: object, limits: dict[str, Any]) -> int:
    """Return the cores for a method that is not parallel, on which its runs share solutions."""
    if getattr(method, "parallel", False):
        return 1
    workers, opening = arguments.workers or 1, f"{arguments.hh} is not a parallel method, so"
    if arguments.scheduler:
        warnings.warn(f"{opening} it does not use the scheduler", stacklevel=1)
    if workers > 1 and Limits(**{name: limits.get(name) for name in LIMIT_CHECKS}).replays:
        warnings.warn(f"{opening} without a time limit it uses one core, to replay", stacklevel=1)
    return workers


@contextmanager
def _executor(arguments: Namespace, method: object) -> Iterator[Executor | None]:
    """Give a parallel method its workers."""
    if not getattr(method, "parallel", False) or arguments.workers == 1:
        yield None
        return
    with create_executor(arguments.workers, arguments.scheduler) as executor:
        wait_for_workers(executor, say)
        yield executor


def _print_result(
    domain: "hyflex.ProblemDomain", result: "hyflex.Result", arguments: Namespace
) -> None:
    with redirect_stdout(sys.stderr):
        figures = judge(domain, result.solution, result.cost)
    figures |= plain({name: getattr(result, name) for name in ("seed", "steps", "seconds")})
    figures["stopped_by"] = result.stopped_by
    if arguments.json:
        print_figures(figures | {"learned": plain(result.learned)}, as_json=True)
        return
    if not arguments.out:
        _show_if_small(domain, result.solution)
    print_figures(figures | {"seconds": round(result.seconds, 4)}, as_json=False)


def _show_if_small(domain: "hyflex.ProblemDomain", solution: object) -> None:
    text = ""
    if getattr(solution, "size", 0) <= _SHOWN_BYTES:
        with suppress(Exception):  # Nobody asked for a file, so a domain need not write one.
            text = solution_bytes(domain, solution).decode()
    if 0 < len(text) <= _SHOWN_BYTES and text.count("\n") <= _SHOWN_LINES:
        print(text.rstrip(), end="\n\n")
    else:
        say("To keep the solution, give --out FILE.")
