"""The 30 instances of CHeSC 2011, as our domains and as the Java ones."""

import csv
import os
from pathlib import Path

import hyflex
from domains import Java
from experiments.catalogue import data_folder, entries
from experiments.planning.problems import Instance

JAVA_CLASSES = {
    "max_sat": "SAT.SAT",
    "bin_packing": "BinPacking.BinPacking",
    "nurse_rostering": "PersonnelScheduling.PersonnelScheduling",
    "flow_shop": "FlowShop.FlowShop",
    "tsp": "travelingSalesmanProblem.TSP",
    "vrp": "VRP.VRP",
}
DOMAINS = tuple(JAVA_CLASSES)


def chesc_entries(domains: tuple[str, ...] = DOMAINS, slots: str = "12345") -> list[entries.Entry]:
    """Return the competition's instances, by domain and slot."""
    chosen = [entry for name in domains for entry in entries.instances(name) if entry.chesc_slot]
    chosen.sort(key=lambda entry: (domains.index(entry.domain), entry.chesc_slot))
    return [entry for entry in chosen if entry.chesc_slot in slots]


def ours(entry: entries.Entry, heuristics: str = "all") -> hyflex.ProblemDomain:
    """Return our domain, with HyFlex's costs."""
    options = {"distance": "exact"} if entry.domain == "tsp" else {}
    return Instance(entry.domain, entry.name).load({**options, "heuristics": heuristics})


def java_classpath() -> list[str]:
    """Return the CHeSC jars in $HYFLEX_JARS."""
    folder = os.environ.get("HYFLEX_JARS")
    if not folder:
        raise SystemExit("set HYFLEX_JARS to the folder with the HyFlex jars (see docs/java.md)")
    return [str(Path(folder, name)) for name in ("chesc-fixed-no-ps.jar", "chesc-ps.jar")]


def javas(entry: entries.Entry) -> Java:
    """Return the Java domain."""
    return Java(JAVA_CLASSES[entry.domain], int(entry.hyflex_id), classpath=java_classpath())


def published(file_name: str, algorithm: str) -> dict[tuple[str, str], dict[str, str]]:
    """Return one method's rows, by domain and slot, from `published` beside the data folder."""
    with (data_folder().parent / "published" / file_name).open(encoding="utf-8") as stream:
        rows = [row for row in csv.DictReader(stream) if row["algorithm"] == algorithm]
    return {(row["domain"], row["chesc_slot"]): row for row in rows}
