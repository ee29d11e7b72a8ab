"""Each start is a new process, since a process compiles a kernel only once."""

import os
import subprocess
import sys

import pytest

CALLEE = """
from shoplab.models.kernels.compiling import inlined

@inlined
def step(number):
    return number + {}
"""
CALLER = """
from shoplab.callee import step
from shoplab.models.kernels.compiling import kernel

@kernel
def twice(number):
    return step(step(number))
"""
PROGRAM = (
    "import shoplab; shoplab.__path__.append('.');from shoplab.caller import twice; print(twice(0))"
)


@pytest.fixture
def start(tmp_path):
    (tmp_path / "callee.py").write_text(CALLEE.format(1))
    (tmp_path / "caller.py").write_text(CALLER)
    environment = os.environ | {"SHOPLAB_CACHE": str(tmp_path / "cache")}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    command = [sys.executable, "-B", "-c", PROGRAM]
    return lambda: subprocess.Popen(command, cwd=tmp_path, env=environment, **pipes)


def outcome(process):
    """What the kernel gave, and whether compiling was announced."""
    stdout, stderr = process.communicate()
    assert process.returncode == 0, stderr
    return int(stdout), "compiling" in stderr


def test_kernels_compile_once_and_again_only_after_damage_or_an_edit(start, tmp_path):
    together = [outcome(process) for process in [start(), start()]]
    assert max(together) == (2, True)
    assert min(together)[0] == 2
    assert outcome(start()) == (2, False)

    (stored,) = (tmp_path / "cache" / "kernels").iterdir()
    stored.write_bytes(stored.read_bytes()[:-40] + bytes(40))
    assert outcome(start()) == (2, True)

    (tmp_path / "callee.py").write_text(CALLEE.format(5))
    assert outcome(start()) == (10, True)
