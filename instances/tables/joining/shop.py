"""From recognised tables to an instance."""

from dataclasses import replace
from typing import Any

from shoplab.instances.limits import require_at_most
from shoplab.instances.tables.cells.unreadable import error_name_warnings
from shoplab.instances.tables.joining import begun_work, job_data
from shoplab.instances.tables.joining.calendars import read_calendars
from shoplab.instances.tables.joining.changeovers import read_changeovers
from shoplab.instances.tables.joining.descriptions import describe, record_routes
from shoplab.instances.tables.joining.durations import Durations, Options, round_up
from shoplab.instances.tables.joining.machine_tables import read_machines
from shoplab.instances.tables.joining.machines import Machines
from shoplab.instances.tables.joining.open_work import OpenWork, find_open_work
from shoplab.instances.tables.joining.orders import read_orders
from shoplab.instances.tables.joining.precedences import read_precedences
from shoplab.instances.tables.joining.routes import read_routes
from shoplab.instances.tables.joining.step_machines import UNNAMED
from shoplab.instances.tables.joining.values import Values
from shoplab.instances.tables.recognition.inspection import Inspection
from shoplab.instances.tables.recognition.reading import of_kind
from shoplab.models.instance import Instance
from shoplab.models.limits import MAX_OPERATIONS
from shoplab.models.problem import Shop

Keywords = dict[str, Any]  # of the constructors


def join(inspection: Inspection) -> Instance:
    readings, findings, options = inspection.readings, inspection.findings, inspection.options
    table = inspection.operations
    require_at_most(table.size * max(len(table.across), 1), MAX_OPERATIONS, "operations")
    values = Values(readings, options, inspection.unit)
    machines = read_machines(of_kind(readings, "machines"), values, findings)
    orders = read_orders(readings, findings)
    routes = read_routes(table, orders.routes, machines, values, bool(options.per_piece), findings)
    work = find_open_work(orders, routes, findings)
    jobs = _durations(inspection, work, machines, values)
    busy = begun_work.place_running_steps(work, jobs, machines, findings)
    pairs = read_precedences(orders, routes, of_kind(readings, "precedences"), findings)
    position = {job: at for at, job in enumerate(work.jobs if pairs else ())}
    has_setups = bool(of_kind(readings, "changeovers"))
    worked = record_routes(work.worked, values, with_families=has_setups) if work.worked else {}
    earlier = {step.family for route in worked.values() for step in route if step.family}
    keywords = {
        "job_names": work.names if orders.are_named else None,
        "timeline": values.timeline,
        "objective": options.stated_objective,
        "then": options.stated_then,
        "calendars": read_calendars(readings, machines, values, findings),
        "lags": job_data.lags(work, values),
        "precedences": [(position[a], position[b]) for a, b in pairs if {a, b} <= position.keys()],
        **job_data.dates_and_weights(work, values),
        **_setups(inspection, work, machines, values, busy, earlier),
    }
    instance = _construct(inspection, jobs, list(machines.names), keywords, has_begun=bool(busy))
    if work.running:
        instance = begun_work.with_running_first(instance, work.running)
    if options.frozen_until is not None:
        frozen = of_kind(readings, "frozen")
        instance = begun_work.with_frozen_work(instance, frozen, options.frozen_until, values)
    if keywords["lags"]:
        findings.note("A wait or a transport time follows the step of its row.")
    if any(step.lag for route in worked.values() for step in route):
        findings.note("The wait after a completed step is over, unless --keep shows otherwise.")
    values.report(findings)
    findings.notes += error_name_warnings((*instance.job_names, *instance.machine_names))
    return replace(
        instance, notes=tuple(inspection.notes()), descriptions=describe(work, worked or None)
    )


def _durations(
    inspection: Inspection, work: OpenWork, machines: Machines, values: Values
) -> list[list[Options]]:
    durations = Durations(inspection.operations, machines, values)
    orders = zip(work.names, job_data.quantities(work, values), work.steps, strict=True)
    jobs = [
        [durations.of_step(step, name, pieces) for step in steps] for name, pieces, steps in orders
    ]
    resolution = inspection.options.exact_resolution
    if resolution or durations.are_divided:
        steps = [step for route in jobs for step in route]
        round_up(steps, resolution, values.unit, inspection.findings)
    return jobs


def _setups(
    inspection: Inspection,
    work: OpenWork,
    machines: Machines,
    values: Values,
    busy: list[str],
    earlier: set[str],
) -> Keywords:
    tables = of_kind(inspection.readings, "changeovers")
    if not tables:
        return {}
    families = job_data.families(work)
    used = dict.fromkeys(family for row in families for family in row)
    setups = read_changeovers(tables, used, earlier, machines, values, inspection.findings)
    for machine in setups.keys() & busy:  # its first setup is over
        setups[machine] = {
            pair: time for pair, time in setups[machine].items() if pair[0] is not None
        }
    return {"families": families, "setups": setups}


def _construct(
    inspection: Inspection,
    jobs: list[list[Options]],
    machines: list[str],
    keywords: Keywords,
    *,
    has_begun: bool,
) -> Instance:
    table, findings = inspection.operations, inspection.findings
    if machines == [UNNAMED] and not (table.across or table.has_steps):
        return Instance.single_machine([route[0][UNNAMED] for route in jobs], **keywords)
    if table.across and not table.rows_are_steps:
        relaxed = "each machine may have its own order of jobs, as in a job shop."
        if any(len(step) > 1 for route in jobs for step in route):
            findings.note(f"With a choice of machines, {relaxed}")
        elif len(table.across) > 1 and (has_begun or keywords["precedences"]):
            findings.warn(f"A flow shop takes no precedences or work in progress, so {relaxed}")
        else:
            return _flow_shop(jobs, keywords)
    routes = [[step.popitem() if len(step) == 1 else step for step in route] for route in jobs]
    instance = Instance.job_shop(routes, machine_names=machines, **keywords)
    is_single = len(machines) == 1 and instance.n_jobs == instance.n_operations
    if is_single and inspection.options.stated_shop is not Shop.JOB_SHOP:
        return replace(instance, shop=Shop.SINGLE_MACHINE)
    return instance


def _flow_shop(jobs: list[list[Options]], keywords: Keywords) -> Instance:
    line = [next(iter(step)) for step in jobs[0]]
    times = [[time for step in route for time in step.values()] for route in jobs]
    for rule in keywords.keys() & {"setups", "calendars"}:  # idle machines are left out
        keywords[rule] = {name: item for name, item in keywords[rule].items() if name in line}
    if len(line) == 1:
        return Instance.single_machine([row[0] for row in times], machine_names=line, **keywords)
    return Instance.flow_shop(times, machine_names=line, **keywords)
