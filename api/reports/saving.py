"""Writes a result in the form that a file's extension asks for."""

import json
import os
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from shoplab.models.errors import InputError
from shoplab.models.result import Result
from shoplab.models.support.files import require_writable, write_atomically
from shoplab.models.support.spreadsheets import delimited_text
from shoplab.reports import tables
from shoplab.reports.changes import Changes
from shoplab.reports.document import result_document

_Renderer = Callable[[Result, Changes], str | bytes]


def save(result: Result, path: str | os.PathLike[str], *, changes: Changes = ()) -> None:
    """Write a .csv, .xlsx, .json or .html file, or a Gantt chart as .png, .svg or .pdf.

    The workbook, the JSON and the page also list the `changes` from a kept plan.
    """
    if not isinstance(result, Result):
        raise InputError(f"expected the Result of a solve, got {type(result).__name__}")
    write_atomically(path, _renderer(Path(path))(result, changes))


def require_savable(path: Path, inputs: Iterable[Path | None]) -> None:
    """Raise now what `save` would raise after the solve."""
    _renderer(path)
    require_writable(path, inputs)


def _json(result: Result, changes: Changes) -> str:
    return json.dumps(result_document(result, changes), allow_nan=False) + "\n"


def _csv(result: Result, _: Changes) -> str:
    rows = tables.operations(result.schedule)
    if all(row.get("step_label") == str(row["step"] + 1) for row in rows):
        for row in rows:
            del row["step_label"]  # it says nothing, and programs may expect five columns
    return delimited_text([rows[0].keys(), *(row.values() for row in rows)])


def _xlsx(result: Result, changes: Changes) -> bytes:
    from shoplab.reports.workbook import plan_workbook

    return plan_workbook(result, changes)


def _html(result: Result, changes: Changes) -> str:
    from shoplab.reports.plan_page import plan_page

    return plan_page(result, changes)


def _chart(result: Result, _: Changes, kind: str) -> bytes:
    from shoplab.reports.gantt import gantt_size, plot_gantt
    from shoplab.reports.plotting import figure_bytes, offscreen_axes

    return figure_bytes(plot_gantt(result, offscreen_axes(gantt_size(result.schedule))), kind)


_RENDERERS: dict[str, _Renderer] = {
    ".csv": _csv,
    ".xlsx": _xlsx,
    ".json": _json,
    ".html": _html,
    **{f".{kind}": partial(_chart, kind=kind) for kind in ("png", "svg", "pdf")},
}


def _renderer(path: Path) -> _Renderer:
    if renderer := _RENDERERS.get(path.suffix.lower()):
        return renderer
    raise InputError(f"{path}: the extension chooses the output; expected {', '.join(_RENDERERS)}")
