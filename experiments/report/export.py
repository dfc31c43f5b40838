"""Tables as LaTeX, which needs no package, and as Markdown."""

import itertools
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence

from experiments.report.names import Slugs
from experiments.report.tables import Cell, Table

# What fits on a page in \footnotesize. A larger table is cut into parts.
_PAGE_CHARACTERS = 80
_PAGE_LINES = 42
# A longer label is broken into lines of about this length.
_WRAPPED_CHARACTERS = 28
# LaTeX gives up when too many tables wait for a place.
_TABLES_BETWEEN_BREAKS = 12

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma "
    "sigma tau upsilon phi chi psi omega"
)
_LATEX = str.maketrans(
    {character: f"\\{character}" for character in "&%#_{}$"}
    # After the \\ that ends a row, LaTeX would read these as its options.
    | {character: f"{{{character}}}" for character in "[]*"}
    | {
        chr(ord("α") + index): name if name == "o" else f"$\\{name}$"
        for index, name in enumerate(_GREEK.split())
    }
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        '"': r"\texttt{\char34}",
        "<": "$<$",
        ">": "$>$",
        "≥": r"$\geq$",
        "≤": r"$\leq$",
        "·": r"$\cdot$",
    }
)
# An underscore inside a word, and a sign that stands alone, mean nothing in Markdown.
_MARKDOWN = re.compile(r"[\\`*\[\]|&~$]|<(?=\S)|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.")


def table_files(tables: Sequence[Table]) -> dict[str, bytes]:
    """Return by path the files of all tables together, and a LaTeX file of each alone."""
    slugs = Slugs()
    for table in tables:
        table.name = slugs.new(table.name or table.caption)
    texts = {f"tables/{table.name}.tex": to_latex([table]) for table in tables}
    texts |= {"tables.tex": to_latex(tables), "tables.md": to_markdown(tables)}
    return {path: text.encode(errors="replace") for path, text in texts.items()}


def to_latex(tables: Sequence[Table]) -> str:
    """Return `table` environments to \\input into a paper, labelled after the tables' names."""
    parts = [part for table in tables for part in _page_sized(table)]
    blocks = []
    for number, part in enumerate(parts, 1):
        blocks.append(_latex_table(part))
        if number % _TABLES_BETWEEN_BREAKS == 0 and number < len(parts):
            blocks.append("\\clearpage\n")
    return "\n".join(blocks)


def to_markdown(tables: Sequence[Table]) -> str:
    """Return pipe tables, each under its caption."""
    return "\n".join(map(_markdown_table, tables))


def escape_latex(text: str) -> str:
    """Return LaTeX that prints `text`."""
    return re.sub(r"-(?=-)", "-{}", _one_line(text).translate(_LATEX)).replace("–", "--")


def escape_markdown(text: str) -> str:
    """Return Markdown that shows `text` in a cell or after other words."""
    return _MARKDOWN.sub(r"\\\g<0>", _one_line(text))


def _one_line(text: str) -> str:
    if not text.isprintable():
        text = "".join(character if character.isprintable() else " " for character in text)
    return unicodedata.normalize("NFC", text).strip()


def _row(cells: list[Cell], escape: Callable[[str], str], bold: str) -> list[str]:
    return [bold % escape(cell.text) if cell.bold else escape(cell.text) for cell in cells]


def _latex_table(table: Table) -> str:
    header = " & ".join(map(escape_latex, table.header))
    rows = [" & ".join(_row(row, escape_latex, r"\textbf{%s}")) + r" \\" for row in table.rows]
    wrapped = (width > _WRAPPED_CHARACTERS for width in _widths(table)[: table.labels])
    columns = "".join(r"p{0.33\linewidth}" if is_wrapped else "l" for is_wrapped in wrapped)
    columns += "r" * (len(table.header) - table.labels)
    lines = [
        r"\begin{table}[htbp]",
        r"\centering\footnotesize\setlength{\tabcolsep}{4pt}",
        rf"\caption{{{escape_latex(f'{table.caption}. {table.note}')}}}",
        rf"\label{{tab:{table.name}}}",
        rf"\begin{{tabular}}{{{columns}}}",
        *(r"\hline", header + r" \\", r"\hline", *rows, r"\hline"),
        r"\end{tabular}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def _markdown_table(table: Table) -> str:
    rows = [
        list(map(escape_markdown, table.header)),
        [":--"] * table.labels + ["--:"] * (len(table.header) - table.labels),
        *(_row(row, escape_markdown, "**%s**") for row in table.rows),
    ]
    # At the start of a line, these would begin a quotation, a heading or a list.
    note = [re.sub(r"^(\d*)([>#+.)-])", r"\1\\\2", escape_markdown(table.note)), ""]
    note = note if table.note else []
    body = [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join([f"### {escape_markdown(table.caption)}", "", *note, *body]) + "\n"


def _page_sized(table: Table) -> Iterator[Table]:
    """Cut a table into parts that fit a page, each with the columns that name its rows."""
    cuts = list(itertools.product(_column_groups(table), _row_groups(table)))
    for number, (columns, rows) in enumerate(cuts, 1):
        yield Table(
            table.caption + (f", part {number} of {len(cuts)}" if len(cuts) > 1 else ""),
            [table.header[column] for column in columns],
            [[row[column] for column in columns] for row in rows],
            table.note if number == 1 else "",
            table.labels,
            name=table.name + (f":{number}" if number > 1 else ""),
        )


def _widths(table: Table) -> list[int]:
    return [
        max([len(heading), *(len(row[column].text) for row in table.rows)])
        for column, heading in enumerate(table.header)
    ]


def _row_groups(table: Table) -> list[list[list[Cell]]]:
    groups: list[list[list[Cell]]] = []
    used = 0
    for row in table.rows:
        lines = 1 + max(len(cell.text) for cell in row[: table.labels]) // (_WRAPPED_CHARACTERS + 1)
        if not groups or used + lines > _PAGE_LINES:
            groups.append([])
            used = 0
        groups[-1].append(row)
        used += lines
    return groups


def _column_groups(table: Table) -> list[list[int]]:
    widths = [2 + min(width, _WRAPPED_CHARACTERS) for width in _widths(table)]
    labels = list(range(table.labels))
    groups = [labels.copy()]
    for column in range(table.labels, len(widths)):
        is_full = sum(widths[each] for each in groups[-1]) + widths[column] > _PAGE_CHARACTERS
        if is_full and groups[-1] != labels:
            groups.append(labels.copy())
        groups[-1].append(column)
    return groups
