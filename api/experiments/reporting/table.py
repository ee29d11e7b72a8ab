"""A campaign's runs as a table, and what the table says of each method."""

import math
from collections.abc import Sequence
from typing import Any

import pandas as pd

from shoplab.experiments.reporting.references import Reference, references
from shoplab.experiments.runs.outcome import Outcome
from shoplab.experiments.runs.trial import Trial
from shoplab.models.result import Progress

Runs = Sequence[tuple[Trial, Outcome]]

_MEASURES = ["value", "lower_bound", "runtime", "time_to_best", "time_to_target"]
_REFERENCES = ["best_known", "published", "best_bound", "gap_to_best", "gap_to_bound"]
_SECOND_OBJECTIVE = ["then_value", "then_lower_bound"]
COLUMNS = [
    *("instance", "method", "seed", "status", *_MEASURES, *_REFERENCES),
    *("hit", "beats_published", "iterations", "evaluations", "stopped_by", "error", "file"),
]


def run_table(runs: Runs) -> pd.DataFrame:
    known = references(runs)
    rows = [_row(trial, outcome, known[trial.label]) for trial, outcome in runs]
    second = _SECOND_OBJECTIVE if any(trial.instance.then for trial, _ in runs) else []
    frame = pd.DataFrame(rows, columns=COLUMNS + second)
    for name in (*_MEASURES, *_REFERENCES, *second):
        frame[name] = pd.to_numeric(frame[name])
    return frame.astype({"hit": bool, "beats_published": bool})


def method_table(frame: pd.DataFrame) -> pd.DataFrame:
    """One row per method. Failed runs are counted, and left out of the gaps and times."""
    failed = frame["status"] == "failed"
    marked = frame.assign(
        failed=failed, proven=frame["status"] == "optimal", runtime=frame["runtime"].mask(failed)
    )
    return marked.groupby("method", sort=False).agg(
        runs=("seed", "size"),
        failed=("failed", "sum"),
        mean_gap_to_best=("gap_to_best", "mean"),
        worst_gap_to_best=("gap_to_best", "max"),
        mean_gap_to_bound=("gap_to_bound", "mean"),
        hits=("hit", "sum"),
        proven=("proven", "sum"),
        reached_target=("time_to_target", "count"),
        median_time_to_target=("time_to_target", "median"),
        mean_runtime=("runtime", "mean"),
    )


def _row(trial: Trial, outcome: Outcome, known: Reference) -> dict[str, Any]:
    row = {
        "instance": trial.label,
        "method": trial.algorithm.label,
        "seed": trial.seed,
        **vars(outcome),
        "best_known": known.best,
        "published": known.published,
        "best_bound": known.bound,
        "hit": False,
        "beats_published": False,
        "file": f"runs/{trial.file_name}",
    }
    if (value := outcome.value) is None or known.best is None:
        return row
    target = trial.budget.target
    return row | {
        "time_to_best": outcome.time_to(value),
        "time_to_target": outcome.time_to(known.best if target is None else target),
        # No ratio to a best value of 0 means anything: such an instance counts through its hits.
        "gap_to_best": (value - known.best) / known.best if known.best else math.nan,
        "gap_to_bound": Progress(outcome.runtime, value, known.bound).gap,
        "hit": value <= known.best,
        "beats_published": known.published is not None and value < known.published,
    }
