"""A busy server is asked again."""

import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest

from experiments.catalogue.download import DownloadError, download
from experiments.catalogue.entries import Entry

ENTRY = Entry("tsp", "a", "a.tsp", 3, hashlib.sha256(b"abc").hexdigest(), "a.tsp")


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        status, retry_after = self.server.refusals.pop(0) if self.server.refusals else (200, "")
        self.send_response(status)
        self.send_header("Retry-After", retry_after)
        self.end_headers()
        self.wfile.write(b"abc")

    def log_message(self, *arguments):
        pass


@pytest.fixture
def fetch(monkeypatch, tmp_path):
    """Download from a server that first refuses, and return the waits in between."""
    waits = []
    clock = SimpleNamespace(sleep=waits.append, time=lambda: 0)
    monkeypatch.setattr("experiments.catalogue.download.time", clock)
    monkeypatch.setenv("no_proxy", "127.0.0.1")

    def fetch(refusals):
        server.refusals = refusals
        download(ENTRY, tmp_path, f"http://127.0.0.1:{server.server_port}", lambda size: None)
        assert (tmp_path / "a.tsp").read_bytes() == b"abc"
        return waits

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield fetch
        server.shutdown()


def test_the_wait_is_the_servers_or_else_doubles(fetch):
    refusals = [(429, "7"), (503, ""), (429, "soon"), (429, "Thu, 01 Jan 1970 00:00:09 GMT")]
    assert fetch(refusals) == [7, 2, 4, 9]


@pytest.mark.parametrize("refusals", [[(429, "0")] * 5, [(429, "3600")], [(403, "")]])
def test_a_lasting_refusal_is_reported(fetch, refusals):
    with pytest.raises(DownloadError, match=f"answered {refusals[0][0]}"):
        fetch(refusals)
