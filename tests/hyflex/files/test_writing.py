import errno
import gzip

import pytest

from hyflex import files
from hyflex.errors import InputError


def test_folders_are_made_and_a_gz_name_is_compressed(tmp_path):
    files.write_text(tmp_path / "new/a.txt.gz", "é\n")
    assert gzip.decompress((tmp_path / "new/a.txt.gz").read_bytes()) == "é\n".encode()


@pytest.mark.parametrize(
    ("fault", "seen"),
    [
        (OSError(errno.ENOSPC, "No space left"), InputError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failed_write_leaves_only_the_old_file(save, fault, seen):
    path = save("old")
    with pytest.raises(seen), files.atomic_write(path) as stream:
        stream.write(b"new")
        raise fault
    assert [each.read_text() for each in path.parent.iterdir()] == ["old"]


def test_a_link_and_the_mode_survive_a_rewrite(save, tmp_path):
    path = save("old")
    path.chmod(0o640)
    (tmp_path / "link").symlink_to(path)
    files.write_text(tmp_path / "link", "new")
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("new", 0o640)


def test_an_unwritable_path_is_found_before_the_work(save, tmp_path):
    files.check_writable(tmp_path / "new/folder/file")
    with pytest.raises(InputError, match="it is a folder"):
        files.check_writable(tmp_path)
    with pytest.raises(InputError, match="is not a folder"):
        files.check_writable(save("") / "file")
