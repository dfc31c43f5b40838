"""How the runs were made, and which of them failed."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

import hyperheuristics
from experiments.config.values import spelt_out
from experiments.planning.parameters import defaults_of
from experiments.report.names import Names
from experiments.report.sections import Section
from experiments.report.tables import Table, text_cells

_MOST_FAILURES = 100


def failures(results: pd.DataFrame) -> Section:
    """Return the failed runs, counted by the last line of their errors."""
    failed = results[results["status"] != "ok"]
    if failed.empty:
        return Section("Failures")
    causes = failed["error"].map(lambda error: str(error).strip().rpartition("\n")[2])
    counts = failed.groupby(["domain", "instance", "hyper_heuristic", causes], sort=False).size()
    rows = [
        text_cells([f"{domain} {instance}", method, cause, runs])
        for (domain, instance, method, cause), runs in counts.head(_MOST_FAILURES).items()
    ]
    note = "The column error of experiments.load_results has each traceback."
    if len(counts) > len(rows):
        note = f"The first {len(rows)} of {len(counts):,} rows. {note}"
    header = ["Instance", "Method", "Error", "Runs"]
    return Section("Failures", [Table("Failed runs", header, rows, note, labels=3)])


def methods_and_machines(
    results: pd.DataFrame, defaults: dict[str, dict[str, Any] | None], names: Names
) -> Section:
    """Return what each label stands for, and where the runs were made."""
    if results.empty:
        return Section("Setup")
    methods = results[["hyper_heuristic", "method", "parameters"]].drop_duplicates()
    machines = results.groupby(["machine", "versions"], sort=False).size()
    definitions = [
        text_cells([names.keys[label], label, method, spell_out(parameters)])
        for label, method, parameters in methods.itertuples(index=False)
    ]
    by_default = [
        text_cells([label, spell_out(json.dumps(values))])
        for label, method, parameters in methods.itertuples(index=False)
        if (values := _defaults(method, parameters, defaults[label]))
    ]
    places = [text_cells([*map(spell_out, keys), runs]) for keys, runs in machines.items()]
    blocks = [
        Table("Methods", ["Key", "Label", "Method", "Parameters"], definitions, labels=4),
        Table("Default parameters", ["Label", "Not given, and so"], by_default, labels=2),
        Table("Machines", ["Machine", "Versions", "Runs"], places, labels=2),
    ]
    return Section("Setup", [table for table in blocks if table.rows])


def _defaults(method: str, parameters: str, recorded: dict[str, Any] | None) -> dict[str, Any]:
    """Return the recorded defaults. Format 1 has none, so a built-in method's are looked up."""
    registry = hyperheuristics.REGISTRY
    if recorded is not None or method not in registry.built_in:
        return recorded or {}
    return spelt_out(defaults_of(registry.find(method), json.loads(parameters), Path()))


def spell_out(text: str) -> str:
    """Return a JSON object as "key: value, ...", and other text as it is."""
    if not text.startswith("{"):
        return text
    return ", ".join(f"{key}: {value}" for key, value in json.loads(text).items())
