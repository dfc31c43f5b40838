"""Mean ranks within a family of methods, or among any that are named."""

import argparse
from typing import Any

import hyperheuristics
from benchmarks.measuring import show
from benchmarks.methods import studies
from benchmarks.methods.chesc_instances import chesc_entries
from experiments.catalogue import entries
from experiments.catalogue.java import java_instance
from experiments.statistics import formula_one, mean_ranks
from experiments.statistics.samples import benchmark_medians

# From the domains outside CHeSC. Magic squares are left out: nearly every method ends at cost 0.
FURTHER = ("tai60a", "sko100a", "car91", "uta92", "B-2", "BR-SA-00")
# auto was tuned on these instances of five domains. None is a CHeSC instance.
TUNING = (
    "testdual4_binpack0", "BPP14", "ta083", "ta111", "R1_10_1", "C1_10_8",
    "Ikegami-3Shift-DATA1.1", "ERRVH-A", "tai80a", "sko90",
)  # fmt: skip
# The test half: two instances from each of the five other domains.
TEST = (
    "instance_n3_i3_pp", "eq.atree.braun.8.unsat", "rat575", "u2152", "car91", "uta92",
    "B-2", "A-8", "BR-SA-00", "FI-WP-06",
)  # fmt: skip
# These two do nothing until they are given parts.
FRAMES = ("single_stage", "multi_stage")


def families() -> dict[str, list[Any]]:
    ideas = ("anneal", "pair")
    multi_stage = ["mshh", "gghh", "drd", "rhh", "hysst", "drw"]
    return {
        "all": [name for name in hyperheuristics.REGISTRY.built_in if name not in FRAMES],
        "ablation": ["auto", *({"use": "auto", "label": f"no {x}", x: False} for x in ideas)],
        "multi_stage": [*multi_stage, {"use": "mshh", "grid": {"stages": ["one", "two"]}}],
    }


def chosen_instances(options: argparse.Namespace) -> list[entries.Entry]:
    chesc = chesc_entries(tuple(options.domains), options.slots)
    default = {"all": ["test"], "ablation": ["tuning"]}.get(options.family, ["chesc"])
    sets = {"further": FURTHER, "tuning": TUNING, "test": TEST}
    chosen = []
    for word in options.instances or default:
        found = chesc if word == "chesc" else entries.select(sets.get(word, [word]))
        chosen += [entry for entry in found if entry.name]
    return [entry for entry in chosen if options.heuristics != "java" or java_instance(entry)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", nargs="?", choices=families(), default="all")
    parser.add_argument("--methods", nargs="+", type=studies.method_entry, help="not the family's")
    parser.add_argument("--instances", nargs="+", help="chesc, further, tuning, test, or names")
    studies.add_options(parser, seconds=1, runs=1, slots="13")
    options = parser.parse_args()
    methods = options.methods or families()[options.family]
    medians = benchmark_medians(studies.run(chosen_instances(options), methods, options))
    rows = ((name, *(f"{x:.8g}" for x in row)) for (_, name), row in medians.iterrows())
    show("Median costs", ["Instance", *medians.columns], rows)
    table = medians.groupby(level=0, sort=False).apply(mean_ranks).T
    table.insert(0, "Mean rank", table.mean(axis="columns"))
    table.insert(1, "Formula 1 points", formula_one(medians).sum())
    title = f"Ranks on {len(medians)} instances, {studies.describe(options)}"
    show(title, ["Method", *table.columns], table.sort_values("Mean rank").round(1).itertuples())


if __name__ == "__main__":
    main()
