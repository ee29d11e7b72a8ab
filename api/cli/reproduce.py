"""`shoplab reproduce`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shoplab.cli import options
from shoplab.cli.console import print_table, printable
from shoplab.cli.options import option
from shoplab.models.errors import InputError
from shoplab.models.support.files import make_folder, require_writable
from shoplab.reproductions.papers import PAPERS, find_paper

if TYPE_CHECKING:
    from shoplab.reproductions.findings import Finding

_NAMES = ", ".join(paper.name for paper in PAPERS)


def reproduce(
    paper: Annotated[str, typer.Argument(metavar="PAPER", help=f"One of {_NAMES}.")],
    quick: Annotated[
        bool, typer.Option("--quick", help="Small samples: about a minute on two cores.")
    ] = False,
    seeds: Annotated[
        int | None,
        option("--seeds", "N", "At most this many runs per instance."),
    ] = None,
    instances: Annotated[
        int | None,
        option("--instances", "N", "At most this many instances of a kind."),
    ] = None,
    out: Annotated[
        Path | None,
        option("--out", "DIR", "The folder for the report and runs. Default: ./PAPER."),
    ] = None,
    workers: options.Workers = None,
    time_limit: Annotated[
        float | None,
        option(
            "--time-limit", "SECONDS", "Seconds per run of uv-structure's Table 3. Default: 300."
        ),
    ] = None,
) -> None:
    """Repeat a paper's experiments, and compare with its figures.

    At the paper's scale that can take hours. The same command resumes where it was stopped.
    """
    chosen = find_paper(paper)
    if time_limit is not None and not chosen.has_timed_runs:
        raise InputError(
            f"--time-limit has no effect on {chosen.name}, whose runs count iterations"
        )
    from shoplab.reproductions.lab import Lab
    from shoplab.reproductions.report import PAGE, write_report

    lab = Lab(
        folder=out or Path(chosen.name),
        quick=quick,
        seeds=seeds,
        instances=instances,
        workers=workers,
        time_limit=time_limit,
        announce=lambda step: print(step, file=sys.stderr),
    )
    require_writable(make_folder(lab.folder) / PAGE)
    findings = list(chosen.reproduce(lab))
    write_report(chosen, findings, lab.folder, quick=quick)
    _show(findings)
    print(f"The report, with its plots: {printable(lab.folder / PAGE)}")


def _show(findings: "list[Finding]") -> None:
    from shoplab.reproductions.findings import Claim, Table

    for finding in findings:
        if isinstance(finding, Table):
            print(printable(f"{finding.title}\n{finding.note}".strip()))
            print_table(finding.header, finding.rows)
            print()
    for finding in findings:
        if isinstance(finding, Claim):
            print(printable(f"{finding.verdict.capitalize()}: {finding.title}"))
            print(printable(f"  {finding.evidence}\n"))
