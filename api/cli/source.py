"""The INSTANCE argument, and the flags that say how to read it."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shoplab.cli.reader_flags import ReaderFlags, spread

if TYPE_CHECKING:
    from shoplab.instances import Benchmark
    from shoplab.models.instance import Instance
    from shoplab.models.schedule import Schedule


@dataclass(frozen=True, kw_only=True)
class InstanceSource(ReaderFlags):
    instance: Annotated[
        str,
        typer.Argument(
            metavar="INSTANCE",
            help="A file, a folder of tables, or a name from `shoplab instances`.",
        ),
    ]

    @property
    def path(self) -> Path | None:
        """The file or folder that is read; None for a catalogue name."""
        from shoplab.instances.catalogue.entries import is_known
        from shoplab.instances.files import is_file, is_folder, split_choice

        file, _ = split_choice(self.instance)
        return Path(file) if is_file(file) or (is_folder(file) and not is_known(file)) else None

    def load(self) -> "Instance":
        from shoplab.instances import load

        return load(self.instance, **self.keywords())

    def read_schedule(self, path: Path, instance: "Instance") -> "Schedule":
        """A plan is written with the same habits as the instance."""
        from shoplab.instances import read_schedule

        return read_schedule(path, instance, day_first=self.day_first, decimal=self.decimal)

    def published(self, instance: "Instance") -> "Benchmark | None":
        """The published values of a catalogue name, unless the flags changed its problem."""
        from shoplab.instances import published

        return None if self.path else published(instance)


takes_instance = spread("source", InstanceSource)
