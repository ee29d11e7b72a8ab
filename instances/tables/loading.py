"""Reads an instance from one table or from several."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from shoplab.instances.options import ReadOptions
from shoplab.instances.permutation import as_flow_shop
from shoplab.instances.tables.headings.vocabulary import LONE_TABLE
from shoplab.instances.tables.joining.shop import join
from shoplab.instances.tables.recognition.directions import named_headings
from shoplab.instances.tables.recognition.inspection import Inspection, inspect_sources
from shoplab.instances.tables.sources.delimited import delimited_table
from shoplab.instances.tables.sources.finding import Source, frame_sources
from shoplab.instances.tables.sources.frames import frame_table
from shoplab.instances.tables.sources.header import Sought
from shoplab.models.instance import Instance

# The options that only tables use, and those that only several tables use.
TABLE_OPTIONS = ("format", "columns", "ignore", "mapping", "per_piece", "resolution")
BOOK_OPTIONS = (*TABLE_OPTIONS, "sheet")


def instance_of_tables(sources: list[Source], options: ReadOptions) -> Instance:
    return instance_of_inspection(inspect_sources(sources, options))


def instance_of_inspection(inspection: Inspection) -> Instance:
    inspection.findings.require_no_questions(inspection.options)
    instance = join(inspection)
    return as_flow_shop(instance) if inspection.options.permutation else instance


def text_sources(text: str, notes: list[str], path: Path, options: ReadOptions) -> list[Source]:
    """The table in a text file; none if the text is something else."""
    table = delimited_table(text, Sought(LONE_TABLE, named_headings(options)))
    if table is None:
        return []
    noted = table._replace(notes=(*table.notes, *notes))
    return [Source(path.stem or "table", lambda _: noted)]


def sources_of_frames(frames: Any) -> list[Source]:
    if isinstance(frames, Mapping):
        return frame_sources(frames)
    table = frame_table(frames)
    return [Source("table", lambda _: table)]
