"""`shoplab bench`."""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shoplab.cli import options
from shoplab.cli.console import print_table, printable
from shoplab.cli.options import option
from shoplab.cli.reader_flags import ReaderFlags, spread
from shoplab.models.errors import InputError
from shoplab.models.support.arguments import key_values, parse_setting

if TYPE_CHECKING:
    from shoplab.experiments.campaign import Campaign
    from shoplab.experiments.reporting.grid import Grid


Instances = Annotated[
    list[str], typer.Argument(metavar="INSTANCE...", help="Names, globs, named sets or files.")
]
Methods = Annotated[
    list[str] | None,
    option(
        "--method",
        "NAME",
        "One of `shoplab methods`, or your MODULE:FUNCTION; parameters follow as "
        "NAME:KEY=VALUE,KEY=VALUE. Or your program, as 'exec:./solver {instance} {out} {seed} "
        "{time_limit}'. Repeatable. Default: auto.",
    ),
]
Seeds = Annotated[int, option("--seeds", "N", "Run with each of the seeds 0 to N - 1.")]
Target = Annotated[
    str | None, option("--target", "VALUE", "End a run at this value, or at `best-known`.")
]
Out = Annotated[
    Path | None, option("--out", "DIR", "Store runs and reports here; the same command resumes.")
]
Threads = Annotated[int, option("--threads", "N", "Cores for each run.")]
Workers = Annotated[
    int | None, option("--workers", "N", "Parallel runs. Default and limit: cores / threads.")
]
Scheduler = Annotated[str | None, option("--scheduler", "ADDRESS", "Run on this Dask cluster.")]
RetryFailed = Annotated[bool, typer.Option("--retry-failed", help="Repeat stored failures.")]
BaselineFolder = Annotated[
    Path | None,
    option("--baseline", "DIR", "Exit with 1 if significantly worse than this earlier campaign."),
]


@spread("reader", ReaderFlags)
def bench(
    instances: Instances,
    reader: ReaderFlags,
    methods: Methods = None,
    params: options.Params = None,
    seeds: Seeds = 3,
    time_limit: options.TimeLimit = 10,
    max_iterations: options.MaxIterations = None,
    target: Target = None,
    out: Out = None,
    threads: Threads = 1,
    workers: Workers = None,
    scheduler: Scheduler = None,
    timeout: options.Timeout = None,
    retry_failed: RetryFailed = False,
    baseline: BaselineFolder = None,
) -> None:
    """Compare methods over instances and seeds, with statistics."""
    from shoplab.experiments import running
    from shoplab.experiments.reporting.baseline import Baseline
    from shoplab.experiments.reporting.sections import baseline_grid
    from shoplab.experiments.runs.progress import progress_bar
    from shoplab.verification.naming import with_settings

    if baseline is not None:
        if out is not None and out.resolve() == baseline.resolve():
            raise InputError(f"{out}: is both --out and --baseline; give --out another folder")
        Baseline(baseline)  # refused now, rather than after the campaign
    settings = key_values(params, "--param")
    try:
        with progress_bar() as progress:
            campaign = running.bench(
                reader.load_all(instances),
                [with_settings(method, settings) for method in methods or ["auto"]],
                seeds=seeds,
                time_limit=time_limit,
                max_iterations=max_iterations,
                target=None if target is None else parse_setting(target),  # type: ignore[arg-type]
                threads=threads,
                workers=workers,
                out=out,
                scheduler=scheduler,
                timeout=timeout,
                retry_failed=retry_failed,
                callback=progress,
            )
    except KeyboardInterrupt:
        if out is not None:
            print("Interrupted. Finished runs are kept: the same command resumes.", file=sys.stderr)
        raise
    _report(campaign)
    worse = False
    if baseline is not None:
        changes = campaign.compare(baseline)
        _print_grids([baseline_grid(changes)])
        worse = changes["worse"].any()
    if worse or _lacks_valid_schedules(campaign):
        raise typer.Exit(1)


def _report(campaign: "Campaign") -> None:
    from shoplab.experiments.storage.store import MARKDOWN, PAGE, TABLE
    from shoplab.experiments.storage.summaries import save_summary

    if (folder := campaign.folder) is not None:
        names = [save_summary(campaign, folder / name).name for name in (TABLE, MARKDOWN, PAGE)]
    print(campaign.report.title, *campaign.report.facts, sep="\n")
    if campaign.reused:
        print(f"Runs that were already in the folder: {campaign.reused}")
    _print_grids(campaign.report.grids)
    if folder is not None:
        print(f"\nWrote {names[0]}, {names[1]} and {names[2]} in {printable(folder)}")


def _print_grids(grids: Iterable["Grid"]) -> None:
    for grid in grids:
        print(f"\n{grid.title}")
        print_table(
            grid.header, ([" ".join(str(cell).split()) for cell in row] for row in grid.rows)
        )


def _lacks_valid_schedules(campaign: "Campaign") -> bool:
    from shoplab.verification.attempt import INVALID

    invalid = any(reason.startswith(INVALID) for reason in campaign.failures.values())
    return invalid or not campaign.results
