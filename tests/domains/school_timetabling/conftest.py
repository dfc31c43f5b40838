import pytest

from domains import SchoolTimetabling


@pytest.fixture
def load(tmp_path):
    """Return a function that loads the domain from an archive's text."""

    def load(text, **options):
        path = tmp_path / "school.xml"
        path.write_text(text, encoding="utf-8")
        return SchoolTimetabling.load(str(path), **options)

    return load
