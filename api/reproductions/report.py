"""Writes findings to a folder: one page with everything, and a file for each table and plot."""

import re
from collections.abc import Sequence
from pathlib import Path

from shoplab.models.support.files import write_atomically
from shoplab.reports.pages import figure_html, render_page
from shoplab.reports.plotting import save_figure
from shoplab.reproductions.findings import Claim, Finding, Plot, Table
from shoplab.reproductions.papers import Paper

PAGE = "report.html"


def write_report(paper: Paper, findings: Sequence[Finding], folder: Path, *, quick: bool) -> None:
    for finding in findings:
        stem = re.sub(r"[^a-z0-9]+", "-", finding.title.lower()).strip("-")
        if isinstance(finding, Table):
            write_atomically(folder / f"{stem}.csv", finding.frame.to_csv(index=False))
        elif isinstance(finding, Plot):
            save_figure(finding.drawn, folder / f"{stem}.png")
    page = render_page(
        "reproduction.html.jinja",
        title=f"Reproduction of {paper.name}",
        paper=paper,
        quick=quick,
        claims=[finding for finding in findings if isinstance(finding, Claim)],
        exhibits=[finding for finding in findings if not isinstance(finding, Claim)],
        figure_html=figure_html,
    )
    write_atomically(folder / PAGE, page)
