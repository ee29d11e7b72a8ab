"""`shoplab inspect`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from shoplab.cli.console import print_table, printable
from shoplab.cli.options import option
from shoplab.cli.source import InstanceSource, takes_instance
from shoplab.models.errors import InputError, blaming
from shoplab.models.support.files import require_writable, write_atomically

if TYPE_CHECKING:
    from shoplab.instances.tables.recognition.reading import Reading
    from shoplab.models.instance import Instance

Out = Annotated[
    Path | None,
    option("--out", "FILE", "Save this as a mapping (.toml), to edit and to give as --mapping."),
]


@takes_instance
def inspect(source: InstanceSource, out: Out = None) -> None:
    """Show how each sheet and column is read, without solving."""
    from shoplab.instances.loading import inspect_source, read_options
    from shoplab.instances.tables.writing.mappings import mapping_text

    if out:
        _require_new_mapping(out, source)
    path, options = read_options(source.instance, **source.keywords())
    inspection = inspect_source(path, options)
    if inspection is None:
        if out:
            raise InputError(f"{source.instance}: is not a table, so it needs no mapping")
        _print_instance(source.load(), with_notes=True)
        return
    for reading in inspection.readings:
        _print_reading(reading)
    if out:
        write_atomically(out, mapping_text(inspection, options))
        print(printable(f"Wrote {out}\n"))
    try:
        with blaming(source.instance):
            inspection.findings.require_no_questions(inspection.options)
    except InputError as error:
        print(printable(f"Not ready to solve. {error}"))
    else:
        _print_instance(source.load(), with_notes=False)


def _require_new_mapping(out: Path, source: InstanceSource) -> None:
    if out.suffix.lower() != ".toml":
        raise InputError(f"{out}: a mapping is a TOML file; expected a name that ends in .toml")
    require_writable(out, [source.path, source.mapping])
    if out.exists():
        raise InputError(f"{out}: exists already, and may hold your edits; choose another name")


def _print_reading(reading: "Reading") -> None:
    from shoplab.instances.tables.recognition.reading import samples
    from shoplab.instances.tables.recognition.summary import kind_in_words, part_of

    print(printable(f"{reading.name}: {kind_in_words(reading)} ({reading.table.origin})"))
    columns = reading.table.columns
    rows = [["", c.heading or c.label, part_of(reading, c), samples(c)] for c in columns]
    print_table(["", "column", "read as", "values"], rows)
    print()


def _print_instance(instance: "Instance", *, with_notes: bool) -> None:
    from shoplab.instances.cautions import is_warning
    from shoplab.reports.verdict import describe, objective_label

    shown_above = (
        () if with_notes else ("Table ", "Read as one", "Columns", "Descriptive", "Ignored col")
    )
    notes = [
        note for note in instance.notes if not (is_warning(note) or note.startswith(shown_above))
    ]
    rows = [("instance", describe(instance)), ("objective", objective_label(instance))]
    print_table(None, [*rows, *(("" if at else "input", note) for at, note in enumerate(notes))])
