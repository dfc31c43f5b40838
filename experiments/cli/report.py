"""`hyflex report`: an experiment's report, from its record."""

from argparse import Namespace

from experiments.cli.output import Status
from experiments.report import write_report


def execute(arguments: Namespace) -> Status:
    """Write the report, and print where it is."""
    print(write_report(arguments.folder, holm=arguments.holm, all_figures=arguments.all_figures))
    return Status.DONE
