"""Where `convert` and `generate` write an instance."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shoplab.cli.console import print_data, printable
from shoplab.cli.options import option
from shoplab.models.errors import InputError

if TYPE_CHECKING:
    from shoplab.models.instance import Instance

To = Annotated[
    str | None,
    option("--to", "NAME", "The layout to write. Default: by the extension."),
]


Lossy = Annotated[
    bool, typer.Option("--lossy", help="Write even a layout that changes the problem.")
]


def write_instance(instance: "Instance", out: Path | None, to: str | None, *, lossy: bool) -> None:
    """To a file, or else to standard output. Notes go to standard error."""
    from shoplab.instances.layouts.recognition import known_format
    from shoplab.instances.saving import render, save

    if out:
        print_notes(save(instance, out, format=to, lossy=lossy))
        print(printable(f"Wrote {out}"))
    elif (layout := known_format(to or "json")) == "xlsx":
        raise InputError("a workbook needs a file; give --out")
    else:
        content, notes = render(instance, layout, lossy=lossy)
        print_notes(notes)
        print_data(content.decode("utf-8-sig").replace("\r\n", "\n"))


def print_notes(notes: tuple[str, ...]) -> None:
    for note in notes:
        print(f"Note: {printable(note)}", file=sys.stderr)
