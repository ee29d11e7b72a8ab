"""The content of a campaign's report, which the terminal, Markdown and the page all show."""

import shlex
from typing import Any, NamedTuple

import pandas as pd

from shoplab.experiments.reporting.grid import (
    NOTHING,
    Grid,
    figure,
    literal,
    percent,
    probability,
    seconds,
)
from shoplab.experiments.reporting.statistics import paired_tests
from shoplab.experiments.reporting.table import Runs, method_table
from shoplab.experiments.runs.environment import describe_computer
from shoplab.experiments.storage.records import benchmark_name, record_file, record_runs
from shoplab.models.support.wording import counted

_FAILURES_SHOWN = 20


class Report(NamedTuple):
    title: str
    facts: list[str]
    grids: list[Grid]

    def to_markdown(self) -> str:
        facts = "\n".join(f"- {literal(fact)}" for fact in self.facts)
        return "\n\n".join([f"# {self.title}", facts, *map(Grid.to_markdown, self.grids)]) + "\n"


def report_of(runs: Runs, frame: pd.DataFrame) -> Report:
    sizes = (counted(frame[name].nunique(), name) for name in ("instance", "method", "seed"))
    computers = dict.fromkeys(describe_computer(run.hardware, run.versions) for _, run in runs)
    grids = (_records(runs), _methods(frame), _instances(frame), _tests(frame), _failures(frame))
    return Report(
        f"Campaign of {' x '.join(sizes)}",
        [_limits(runs), *computers],
        [grid for grid in grids if grid.rows],
    )


def baseline_grid(changes: pd.DataFrame) -> Grid:
    header = ["method", "baseline", "change", "better/same/worse", "new failures", "p", "verdict"]
    rows = [
        [
            *(row.method, row.baseline, _change(row)),
            f"{row.wins}/{row.ties}/{row.losses}",
            *(row.new_failures, probability(row.p_adjusted)),
            "WORSE" if row.worse else "too few runs" if row.pairs < 3 else "not worse",
        ]
        for row in changes.itertuples()
    ]
    return Grid("Against the baseline", header, rows)


def _change(row: Any) -> str:
    then = getattr(row, "mean_then_change", None)
    return f"{row.mean_change:+.2%}" + ("" if pd.isna(then) else f", then {then:+.2%}")


def _limits(runs: Runs) -> str:
    trial = runs[0][0]
    limits = [counted(trial.threads, "core")]
    if trial.budget.time_limit is not None:
        limits.append(f"at most {trial.budget.time_limit:g} s")
    if trial.budget.max_iterations is not None:
        limits.append(f"at most {counted(trial.budget.max_iterations, 'iteration')}")
    if any(trial.budget.target is not None for trial, _ in runs):
        limits.append("ending at its target")
    return f"Each run: {', '.join(limits)}"


def _records(runs: Runs) -> Grid:
    rows = []
    for trial, outcome in record_runs(runs):
        command = ["shoplab", "check", benchmark_name(trial), record_file(trial, outcome)]
        rows.append([trial.label, outcome.value, *trial.labels[1:], shlex.join(command)])
    header = ["instance", "value", "method", "seed", "check it, in the campaign's folder"]
    return Grid("Below the published best", header, rows)


def _methods(frame: pd.DataFrame) -> Grid:
    header = ["method", "runs", "failed", "gap to best", "worst", "gap to bound", "hits", "proven"]
    rows = [
        [
            *(row.Index, row.runs, row.failed),
            *map(percent, (row.mean_gap_to_best, row.worst_gap_to_best, row.mean_gap_to_bound)),
            *(row.hits, row.proven),
            f"{seconds(row.median_time_to_target)} ({row.reached_target})",
            seconds(row.mean_runtime),
        ]
        for row in method_table(frame).itertuples()
    ]
    note = (
        "Gaps are means over the runs that did not fail. A hit is a run at the best known value. "
        "Time to target is the median over the runs that reached it, whose number is in brackets."
    )
    return Grid("Methods", [*header, "time to target", "runtime"], rows, note)


def _instances(frame: pd.DataFrame) -> Grid:
    labels = list(frame["method"].unique())
    measures = frame.reindex(columns=["instance", "method", "value", "gap_to_best", "then_value"])
    cells = {
        key: figure(value, 2)
        + ("" if pd.isna(gap) else f" ({gap:+.2%})")
        + ("" if pd.isna(then) else f", then {figure(then, 2)}")
        for key, value, gap, then in measures.groupby(["instance", "method"]).mean().itertuples()
    }
    rows = [
        [
            *(row.instance, figure(row.best_known)),
            "this campaign" if pd.isna(row.published) else "published",
            figure(row.best_bound),
            *(cells.get((row.instance, label), NOTHING) for label in labels),
        ]
        for row in frame.drop_duplicates("instance").itertuples()
    ]
    note = "Each method's mean value over the seeds, and its gap to the best known value."
    return Grid("Instances", ["instance", "best known", "from", "bound", *labels], rows, note)


def _tests(frame: pd.DataFrame) -> Grid:
    header = ["first", "second", "pairs", "wins/ties/losses", "test", "p", "p (Holm)", "better"]
    rows = [
        [
            *(row.first, row.second, counted(row.pairs, row.paired_by)),
            *(f"{row.wins}/{row.ties}/{row.losses}", row.test),
            *(probability(row.p_value), probability(row.p_adjusted), row.better or NOTHING),
        ]
        for row in paired_tests(frame).itertuples()
    ]
    note = (
        "A method is named better where p is below 0.05 after Holm's correction. "
        "Pairs of runs apply to these instances only; pairs of instances, to others like them."
    )
    return Grid("Paired tests", header, rows, note)


def _failures(frame: pd.DataFrame) -> Grid:
    header = ["instance", "method", "seed", "error"]
    failed = frame.loc[frame["status"] == "failed", header].to_numpy().tolist()
    note = f"results.csv has all {len(failed)}." if len(failed) > _FAILURES_SHOWN else ""
    return Grid("Failed runs", header, failed[:_FAILURES_SHOWN], note)
