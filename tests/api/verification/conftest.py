import pytest


@pytest.fixture
def script(tmp_path, monkeypatch):
    """Writes a shell script as ./solver, and gives the method that runs it."""
    monkeypatch.chdir(tmp_path)

    def write(body, arguments="{instance} {out} {seed}"):
        (tmp_path / "solver").write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / "solver").chmod(0o755)
        return f"exec:./solver {arguments}"

    return write
