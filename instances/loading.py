"""`load`."""

import os
import reprlib
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from shoplab.instances.catalogue.building import build
from shoplab.instances.catalogue.entries import is_known
from shoplab.instances.cautions import issue_warnings
from shoplab.instances.files import is_file, split_choice
from shoplab.instances.layouts.recognition import read_file
from shoplab.instances.options import ReadOptions
from shoplab.instances.permutation import as_flow_shop
from shoplab.instances.tables.building import instance_of_table
from shoplab.instances.tables.dates import DateReader
from shoplab.instances.tables.frames import frame_table, is_frame
from shoplab.instances.tables.timelines import timeline_from
from shoplab.instances.tables.units import read_unit
from shoplab.models.errors import InputError, blaming
from shoplab.models.instance import Instance
from shoplab.models.problem import Objective
from shoplab.models.support.garbage_collection import collector_paused

if TYPE_CHECKING:
    import pandas as pd

_FRAME = "the DataFrame"
_NEED_DUE_DATES = (Objective.TARDINESS, Objective.LATE_JOBS, Objective.MAX_TARDINESS)


def load(
    source: "str | os.PathLike[str] | pd.DataFrame",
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
) -> Instance:
    """Read a catalogue name, a file or a DataFrame. The instance's `notes` say how it was read.

    Args:
        source: A file comes before a benchmark of the same name. FILE#CHOICE is short for `select`.
        format: The layout, where the content does not settle it.
        objective: In place of the default: tardiness if there are due dates, else makespan.
        then: A second objective, minimised without worsening the first.
        select: One instance of a file that holds many, by name or by position from 1.
        jobs: The number of jobs an instance, for a weighted tardiness file, which has no header.
        permutation: All machines follow one job order: a flow shop.
        columns: The heading for a role, such as `{"duration": "Minutes"}`. The roles are job,
            step, machine, duration, due, release, weight and, for a flow shop, machines.
        ignore: Headings of columns to leave out.
        sheet: A workbook's sheet, by name or by position from 1.
        start_time: The date and time of time 0. With it, the plan comes back in dates.
        unit: The unit of durations: seconds, minutes, hours, days or weeks.
        day_first: Whether 01/03/2027 is in March (True) or in January (False).
        decimal: The decimal mark, "." or ",", where a number such as 1,250 leaves it open.
        encoding: The code page of a text file that is not Unicode.
    """
    if isinstance(source, str):
        source, choice = split_choice(source)
        select = choice if select is None else select
    options = ReadOptions(
        format=format,
        select=select,
        jobs=jobs,
        permutation=permutation,
        columns=columns or {},
        ignore=(ignore,) if isinstance(ignore, str) else tuple(ignore),
        sheet=sheet,
        start_time=start_time,
        unit=unit,
        day_first=day_first,
        decimal=decimal,
        encoding=encoding,
    )
    with collector_paused():
        instance = _read(source, options)
    label = source if isinstance(source, str | os.PathLike) else _FRAME
    with blaming(label):
        instance = with_objectives(_adapted(instance, options), objective, then)
    issue_warnings(instance.notes, label)
    return instance


def _read(source: object, options: ReadOptions) -> Instance:
    if isinstance(source, str) and not is_file(source):
        if is_known(source):
            options.refuse_unused((), f"{source}, a benchmark of the catalogue")
        if is_known(source) or not os.access(source.replace("\0", " "), os.F_OK):
            return build(source)
    if isinstance(source, str | os.PathLike):
        return read_file(Path(source), options)
    if is_frame(source):
        with blaming(_FRAME):
            options.refuse_unused(("columns", "ignore"), "it")
            return instance_of_table(frame_table(source), options)
    raise InputError(
        f"expected a benchmark's name, a path or a DataFrame; got {reprlib.repr(source)}"
    )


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
