import pytest

from experiments.report import write_report
from tests.experiments.report.records import add_solution, write_record

DOMAIN = """
import hyflex

class Line(hyflex.ProblemDomain):
    def __init__(self, text):
        self.text = text

    def create_solution(self, rng):
        return [1, 2, 3]

    def evaluate(self, solution):
        return sum(solution)

    @hyflex.mutation
    def reverse(self, solution, rng):
        solution.reverse()
"""


@pytest.mark.parametrize(
    ("body", "has_picture", "has_note"),
    [
        ("axes.plot(solution); axes.set_title('$^$')", True, False),
        ("raise RuntimeError('no ink')", False, True),
        (None, False, False),
    ],
)
def test_a_domain_may_draw_its_best_solution(tmp_path, body, has_picture, has_note):
    draw = f"\n    def draw(self, solution, axes):\n        {body}\n" if body else ""
    (tmp_path / "line.py").write_text(DOMAIN + draw)
    add_solution(write_record(tmp_path, [{"domain": "line.py:Line"}], ["a"]), [1, 2, 3])
    page = write_report(tmp_path).read_text("utf-8")
    assert ("data:image/png;base64,iVBOR" in page) == has_picture
    assert ("No picture" in page) == ("no ink" in page) == has_note
