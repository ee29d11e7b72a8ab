"""Every address here is a server on the loopback interface, which the test starts itself."""

import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import shoplab as sl
from shoplab.instances.catalogue import downloads
from shoplab.instances.catalogue.families import FAMILIES

FILE = b"1 2\n0 3 1 4\n"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        self.send_response(self.server.status)
        self.end_headers()
        self.wfile.write(self.server.body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    """Stands in for the home of ft06."""
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.status, server.body = [], 200, FILE
        address = f"http://127.0.0.1:{server.server_port}/{{file}}"
        monkeypatch.setitem(FAMILIES, "ft", FAMILIES["ft"]._replace(address=address))
        checksums = {"ft06.txt": (hashlib.sha256(FILE).hexdigest(), "")}
        monkeypatch.setattr(downloads, "_files", lambda: checksums)
        monkeypatch.setenv("SHOPLAB_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("SHOPLAB_OFFLINE")
        monkeypatch.delenv("SHOPLAB_DATA", raising=False)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def test_a_file_is_downloaded_once_and_in_silence(server, monkeypatch, capfd):
    assert sl.load("ft06").routes == (((0, 3), (1, 4)),)
    monkeypatch.setenv("SHOPLAB_OFFLINE", "1")
    assert sl.load("ft06").name == "ft06"
    assert server.asked == ["/ft06.txt"]
    assert not capfd.readouterr().out


def test_a_damaged_copy_in_the_cache_is_replaced(server, tmp_path):
    sl.load("ft06")
    (tmp_path / "cache" / "data" / "ft06.txt").write_text("1 1\n0 9\n")
    assert sl.load("ft06").n_machines == 2


@pytest.mark.parametrize(
    ("status", "body", "cause"), [(200, b"1 1\n0 9\n", "wrong checksum"), (404, FILE, "failed")]
)
def test_a_bad_download_is_refused_and_not_kept(server, tmp_path, status, body, cause):
    server.status, server.body = status, body
    with pytest.raises(sl.InputError, match=cause):
        sl.load("ft06")
    assert not list((tmp_path / "cache" / "data").iterdir())


def test_offline_says_which_file_to_put_where(server, monkeypatch):
    monkeypatch.setenv("SHOPLAB_OFFLINE", "1")
    with pytest.raises(
        sl.InputError, match=r"Save http.* as ft06.txt .*SHOPLAB_DATA.*ta01 to ta80"
    ):
        sl.load("ft06")
    assert not server.asked


def test_the_data_folder_comes_first_and_is_verified(server, monkeypatch, stored, tmp_path):
    monkeypatch.setenv("SHOPLAB_DATA", str(tmp_path))
    stored(FILE.replace(b"\n", b"\r\n"), "ft06.txt")
    assert sl.load("ft06").n_machines == 2
    stored("1 1\n0 9\n", "ft06.txt")
    with pytest.raises(sl.InputError, match="is not the published file"):
        sl.load("ft06")
    assert not server.asked
