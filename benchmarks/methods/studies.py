"""The options that the contests share, and the experiment that they stand for."""

import argparse
import tempfile
from collections.abc import Sequence
from typing import Any

import pandas as pd
import yaml

import experiments
from benchmarks.methods.chesc_instances import CLASSPATH, DOMAINS
from experiments.catalogue.entries import Entry
from experiments.catalogue.java import hyflex_options, java_instance


def add_options(parser: argparse.ArgumentParser, seconds: float, runs: int, slots: str) -> None:
    """Add the options that `run` reads, and those that choose among the CHeSC instances."""
    add = parser.add_argument
    add("--heuristics", choices=("all", "classic", "java"), default="all")
    add("--domains", nargs="+", default=DOMAINS, choices=DOMAINS)
    add("--slots", default=slots, help="which of each domain's five CHeSC instances")
    add("--seconds", type=float, default=seconds, help="of each run")
    add("--cpu", action="store_true", help="count processor time, for a busy machine")
    add("--runs", type=int, default=runs)
    add("--workers", type=int, default=1, help="runs at once, each on one core")
    add("--out", help="keep the record and the report in this folder, and resume from it")


def method_entry(text: str) -> Any:
    """Read a method as a config spells it: `mshh` or `{use: mshh, variant: journal}`."""
    return yaml.safe_load(text)


def describe(options: argparse.Namespace) -> str:
    """Return the conditions, for a table's title."""
    length = f"{options.seconds:g} s{' of processor time' * options.cpu}"
    return f"{options.heuristics} heuristics, medians of {options.runs} × {length}"


def run(
    instances: Sequence[Entry], methods: Sequence[Any], options: argparse.Namespace
) -> pd.DataFrame:
    """Run the experiment, and return its results."""
    study = {
        "runs": options.runs,
        "budget": {"cpu_seconds" if options.cpu else "seconds": options.seconds},
        "problems": [_problem(entry, options.heuristics) for entry in instances],
        "hyperheuristics": list(methods),
    }
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.out or scratch
        done = experiments.run_experiment(
            study, folder, workers=options.workers, report=bool(options.out)
        )
        results = experiments.load_results(folder)
    if done.failed:
        print(f"{done.failed} runs failed. The first:\n{results['error'].dropna().iloc[0]}")
    return results


def _problem(entry: Entry, heuristics: str) -> dict[str, Any]:
    if heuristics == "java":
        return {"domain": "java", "instances": java_instance(entry), "classpath": CLASSPATH}
    options = hyflex_options(entry) | {"heuristics": heuristics}
    return {"domain": entry.domain, "instances": entry.name, **options}
