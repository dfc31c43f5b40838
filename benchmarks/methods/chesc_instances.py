"""The 30 instances of CHeSC 2011, as our domains and as the Java ones."""

import hyflex
from domains import Java
from experiments.catalogue import entries
from experiments.catalogue.java import JAVA_CLASSES, hyflex_options
from experiments.planning.problems import Instance

DOMAINS = ("max_sat", "bin_packing", "nurse_rostering", "flow_shop", "tsp", "vrp")
CLASSPATH = "$HYFLEX_JARS/*"


def chesc_entries(domains: tuple[str, ...] = DOMAINS, slots: str = "12345") -> list[entries.Entry]:
    """Return the competition's instances, by domain and slot."""
    chosen = [entry for name in domains for entry in entries.instances(name) if entry.chesc_slot]
    chosen.sort(key=lambda entry: (domains.index(entry.domain), entry.chesc_slot))
    return [entry for entry in chosen if entry.chesc_slot in slots]


def ours(entry: entries.Entry, heuristics: str = "all") -> hyflex.ProblemDomain:
    """Return our domain, with HyFlex's costs."""
    options = hyflex_options(entry) | {"heuristics": heuristics}
    return Instance(entry.domain, entry.name).load(options)


def javas(entry: entries.Entry) -> Java:
    """Return the Java domain."""
    return Java(JAVA_CLASSES[entry.domain], int(entry.hyflex_id), classpath=CLASSPATH)
