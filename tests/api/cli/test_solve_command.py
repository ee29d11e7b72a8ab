import errno
import json
import os
import pty
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from tests.support.commands import command_line, shoplab
from tests.support.folders import ROOT

SAMPLES = ROOT / "examples" / "data"


@pytest.fixture
def orders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Path(shutil.copy(SAMPLES / "orders.csv", "orders.csv"))


def facts(done):
    lines = (line.partition("  ") for line in done.stdout.splitlines())
    return {name: text.strip() for name, _, text in lines}


def test_the_summary_has_the_verdict_and_the_published_value():
    summary = facts(shoplab("solve", "ta01", "--method", "mwkr"))
    value, bound = int(summary["value"]), int(summary["lower bound"])
    assert bound < 1231 < value
    assert (summary["gap"], summary["status"]) == (f"{1 - bound / value:.2%}", "feasible")
    assert summary["published"] == f"1231 (optimal); this is {value / 1231 - 1:.2%} above it"


def test_json_is_one_document_and_the_same_as_the_file(orders):
    command = command_line("solve", orders, "--json", "--out", "plan.json", "--time-limit", 600)
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    document = json.loads(done.stdout)
    assert document == json.loads(Path("plan.json").read_text())
    assert (document["value"], document["status"], document["gap"]) == (95, "optimal", 0)
    assert "best" not in done.stderr


def test_parameters_reach_the_method(orders):
    done = shoplab("solve", orders, "--method", "atc", "--param", "look_ahead=0.5", "--json")
    assert json.loads(done.stdout)["parameters"] == {"look_ahead": 0.5}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--out", "orders.csv"], "never overwritten"),
        (["--out", "link.csv"], "never overwritten"),
        (["--out", "plan.doc"], "expected .csv, .xlsx"),
        (["--out", "absent/plan.csv"], "there is no folder absent"),
        (["--out", "folder.csv"], "it is a folder"),
        (["--method", "neh"], "does not support job shop tardiness"),
        (["--method", "atc", "--param", "look_ahead"], "expected KEY=VALUE"),
        (["--time-limit", "nan"], "time_limit is nan"),
        (["--warm-start", "absent.json"], "absent.json"),
        (["--seed", "x"], "--seed"),
    ],
)
def test_bad_usage_is_refused_before_solving(orders, flags, message):
    Path("link.csv").symlink_to(orders)
    Path("folder.csv").mkdir()
    done = shoplab("solve", orders, *flags)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert orders.read_bytes() == (SAMPLES / "orders.csv").read_bytes()


@pytest.mark.parametrize("failures", [1, 2], ids=["one full disk", "all disks full"])
def test_a_full_disk_loses_neither_the_old_file_nor_the_result(orders, monkeypatch, failures):
    def fsync(descriptor):
        nonlocal failures
        if (failures := failures - 1) >= 0:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    Path("plan.csv").write_text("old")
    monkeypatch.setenv("SHOPLAB_CACHE", "cache")
    monkeypatch.setattr(os, "fsync", fsync)
    done = shoplab("solve", orders, "--method", "edd", "--out", "plan.csv")
    assert (done.returncode, Path("plan.csv").read_text()) == (2, "old")
    assert "plan.csv: cannot be written: No space left" in done.stderr
    kept = [path.read_text() for path in Path("cache").rglob("*.json") if str(path) in done.stderr]
    (document,) = kept or done.stdout.splitlines()[-1:]
    assert len(json.loads(document)["operations"]) == 18


@pytest.mark.parametrize("compiled", [True, False], ids=["searching", "compiling"])
def test_a_terminal_shows_progress_and_ctrl_c_still_writes_the_files(tmp_path, compiled):
    environment = os.environ | {"TERM": "xterm"}
    if not compiled:
        environment["SHOPLAB_CACHE"] = str(tmp_path)
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        command_line("solve", "ta41", "--time-limit", 3600, "--out", tmp_path / "plan.json"),
        stdout=terminal,
        stderr=terminal,
        env=environment,
    )
    os.close(terminal)
    with open(screen, "rb", buffering=0) as output:  # noqa: PTH123 (a descriptor)
        shown = b""
        while (b"gap" if compiled else b"compiling") not in shown:
            shown += output.read(4096)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 0
    assert json.loads((tmp_path / "plan.json").read_text())["stopped_by"] == "interrupted"


def test_terminal_codes_in_names_are_shown_and_not_obeyed(orders):
    orders.write_text("job,duration,due\n\x1b[2J[red]A,2,1\n")
    assert r"\x1b[2J[red]A by 1" in shoplab("solve", orders, "--method", "edd").stdout


def test_methods_lists_the_table_and_each_ones_parameters():
    names = [row["name"] for row in json.loads(shoplab("methods", "--json").stdout)]
    assert [line.split()[0] for line in shoplab("methods").stdout.splitlines()[1:]] == names
    for name in names:
        parameters = json.loads(shoplab("methods", name, "--json").stdout)["parameters"]
        text = shoplab("methods", name).stdout
        assert text.startswith(name)
        assert all(item["meaning"] and item["meaning"] in text for item in parameters)
