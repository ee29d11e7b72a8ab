"""What `solve` and `check` print for a person."""

from pathlib import Path

from shoplab.cli.console import print_table, printable
from shoplab.instances import Benchmark
from shoplab.models.instance import Instance
from shoplab.models.problem import Rule
from shoplab.models.result import Result
from shoplab.models.schedule import Schedule
from shoplab.models.support.exact_numbers import Number
from shoplab.models.support.wording import abridged, counted
from shoplab.reports.changes import Changes, change_facts
from shoplab.reports.tables import late_jobs, machines
from shoplab.reports.verdict import describe, objective_label, verdict
from shoplab.validation.checking import Report

Facts = list[tuple[str, object]]

_LATE_JOBS_SHOWN, _MACHINES_SHOWN, _STEPS_SHOWN, _VIOLATIONS_SHOWN = 5, 5, 8, 20


def print_summary(
    result: Result, benchmark: Benchmark | None, written: list[Path], changes: Changes = ()
) -> None:
    instance, (heading, *facts) = result.instance, verdict(result).items()
    rows: Facts = [heading, *_notes(instance), *facts, *_published(benchmark, result.value)]
    if any(date is not None for date in instance.due):
        late = [f"{row['job']} by {row['tardiness']}" for row in late_jobs(result.schedule)]
        count = f"{len(late):,} of {counted(instance.n_jobs, 'job')}"
        rows.append(("late", f"{count}: {abridged(late, _LATE_JOBS_SHOWN)}" if late else "no job"))
    if Rule.ALTERNATIVES in instance.rules or instance.working_times:
        by_load = sorted(machines(result.schedule), key=lambda row: -row["load"])
        loads = [f"{row['machine']} {row['load']:.0%}" for row in by_load]
        rows.append(("load", abridged(loads, _MACHINES_SHOWN)))
    if changes:
        rows += change_facts(changes).items()
    print_table(None, [*rows, *(("wrote", path) for path in written)])


def print_report(
    instance: Instance, report: Report, benchmark: Benchmark | None, schedule: Schedule | None
) -> None:
    rows: Facts = [("instance", describe(instance)), *_notes(instance)]
    if report.value is None:
        rows.append(("schedule", f"invalid: {counted(len(report.violations), 'violation')}"))
    else:
        idle = "" if report.left_shifted else "; some operations could start earlier"
        rows += [
            ("schedule", f"valid{idle}"),
            ("objective", objective_label(instance)),
            ("value", report.value),
            *_second_value(instance, report),
            *_published(benchmark, report.value),
            ("critical path", abridged(_path(instance, report, schedule), _STEPS_SHOWN)),
        ]
    print_table(None, rows)
    for violation in report.violations[:_VIOLATIONS_SHOWN]:
        print(f"- {printable(violation)}")
    if len(report.violations) > _VIOLATIONS_SHOWN:
        print(f"and {len(report.violations) - _VIOLATIONS_SHOWN:,} more; --json lists them all")


def _second_value(instance: Instance, report: Report) -> Facts:
    if instance.then is None:
        return []
    return [("then", f"{objective_label(instance, instance.then)}: {report.then_value}")]


def _path(instance: Instance, report: Report, schedule: Schedule | None) -> list[str]:
    """Where a step has a choice of machines, the chosen one is named."""
    steps = [f"{instance.job_names[job]} step {step}" for job, step in report.critical_path]
    if schedule is None or Rule.ALTERNATIVES not in instance.rules:
        return steps
    machines = (schedule.machines[job][step] for job, step in report.critical_path)
    pairs = zip(steps, machines, strict=True)
    return [f"{step} on {instance.machine_names[machine]}" for step, machine in pairs]


def _notes(instance: Instance) -> Facts:
    return [("" if index else "input", note) for index, note in enumerate(instance.notes)]


def _published(benchmark: Benchmark | None, value: Number) -> Facts:
    if benchmark is None:
        return []
    best = benchmark.best_known
    if value == best:
        comparison = "matched"
    else:
        distance = f"{abs(value - best) / best:.2%}" if best else str(value)
        comparison = f"this is {distance} {'above' if value > best else 'below'} it"
    return [
        ("published", f"{best} ({'optimal' if benchmark.optimal else 'best known'}); {comparison}")
    ]
