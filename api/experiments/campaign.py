"""What `bench` returns."""

import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from shoplab.experiments.reporting.table import Runs, method_table, run_table
from shoplab.models.errors import InputError
from shoplab.models.result import Result
from shoplab.models.support.files import write_atomically
from shoplab.models.support.spreadsheets import inert

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from shoplab.experiments.reporting.sections import Report

Key = tuple[str, str, int]  # the instance's label, the method's label, the seed


@dataclass(frozen=True, repr=False, eq=False)
class Campaign:
    """The finished runs of a campaign, in the order in which they were planned."""

    _runs: Runs
    folder: Path | None
    reused: int  # how many were found in the folder

    @cached_property
    def results(self) -> dict[Key, Result]:
        """`results[instance, method, seed]`, for each run that gave a valid schedule."""
        runs = self._runs
        return {trial.labels: run.to_result(trial) for trial, run in runs if run.error is None}

    @cached_property
    def failures(self) -> dict[Key, str]:
        """`failures[instance, method, seed]` is the reason why that run failed."""
        return {trial.labels: run.error for trial, run in self._runs if run.error is not None}

    def to_frame(self) -> pd.DataFrame:
        """One row per run, as in results.csv."""
        return self._frame.copy()

    def summary(self) -> pd.DataFrame:
        """One row per method: gaps, hits, proofs and times."""
        return method_table(self._frame)

    def paired_tests(self) -> pd.DataFrame:
        """One row per pair of methods, with p-values under Holm's correction."""
        from shoplab.experiments.reporting.statistics import paired_tests

        return paired_tests(self._frame)

    def compare(self, baseline: str | os.PathLike[str]) -> pd.DataFrame:
        """One row per method, against the campaign in that folder. `worse` marks a regression."""
        from shoplab.experiments.reporting.baseline import Baseline

        return Baseline(baseline).compare(self._runs)

    def plot_convergence(self, ax: "Axes | None" = None) -> "Axes":
        """Draw each method's mean gap to the best known values against time."""
        from shoplab.experiments.reporting.charts import plot_convergence

        return plot_convergence(self._runs, ax)

    def plot_profile(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the share of each method's runs that ended within a gap of the best run."""
        from shoplab.experiments.reporting.charts import plot_quality_profile

        return plot_quality_profile(self._frame, ax)

    def to_markdown(self) -> str:
        return self.report.to_markdown()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the table of runs as .csv, or the report as .md or as a self-contained .html."""
        renderers = {".csv": self._to_csv, ".md": self.to_markdown, ".html": self._to_html}
        if (render := renderers.get(Path(path).suffix.lower())) is None:
            raise InputError(f"{path}: the extension chooses the output; expected .csv, .md, .html")
        write_atomically(path, render())

    @cached_property
    def _frame(self) -> pd.DataFrame:
        return run_table(self._runs)

    @cached_property
    def report(self) -> "Report":
        """The report's title, facts and tables, as text."""
        from shoplab.experiments.reporting.sections import report_of

        return report_of(self._runs, self._frame)

    def _to_csv(self) -> str:
        texts = {name: self._frame[name].map(inert) for name in ("instance", "method", "error")}
        # 17 digits would show noise, but whole values up to 2^53 need 16.
        return self._frame.assign(**texts).to_csv(index=False, float_format="%.16g")

    def _to_html(self) -> str:
        from shoplab.experiments.reporting.charts import page_figures
        from shoplab.reports.pages import render_page

        figures = page_figures(self._runs, self._frame)
        return render_page("campaign.html.jinja", **self.report._asdict(), figures=figures)

    def __repr__(self) -> str:
        sizes = (
            f"{self._frame[name].nunique()} {name}s" for name in ("instance", "method", "seed")
        )
        return f"Campaign({' x '.join(sizes)}, {len(self._runs)} runs, {len(self.failures)} failed)"
