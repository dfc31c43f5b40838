"""The figures and tables that go into a paper."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from experiments.report import write_report
from tests.experiments.report.records import write_record

METHODS = [
    "a",
    "g_and & 5% $x$ \\input{b}",
    *(f"single_stage(random_permutation, naive(probability=0.{k}))" for k in (1, 2)),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    problems = [{"name": "my city.tsp"}, {"name": "My_City.tsp"}]
    folder = write_record(tmp_path_factory.mktemp("paper"), problems, METHODS)
    return write_report(folder).parent


def test_every_chart_of_the_page_is_a_file_of_column_width(folder):
    charts = re.findall(r'class="chart" id="(.*?)"', (folder / "report.html").read_text("utf-8"))
    kinds = [name.partition("-")[0] for name in charts]
    assert kinds == ["critical", "box", "ecdf", *["box", "convergence", "usage"] * 2]
    assert len(list(folder.glob("figures/*"))) == 2 * len(charts)
    for name in charts:
        assert ElementTree.parse(folder / f"figures/{name}.svg").getroot().get("width") == "241.2pt"
        pdf = (folder / f"figures/{name}.pdf").read_bytes()
        assert (b"/MediaBox [ 0 0 241.2 " in pdf, b"/Type3" in pdf) == (True, False)


def test_long_labels_get_keys_in_headings_and_the_setup_has_the_defaults(folder):
    tables = (folder / "tables.md").read_text("utf-8")
    assert "| Instance | a | M2 | M3 | M4 |" in tables
    assert f"M3 is {METHODS[2]};" in tables
    assert "| my city.tsp | 1.00 | 1.00 | 1.00 |" in tables.partition("Vargha-Delaney")[2]
    assert "stage_two_probability: 0.3" in tables
    assert not re.search(r"^>", tables, re.MULTILINE)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("pattern", ["tables.tex", "tables/*.tex"])
def test_the_tables_compile_fit_the_page_and_have_labels_of_their_own(folder, tmp_path, pattern):
    paths = sorted(folder.glob(pattern))
    text = "".join(path.read_text("utf-8") for path in paths)
    labels = re.findall(r"\\label\{tab:(.*)\}", text)
    assert len(set(labels)) == text.count(r"\begin{table}") > 10
    body = "".join(f"\\input{{{path.as_posix()}}}\\clearpage\n" for path in paths)
    preamble = r"\documentclass{article}\textwidth=16cm\begin{document}"
    (tmp_path / "paper.tex").write_text(preamble + body + r"\end{document}")
    command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout
    assert not re.search("Overfull|too large|multiply", done.stdout), done.stdout


def test_a_large_study_has_its_instances_figures_on_request(tmp_path, monkeypatch, hyflex_command):
    monkeypatch.setattr("experiments.report.page._MOST_WITH_FIGURES", 0)
    write_record(tmp_path, [{}], "ab")
    assert hyflex_command("report", tmp_path, "--all-figures").status == 0
    assert (tmp_path / "figures/usage-tsp-mine.pdf").exists()
    (tmp_path / "figures/my own.pdf").touch()
    write_report(tmp_path)
    left = {path.stem for path in tmp_path.glob("figures/*")}
    assert left == {"critical-difference-cost", "ecdf-seconds", "my own"}
