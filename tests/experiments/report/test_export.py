import math

import pytest

from experiments.report.export import escape_latex, escape_markdown, to_latex
from experiments.report.tables import Table, number_cells, text_cells


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        (r"\input{x}", r"\textbackslash{}input\{x\}"),
        ("g_and & 5% #1 $", r"g\_and \& 5\% \#1 \$"),
        ("[1]\n\nα ≥ a--b 1–2", r"{[}1{]}  $\alpha$ $\geq$ a-{}-b 1--2"),
    ],
)
def test_labels_stay_text_in_latex(text, latex):
    assert escape_latex(text) == latex


@pytest.mark.parametrize(
    ("text", "markdown"),
    [("a|b\nc", r"a\|b c"), ("<b>*x*", r"\<b>\*x\*"), ("g_and", "g_and"), ("_x_", r"\_x\_")],
)
def test_labels_stay_text_in_markdown(text, markdown):
    assert escape_markdown(text) == markdown


def test_a_large_table_is_cut_into_pages_that_lose_no_cell():
    cells = [[f"r{row}c{column}x" for column in range(30)] for row in range(60)]
    latex = to_latex([Table("Big", ["head"] * 30, [text_cells(row) for row in cells])])
    assert latex.count(r"\begin{table}") > 2
    assert all(latex.count(cell) == 1 for row in cells for cell in row[1:])


def test_numbers_line_up_and_the_best_is_bold():
    cells = number_cells([1234567.0, 2.25, math.inf, math.nan], best="min")
    assert [cell.text for cell in cells] == ["1234567.00", "2.25", "unsolved", "–"]
    assert [cell.bold for cell in cells] == [False, True, False, False]
