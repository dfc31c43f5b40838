import pytest


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file with an awkward name, and return its path."""

    def write(content):
        path = tmp_path / "my données.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write
