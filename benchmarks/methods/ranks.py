"""Mean ranks within a family of methods: all of ours, auto's ablation, or a paper's comparison."""

import argparse
import itertools
import sys

import pandas as pd

import hyperheuristics
from benchmarks.measuring import show
from benchmarks.methods import contests
from benchmarks.methods.chesc_instances import chesc_entries
from experiments.catalogue import entries
from experiments.statistics.rankings import mean_ranks

# From the domains outside CHeSC. Magic squares are left out: nearly every method ends at cost 0.
FURTHER = ("tai60a", "sko100a", "car91", "uta92", "B-2", "BR-SA-00")
# Those that auto was tuned on. None is a CHeSC instance.
TUNING = (
    "contest02-Mat26.sat05-457.reshuffled-07", "testdual4_binpack0", "BPP14", "ta083", "ta085",
    "ta111", "pcb1173", "d18512", "R1_10_1", "C1_10_8", "Ikegami-3Shift-DATA1.1", "ERRVH-A",
    "A-8", "B-1", "BR-SN-00", "FI-WP-06",
)  # fmt: skip
SELECTIONS = (
    "simple_random", "random_descent", "random_permutation", "random_permutation_descent",
    "choice_function", "greedy", "tabu",
)  # fmt: skip
# These two do nothing until they are given parts.
FRAMES = ("single_stage", "multi_stage")


def families() -> dict[str, contests.Methods]:
    named = {name: (name, {}) for name in hyperheuristics.REGISTRY.built_in if name not in FRAMES}
    ensembles = itertools.product(SELECTIONS, ("g_and", "g_or", "g_vot", "g_pvo"))
    return {
        "all": named,
        "ablation": {"auto": ("auto", {})}
        | {f"without {idea}": ("auto", {idea: False}) for idea in ("anneal", "pair")},
        "multi_stage": {
            name: named[name] for name in ("mshh", "gghh", "drd", "rhh", "hysst", "drw")
        }
        | {f"mshh, stage {stage}": ("mshh", {"stages": stage}) for stage in ("one", "two")},
        "ensembles": {
            f"{selection}, {group}": ("single_stage", {"selection": selection, "acceptance": group})
            for selection, group in ensembles
        },
    }


def chosen_instances(options: argparse.Namespace) -> list[entries.Entry]:
    names = {"all": FURTHER, "ablation": TUNING}.get(options.family, ())
    named = [entry for name in names if (entry := entries.find_entry(None, name))]
    assert len(named) == len(names)
    return named if options.family == "ablation" else chesc_entries(slots=options.slots) + named


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", choices=families())
    parser.add_argument("--slots", default="13", help="which CHeSC instances of each domain")
    contests.add_options(parser, seconds=1, runs=1)
    options = parser.parse_args()
    rows = {}
    instances = chosen_instances(options)
    for entry, costs in contests.medians(instances, families()[options.family], options):
        rows[entry.domain, entry.name] = costs
        print(entry.name, *(f"{cost:.6g}" for cost in costs.values()), file=sys.stderr, flush=True)
    medians = pd.DataFrame(rows).T
    table = medians.groupby(level=0, sort=False).apply(mean_ranks).T
    table.insert(0, "Mean rank", table.mean(axis="columns"))
    title = f"Ranks on {len(instances)} instances, {contests.describe(options)}"
    show(title, ["Method", *table.columns], table.sort_values("Mean rank").round(1).itertuples())


if __name__ == "__main__":
    main()
