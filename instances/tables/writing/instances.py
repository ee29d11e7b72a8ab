"""An instance as one table in the shape of its shop or, if it has rules, as several."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from shoplab.instances.exact_data import ExactData, exact_data
from shoplab.instances.tables.cells.contents import is_number
from shoplab.instances.tables.cells.dates import is_date
from shoplab.instances.tables.headings.lexicon import concept, mentions
from shoplab.instances.tables.writing.files import Rows, Value, text_of, workbook_of
from shoplab.instances.tables.writing.rules import moment, rule_tables
from shoplab.models.instance import Instance
from shoplab.models.problem import Objective, Rule, Shop

Columns = dict[str, Sequence[Any]]


def write_delimited(instance: Instance, separator: str) -> str:
    """One table holds alternatives, lags and precedences, but no setups or calendars."""
    data = exact_data(instance)
    of_jobs = _job_columns(instance, data, dated=False)
    if instance.precedences:
        after: list[list[str]] = [[] for _ in instance.job_names]
        for first, second in instance.precedences:
            after[second].append(str(instance.job_names[first]))
        of_jobs["after"] = [" | ".join(names) for names in after]
    return text_of(_operations(instance, data, of_jobs, families=False), separator)


def write_workbook(instance: Instance) -> bytes:
    data, sheets = exact_data(instance), dict[str, Rows]()
    has_rules = bool(instance.rules - {Rule.THEN})
    of_jobs = _job_columns(instance, data, dated=has_rules)
    if has_rules:
        sheets["Orders"] = [
            ["order", *of_jobs],
            *zip(map(str, instance.job_names), *of_jobs.values(), strict=True),
        ]
        sheets["Operations"] = _operations(instance, data, {}, families=bool(instance.setups))
        sheets |= rule_tables(instance)
    else:
        sheets["Orders"] = _operations(instance, data, of_jobs, families=False)
    if settings := _settings(instance, has_rules):
        sheets["Settings"] = [["setting", "value"], *settings]
    return workbook_of(sheets)


def _settings(instance: Instance, has_rules: bool) -> list[list[Value]]:
    timeline, is_dated = instance.timeline, any(due is not None for due in instance.due)
    usual = instance.objective is (Objective.TARDINESS if is_dated else Objective.MAKESPAN)
    settings: dict[str, Value] = {
        "start time": timeline.start.isoformat(" ") if timeline else None,
        "unit": timeline.unit if timeline else None,
        "objective": None if usual else str(instance.objective),
        "then": instance.then and str(instance.then),
        "shop": str(instance.shop) if has_rules else None,
        "frozen until": instance.frozen and instance.frozen.until,
    }
    return [[name, value] for name, value in settings.items() if value is not None]


def _job_columns(instance: Instance, data: ExactData, *, dated: bool) -> Columns:
    timeline = instance.timeline if dated else None
    columns: Columns = {}
    for name, values, default in (
        ("due", data.due, None),
        ("weight", data.weights, 1),
        ("release", data.release, 0),
    ):
        if set(values) != {default}:
            columns[name] = (
                values if name == "weight" else [moment(timeline, time) for time in values]
            )
    return columns | _descriptive(instance.descriptions.of_jobs)


def _descriptive(columns: Mapping[str, Sequence[str]]) -> Columns:
    """Those that will be read as descriptive again."""
    return {
        heading: cells
        for heading, cells in columns.items()
        if concept(heading) in (None, "type", "name", "product")
        if not mentions(heading) - {"descriptive", "measures"}
        if not any(is_number(cell) or is_date(cell) for cell in set(cells))
    }


def _operations(
    instance: Instance, data: ExactData, of_jobs: Columns, *, families: bool
) -> Iterator[list[Value]]:
    machines, names = list(map(str, instance.machine_names)), map(str, instance.job_names)
    if instance.shop is not Shop.JOB_SHOP and not instance.rules - {Rule.THEN}:
        yield ["job", *(machines if len(machines) > 1 else ["duration"]), *of_jobs]
        for name, durations, *values in zip(names, data.durations, *of_jobs.values(), strict=True):
            yield [name, *durations, *values]
        return
    of_steps: Columns = {"wait after": data.lags} if data.lags else {}
    if families:
        of_steps["family"] = [list(map(str, row)) for row in data.families]
    for heading, cells in _descriptive(instance.descriptions.of_operations).items():
        of_steps[heading] = instance.by_job(cells)
    yield ["job", "step", "machine", "duration", *of_steps, *of_jobs]
    for job, (name, route) in enumerate(zip(names, data.options, strict=True)):
        values = [column[job] for column in of_jobs.values()]
        for step, options in enumerate(route):
            own = [column[job][step] for column in of_steps.values()]
            for machine, duration in options.items():
                yield [name, step + 1, machines[machine], duration, *own, *values]
