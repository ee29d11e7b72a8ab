"""The flags that say how to read an instance, for every command that takes one."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from shoplab.cli.options import option
from shoplab.models.support.arguments import key_values

if TYPE_CHECKING:
    from shoplab.models.instance import Instance

Command = Callable[..., None]


@dataclass(frozen=True, kw_only=True)
class ReaderFlags:
    """Each field is a flag of the command, and a keyword of `load`."""

    objective: Annotated[
        str | None,
        option(
            "--objective",
            "NAME",
            "makespan, tardiness, flow-time, late-jobs or max-tardiness. "
            "Default: tardiness if there are due dates, else makespan.",
        ),
    ] = None
    then: Annotated[
        str | None,
        option("--then", "NAME", "A second objective, minimised without worsening the first."),
    ] = None
    format: Annotated[
        str | None, option("--format", "NAME", "The file's layout, if it is not recognised.")
    ] = None
    select: Annotated[
        str | None, option("--select", "NAME|N", "One instance of a file that holds many.")
    ] = None
    jobs: Annotated[
        int | None, option("--jobs", "N", "Jobs per instance, in a weighted-tardiness file.")
    ] = None
    permutation: Annotated[
        bool, typer.Option("--permutation", help="All machines follow one job order: a flow shop.")
    ] = False
    columns: Annotated[
        list[str] | None,
        option("--column", "ROLE=HEADING", "A column's role, as in duration=Minutes. Repeatable."),
    ] = None
    ignore: Annotated[
        list[str] | None, option("--ignore", "NAME", "Leave out a column or a table. Repeatable.")
    ] = None
    sheet: Annotated[
        str | None, option("--sheet", "NAME|N", "The sheet of operations, if there are several.")
    ] = None
    mapping: Annotated[
        Path | None, option("--mapping", "FILE", "How to read the tables: see `shoplab inspect`.")
    ] = None
    per_piece: Annotated[
        bool | None,
        typer.Option(
            "--per-piece/--per-order",
            help="Whether a duration is for one piece or the whole order.",
        ),
    ] = None
    resolution: Annotated[
        float | None, option("--resolution", "TIME", "Round durations up to multiples of this.")
    ] = None
    start_time: Annotated[
        str | None, option("--start-time", "DATE", "When the plan begins: '2027-03-01 08:00'.")
    ] = None
    unit: Annotated[
        str | None,
        option("--unit", "UNIT", "The unit of time: seconds, minutes, hours, days or weeks."),
    ] = None
    day_first: Annotated[
        bool | None,
        typer.Option("--day-first/--month-first", help="How to read a date such as 01/03/2027."),
    ] = None
    decimal: Annotated[
        str | None, option("--decimal", ".|,", "The decimal mark, for a number such as 1,250.")
    ] = None
    encoding: Annotated[
        str | None, option("--encoding", "NAME", "For a file that is not Unicode, such as cp1252.")
    ] = None

    def __post_init__(self) -> None:
        """A mapping stands for the flags that are not given, also where a plan is read."""
        if self.mapping is not None:
            from shoplab.instances.tables.recognition.mapping import read_mapping

            for name, value in read_mapping(self.mapping)[0].items():
                if getattr(self, name) is None:
                    object.__setattr__(self, name, value)

    def keywords(self) -> dict[str, Any]:
        given = {item.name: getattr(self, item.name) for item in fields(ReaderFlags)}
        return given | {
            "columns": key_values(self.columns, "--column"),
            "ignore": self.ignore or (),
        }

    def load_all(self, patterns: list[str]) -> "list[Instance]":
        """The instances of these names, globs, named sets and files."""
        from shoplab.instances import load
        from shoplab.instances.catalogue.patterns import expand

        return [load(source, **self.keywords()) for source in expand(patterns)]


def spread(name: str, group: type[ReaderFlags]) -> Callable[[Command], Command]:
    """Show typer the fields of `group` in place of the command's parameter of this name."""
    members = inspect.signature(group).parameters

    def decorate(command: Command) -> Command:
        own = [item for item in inspect.signature(command).parameters.values() if item.name != name]
        # Arguments come before the command's own, and flags after them.
        arguments = [item for item in members.values() if item.default is item.empty]
        flags = [item for item in members.values() if item.default is not item.empty]
        parameters = [item.replace(kind=item.KEYWORD_ONLY) for item in (*arguments, *own, *flags)]

        @wraps(command)
        def wrapper(**values: Any) -> None:
            values[name] = group(**{member: values.pop(member) for member in members})
            command(**values)

        wrapper.__dict__["__signature__"] = inspect.Signature(parameters)
        wrapper.__annotations__ = {item.name: item.annotation for item in parameters}
        return wrapper

    return decorate
