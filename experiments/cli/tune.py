"""`hyflex tune`: a method's best parameters, and their test against the defaults."""

from argparse import Namespace

from experiments.cli.output import Status, say
from experiments.cli.run import print_outcome
from experiments.planning.labels import describe_value
from experiments.tuning.output import BEST_NAME
from experiments.tuning.study import NoWinnerError, tune


def execute(arguments: Namespace) -> Status:
    """Tune, and print the test's summary and the winner. A failed run fails the command."""
    try:
        folder, parameters, *counts = tune(
            arguments.config,
            arguments.out,
            workers=arguments.workers,
            scheduler=arguments.scheduler,
            data_dir=arguments.data_dir,
        )
    except NoWinnerError as error:
        say(f"hyflex: error: {error}")
        return Status.FAILED
    status = print_outcome(folder, *counts)
    values = ", ".join(f"{name}={describe_value(value)}" for name, value in parameters.items())
    print(f"Tuned: {values}. Its config: {folder / BEST_NAME}")
    return status
