"""The commands and their flags."""

import argparse
from collections.abc import Sequence
from typing import NoReturn

from experiments.cli.shared_arguments import add_data_folder, add_engine
from experiments.cli.solve_arguments import add_check, add_solve
from hyflex.errors import InputError
from hyflex.validation import check_choice, suggest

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
    add_engine(parser, "runs")
    add_data_folder(parser)
    add("--scale", metavar="X", type=float, default=1.0, help="multiply the budgets, for a trial")
    add("--runs", metavar="N", type=int, help="the number of runs, in place of the config's")
    add("--dry-run", action="store_true", help="print the runs and the expected time, and stop")


def _tune(parser: _Parser) -> None:
    add = parser.add_argument
    add("config", metavar="CONFIG", help="a YAML file with the key `tune`")
    add("--out", metavar="DIR", help="the output folder (default: results/NAME, after the config)")
    add_engine(parser, "runs")
    add_data_folder(parser)


def _report(parser: _Parser) -> None:
    parser.add_argument("folder", metavar="DIR", help="the output folder of `hyflex run`")
    parser.add_argument("--holm", action="store_true", help="apply Holm's correction to the tests")
    parser.add_argument(
        "--all-figures", action="store_true", help="write every instance's figures in a large study"
    )


def _list(parser: _Parser) -> None:
    parser.add_argument("name", metavar="NAME", nargs="?", help="what to describe in full")


def _data(parser: _Parser) -> None:
    add = parser.add_argument
    add("action", metavar="list|fetch|verify", help="show, download or check the files")
    add("names", metavar="NAME", nargs="*", default=[], help="domains or instances (default: all)")
    add_data_folder(parser)


_COMMANDS = {
    "run": ("run", "run an experiment, or what is missing of it", _run),
    "tune": ("tune", "tune a method's parameters, and test them against the defaults", _tune),
    "solve": ("solve", "solve one instance", add_solve),
    "check": (
        "check",
        "compute a solution's cost and violations from scratch",
        add_check,
    ),
    "report": ("report", "write an experiment's report again", _report),
    "list": ("listing", "show the domains, methods and configs, or one in full", _list),
    "data": ("data", "list, fetch or verify the benchmark instances", _data),
}
