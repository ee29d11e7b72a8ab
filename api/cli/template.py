"""`shoplab template`."""

from pathlib import Path
from typing import Annotated

import typer

from shoplab.cli.console import printable

Target = Annotated[
    Path,
    typer.Argument(metavar="FILE", help="A new workbook (.xlsx), or a new folder for CSV files."),
]


def template(file: Target) -> None:
    """Write example orders, routings, machines and shifts to fill in."""
    from shoplab.instances.tables.writing.template import write_template

    write_template(file)
    print(printable(f"Wrote {file}"))
