import errno
import os
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest

import shoplab as sl
from shoplab.models.support import files
from shoplab.models.support.cache_folder import cache_folder
from shoplab.models.support.files import write_atomically


def test_a_full_disk_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    path = tmp_path / "plan.csv"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(sl.InputError, match=r"plan\.csv: cannot be written: No space left"):
        write_atomically(path, "new")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("plan.csv", "old")]


def test_links_and_permissions_survive(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    write_atomically(link, "new")
    assert link.is_symlink()
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("new", 0o640)


def test_the_cache_falls_back_to_a_private_temporary_folder(tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("SHOPLAB_CACHE", str(tmp_path / "a file" / "cache"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    folder = cache_folder("kernels")
    assert folder.parent.parent == tmp_path
    folder.parent.chmod(0o777)
    assert cache_folder("kernels") is None


@pytest.fixture
def windows(monkeypatch):
    """A simulated Windows. Paths put in the set are denied or held open."""
    denied = set()

    def refusing(function, position):
        def call(*arguments, **keywords):
            path = Path(arguments[position])
            if {path, path.parent} & denied:
                raise PermissionError(errno.EACCES, "Access is denied")
            return function(*arguments, **keywords)

        return call

    monkeypatch.setattr(files, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(os, "access", lambda path, mode: True)
    monkeypatch.setattr(Path, "open", refusing(Path.open, 0))
    monkeypatch.setattr(Path, "replace", refusing(Path.replace, 1))
    return denied


def test_a_denied_folder_on_windows_is_refused_and_is_no_cache(windows, tmp_path, monkeypatch):
    windows |= {tmp_path, tmp_path / "cache" / "downloads"}
    with pytest.raises(sl.InputError, match=r"plan\.csv: cannot be written: Access is denied"):
        files.require_writable(tmp_path / "plan.csv")

    monkeypatch.setenv("SHOPLAB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert cache_folder("downloads").parent.name.startswith("shoplab-")


def test_a_file_that_is_open_on_windows_is_refused_before_the_work(windows, tmp_path, monkeypatch):
    path = tmp_path / "plan.xlsx"
    path.write_text("old")
    windows.add(path)
    for write in (files.require_writable, partial(write_atomically, content="new")):
        with pytest.raises(sl.InputError, match="If another program has it open"):
            write(path)

    # A virus scanner lets go after a moment.
    monkeypatch.setattr(files, "time", SimpleNamespace(sleep=lambda seconds: windows.clear()))
    write_atomically(path, "new")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("plan.xlsx", "new")]
