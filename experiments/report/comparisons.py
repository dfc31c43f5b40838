"""Tables that set methods side by side: medians, and the signs of the pairwise tests."""

from collections import Counter, defaultdict

from experiments.catalogue.entries import PAIRED_OBJECTIVES
from experiments.report.names import Names
from experiments.report.sections import Block
from experiments.report.tables import MISSING, Cell, Table, number_cells, text_cells
from experiments.statistics.pairwise import Comparisons
from experiments.statistics.samples import Sample
from experiments.statistics.summary import paired_costs

Tested = tuple[Sample, Comparisons]

MEASURES = {"cost": "cost", "seconds": "seconds to the target", "steps": "steps to the target"}
_EFFECT_SIZES = (
    "Vargha-Delaney A: the chance that a run of this method beats a run of the other, with a tie "
    "counting half. 0.5 is no effect, 0.56 a small one, 0.64 a medium and 0.71 a large one."
)
_STYLES = {">": "win", "≥": "ahead", "=": "", "≤": "behind", "<": "loss"}


def across_instances(tested: list[Tested], names: Names, holm: bool) -> list[Block]:
    """Return each domain's medians, and how the config's first method fares against the rest."""
    methods = list(dict.fromkeys(method for sample, _ in tested for method in sample.methods))
    groups = defaultdict(list)
    for sample, tests in tested:
        groups[sample.domain, sample.measure].append((sample, tests))
    blocks: list[Block] = [_tally(tested, methods[0], methods[1:], holm)] if methods[1:] else []
    for (domain, measure), group in groups.items():
        medians = {sample.instance: _medians(sample, methods) for sample, _ in group}
        parts = PAIRED_OBJECTIVES.get(domain, ()) if measure == "cost" else ()
        title = "/".join(parts) or MEASURES[measure]
        blocks.append(_upright(f"{domain}: median {title}", methods, medians, names))
        if methods[1:]:
            signs = {
                sample.instance: [_sign_cell(tests, methods[0], other) for other in methods[1:]]
                for sample, tests in group
            }
            caption = f"{domain}: {methods[0]} against the others, by {MEASURES[measure]}"
            blocks.append(_upright(caption, methods[1:], signs, names, _explain_signs(holm)))
            effects = {
                sample.instance: [_effect_cell(tests, methods[0], other) for other in methods[1:]]
                for sample, tests in group
            }
            caption = f"{domain}: effect sizes of {methods[0]}, by {MEASURES[measure]}"
            blocks.append(_upright(caption, methods[1:], effects, names, _EFFECT_SIZES))
    return blocks


def matrix(caption: str, methods: list[str], tests: Comparisons, holm: bool) -> Table:
    """Return every method against every other. Columns go by number, to stay narrow."""
    numbers = [str(number) for number in range(1, len(methods) + 1)]
    rows = [
        [Cell(f"{number}. {method}"), *(_sign_cell(tests, method, other) for other in methods)]
        for number, method in zip(numbers, methods, strict=True)
    ]
    note = f"The row's method against the column's. {_explain_signs(holm)}"
    return Table(caption, ["Method", *numbers], rows, note, style="grid")


def _sign_cell(tests: Comparisons, method: str, opponent: str) -> Cell:
    """Return the sign of one test, with its p-value and effect size as the hint."""
    if (method, opponent) not in tests:
        return Cell("")
    sign, p_value, effect_size = tests[method, opponent]
    return Cell(sign, style=_STYLES[sign], hint=f"p = {p_value:.2g}, A = {effect_size:.2f}")


def _effect_cell(tests: Comparisons, method: str, opponent: str) -> Cell:
    if (method, opponent) not in tests:
        return Cell("")
    sign, _, effect_size = tests[method, opponent]
    return Cell(f"{effect_size:.2f}", style=_STYLES[sign])


def _explain_signs(holm: bool) -> str:
    """Return the key to the signs."""
    return (
        "The sign > is significantly better and ≥ better on average; < and ≤ are worse (two-sided "
        f"Mann-Whitney-Wilcoxon test at 95%, {'with' if holm else 'without'} Holm's correction)."
    )


def _medians(sample: Sample, methods: list[str]) -> list[Cell]:
    digits = 4 if sample.measure == "seconds" else 6
    cells = number_cells(sample.medians(sample.values).tolist(), digits, best="min")
    by_method = dict(zip(sample.methods, cells, strict=True))
    if sample.measure == "cost":
        for method, costs in paired_costs(sample).items():
            by_method[method].text = costs["median"]
    return [by_method.get(method, Cell(MISSING)) for method in methods]


def _upright(
    caption: str, methods: list[str], rows: dict[str, list[Cell]], names: Names, note: str = ""
) -> Table:
    """Return a row per instance, or per method if they are more: a page is taller than wide."""
    if len(methods) > max(len(rows), 4):
        instances = Names(rows, "I")
        columns = [(instances.heading(instance), cells) for instance, cells in rows.items()]
        note = f"{note} {instances.explain(rows)}".strip()
        return Table.from_columns(caption, [("Method", text_cells(methods)), *columns], note)
    labelled = [[Cell(instance), *row] for instance, row in rows.items()]
    header = ["Instance", *map(names.heading, methods)]
    return Table(caption, header, labelled, f"{note} {names.explain(methods)}".strip())


def _tally(tested: list[Tested], method: str, opponents: list[str], holm: bool) -> Table:
    rows = []
    for opponent in opponents:
        pair = method, opponent
        signs = Counter(tests[pair][0] for _, tests in tested if pair in tests)
        rows.append(text_cells([opponent, *(signs[sign] for sign in _STYLES)]))
    note = f"The number of instances with each sign. {_explain_signs(holm)}"
    return Table(f"{method} against the others", ["Opponent", *_STYLES], rows, note)
