"""Tells a file's layout from its content, and hands it to that layout's reader."""

import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from shoplab.instances import tables
from shoplab.instances.decoding import decode
from shoplab.instances.exact_data import noted
from shoplab.instances.files import read_bytes
from shoplab.instances.json_text import is_json, parse_json
from shoplab.instances.layouts.document import from_dict, is_document
from shoplab.instances.layouts.lekin import is_lekin, read_lekin
from shoplab.instances.layouts.lines import split_lines
from shoplab.instances.layouts.numeric import NUMERIC_LAYOUTS, read_numbers
from shoplab.instances.layouts.other_json.reading import read_other_json
from shoplab.instances.options import ReadOptions
from shoplab.instances.tables.cells.numbers import readings
from shoplab.instances.tables.sources.workbook import is_workbook
from shoplab.models.errors import InputError, blaming
from shoplab.models.instance import Instance
from shoplab.models.support.wording import did_you_mean

if TYPE_CHECKING:
    from shoplab.instances.tables.sources.finding import Source

_TABLES = ("csv", "tsv", "xlsx")
FORMATS = (*NUMERIC_LAYOUTS, "jsplib", "json", *_TABLES)


def read_file(path: Path, options: ReadOptions) -> Instance:
    data = read_bytes(path)
    with blaming(path):
        instance = read_content(data, options, path)
    return instance if instance.name is not None else replace(instance, name=path.stem)


def read_content(data: bytes, options: ReadOptions, path: Path | str) -> Instance:
    found = recognise(data, options, Path(path))
    return found if isinstance(found, Instance) else tables.instance_of_tables(found, options)


def recognise(data: bytes, options: ReadOptions, path: Path) -> "Instance | list[Source]":
    """The instance in any other layout, or the tables that are still to be read."""
    layout = options.format and known_format(options.format)
    if is_workbook(data):
        if layout and layout not in _TABLES:
            raise InputError(f"is a workbook, and not in the {layout} layout")
        options.refuse_unused(tables.BOOK_OPTIONS, "a workbook")
        return tables.workbook_sources(data)

    text, notes = decode(data, options.encoding)
    if layout in ("json", "jsplib") or (not layout and is_json(text)):
        return noted(_read_json(text, layout, options), *notes)
    if not layout and is_lekin(text):
        options.refuse_unused((), "a LEKIN file")
        return noted(read_lekin(text, options, path), *notes)
    if layout not in NUMERIC_LAYOUTS and (found := tables.text_sources(text, notes, path, options)):
        options.refuse_unused(tables.TABLE_OPTIONS, "a table in a text file")
        return found
    if layout in _TABLES:
        raise InputError(tables.NO_HEADINGS)
    return _read_numbers(text, replace(options, format=layout), path)


def known_format(name: str) -> str:
    layout = str(name).lower().replace("_", "-")
    if layout not in FORMATS:
        listed, near = ", ".join(FORMATS), did_you_mean(layout, FORMATS)
        raise InputError(f"the format is {name!r}; expected one of {listed}.{near}")
    return layout


def _read_json(text: str, layout: str | None, options: ReadOptions) -> Instance:
    document = parse_json(text)
    if layout == "jsplib" or not is_document(document):
        options.refuse_unused(("format", "select", "columns", "ignore"), "JSON")
        return read_other_json(document, options)
    options.refuse_unused(("format",), "shoplab's JSON")
    instance = from_dict(document)
    if instance.timeline and options.start_time:
        raise InputError(f"has its own start time, {instance.timeline.start}; drop --start-time")
    return instance


def _read_numbers(text: str, options: ReadOptions, path: Path) -> Instance:
    if instance := read_numbers(split_lines(text), options, path):
        return instance
    rows = [cells for line in text.splitlines() if (cells := re.findall(r"[^\s,;]+", line))]
    is_matrix = len(rows) > 1 and {len(row) for row in rows} == {len(rows[0])} != {1}
    if is_matrix and all(readings(cell) for cell in rows[0]):
        raise InputError(
            "the layout is not recognised: it is a matrix of numbers without headings. For a flow "
            "shop with one row per job, add a first row of machines: M1, M2 and so on. For a job "
            "shop, put its machines and its times in two files of one folder"
        )
    raise InputError(
        f"the layout is not recognised. If it is a table, {tables.NO_HEADINGS}. "
        f"If it is a benchmark file, give --format: {', '.join(NUMERIC_LAYOUTS)}"
    )
