"""Holds a campaign against an earlier one."""

import os
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import pandas as pd

from shoplab.experiments.reporting.statistics import (
    SIGNIFICANCE,
    holm,
    judge,
    relative_differences,
    run_differences,
)
from shoplab.experiments.reporting.table import Runs
from shoplab.experiments.runs.outcome import Outcome
from shoplab.experiments.storage.store import Store
from shoplab.models.errors import InputError


class _Method(NamedTuple):
    label: str
    name: str


class Baseline:
    """The values in a campaign's folder. Runs are paired by the instance's content and the seed."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self._folder = folder
        self._values = _values_by_method(Store(folder).finished_runs())
        if not self._values:
            raise InputError(f"{folder}: the baseline has no finished runs")

    def compare(self, runs: Runs) -> pd.DataFrame:
        """A method is worse by a one-sided test at 5%, or if it fails where it did not before."""
        current = _values_by_method(
            (trial.algorithm.label, trial.settings, run) for trial, run in runs
        )
        rows = []
        for method, values in current.items():
            earlier = self._counterpart(method, alone=len(current) == 1)
            if earlier is not None and values.index.isin(self._values[earlier].index).any():
                names = {"method": method.label, "baseline": earlier.label}
                rows.append(names | _change(values, self._values[earlier]))
        if not rows:
            labels = ", ".join(method.label for method in self._values)
            raise InputError(
                f"{self._folder}: no run there has the method, instance and seed of a run here, "
                f"so nothing can be compared. Its methods: {labels}"
            )
        table = pd.DataFrame(rows).drop(columns="lean")
        table["p_adjusted"] = holm(table["p_value"].tolist())
        table["worse"] = (table["p_adjusted"] < SIGNIFICANCE) | (table["new_failures"] > 0)
        return table

    def _counterpart(self, method: _Method, alone: bool) -> _Method | None:
        """The same label; else the same method with other parameters; else the only one."""
        for candidates in (
            [other for other in self._values if other.label == method.label],
            [other for other in self._values if other.name == method.name],
            list(self._values) if alone else [],
        ):
            if len(candidates) == 1:
                return candidates[0]
        return None


def _values_by_method(
    runs: Iterable[tuple[str, dict[str, Any], Outcome]],
) -> dict[_Method, pd.DataFrame]:
    values: dict[_Method, dict[tuple[str, int], Any]] = defaultdict(dict)
    for label, settings, outcome in runs:
        method = _Method(label, settings["method"])
        run = {"value": outcome.value, "then_value": outcome.then_value}
        values[method][settings["fingerprint"], settings["seed"]] = run
    return {method: pd.DataFrame(found, dtype=float).T for method, found in values.items()}


def _change(now: pd.DataFrame, before: pd.DataFrame) -> dict[str, Any]:
    now, before = now.align(before, join="inner")
    change = {
        "mean_change": relative_differences(now["value"], before["value"]).mean(),
        "new_failures": int((now["value"].isna() & before["value"].notna()).sum()),
    }
    seconds = now["then_value"].dropna(), before["then_value"].dropna()
    if len(second_changes := relative_differences(*seconds)):
        change["mean_then_change"] = second_changes.mean()
    return change | judge(run_differences(now, before), alternative="greater")
