"""The one way to read and write users' files: instances, solutions and configs.

Every reader goes through `read_text`, so encodings, line ends and gzip are settled once. Every
mistake is an `InputError` that gives the file, the line and what was expected. The argument
`what` completes "expected ...", as in "the number of jobs".

Line by line, with blank and comment lines left out::

    lines = files.read_lines(path, comments=("#",))
    header = lines.take("the header")                  # also: peek(), for line in lines
    jobs = header.integer(0, "the number of jobs", low=1)   # also: real, word, integers, reals
    files.check_size(header.where, "jobs", jobs)       # before anything is allocated
    raise header.error("two depots")                   # "a.txt, line 3: two depots"

In bulk, whatever the line breaks::

    numbers = files.read_numbers(path)                 # or lines.numbers() for the lines left
    size = numbers.integer("the size", low=1)
    flows = numbers.integers(size * size, "a flow").reshape(size, size)
    numbers.expect_end()

Tables (CSV files, Excel workbooks and DataFrames), whose rows are `Line`s too, and XML, whose
elements know their line::

    table = files.read_table(path)
    xs = table.reals(table.column("x", "longitude"), "a coordinate")   # also: texts, find_column

    root = files.read_xml(path)
    duration = root.child("Event").child("Duration").integer(low=1)

Writing is atomic: `write_text(path, text)`, `write_table(path, rows)`, or
`with atomic_write(path) as stream` for bytes. `limits` holds every size limit.
"""

from hyflex.files import limits
from hyflex.files.cells import guard_cell, unguard_cell
from hyflex.files.limits import check_memory, check_size
from hyflex.files.lines import Line, Lines, read_lines
from hyflex.files.numbers import Numbers, read_numbers
from hyflex.files.tables import Table, is_table, read_table, write_table
from hyflex.files.text import CodePageWarning, FilePath, read_bytes, read_text, suffix
from hyflex.files.writing import atomic_write, check_writable, write_text
from hyflex.files.xml_tree import Element, read_xml

__all__ = [
    "CodePageWarning",
    "Element",
    "FilePath",
    "Line",
    "Lines",
    "Numbers",
    "Table",
    "atomic_write",
    "check_memory",
    "check_size",
    "check_writable",
    "guard_cell",
    "is_table",
    "limits",
    "read_bytes",
    "read_lines",
    "read_numbers",
    "read_table",
    "read_text",
    "read_xml",
    "suffix",
    "unguard_cell",
    "write_table",
    "write_text",
]
