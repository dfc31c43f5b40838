"""How the runs were made, and which of them failed."""

import json

import pandas as pd

from experiments.report.sections import Block, Section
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


def methods_and_machines(results: pd.DataFrame) -> Section:
    """Return what each label stands for, and where the runs were made."""
    if results.empty:
        return Section("Setup")
    methods = results[["hyper_heuristic", "method", "parameters"]].drop_duplicates()
    machines = results.groupby(["machine", "versions"], sort=False).size()
    definitions = [
        text_cells([label, method, spell_out(parameters)])
        for label, method, parameters in methods.itertuples(index=False)
    ]
    places = [text_cells([*map(spell_out, keys), runs]) for keys, runs in machines.items()]
    blocks: list[Block] = [
        Table("Methods", ["Label", "Method", "Parameters"], definitions, labels=3),
        Table("Machines", ["Machine", "Versions", "Runs"], places, labels=2),
    ]
    return Section("Setup", blocks)


def spell_out(text: str) -> str:
    """Return a JSON object as "key: value, ...", and other text as it is."""
    if not text.startswith("{"):
        return text
    return ", ".join(f"{key}: {value}" for key, value in json.loads(text).items())
