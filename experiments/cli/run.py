"""`hyflex run`: an experiment."""

from argparse import Namespace
from pathlib import Path

from experiments.cli.output import Status
from experiments.running.experiment import run_experiment
from experiments.running.progress import count_of


def execute(arguments: Namespace) -> Status:
    """Run what is missing and print a summary. A failed run fails the command."""
    if arguments.dry_run:
        from experiments.cli.dry_run import print_runs

        print_runs(arguments)
        return Status.DONE
    completion = run_experiment(
        arguments.config,
        arguments.out,
        workers=arguments.workers,
        scheduler=arguments.scheduler,
        data_dir=arguments.data_dir,
        scale=arguments.scale,
        runs=arguments.runs,
    )
    return print_outcome(*completion)


def print_outcome(folder: Path, kept: int, made: int, failed: int) -> Status:
    """Print the summary table, the counts of runs, and where the files are."""
    # Until now, pandas would only delay.
    from experiments.cli.summary import print_findings, print_summary

    print_summary(folder)
    print_findings(folder)
    counts = [f"{count_of(made, 'run')} made"]
    counts += [f"{kept:,} already there"] if kept else []
    counts += [f"{failed:,} failed (the same command tries them again)"] if failed else []
    print(f"{', '.join(counts)}. Results: {folder}")
    print(f"Report: {folder / 'report.html'}")
    return Status.FAILED if failed else Status.DONE
