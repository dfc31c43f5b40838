"""A solution as a file: the domain's own format or, by the file's ending, its table."""

from typing import Any

from hyflex.errors import InputError
from hyflex.files.frames import frame_rows
from hyflex.files.tables import is_table, read_table, write_table
from hyflex.files.text import FilePath, read_text, suffix
from hyflex.files.workbooks import WORKBOOK_SUFFIXES


def write_answer(domain: Any, solution: object, path: FilePath) -> None:
    """Write the domain's table if the name asks for one, and else its own format."""
    if _asks_for_table(domain, "to_frame", path):
        write_table(path, frame_rows(domain.to_frame(solution)))
    else:
        domain.write_solution(solution, path)


def read_answer(domain: Any, path: FilePath) -> Any:
    """Read what `write_answer` writes, or the domain's own format under any name."""
    if not _asks_for_table(domain, "from_frame", path) or not _holds_table(path):
        return domain.read_solution(path)
    frame = read_table(path, header=True).to_frame()
    try:
        return domain.from_frame(frame)
    except InputError as error:
        message = str(error).removeprefix("the DataFrame")
        raise InputError(f"{path}{': ' if message == str(error) else ''}{message}") from None


def _asks_for_table(domain: Any, method: str, path: FilePath) -> bool:
    from hyflex.domain import ProblemDomain

    has_method = getattr(type(domain), method) is not getattr(ProblemDomain, method)
    own = (domain.solution_suffix, *domain.own_suffixes)
    return has_method and is_table(path) and suffix(path) not in own


def _holds_table(path: FilePath) -> bool:
    """Tell a table, which has a header, from JSON, XML and the fields' lines of text."""
    try:
        text = read_text(path)
    except InputError:
        return suffix(path) in WORKBOOK_SUFFIXES
    if suffix(path) in WORKBOOK_SUFFIXES or text.lstrip()[:1] in ("", "<", "{", "["):
        return False
    table = read_table(path)
    if table.header is None:
        return table.width > 1 and table.rows[0].fields[0].isalpha()
    return table.width > 1 or table.header.fields[0].replace("_", "").isalpha()
