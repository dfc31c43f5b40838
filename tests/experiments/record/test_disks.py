"""The record on network disks, and on those without locks."""

import errno
import json
import platform
import sqlite3
from pathlib import PurePosixPath, PureWindowsPath
from types import SimpleNamespace

import psutil
import pytest

from experiments.record import disks
from experiments.record.lock import OWNER_NAME, locked
from experiments.record.schema import reading
from experiments.record.store import writing
from hyflex import InputError


@pytest.mark.parametrize(
    ("kind", "mode"), [("ext4", "wal"), ("nfs4", "delete"), ("lustre", "delete"), ("?", "delete")]
)
def test_only_a_local_disk_gets_a_write_ahead_log(tmp_path, monkeypatch, kind, mode):
    places = {tmp_path.anchor: "xfs", tmp_path: kind, f"{tmp_path}2": "xfs"}
    mounts = [SimpleNamespace(mountpoint=str(at), fstype=places[at], opts="") for at in places]
    monkeypatch.setattr(psutil, "disk_partitions", lambda all: mounts)
    with writing(tmp_path) as connection, reading(tmp_path) as reader:
        assert connection.execute("PRAGMA journal_mode").fetchone() == (mode,)
        assert reader.execute("SELECT count(*) FROM results").fetchone() == (0,)


@pytest.fixture(params=[errno.ENOSYS, errno.ENOLCK])
def no_locks(request, monkeypatch):
    def refuse(*arguments):
        raise OSError(request.param, "no locks here")

    for name in ("flock", "lockf"):
        monkeypatch.setattr(pytest.importorskip("fcntl"), name, refuse)


def test_a_folder_without_locks_still_has_one_writer(tmp_path, no_locks):
    with locked(tmp_path), writing(tmp_path) as connection:
        assert connection.execute("PRAGMA journal_mode").fetchone() == ("delete",)
        with pytest.raises(InputError, match="in use by another"), locked(tmp_path):
            pass
    assert not (tmp_path / OWNER_NAME).exists()


def test_a_killed_owner_is_replaced_only_on_its_own_machine(tmp_path, no_locks):
    owner = tmp_path / OWNER_NAME
    owner.write_text(json.dumps(["another machine", psutil.Process().pid, 0]))
    with pytest.raises(InputError, match="If it was killed, delete"), locked(tmp_path):
        pass
    owner.write_text(json.dumps([platform.node(), psutil.Process().pid, 0]))
    with locked(tmp_path):
        assert json.loads(owner.read_text())[2] > 0


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (PureWindowsPath(r"\\server\share\a.db"), "file:////server/share/a.db"),
        (PureWindowsPath(r"C:\my runs\a.db"), "file:///C%3A/my%20runs/a.db"),
        (PurePosixPath("/50%?#/a.db"), "file:///50%25%3F%23/a.db"),
    ],
)
def test_an_address_has_no_host(path, uri):
    assert disks.uri_of(path) == uri


def test_a_reader_cannot_write(tmp_path):
    with writing(tmp_path), reading(tmp_path) as reader, pytest.raises(sqlite3.OperationalError):
        reader.execute("DELETE FROM runs")
