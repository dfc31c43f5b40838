"""`hyflex check`: a solution's cost and violations, computed from scratch."""

import math
import sys
from argparse import Namespace
from contextlib import redirect_stdout
from pathlib import Path

from experiments.cli.output import Status
from experiments.cli.settings import parse_settings
from experiments.cli.verdict import judge, print_figures
from experiments.planning.problems import Instance
from hyflex.errors import InputError
from hyflex.files.answers import read_answer


def execute(arguments: Namespace) -> Status:
    """Print the verdict. An infeasible solution fails."""
    options = parse_settings("--option", arguments.option)
    with redirect_stdout(sys.stderr):  # A user's own prints are not part of the result.
        instance = Instance(arguments.domain, arguments.instance, data_dir=arguments.data_dir)
        domain = instance.load(options)
        solution = read_answer(domain, Path(arguments.solution).expanduser())
        cost = domain.evaluate(solution)
        if math.isnan(cost):
            raise InputError(f"the cost of {arguments.solution} must be a number, not nan")
        figures = judge(domain, solution, cost)
        figures["violations"] = [str(sentence) for sentence in domain.violations(solution)]
        figures["notes"] = [str(sentence) for sentence in domain.explain(solution)]
    print_figures(figures, arguments.json)
    return Status.DONE if figures["feasible"] else Status.FAILED
