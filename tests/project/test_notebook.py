"""Runs the example notebook in a real kernel."""

import os
import re
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from tests.support.folders import ROOT


def read_notebook():
    return nbformat.read(ROOT / "examples" / "your_heuristic.ipynb", as_version=4)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def test_it_is_stored_without_outputs():
    nbformat.validate(notebook := read_notebook())
    assert not any(cell.outputs or cell.execution_count for cell in code_cells(notebook))


def test_it_runs_offline_from_heuristic_to_landscape(tmp_path, monkeypatch):
    monkeypatch.delenv("SHOPLAB_DATA", raising=False)
    # The user's own Jupyter settings could name another Python, or hold start-up code.
    for folder in ("JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(folder, str(tmp_path / folder))
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    notebook = read_notebook()
    NotebookClient(notebook, timeout=280, resources={"metadata": {"path": tmp_path}}).execute()

    outputs = [output for cell in code_cells(notebook) for output in cell.outputs]
    text = "".join(output.get("text", "") for output in outputs)
    assert 0 < float(re.search(r"Mean gap: (.*)%", text)[1]) < 50
    assert "is proven optimal" in text
    above = {label: float(gap) for label, gap in re.findall(r"(.*): (.*)% above", text)}
    assert above["short tabu runs"] < above["soonest first + descent"] < above["soonest first"]
    assert sum("image/png" in output.get("data", {}) for output in outputs) >= 2
    assert "Warning" not in text
