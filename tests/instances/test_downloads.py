"""Every address here is a server on the loopback interface, which the test starts itself."""

import hashlib
import threading
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest

import shoplab as sl
from shoplab.instances.catalogue import downloads, transfer
from shoplab.instances.catalogue.families import FAMILIES
from tests.support.commands import shoplab

FILE = b"1 2\n0 3 1 4\n"
FILES = ["ft06.txt", "ft10.txt", "ft20.txt"]


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        status, headers = (
            self.server.faults.pop(0) if self.server.faults else (self.server.status, {})
        )
        if status is None:  # the connection closes without an answer
            return
        self.send_response(status)
        for header in headers.items():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(self.server.body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    """Stands in for the home of the ft family."""
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.status, server.body = [], 200, FILE
        server.faults, server.waits = [], []
        monkeypatch.setattr(transfer, "time", SimpleNamespace(sleep=server.waits.append))
        address = f"http://127.0.0.1:{server.server_port}/{{file}}"
        monkeypatch.setitem(FAMILIES, "ft", FAMILIES["ft"]._replace(address=address))
        checksums = dict.fromkeys(FILES, (hashlib.sha256(FILE).hexdigest(), ""))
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


@pytest.mark.parametrize(
    ("faults", "waits"),
    [
        ([(429, {"Retry-After": "7"})], [7]),
        ([(403, {"Retry-After": "60"})], [60]),
        ([(503, {"Retry-After": "soon"}), (500, {}), (502, {})], [1, 2, 4]),
        ([(None, {}), (200, {"Content-Length": "999"})], [1, 2]),
    ],
)
def test_a_passing_fault_is_waited_out(server, capsys, faults, waits):
    server.faults = list(faults)
    assert sl.load("ft06").n_machines == 2
    assert server.waits == waits
    assert f"trying again in {waits[-1]} s" in capsys.readouterr().err


def test_retry_after_may_be_a_date(server):
    moment = format_datetime(datetime.now(UTC) + timedelta(seconds=100), usegmt=True)
    server.faults = [(429, {"Retry-After": moment})]
    sl.load("ft06")
    assert 16 < server.waits[0] <= 100


@pytest.mark.parametrize(
    ("fault", "tries", "cause"),
    [
        ((404, {}), 1, "answered 404 Not Found. Save"),
        ((429, {}), 6, r"429 Too Many Requests \(6 tries\)"),
        ((429, {"Retry-After": "3600"}), 1, "try again in 60 minutes"),
        ((None, {}), 3, "failed: ConnectionError"),
    ],
)
def test_a_lasting_fault_is_told_with_its_status(server, fault, tries, cause):
    server.faults = [fault] * 10
    with pytest.raises(sl.InputError, match=cause):
        sl.load("ft06")
    assert len(server.asked) == tries


def test_a_family_is_fetched_for_use_offline_and_a_second_try_resumes(
    server, monkeypatch, tmp_path
):
    server.faults = [(200, {}), (404, {})]
    assert shoplab("instances", "ft", "--download").returncode == 2
    done = shoplab("instances", "ft", "ta01", "--download")
    assert done.stderr == "Downloading ft10.txt (2 of 3)\nDownloading ft20.txt (3 of 3)\n"
    assert f"3 files in {tmp_path / 'cache' / 'data'}" in done.stdout
    monkeypatch.setenv("SHOPLAB_OFFLINE", "1")
    assert [path.name for path in sl.instances.download("ft*")] == FILES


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
