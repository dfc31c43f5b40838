"""Records of made-up runs, so that reports can be tested without searching."""

import json
import sqlite3
from contextlib import closing

import numpy as np

from experiments.provenance.digests import fingerprint
from experiments.record.schema import FILE_NAME, SCHEMA

HEURISTICS = ["swap", "insert", "ruin_and_recreate", "descend"]


def write_record(folder, problems, methods, runs=6, *, planned=None, change=None):
    """Write results.db. Later methods cost more; `change(run)` may edit each run's columns."""
    rng = np.random.default_rng(1)
    folder.mkdir(exist_ok=True)
    with closing(sqlite3.connect(folder / FILE_NAME)) as record, record:
        record.executescript(SCHEMA)
        _insert(record, "experiment", name="study", config="runs: 6 # <b>", runs=planned or runs)
        _insert(record, "machines", id=1, machine='{"cores": 2}', versions='{"hyflex": "0.1"}')
        for number, label in enumerate(methods):
            definition = {"label": label, "method": "mshh", "parameters": "{}", "code_checksum": ""}
            _insert(record, "methods", id=number, fingerprint=number, position=number, **definition)
        for number, problem in enumerate(problems):
            _insert(record, "problems", **_problem(folder, number, **problem))
            for method, run in np.ndindex(len(methods), runs):
                columns = _run(rng, number, method, run + 1)
                _insert(record, "runs", **columns | (change(columns) if change else {}))
    return folder


def add_solution(folder, content):
    with closing(sqlite3.connect(folder / FILE_NAME)) as record, record:
        kept = {"run": 1, "cost": 6, "suffix": ".json", "content": json.dumps(content).encode()}
        _insert(record, "solutions", problem_id=0, method_id=0, **kept)


def _problem(folder, number, domain="tsp", name="mine", options=None, **budget):
    return {
        **{"id": number, "fingerprint": number, "position": number, "base_seed": "1"},
        **{"domain": domain, "instance": name, "name": name, "source": name},
        **{"base_dir": str(folder), "options": json.dumps(options or {})},
        **{"checksum": fingerprint(name), "code_checksum": "", "budget_seconds": 10, **budget},
    }


def _run(rng, problem, method, run):
    cost = int(50_000 + 100 * method + rng.integers(80))
    trace = [[10.0 / 2**k, 1000 // 2**k, cost + 20 * k * k] for k in range(11, -1, -1)]
    counts = [[name, "mutation", 100 * (at + 1), at, at] for at, name in enumerate(HEURISTICS)]
    learned = {"transitions": rng.random((4, 4)).tolist(), "scores": [1, 0, 3, 2], "level": 0.25}
    return {
        **{"problem_id": problem, "method_id": method, "run": run, "seed": run, "status": "ok"},
        **{"cost": cost, "steps": 1000, "seconds": 10.0, "cpu_seconds": 10.0, "feasible": 1},
        **{"stopped_by": "seconds", "workers": 1, "machine_id": 1, "finished_at": "2026-01-01"},
        **{"objectives": "{}", "heuristics": json.dumps(counts), "trace": json.dumps(trace)},
        "learned": json.dumps(learned),
    }


def _insert(record, table, **columns):
    marks = ", ".join("?" * len(columns))
    query = f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({marks})"
    record.execute(query, list(columns.values()))
