import gzip
import hashlib
import io
import socket
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from experiments.catalogue import entries, fetch_data, verify_data
from hyflex.errors import InputError

CONTENT = b"1 2 3\n" * 100


def entry(name, source, **fields):
    checksum = hashlib.sha256(CONTENT).hexdigest()
    return entries.Entry(
        "tsp", name, f"tsp/{source[-5:]}", len(CONTENT), checksum, source, **fields
    )


def zipped(name):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr(name, CONTENT)
    return stream.getvalue()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        reply = self.server.replies.get(self.path)
        if reply is None:
            self.send_error(404)
            return
        self.send_response(200)
        self.send_header("Content-Length", str(max(len(reply), len(CONTENT))))
        self.end_headers()
        self.wfile.write(reply)

    def log_message(self, *arguments):
        pass


@pytest.fixture(autouse=True)
def server(monkeypatch):
    catalogue = entry("a", "my repo/a.tsp"), entry("b", "all.zip!b.tsp", needs=("tsp/a.tsp",))
    monkeypatch.setattr(entries, "all_entries", lambda: catalogue)
    monkeypatch.setattr("hyflex.catalogue.entries.all_entries", lambda: catalogue)
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked = []
        server.replies = {"/my%20repo/a.tsp": CONTENT, "/all.zip": zipped("inner/b.tsp")}
        monkeypatch.setenv("HYFLEX_DATA_URL", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def kept(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_an_instance_comes_with_the_files_it_needs_and_only_once(tmp_path, server):
    assert fetch_data(["B"], tmp_path) == fetch_data([], tmp_path) == 0
    assert kept(tmp_path) == {"a.tsp": CONTENT, "b.tsp": CONTENT}
    assert len(server.asked) == 2


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        (CONTENT[:100], "cut short"),
        (CONTENT[::-1], "wrong checksum"),
        (CONTENT * 2, "wrong checksum"),
        (None, "404"),
    ],
    ids=["truncated", "changed", "too long", "missing"],
)
def test_a_bad_reply_is_not_kept_and_the_others_go_on(tmp_path, server, capsys, reply, message):
    server.replies["/my%20repo/a.tsp"] = reply
    assert fetch_data(["tsp"], tmp_path) == 1
    assert message in capsys.readouterr().err
    assert kept(tmp_path) == {"b.tsp": CONTENT}


@pytest.mark.parametrize("archive", [zipped("other"), zipped("b.tsp")[:-30]], ids=["other", "cut"])
def test_a_bad_archive_is_not_kept(tmp_path, server, archive):
    server.replies["/all.zip"] = archive
    assert fetch_data([], tmp_path) == 1
    assert kept(tmp_path) == {"a.tsp": CONTENT}


def test_an_unreachable_server_is_tried_once(tmp_path, capsys):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        assert fetch_data([], tmp_path, f"http://127.0.0.1:{not_listening.getsockname()[1]}") == 1
    assert capsys.readouterr().err.count("cannot reach") == 1


def test_a_bad_address_or_folder_is_refused_before_any_download(tmp_path, server):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="is not a folder"):
        fetch_data([], tmp_path / "file")
    with pytest.raises(InputError, match="must start with https"):
        fetch_data([], tmp_path, "mirror")
    assert not server.asked


def test_verify_finds_a_changed_file_and_fetch_mends_it(tmp_path, capsys):
    (tmp_path / "tsp").mkdir()
    (tmp_path / "tsp/a.tsp").write_bytes(b"edited")
    (tmp_path / "tsp/b.tsp.gz").write_bytes(gzip.compress(CONTENT))
    assert verify_data([], tmp_path) == 1
    assert f"hyflex data fetch a --data-dir {tmp_path}" in capsys.readouterr().out
    assert fetch_data([], tmp_path) == verify_data([], tmp_path) == 0


def test_a_missing_file_fails_verification_only_if_it_was_asked_for(tmp_path):
    assert (verify_data([], tmp_path), verify_data(["a"], tmp_path)) == (0, 1)
