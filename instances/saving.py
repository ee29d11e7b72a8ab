"""Writes an instance in any layout, and finds what the layout lost by reading it back."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from shoplab.instances.layouts.document import write_document
from shoplab.instances.layouts.jsplib import write_jsplib
from shoplab.instances.layouts.numeric import NUMERIC_LAYOUTS, is_evident
from shoplab.instances.layouts.recognition import known_format, read_content
from shoplab.instances.losses import lost_data, lost_labels
from shoplab.instances.options import ReadOptions
from shoplab.instances.tables.writing.instances import write_delimited, write_workbook
from shoplab.models.errors import InputError, UnsupportedError
from shoplab.models.instance import Instance, require_instance
from shoplab.models.problem import Objective, Rule, Shop, listed
from shoplab.models.support.files import write_atomically
from shoplab.models.support.garbage_collection import collector_paused

_WRITERS: dict[str, Callable[[Instance], str | bytes]] = {
    **{name: layout.write for name, layout in NUMERIC_LAYOUTS.items()},
    "jsplib": write_jsplib,
    "csv": partial(write_delimited, separator=","),
    "tsv": partial(write_delimited, separator="\t"),
    "xlsx": write_workbook,
}
_EXTENSIONS = {"json": "json", "csv": "csv", "tsv": "tsv", "xlsx": "xlsx", "fjs": "flexible"}
_RULES_HELD = {name: layout.rules for name, layout in NUMERIC_LAYOUTS.items()} | {"jsplib": ()}


def save(
    instance: Instance,
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    lossy: bool = False,
) -> tuple[str, ...]:
    """Write an instance, and return a sentence on each thing that the file does not keep.

    Without `format`, the extension chooses: .json, .csv, .tsv, .xlsx, .fjs, or .txt for the usual
    benchmark layout of the problem. A layout that would change the problem, by dropping due dates
    or setups for instance, is refused unless `lossy` is set.
    """
    require_instance(instance)
    layout = known_format(format) if format else default_layout(instance, Path(path))
    with collector_paused():
        content, notes = render(instance, layout, lossy=lossy)
    write_atomically(path, content)
    return notes


def render(instance: Instance, layout: str, *, lossy: bool) -> tuple[bytes, tuple[str, ...]]:
    if layout == "json":
        return write_document(instance).encode(), ()
    if not lossy and (others := instance.rules.difference(_RULES_HELD.get(layout, Rule))):
        raise _refusal(layout, listed(others))
    try:
        content = _WRITERS[layout](instance)
        data = content.encode("utf-8", "replace") if isinstance(content, str) else content
        copy = read_content(data, ReadOptions(format=layout), "")
    except InputError as error:
        raise UnsupportedError(
            f"the {layout} layout cannot hold this instance: {error}. JSON holds everything"
        ) from None
    lost = lost_data(instance, copy)
    if lost and not lossy:
        raise _refusal(layout, ", ".join(lost))
    notes = [
        f"The {layout} layout does not hold {item}." for item in lost + lost_labels(instance, copy)
    ]
    if isinstance(content, str) and layout in NUMERIC_LAYOUTS and not is_evident(content, layout):
        notes.append(f"Read it back with --format {layout}.")
    return data, tuple(notes)


def extension_of(format: str) -> str:
    layout = known_format(format)
    extensions = {name: extension for extension, name in _EXTENSIONS.items()}
    return extensions.get(layout, "json" if layout == "jsplib" else "txt")


def default_layout(instance: Instance, path: Path) -> str:
    extension = path.suffix.lower().removeprefix(".")
    if extension in _EXTENSIONS:
        return _EXTENSIONS[extension]
    if extension not in ("txt", ""):
        known = ", ".join(f".{name}" for name in (*_EXTENSIONS, "txt"))
        raise InputError(f"{path}: the extension chooses the layout; expected {known}")
    if instance.shop is Shop.JOB_SHOP:
        return "flexible" if Rule.ALTERNATIVES in instance.rules else "standard"
    is_dated = instance.objective not in (Objective.MAKESPAN, Objective.FLOW_TIME)
    if Rule.SETUPS in instance.rules:
        is_single = is_dated and instance.shop is Shop.SINGLE_MACHINE
        return "single-machine-setups" if is_single else "flow-shop-setups"
    if not is_dated:
        return "taillard-flow-shop"
    if instance.shop is Shop.SINGLE_MACHINE:
        return "weighted-tardiness"
    return "flow-shop-due-dates" if set(instance.weights) == {1} else "vallada"


def _refusal(layout: str, lost: str) -> UnsupportedError:
    return UnsupportedError(
        f"the {layout} layout cannot hold {lost}. JSON holds everything; "
        "to write it all the same, give --lossy"
    )
