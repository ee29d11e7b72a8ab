"""`shoplab convert`."""

from pathlib import Path
from typing import Annotated

import typer

from shoplab.cli.instance_output import Lossy, To, print_notes, write_instance
from shoplab.cli.options import option
from shoplab.cli.source import InstanceSource, takes_instance
from shoplab.models.errors import InputError
from shoplab.models.support.files import require_writable

Target = Annotated[
    Path | None, typer.Argument(metavar="[FILE]", help="Where to write; the same as --out.")
]
Out = Annotated[
    Path | None,
    option(
        "--out",
        "FILE",
        "Write .json, .csv, .tsv, .xlsx, .fjs or .txt. Default: JSON on standard output.",
    ),
]


@takes_instance
def convert(
    source: InstanceSource,
    file: Target = None,
    out: Out = None,
    to: To = None,
    lossy: Lossy = False,
) -> None:
    """Write an instance in another file layout, and say what is lost."""
    from shoplab.instances.cautions import is_warning

    if file and out:
        raise InputError(f"give one file to write, not both {file} and {out}")
    if out := file or out:
        require_writable(out, [source.path])
    instance = source.load()
    print_notes(tuple(note for note in instance.notes if not is_warning(note)))
    write_instance(instance, out, to, lossy=lossy)
