"""From recognised tables to an instance."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from shoplab.instances.limits import require_at_most
from shoplab.instances.tables.cells import Column, is_nothing
from shoplab.instances.tables.joining import progress
from shoplab.instances.tables.joining.calendars import read_calendars
from shoplab.instances.tables.joining.changeovers import read_changeovers
from shoplab.instances.tables.joining.descriptions import describe
from shoplab.instances.tables.joining.durations import Durations, Options, round_up
from shoplab.instances.tables.joining.machines import Machines
from shoplab.instances.tables.joining.orders import Orders, read_orders
from shoplab.instances.tables.joining.precedences import read_precedences
from shoplab.instances.tables.joining.routes import UNNAMED, Step, read_routes
from shoplab.instances.tables.joining.values import Values
from shoplab.instances.tables.names import clean_name, refuse_near_twins
from shoplab.instances.tables.recognition.inspection import Inspection
from shoplab.instances.tables.recognition.reading import Reading, of_kind
from shoplab.instances.tables.timelines import refuse_numbered_dates
from shoplab.instances.tables.unreadable import error_name_warnings
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.limits import MAX_OPERATIONS
from shoplab.models.problem import Shop
from shoplab.models.support.exact_numbers import Exact
from shoplab.models.support.wording import counted


def join(inspection: Inspection) -> Instance:
    return _Joiner(inspection).instance()


class _Joiner:
    """`jobs` are the orders with work left, and `steps` has what is left of each."""

    def __init__(self, inspection: Inspection) -> None:
        readings, findings = inspection.readings, inspection.findings
        self.inspection, self.readings, self.findings = inspection, readings, findings
        self.table = table = of_kind(readings, "operations")[0]
        require_at_most(table.size * max(len(table.across), 1), MAX_OPERATIONS, "operations")
        self.values = Values(readings, inspection.options, inspection.unit)
        self.machines = Machines(of_kind(readings, "machines"), self.values, findings)
        self.orders: Orders = read_orders(readings, findings)
        per_piece = bool(inspection.options.per_piece)
        self.routes = read_routes(
            table, self.orders.routes, self.machines, self.values, per_piece, findings
        )
        self.jobs: list[int] = []
        self.steps: list[list[Step]] = []
        self.running: list[int] = []  # positions in `jobs`
        self._leave_out_completed_work()

    def instance(self) -> Instance:
        options = self._options()
        keywords = self._job_data() | self._rules(options)
        instance = self._construct(options, keywords)
        if self.running:
            instance = progress.with_running_first(instance, self.running)
        if (until := self.inspection.options.frozen_until) is not None:
            table = next(iter(of_kind(self.readings, "frozen")), None)
            instance = progress.with_frozen_work(instance, table, until, self.values)
        self.values.report(self.findings)
        for note in error_name_warnings((*instance.job_names, *instance.machine_names)):
            self.findings.note(note)
        rows = [[step[0].row for step in steps] for steps in self.steps]
        descriptions = describe(self.orders, self.jobs, rows)
        return replace(instance, notes=tuple(self.inspection.notes()), descriptions=descriptions)

    def _leave_out_completed_work(self) -> None:
        orders, findings, column = self.orders, self.findings, self.table.roles.get("status")
        of_steps = progress.read_statuses(column, findings) if column else None
        of_orders = orders.values(
            "status",
            "status",
            lambda _, c: progress.read_statuses(c, findings),
            with_operations=False,
        )
        total = sum(len(self.routes[name]) for name in orders.route_names)
        require_at_most(total, MAX_OPERATIONS, "operations")
        for job, (name, route_name) in enumerate(
            zip(orders.names, orders.route_names, strict=True)
        ):
            steps, running = self.routes[route_name], False
            status = of_orders[job] if of_orders else None
            if column and of_steps:
                steps, running = progress.steps_to_do(name, steps, of_steps, column, findings)
            elif status == progress.RUNNING and not (running := len(steps) == 1):
                progress.warn_of_unknown_progress(name, findings)
            if steps and status != progress.COMPLETED:
                self.running += [len(self.jobs)] * running
                self.jobs.append(job)
                self.steps.append(steps)
        if not self.jobs:
            raise InputError("every job is completed, so there is nothing to plan")
        if done := len(orders.names) - len(self.jobs):
            findings.note(f"Left out as completed: {counted(done, 'job')}.")
        if done := sum(len(self.routes[orders.route_names[job]]) for job in self.jobs) - sum(
            map(len, self.steps)
        ):
            findings.note(f"Left out as completed: {counted(done, 'step')} of jobs that go on.")

    def _options(self) -> list[list[Options]]:
        durations, names = Durations(self.table, self.machines, self.values), self.orders.names
        quantities = self._quantities()
        options = [
            [durations.of_step(step, names[job], quantities[job]) for step in steps]
            for job, steps in zip(self.jobs, self.steps, strict=True)
        ]
        resolution = self.inspection.options.exact_resolution
        if resolution or durations.divided:
            flat = [step for route in options for step in route]
            round_up(flat, resolution, self.values.unit, self.findings)
        self._choose_machines_of_running_steps(options)
        return options

    def _quantities(self) -> list[Exact | None]:
        """Each job's. A step's own comes first, and one that all its steps agree on fills gaps."""
        orders, own = self.orders, self.values.numbers(self.table, "quantity")
        found = orders.values(
            "quantity",
            "quantity",
            lambda t, _: self.values.numbers(t, "quantity"),
            with_operations=False,
        ) or [None] * len(orders.names)
        for job, name in enumerate(orders.route_names if "quantity" in self.table.roles else ()):
            given = {own[row] for row in orders.routes[name]} - {None}
            if found[job] is None and len(given) == 1:
                found[job] = given.pop()
        return found

    def _choose_machines_of_running_steps(self, options: list[list[Options]]) -> None:
        busy: dict[str, str] = {}
        for job in sorted(self.running, key=lambda job: len(options[job][0])):
            step, name = options[job][0], self.orders.names[self.jobs[job]]
            rows = self.table.table.columns[0].rows
            row = rows[self.steps[job][0][0].row]
            place = f"{self.table.prefix}row {row}: job {name!r} is in progress"
            free = [machine for machine in step if machine not in busy]
            if not free:
                machine = next(iter(step))
                raise InputError(f"{place} on {machine!r}, and so is job {busy[machine]!r}")
            if not self.machines.are_identical(free):
                raise InputError(f"{place}, so name the one machine that it is on")
            busy[free[0]], options[job][0] = name, {free[0]: step[free[0]]}
        if self.running:
            lasts = (
                "for its remaining time"
                if "remaining" in self.table.roles
                else "for its whole duration"
            )
            self.findings.note(f"A step in progress goes first on its machine, {lasts}.")

    def _job_data(self) -> dict[str, Any]:
        def moments(role: str) -> Any:
            def read(table: Reading, column: Column) -> Sequence[Exact | None]:
                refuse_numbered_dates(column, self.values.timeline)
                return self.values.times(table).moments(column, role)

            return read

        def of_jobs(role: str, what: str, read: Any, default: int | None) -> list[Any] | None:
            found = self.orders.values(role, what, read)
            return found and [default if found[job] is None else found[job] for job in self.jobs]

        options = self.inspection.options
        return {
            "job_names": [self.orders.names[job] for job in self.jobs]
            if self.orders.are_named
            else None,
            "due": of_jobs("due", "due date", moments("due"), None),
            "release": of_jobs("release", "release date", moments("release"), 0),
            "weights": of_jobs(
                "weight", "weight", lambda t, _: self.values.numbers(t, "weight"), 1
            ),
            "timeline": self.values.timeline,
            "objective": options.stated_objective,
            "then": options.stated_then,
        }

    def _rules(self, options: list[list[Options]]) -> dict[str, Any]:
        readings, findings, table = self.readings, self.findings, self.table
        rules: dict[str, Any] = {
            "calendars": read_calendars(readings, self.machines, self.values, findings) or None
        }
        if table.roles.keys() & {"wait", "transport"}:
            waits = zip(
                *(self.values.durations(table, role) for role in ("wait", "transport")), strict=True
            )
            lags = [(wait or 0) + (transport or 0) for wait, transport in waits]
            rules["lags"] = [[self._lag(step, lags) for step in steps] for steps in self.steps]
            findings.note("A wait or a transport time follows the step of its row.")
        pairs = read_precedences(
            self.orders, self.routes, of_kind(readings, "precedences"), findings
        )
        position = {job: at for at, job in enumerate(self.jobs)}
        rules["precedences"] = [
            (position[a], position[b]) for a, b in pairs if {a, b} <= position.keys()
        ] or None
        if tables := of_kind(readings, "changeovers"):
            rules["families"] = families = self._families()
            used = dict.fromkeys(family for row in families for family in row)
            rules["setups"] = setups = read_changeovers(
                tables, used, self.machines, self.values, findings
            )
            for machine in (next(iter(options[job][0])) for job in self.running):  # is set up
                setups[machine] = {
                    p: t for p, t in setups.get(machine, {}).items() if p[0] is not None
                }
        return rules

    def _lag(self, step: Step, lags: list[Exact]) -> Exact:
        first = step[0]
        for work in step[1:]:
            if lags[work.row] != lags[first.row]:
                column = self.table.roles.get("wait") or self.table.roles["transport"]
                raise column.error(work.row, "the wait after a step cannot depend on its machine")
        return 0 if self.table.across and first.whole == 0 else lags[first.row]

    def _families(self) -> list[list[str]]:
        """One per step: its own, or else its job's. Without any, each job is its own family."""

        def read(_: Reading, column: Column) -> list[str | None]:
            names = column.map(lambda cell: "" if is_nothing(cell) else clean_name(cell))
            refuse_near_twins(column, names, "family")
            return [name or None for name in names]

        column, orders = self.table.roles.get("family"), self.orders
        own = read(self.table, column) if column else [None] * self.table.size
        of_jobs = orders.values("family", "family", read, with_operations=False)
        families = []
        for job, steps in zip(self.jobs, self.steps, strict=True):
            given = [own[step[0].row] for step in steps]
            stated = {own[row] for row in orders.routes[orders.route_names[job]]} - {None}
            default = of_jobs[job] if of_jobs else None if column else orders.names[job]
            default = default or (stated.pop() if len(stated) == 1 else None)
            families.append([family or default or "" for family in given])
        return families

    def _construct(self, options: list[list[Options]], keywords: dict[str, Any]) -> Instance:
        names = list(self.machines.names)
        no_choice = all(len(step) == 1 for route in options for step in route)
        if names == [UNNAMED] and not self.table.roles.keys() & {"machine", "work-centre"}:
            times = [route[0][UNNAMED] for route in options]
            return Instance.single_machine(times, **keywords)
        if self.table.across and not self.table.rows_are_steps:
            if no_choice and not (keywords["precedences"] or self.running):
                return self._flow_shop(options, keywords)
            self.findings.note("Each machine may have its own order of jobs, as in a job shop.")
        routes = [[s.popitem() if len(s) == 1 else s for s in route] for route in options]
        instance = Instance.job_shop(routes, machine_names=names, **keywords)
        single = len(names) == 1 and instance.n_jobs == instance.n_operations
        if single and self.inspection.options.stated_shop is not Shop.JOB_SHOP:
            return replace(instance, shop=Shop.SINGLE_MACHINE)
        return instance

    def _flow_shop(self, options: list[list[Options]], keywords: dict[str, Any]) -> Instance:
        line = [next(iter(step)) for step in options[0]]
        times = [
            [step[machine] for step, machine in zip(route, line, strict=True)] for route in options
        ]
        for rule in ("setups", "calendars"):
            keywords[rule] = {
                k: v for k, v in (keywords.get(rule) or {}).items() if k in line
            } or None
        if len(line) == 1:
            return Instance.single_machine(
                [row[0] for row in times], machine_names=line, **keywords
            )
        return Instance.flow_shop(times, machine_names=line, **keywords)
