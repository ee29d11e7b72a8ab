"""An MkDocs hook that writes the API reference: one page per public package.

The packages export lazily, and `sl.methods` by a table, so mkdocstrings cannot tell from the source
what is public. The names come from the imported packages, and mkdocstrings gets each one's origin.
"""

import inspect
import json
import runpy
from collections import defaultdict
from dataclasses import fields
from pathlib import Path
from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

from shoplab.methods import TABLE

# The same definition of "public" that the tests hold each release to.
SURFACE = runpy.run_path(str(Path(__file__).parents[2] / "tests/project/public_surface.py"))
METHODS = {f"sl.methods.{row.class_name}": row for row in TABLE}


def on_files(files: Files, config: MkDocsConfig) -> Files:
    exports = SURFACE["exports"]()
    pages = defaultdict(list)
    for path, item in exports.items():
        entry = _method(path) if path in METHODS else _entry(path, item)
        pages[path.rpartition(".")[0]].append(entry)
    for kind in SURFACE["returned_classes"](exports):
        package = kind.__module__.split(".")[1]
        # The one class of models/ that is returned but not exported comes from sl.instances.
        page = f"sl.{package}" if f"sl.{package}" in pages else "sl.instances"
        pages[page].append(_entry(kind.__name__, kind))
    for package, entries in pages.items():
        name = package.replace("sl", "shoplab", 1)
        content = "\n\n".join([f"# {name}", *entries])
        address = f"reference/{name.rpartition('.')[2]}.md"
        files.append(File.generated(config, address, content=content))
    return files


def _entry(path: str, item: Any) -> str:
    options: dict[str, Any] = {"heading": path, "toc_label": item.__name__}
    if inspect.isclass(item):
        options |= {
            "members": SURFACE["member_names"](item),
            "inherited_members": True,
            "merge_init_into_class": item.__name__ in SURFACE["BUILT_BY_USERS"],
            "show_bases": issubclass(item, Exception),
        }
    return f"::: {item.__module__}.{item.__name__}\n    options: {json.dumps(options)}"


def _method(path: str) -> str:
    """A parameter's meaning is in its field's metadata, which only the imported class has."""
    row = METHODS[path]
    lines = [f"## {path}", "", f"`--method {row.name}` solves: {row.supports}.", ""]
    lines += [inspect.getdoc(row.parameters) or "", ""]
    if parameters := fields(defaults := row.parameters()):
        lines += ["| Parameter | Default | Meaning |", "|---|---|---|"]
        lines += [
            f"| `{item.name}` | `{getattr(defaults, item.name)!r}` | {item.metadata['meaning']} |"
            for item in parameters
        ]
    return "\n".join(lines)
