"""Each start is a new process, since a process compiles a kernel only once."""

import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from shoplab.models.kernels import cache, compiling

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

    def start(preamble=""):
        command = [sys.executable, "-B", "-c", f"{preamble}\n{PROGRAM}"]
        return subprocess.Popen(command, cwd=tmp_path, env=environment, **pipes)

    return start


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

    # A later numba, which has dropped what loads and saves machine code.
    later = "from numba.core.compiler import CompileResult as C; del C._rebuild, C._reduce"
    stdout, stderr = start(later).communicate()
    assert (stdout, stderr.count("kernel cache does not work")) == ("10\n", 1)
    assert "compiling" in stderr


def test_other_changes_to_numba_s_cache_interface_only_warn(caplog):
    cache._warn_of_no_cache.cache_clear()
    cache.attach_cache(SimpleNamespace(), outcome)
    assert "kernel cache does not work" in caplog.text

    dispatcher = SimpleNamespace(_cache=SimpleNamespace(load_overload=None, new_request="answer"))
    cache.attach_cache(dispatcher, outcome)
    assert dispatcher._cache.load_overload("signature", "context", new_argument=1) is None
    assert dispatcher._cache.new_request == "answer"


def test_this_numba_has_the_options_that_make_kernels_fast():
    assert set(compiling._OPTIONS) == {"error_model", "_nrt", "no_cfunc_wrapper"}
    assert compiling._known_options(withdrawn=True) == {}
