"""`load`."""

import os
import reprlib
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shoplab.instances import tables
from shoplab.instances.catalogue.building import build
from shoplab.instances.catalogue.entries import is_known
from shoplab.instances.cautions import issue_warnings
from shoplab.instances.files import is_file, is_folder, read_bytes, split_choice
from shoplab.instances.layouts.recognition import recognise
from shoplab.instances.options import ReadOptions
from shoplab.instances.permutation import as_flow_shop
from shoplab.instances.tables.cells.dates import DateReader
from shoplab.instances.tables.cells.timelines import timeline_from
from shoplab.instances.tables.cells.units import read_unit
from shoplab.models.errors import InputError, blaming
from shoplab.models.instance import Instance
from shoplab.models.problem import Objective
from shoplab.models.support.garbage_collection import collector_paused

if TYPE_CHECKING:
    import pandas as pd

    from shoplab.instances.tables.recognition.inspection import Inspection
    from shoplab.instances.tables.sources.finding import Source

_NEED_DUE_DATES = (Objective.TARDINESS, Objective.LATE_JOBS, Objective.MAX_TARDINESS)


def load(
    source: "str | os.PathLike[str] | pd.DataFrame | Mapping[str, pd.DataFrame]",
    *,
    format: str | None = None,
    objective: str | None = None,
    then: str | None = None,
    select: str | int | None = None,
    jobs: int | None = None,
    permutation: bool = False,
    columns: Mapping[str, str] | None = None,
    ignore: Collection[str] = (),
    sheet: str | int | None = None,
    start_time: date | str | None = None,
    unit: str | None = None,
    day_first: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    mapping: str | os.PathLike[str] | None = None,
    per_piece: bool | None = None,
    resolution: float | None = None,
) -> Instance:
    """Read a catalogue name, a file, a folder of tables, a DataFrame or a dict of DataFrames.

    The instance's `notes` say how it was read. What may matter and is not used gives an
    `InputWarning`, and what only you can decide an `InputError` that lists every open point.

    Args:
        source: A file comes before a benchmark of the same name. FILE#CHOICE is short for `select`.
        format: The layout, where the content does not settle it.
        objective: In place of the default: tardiness if there are due dates, else makespan.
        then: A second objective, minimised without worsening the first.
        select: One instance of a file that holds many, by name or by position from 1.
        jobs: The number of jobs per instance, for a weighted tardiness file, which has no header.
        permutation: All machines follow one job order: a flow shop.
        columns: The heading for a role, such as `{"duration": "Minutes"}`. Among several tables,
            a key such as "Orders.weight" is for one of them. docs/tables.md lists the roles.
        ignore: Columns and tables to leave out, by heading, by name, or as "Orders.Priority".
        sheet: The table of operations, by name or by position from 1, where there are several.
        start_time: The date and time of time 0. With it, the plan comes back in dates.
        unit: The unit of durations: seconds, minutes, hours, days or weeks.
        day_first: Whether 01/03/2027 is in March (True) or in January (False).
        decimal: The decimal mark, "." or ",", where a number such as 1,250 leaves it open.
        encoding: The code page of a text file that is not Unicode.
        mapping: A TOML file, as `shoplab inspect` writes, that says how to read the tables.
        per_piece: Whether durations beside quantities are for one piece (True) or for all (False).
        resolution: Round durations up to multiples of this.
    """
    source, options = read_options(
        source,
        format=format,
        objective=objective,
        then=then,
        select=select,
        jobs=jobs,
        permutation=permutation,
        columns=columns,
        ignore=ignore,
        sheet=sheet,
        start_time=start_time,
        unit=unit,
        day_first=day_first,
        decimal=decimal,
        encoding=encoding,
        mapping=mapping,
        per_piece=per_piece,
        resolution=resolution,
    )
    with collector_paused():
        found = _find(source, options)
        with blaming(_label(source)):
            instance = (
                found if isinstance(found, Instance) else tables.instance_of_tables(found, options)
            )
            instance = with_objectives(_adapted(instance, options), options.objective, options.then)
    if instance.name is None and isinstance(source, str | os.PathLike):
        path = Path(source)
        instance = replace(instance, name=path.resolve().name if is_folder(path) else path.stem)
    issue_warnings(instance.notes, _label(source))
    return instance


def read_options(source: Any, **keywords: Any) -> tuple[Any, ReadOptions]:
    """The source without its #CHOICE, and the keywords of `load` with what a mapping adds."""
    if isinstance(source, str):
        source, choice = split_choice(source)
        keywords["select"] = choice if keywords["select"] is None else keywords["select"]
    ignore = keywords["ignore"]
    keywords["ignore"] = (ignore,) if isinstance(ignore, str) else tuple(ignore)
    keywords["columns"] = keywords["columns"] or {}
    spelled = os.fspath(source) if isinstance(source, str | os.PathLike) else None
    options = ReadOptions(**keywords, source=spelled)
    if options.mapping is not None:
        settings, mapped = tables.read_mapping(options.mapping)
        with blaming(options.mapping):
            options = replace(options, **settings | options.given(), tables=mapped)
    return source, options


def inspect_source(source: Any, options: ReadOptions) -> "Inspection | None":
    """How the tables would be read; None for a source of another kind."""
    found = _find(source, options)
    with blaming(_label(source)):
        return None if isinstance(found, Instance) else tables.inspect_sources(found, options)


def _find(source: object, options: ReadOptions) -> "Instance | list[Source]":
    if isinstance(source, str) and not is_file(source):
        if is_known(source):
            options.refuse_unused((), f"{source}, a benchmark of the catalogue")
        if is_known(source) or not os.access(source.replace("\0", " "), os.F_OK):
            return build(source)
    if isinstance(source, str | os.PathLike) and not is_folder(source):
        data = read_bytes(Path(source))
        with blaming(source):
            return recognise(data, options, Path(source))
    with blaming(_label(source)):
        if isinstance(source, str | os.PathLike):
            options.refuse_unused(tables.BOOK_OPTIONS[1:], "a folder")
            return tables.folder_sources(Path(source), options.encoding)
        if tables.is_frame(source) or isinstance(source, Mapping):
            options.refuse_unused(
                (tables.TABLE_OPTIONS if tables.is_frame(source) else tables.BOOK_OPTIONS)[1:], "it"
            )
            return tables.sources_of_frames(source)
    raise InputError(
        "expected a benchmark's name, a path, a DataFrame or a dict of DataFrames; "
        f"got {reprlib.repr(source)}"
    )


def _label(source: object) -> object:
    if isinstance(source, str | os.PathLike):
        return source
    return "the DataFrames" if isinstance(source, Mapping) else "the DataFrame"


def _adapted(instance: Instance, options: ReadOptions) -> Instance:
    if options.permutation:
        instance = as_flow_shop(instance)
    unit = options.unit and read_unit(options.unit)
    if options.start_time and not instance.timeline:
        dates = DateReader([options.start_time], options.day_first)
        instance = replace(instance, timeline=timeline_from(options.start_time, unit, dates))
    return instance


def with_objectives(instance: Instance, objective: str | None, then: str | None) -> Instance:
    """A first objective replaces both of the source's; a second one alone replaces its second."""
    if objective is None and then is None:
        return instance
    for chosen in (objective, then):
        if chosen in _NEED_DUE_DATES and all(due is None for due in instance.due):
            raise InputError(f"has no due dates, so there is no {chosen} to minimise")
    return instance.with_objective(objective or instance.objective, then)
