import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hyflex import files
from hyflex.errors import InputError
from hyflex.files.workbooks import WORKBOOK_SUFFIXES


def points(path):
    table = files.read_table(path)
    columns = table.column("x"), table.column("y")
    return [[row.real(column, "a coordinate") for column in columns] for row in table.rows]


@pytest.mark.parametrize(
    "text",
    [
        "x,y\n1.5,2\n3,4\n",
        "X ; Y\n1,5;2\n3;4",
        "y\tx\n2\t1,5\n4\t3\n",
        'x,y\n"1,5",2\n3,4\n',
        "sep=|\nx|y\n1.5|2\n3|4\n",
        "My cities\n\nx,y\n1.5,2\n,\n3,4\n",
        "Cities, north;;\n;x;y\n;1,5;2\n;3;4\n",
        "Cities, north\nx;y\n1,5;2\n3;4\n",
        "name;x;y\na;1,5;2\nb;3;4\nTotal:;4,5;6\n",
        "name,x,y\na,1.5,2\nTotal,3,4\n",
        "name,x,y,\nParis,1.5,2,\n'=1+1,3,4,\n",
    ],
)
def test_a_table_is_the_same_however_a_spreadsheet_saved_it(save, text):
    assert points(save(text)) == [[1.5, 2], [3, 4]]


def test_another_cell_settles_what_a_comma_marks(save):
    assert points(save("x;y\n1,250;0,5\n")) == [[1.25, 0.5]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x;y\n1,250;2\n", "line 2: '1,250' is ambiguous"),
        ("x;y\n1.250;0,5\n", "line 2: '1.250' is ambiguous"),
        ("x,y\n1,5,2,5\n3,5,4,5\n", "line 2: expected 2 cells"),
        ('x,y\n1,2\n"3,4\n', "line 3: .*never closed"),
        ("x,X,y\n1,2,3\n", "more than one column"),
        ("a,y\n1,2\n", "a header with the column 'x'"),
        ("x,y\n1,\n", "line 2: expected a coordinate"),
        (",,\n\n", "empty"),
    ],
)
def test_a_doubtful_table_is_refused_with_the_cause(save, text, message):
    with pytest.raises(InputError, match=message):
        points(save(text))


@pytest.mark.parametrize("label", ["=1+1", "+a", "-a", "@a", " =a", "\t=a", "'=a"])
def test_text_never_becomes_a_formula(tmp_path, label):
    files.write_table(tmp_path / "a.csv", [[label, -1]])
    assert (tmp_path / "a.csv").read_text() == f"'{label},-1\n"
    assert files.unguard_cell(files.guard_cell(label)) == label


LABELS = st.text("aé1=-'\",;|\t\n ", min_size=1).map(str.strip).filter(bool)
NUMBERS = st.floats(allow_nan=False, allow_infinity=False)


@settings(derandomize=True, deadline=None, database=None, max_examples=150)
@given(rows=st.lists(st.tuples(LABELS, NUMBERS), min_size=1, max_size=5))
def test_what_is_written_is_read_back(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "written.csv"
    files.write_table(path, [("label", "cost"), *rows])
    table = files.read_table(path)
    assert [(row.fields[0], row.real(1, "a cost")) for row in table.rows] == rows


@pytest.mark.parametrize(
    "text",
    [
        'x,y\n"1,250.5","2,000"\n',
        "x;y\n1.250,5;2.000\n",
        "x;y\n1 250,5;2 000\n",
        "x,y\n1'250.5,2'000\n",
    ],
)
def test_thousands_are_read_where_a_cell_leaves_no_doubt(save, text):
    assert points(save(text)) == [[1250.5, 2000]]


@pytest.mark.parametrize("ending", sorted(set(WORKBOOK_SUFFIXES) - {".xlsx"}))
def test_no_csv_is_written_under_a_workbooks_name(tmp_path, ending):
    with pytest.raises(InputError, match="only read"):
        files.write_table(tmp_path / f"a{ending}", [["x"], [1]])
    assert not list(tmp_path.iterdir())


def test_a_workbook_keeps_text_and_asks_which_of_several_sheets(tmp_path):
    path = tmp_path / "a.xlsx"
    files.write_table(path, [["label", "x"], ["=1+1", 0.5], ["007", None]])
    assert [row.fields for row in files.read_table(path).rows] == [["=1+1", "0.5"], ["007", ""]]
    book = openpyxl.load_workbook(path)
    assert book.active["A2"].data_type == "s"
    book.create_sheet("Empty")
    for row in (["My cities"], [], [None, "x", "y"], [None, 1, 2]):
        (book["More"] if "More" in book else book.create_sheet("More")).append(row)
    book.save(path)
    with pytest.raises(InputError, match=r"2 sheets \(Sheet1, More\).*option sheet"):
        files.read_table(path)
    table = files.read_table(path, sheet="more")
    assert (table.header.fields, table.rows[0].where) == (["x", "y"], f"{path}, line 4")
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(InputError, match="expected an Excel workbook"):
        files.read_table(path)


def test_a_data_frame_is_a_table_with_its_index():
    frame = pd.DataFrame({"x": [1.0, None], "y": pd.array([None, 2], "Int64")}, ["a", "b"])
    table = files.read_table(frame)
    assert [row.fields for row in table.rows] == [["a", "1", ""], ["b", "", "2"]]
    with pytest.raises(InputError, match="the DataFrame, row 2: expected a size"):
        table.reals(table.column("x"), "a size")
    assert files.read_table(pd.DataFrame([[5, 6]])).header is None
