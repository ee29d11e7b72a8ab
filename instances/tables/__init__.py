"""Shops as tables. Reading goes through sources/, reshaping/, recognition/ and joining/."""

from typing import TYPE_CHECKING

from shoplab.models.support.lazy import lazy_exports

# Imported on first use: a benchmark or a JSON file should not wait for the readers of tables.
if TYPE_CHECKING:
    from shoplab.instances.tables.loading import (
        BOOK_OPTIONS,
        TABLE_OPTIONS,
        instance_of_tables,
        sources_of_frames,
        text_sources,
    )
    from shoplab.instances.tables.recognition.inspection import inspect_sources
    from shoplab.instances.tables.recognition.mapping import read_mapping
    from shoplab.instances.tables.recognition.opening import NO_HEADINGS
    from shoplab.instances.tables.sources.finding import folder_sources, workbook_sources
    from shoplab.instances.tables.sources.frames import is_frame

__all__ = [
    "BOOK_OPTIONS",
    "NO_HEADINGS",
    "TABLE_OPTIONS",
    "folder_sources",
    "inspect_sources",
    "instance_of_tables",
    "is_frame",
    "read_mapping",
    "sources_of_frames",
    "text_sources",
    "workbook_sources",
]
__getattr__, __dir__ = lazy_exports(__name__)
