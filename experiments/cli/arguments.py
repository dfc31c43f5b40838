"""The commands and their flags."""

import argparse
from collections.abc import Sequence
from typing import NoReturn

from hyflex.errors import InputError
from hyflex.validation import check_choice, suggest

DEFAULT_SECONDS = 60
_EPILOG = """\
examples:
  hyflex run mshh_magic
  hyflex solve magic_square 20@1,4 --out square.txt
  hyflex check magic_square 20@1,4 square.txt

exit status: 0 done, 1 a run failed or a checked solution is infeasible,
2 bad input, 130 interrupted"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")

    def parse_all(self, words: Sequence[str]) -> argparse.Namespace:
        """Parse flags and values in any order, and suggest a flag for a misspelt one."""
        arguments, unknown = self.parse_known_intermixed_args(words)
        if unknown:
            word = unknown[0].partition("=")[0] if unknown[0].startswith("-") else unknown[0]
            self.error(f"unknown argument {word!r}{suggest(word, self._option_string_actions)}")
        return arguments


def parse_arguments(words: Sequence[str]) -> argparse.Namespace:
    """Return the arguments, in which `command` names the module that carries them out."""
    parser = _Parser(
        prog="hyflex",
        description="A cross-domain hyper-heuristic framework.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="store_true", help="show the versions in use")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, (module, summary, add_arguments) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        command.set_defaults(command=module)
        add_arguments(command)
    if words and not words[0].startswith("-"):
        return commands.choices[check_choice("command", words[0], _COMMANDS)].parse_all(words[1:])
    if parser.parse_args(words or ["--help"]).version:
        return argparse.Namespace(command="version")
    parser.error("a command must come first")


def _run(parser: _Parser) -> None:
    add = parser.add_argument
    add("config", metavar="CONFIG", help="a YAML file, or the name of a shipped config")
    add("--out", metavar="DIR", help="the output folder (default: results/NAME, after the config)")
    _engine(parser, "runs")
    _data_folder(parser)
    add("--dry-run", action="store_true", help="print the runs and the expected time, and stop")


def _solve(parser: _Parser) -> None:
    add = parser.add_argument
    _problem(parser, instance_is_optional=True)
    add(
        "--hh",
        metavar="NAME",
        default="auto",
        help="the hyper-heuristic: a name or file.py:Class (default: auto)",
    )
    add("--seconds", metavar="S", help=f"a time limit (without any limit: {DEFAULT_SECONDS})")
    add("--steps", metavar="N", help="a limit on steps; alone, it makes a seed replay exactly")
    add("--target", metavar="COST", help="stop at this cost, or at best_known")
    add("--seed", metavar="K", help="the random seed (default: a new one, which is reported)")
    _settings(parser, "--set", "a parameter of the hyper-heuristic")
    _settings(parser, "--option", "an option of the domain")
    add("--start", metavar="FILE", help="a solution to start from")
    add("--out", metavar="FILE", help="where to write the best solution")
    _json(parser)
    _engine(parser, "a parallel method's tasks")
    _data_folder(parser)


def _check(parser: _Parser) -> None:
    _problem(parser, instance_is_optional=False)
    parser.add_argument("solution", metavar="SOLUTION", help="the solution's file")
    _settings(parser, "--option", "an option of the domain")
    _json(parser)
    _data_folder(parser)


def _report(parser: _Parser) -> None:
    parser.add_argument("folder", metavar="DIR", help="the output folder of `hyflex run`")
    parser.add_argument("--holm", action="store_true", help="apply Holm's correction to the tests")


def _list(parser: _Parser) -> None:
    parser.add_argument("name", metavar="NAME", nargs="?", help="what to describe in full")


def _data(parser: _Parser) -> None:
    add = parser.add_argument
    add("action", metavar="list|fetch|verify", help="show, download or check the files")
    add("names", metavar="NAME", nargs="*", default=[], help="domains or instances (default: all)")
    _data_folder(parser)


def _problem(parser: _Parser, instance_is_optional: bool) -> None:
    parser.add_argument("domain", metavar="DOMAIN", help="a name or file.py:Class")
    instance = parser.add_argument(
        "instance",
        metavar="INSTANCE",
        help="a file, a benchmark name or random:SIZE[:SEED]; a magic square is N or N@ROW,COLUMN",
    )
    if instance_is_optional:
        instance.nargs, instance.default, instance.required = "?", "", False


def _settings(parser: _Parser, flag: str, what: str) -> None:
    parser.add_argument(
        flag, metavar="KEY=VALUE", action="append", default=[], help=f"{what}; may be repeated"
    )


def _json(parser: _Parser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")


def _engine(parser: _Parser, work: str) -> None:
    add = parser.add_argument
    add("--workers", metavar="N", type=int, help=f"processes for {work} (default: one per core)")
    add("--scheduler", metavar="ADDRESS", help="use this Dask scheduler's workers instead")


def _data_folder(parser: _Parser) -> None:
    parser.add_argument(
        "--data-dir",
        metavar="DIR",
        help="where benchmarks are (default: $HYFLEX_DATA, else the user's cache folder)",
    )


_COMMANDS = {
    "run": ("run", "run an experiment, or what is missing of it", _run),
    "solve": ("solve", "solve one instance", _solve),
    "check": ("check", "compute a solution's cost and violations from scratch", _check),
    "report": ("report", "write an experiment's report again", _report),
    "list": ("listing", "show the domains, methods and configs, or one in full", _list),
    "data": ("data", "list, fetch or verify the benchmark instances", _data),
}
