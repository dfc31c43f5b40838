"""The arguments of `hyflex solve` and `hyflex check`."""

from argparse import ArgumentParser

from experiments.cli.shared_arguments import add_data_folder, add_engine

DEFAULT_SECONDS = 60


def add_solve(parser: ArgumentParser) -> None:
    """Declare what `hyflex solve` takes."""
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
    add("--cpu-seconds", metavar="S", help="a limit on processor time")
    add("--patience", metavar="LENGTH", help="stop after so long without a new best: 5s, 1000steps")
    add("--seed", metavar="K", help="the random seed (default: a new one, which is reported)")
    _settings(parser, "--set", "a parameter of the hyper-heuristic")
    _settings(parser, "--option", "an option of the domain")
    add("--start", metavar="FILE", help="a solution to start from, or its table")
    add("--out", metavar="FILE", help="where to write the best solution; .csv or .xlsx for a table")
    add("--plot", metavar="FILE", help="where to save its picture, such as best.png or best.pdf")
    _json(parser)
    add_engine(parser, "the search", default="1, or for a parallel method one per core")
    add_data_folder(parser)


def add_check(parser: ArgumentParser) -> None:
    """Declare what `hyflex check` takes."""
    _problem(parser, instance_is_optional=False)
    parser.add_argument("solution", metavar="SOLUTION", help="the solution's file")
    _settings(parser, "--option", "an option of the domain")
    _json(parser)
    add_data_folder(parser)


def _problem(parser: ArgumentParser, instance_is_optional: bool) -> None:
    parser.add_argument("domain", metavar="DOMAIN", help="a name or file.py:Class")
    instance = parser.add_argument(
        "instance",
        metavar="INSTANCE",
        help="a file, a benchmark name or random:SIZE[:SEED]; a magic square is N or N@ROW,COLUMN",
    )
    if instance_is_optional:
        instance.nargs, instance.default, instance.required = "?", "", False


def _settings(parser: ArgumentParser, flag: str, what: str) -> None:
    parser.add_argument(
        flag, metavar="KEY=VALUE", action="append", default=[], help=f"{what}; may be repeated"
    )


def _json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")
