"""Tables that set methods side by side: medians, and the signs of the pairwise tests."""

from collections import Counter, defaultdict

from experiments.report.sections import Block
from experiments.report.tables import MISSING, Cell, Table, number_cells, text_cells
from experiments.statistics.pairwise import Comparisons
from experiments.statistics.samples import Sample

Tested = tuple[Sample, Comparisons]

MEASURES = {"cost": "cost", "seconds": "seconds to the target", "steps": "steps to the target"}
_STYLES = {">": "win", "≥": "ahead", "=": "", "≤": "behind", "<": "loss"}


def across_instances(tested: list[Tested], holm: bool) -> list[Block]:
    """Return each domain's medians, then how the config's first method fares against the rest."""
    methods = list(dict.fromkeys(method for sample, _ in tested for method in sample.methods))
    groups = defaultdict(list)
    for sample, _ in tested:
        groups[sample.domain, sample.measure].append(sample)
    blocks: list[Block] = [
        _medians(f"{domain}: median {MEASURES[measure]}", group, methods)
        for (domain, measure), group in groups.items()
    ]
    if len(methods) > 1:
        blocks.append(_tally(tested, methods[0], methods[1:], holm))
    return blocks


def matrix(caption: str, methods: list[str], tests: Comparisons, holm: bool) -> Table:
    """Return every method against every other. Columns go by number, to stay narrow."""
    numbers = [str(number) for number in range(1, len(methods) + 1)]
    rows = [
        [Cell(f"{number}. {method}"), *(sign_cell(tests, method, other) for other in methods)]
        for number, method in zip(numbers, methods, strict=True)
    ]
    note = f"The row's method against the column's. {explain_signs(holm)}"
    return Table(caption, ["Method", *numbers], rows, note, style="grid")


def sign_cell(tests: Comparisons, method: str, opponent: str) -> Cell:
    """Return the sign of one test, with its p-value as the hint."""
    if (method, opponent) not in tests:
        return Cell("")
    sign, p_value = tests[method, opponent]
    return Cell(sign, style=_STYLES[sign], hint=f"p = {p_value:.2g}")


def explain_signs(holm: bool) -> str:
    """Return the key to the signs."""
    return (
        "> is significantly better and ≥ better on average; < and ≤ are worse (two-sided "
        f"Mann-Whitney-Wilcoxon test at 95%, {'with' if holm else 'without'} Holm's correction)."
    )


def _medians(caption: str, group: list[Sample], methods: list[str]) -> Table:
    instances, rows = [sample.instance for sample in group], []
    for sample in group:
        cells = number_cells(sample.medians(sample.values).tolist(), best="min")
        by_method = dict(zip(sample.methods, cells, strict=True))
        rows.append([by_method.get(method, Cell(MISSING)) for method in methods])
    # A page has more room downwards than across.
    if len(methods) > max(len(instances), 4):
        columns = [("Method", text_cells(methods)), *zip(instances, rows, strict=True)]
        return Table.from_columns(caption, columns)
    labelled = [[Cell(instance), *row] for instance, row in zip(instances, rows, strict=True)]
    return Table(caption, ["Instance", *methods], labelled)


def _tally(tested: list[Tested], method: str, opponents: list[str], holm: bool) -> Table:
    rows = []
    for opponent in opponents:
        pair = method, opponent
        signs = Counter(tests[pair][0] for _, tests in tested if pair in tests)
        rows.append(text_cells([opponent, *(signs[sign] for sign in _STYLES)]))
    note = f"The number of instances with each sign. {explain_signs(holm)}"
    return Table(f"{method} against the others", ["Opponent", *_STYLES], rows, note)
