"""Keeps schedules that beat a published value, in the form that `shoplab check` reads."""

import re
from pathlib import Path

from shoplab.experiments.reporting.references import published_values
from shoplab.experiments.reporting.table import Runs
from shoplab.experiments.runs.outcome import Outcome
from shoplab.experiments.runs.trial import Trial
from shoplab.models.support.files import make_folder
from shoplab.reports.saving import save

FOLDER = "records"


def record_runs(runs: Runs) -> list[tuple[Trial, Outcome]]:
    """For each instance, its best run, if that is below the published value."""
    best: dict[str, tuple[Trial, Outcome]] = {}
    for trial, outcome in runs:
        if trial.label not in best or outcome.values < best[trial.label][1].values:
            best[trial.label] = trial, outcome
    return [run for run in best.values() if _is_record(*run)]


def benchmark_name(trial: Trial) -> str:
    """The name under which `shoplab check` finds the problem of a record."""
    return str(published_values(trial.instance).name or trial.instance.name)


def record_file(trial: Trial, outcome: Outcome) -> str:
    name = re.sub(r"[^A-Za-z0-9_-]+", "_", benchmark_name(trial))
    return f"{FOLDER}/{name}-{outcome.value}.json"


def keep_records(runs: Runs, folder: Path) -> None:
    for trial, outcome in record_runs(runs):
        path = folder / record_file(trial, outcome)
        if not path.exists():
            make_folder(path.parent)
            save(outcome.to_result(trial), path)


def _is_record(trial: Trial, outcome: Outcome) -> bool:
    published = published_values(trial.instance).best
    return published is not None and outcome.value is not None and outcome.value < published
