"""`shoplab check`."""

from pathlib import Path
from typing import Annotated

import typer

from shoplab.cli import options
from shoplab.cli.console import print_json
from shoplab.cli.keeping import Keep, Until, load_keeping
from shoplab.cli.source import InstanceSource, takes_instance

ScheduleFile = Annotated[
    Path,
    typer.Argument(
        metavar="SCHEDULE",
        help="Start times (.csv, .xlsx, .json), a job order, or one line of jobs per machine.",
    ),
]


@takes_instance
def check(
    source: InstanceSource,
    schedule: ScheduleFile,
    keep: Keep = None,
    until: Until = None,
    as_json: options.Json = False,
) -> None:
    """Say whether a schedule is valid, and what its value is. Exit status 1 if it is not."""
    import shoplab as sl
    from shoplab.cli.summary import print_report
    from shoplab.reports.document import report_document

    instance, _ = load_keeping(source, keep, until)
    plan = None
    try:
        report = sl.check(plan := source.read_schedule(schedule, instance))
    except sl.InvalidScheduleError as error:
        report = sl.validation.Report((sl.validation.Violation("mismatch", str(error), ()),))
    if as_json:
        print_json(report_document(instance, report))
    else:
        print_report(instance, report, source.published(instance), plan)
    if not report.valid:
        raise typer.Exit(1)
