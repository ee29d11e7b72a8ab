"""Paired tests between methods, on a frame with the columns instance, method, seed and value."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any, Literal

import numpy as np
import pandas as pd
from scipy import stats

SIGNIFICANCE = 0.05
_INSTANCES_TO_PAIR_MEANS = 10
# With fewer unequal pairs, the signed-rank test cannot reach 5% after a correction or two.
_PAIRS_TO_RANK = 8
# Small, so that the first objective always outranks the second; large enough to survive rounding.
_WEIGHT_OF_A_TIE_BREAK = 1e-7
COLUMNS = ["first", "second", "paired_by", "test", "pairs", "wins", "ties", "losses", "p_value"]


def paired_tests(frame: pd.DataFrame, by: Literal["instance", "run"] | None = None) -> pd.DataFrame:
    """Compare every two methods: one row per pair, with Holm's correction over all the rows.

    By "instance", the means over seeds are paired, and the verdict is about such instances. By
    "run", equal instances and seeds are paired, and the verdict is about these instances only.
    The default is "instance" from ten instances on. `wins` counts where `first` has less.
    """
    if by is None:
        by = "instance" if frame["instance"].nunique() >= _INSTANCES_TO_PAIR_MEANS else "run"
    values = {
        method: runs.set_index(["instance", "seed"])
        for method, runs in frame.groupby("method", sort=False)
    }
    rows = []
    for first, second in combinations(values, 2):
        differences = run_differences(values[first], values[second])
        if by == "instance":
            differences = differences.groupby(level=0).mean()
        if len(differences):
            rows.append({"first": first, "second": second, "paired_by": by} | judge(differences))
    table = pd.DataFrame(rows, columns=[*COLUMNS, "lean"])
    table["p_adjusted"] = holm(table["p_value"].tolist())
    leader = table["first"].where(table.pop("lean") < 0, table["second"])
    table["better"] = leader.where(table["p_adjusted"] < SIGNIFICANCE, "")
    return table


def run_differences(first: pd.DataFrame, second: pd.DataFrame) -> pd.Series:
    """The relative differences in `value`. Where that ties, any `then_value` decides."""
    differences = relative_differences(first["value"], second["value"])
    if "then_value" not in first:
        return differences
    tie_breaks = relative_differences(first["then_value"], second["then_value"])
    return differences.where(differences != 0, _WEIGHT_OF_A_TIE_BREAK * tie_breaks)


def relative_differences(first: pd.Series, second: pd.Series) -> pd.Series:
    """(first - second) / the larger, where both have a run. A failed run loses by all: 1.

    Dividing by the larger puts instances of any size on one scale, and copes with values of 0.
    """
    first, second = first.astype(float).align(second.astype(float), join="inner")
    differences = ((first - second) / np.maximum(first, second)).fillna(0.0)
    return differences + first.isna().astype(float) - second.isna().astype(float)


def judge(differences: pd.Series, alternative: str = "two-sided") -> dict[str, Any]:
    """Wilcoxon's signed-rank test, or Student's paired t-test where there are too few pairs."""
    pairs = differences.to_numpy(float).round(12)
    unequal = pairs[pairs != 0]
    if len(pairs) >= _PAIRS_TO_RANK:
        test, lean = "Wilcoxon", np.sign(unequal) @ stats.rankdata(abs(unequal))
        p_value = _signed_rank(unequal, alternative)
    else:
        test, lean, p_value = "t", pairs.sum(), _student(pairs, alternative)
    return {
        "test": test,
        "pairs": len(pairs),
        "wins": int((pairs < 0).sum()),
        "ties": len(pairs) - len(unequal),
        "losses": int((pairs > 0).sum()),
        "p_value": float(p_value),
        "lean": float(lean),
    }


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's step-down adjustment (1979), which bounds the chance of any false finding."""
    order = np.argsort(p_values)
    stepped = np.asarray(p_values, float)[order] * np.arange(len(order), 0, -1)
    return np.minimum(np.maximum.accumulate(stepped), 1)[np.argsort(order)].tolist()


def _signed_rank(unequal: Any, alternative: str) -> float:
    return stats.wilcoxon(unequal, alternative=alternative).pvalue if len(unequal) > 1 else 1.0


def _student(pairs: Any, alternative: str) -> float:
    if len(pairs) < 2 or not pairs.any():
        return 1.0
    if np.ptp(pairs) == 0:  # no variance, which scipy answers with a warning
        return float(len(pairs) < 3 or (alternative == "greater" and pairs[0] < 0))
    return stats.ttest_1samp(pairs, 0, alternative=alternative).pvalue
